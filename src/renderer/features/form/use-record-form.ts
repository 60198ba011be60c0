import { useCallbackRef } from '@mantine/hooks'
import { useMutation } from '@tanstack/react-query'
import { useEffect, useEffectEvent, useState, type RefObject } from 'react'
import type { Recorded } from '@shared/history'
import { t } from '@shared/language'
import type { Row } from '@shared/record'
import { isStale, Refusal, type FieldProblem } from '@shared/refusal'
import { named, type Resource } from '@shared/resource'
import { call } from '../../parts/api/call'
import { forgetRecords, setOutput } from '../../parts/api/queries'
import { discard } from '../../parts/api/transfer'
import { hasUnsettled } from '../../parts/fields/settling'
import { useResources } from '../../parts/resources/resources'
import { sendWithAgreement } from '../../parts/writing/agreement'
import { afterWrite, reportWrite } from '../../parts/writing/report-write'
import { conflictsOf, resolved, type Conflict, type Theirs } from './conflicts'
import { changedChildren, changedSince, differs, type Draft, startDraft, uploadsIn } from './draft'
import { editsOf } from './edits'
import { useKeptDraft, useRescued } from './rescue'
import { NO_RULES, useFormState, type FormScope } from './scope'
import { readTheirs } from './theirs'

export type Saved = Row & Recorded & { isNew: boolean }

export interface RecordForm extends FormScope {
  reason: string
  setReason(reason: string): void
  /** False until the rules have been evaluated once. */
  isReady: boolean
  isDirty: boolean
  isSaving: boolean
  /** Undefined if the form has to stay: it was refused, has conflicts, or more has been changed meanwhile. */
  save(): Promise<Saved | undefined>
  /** Goes up with each save that the form outlives. */
  saves: number
  /** Why the last save failed, or why the rules cannot be evaluated. */
  refusal: Refusal | undefined
  problemsOf(relation: string, childId: string): FieldProblem[]
  /** What the user has to choose in, before the save can go ahead. */
  conflicts: Conflict[]
  /** Saves again, giving way in the conflicts with these ids. */
  resolve(conceded: string[]): Promise<Saved | undefined>
  dismissConflicts(): void
}

/** `element` is the form's, whose inputs may hold text or uploads that are not in the draft yet. `shownFor` names what takes suggestions. */
export function useRecordForm(
  resource: Resource,
  base: Row | undefined,
  element: RefObject<HTMLElement | null>,
  preset: [string, string][] = [],
  shownFor: (base: Row | undefined) => string[] = () => [],
): RecordForm {
  const resources = useResources()
  const [start, setStart] = useState(() => startDraft(resource, base, preset))
  const [draft, setDraft] = useState(useRescued(start))
  const [reason, setReason] = useState('')
  const [theirs, setTheirs] = useState<Theirs>()
  const [sent, setSent] = useState(draft)
  const [saves, setSaves] = useState(0)
  const rules = useFormState(resource, draft, { shown: shownFor(draft.base) }, setDraft)
  const latest = useCallbackRef(() => draft)

  const onLeave = useEffectEvent(() => discard(uploadsIn(draft)))
  useEffect(() => () => onLeave(), [])

  async function send(sending: Draft, mayRetry = true): Promise<Saved | undefined> {
    setSent(sending)
    const key = sending.base?.key
    const input = {
      resource: resource.name,
      reason,
      ...(await editsOf(resources, resource, sending, { shown: shownFor(sending.base) })),
    }
    try {
      const row = await sendWithAgreement((agreed) =>
        key
          ? call('records.update', { ...input, key, agreed })
          : call('records.create', { ...input, agreed }),
      )
      return finished({ ...row, isNew: !key }, sending)
    } catch (error) {
      if (!key || !isStale(Refusal.from(error))) throw error
      const current = await readTheirs(resources, resource, key, sending)
      if (!current) throw error
      if (conflictsOf(resource, latest(), current).length > 0) return void setTheirs(current)
      // There is nothing to choose, as when both have removed the same line.
      if (!mayRetry) throw error
      const next = resolved(resource, latest(), current, [])
      setDraft(next)
      return send(next, false)
    }
  }

  /** What was done while the save waited stays on the form. */
  function finished(saved: Saved, sending: Draft): Saved | undefined {
    forgetRecords()
    if (saved.left) return saved
    setOutput('records.show', { resource: resource.name, key: saved.key }, saved)
    const fresh = startDraft(resource, saved, [])
    const later = changedSince(latest(), sending, resource, saved)
    if (!differs(later, fresh) && !hasUnsettled(element.current)) return saved
    setStart(fresh)
    setDraft(later)
    setSaves(saves + 1)
    void afterWrite()
    reportWrite(
      t('Saved {name}, but not yet what you have changed since.', { name: saved.title }),
      saved,
    )
    return undefined
  }
  const saving = useMutation({ gcTime: 0, mutationFn: (sending: Draft) => send(sending) })
  const save = (sending: Draft): Promise<Saved | undefined> =>
    saving.mutateAsync(sending).catch(() => undefined)

  const isDirty = differs(draft, start)
  useKeptDraft(resource, isDirty && !saving.isPending && !saving.data ? draft : undefined)

  const failure = saving.error ?? rules.error
  const refusal = failure ? Refusal.from(failure) : undefined
  const problems = refusal?.problems ?? []
  const isAsSent = (now: Draft | undefined, then: Draft, { field }: FieldProblem): boolean =>
    named(now?.changes ?? [], field)?.value === named(then.changes, field)?.value

  return {
    ...{ resource, draft, reason, setReason, isDirty, saves, refusal },
    change: setDraft,
    state: rules.state ?? NO_RULES,
    isReady: rules.state !== undefined,
    isSaving: saving.isPending,
    save: () => save(draft),
    problemOn: (names) =>
      problems.find((one) => !one.within && names.includes(one.field) && isAsSent(draft, sent, one))
        ?.message,
    problemsOf: (relation, childId) =>
      problems.filter((one) => {
        const then =
          one.within?.relation === relation && changedChildren(sent, relation)[one.within.index]
        const now = draft.nested.get(relation)?.find(({ id }) => id === childId)
        return then && then.id === childId && isAsSent(now?.draft, then.draft, one)
      }),
    conflicts: theirs ? conflictsOf(resource, draft, theirs) : [],
    resolve(conceded) {
      const next = theirs ? resolved(resource, draft, theirs, conceded) : draft
      setDraft(next)
      setTheirs(undefined)
      return save(next)
    },
    dismissConflicts: () => setTheirs(undefined),
  }
}
