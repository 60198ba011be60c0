import { useMutation } from '@tanstack/react-query'
import { useEffect, useEffectEvent, useState } from 'react'
import type { Recorded } from '@shared/history'
import type { Row } from '@shared/record'
import { Refusal, type FieldProblem } from '@shared/refusal'
import { named, type Resource } from '@shared/resource'
import { call } from '../api/call'
import { forgetRecords, setOutput } from '../api/queries'
import { discard } from '../api/transfer'
import { useResources } from '../app/resources'
import { agreeing } from '../history/agreeing'
import {
  changedChildren,
  conflictsWith,
  differs,
  rebased,
  startDraft,
  withTheirsSeen,
  type Draft,
} from './draft'
import { editsOf } from './edits'
import { useKeptDraft, useRescued } from './rescue'
import { NO_RULES, useFormState, type FormScope } from './scope'

export type Saved = Row & Recorded

export interface RecordForm extends FormScope {
  reason: string
  setReason(reason: string): void
  /** False until the rules have been evaluated once. */
  isReady: boolean
  isDirty: boolean
  isSaving: boolean
  save(): Promise<Saved | undefined>
  /** Why the last save failed, or why the rules cannot be evaluated. */
  refusal: Refusal | undefined
  problemsOf(relation: string, childId: string): FieldProblem[]
  /** The record as someone else left it, while the user has to choose between the two. */
  theirs: Row | undefined
  /** Saves again, without the changes named in `dropped`. */
  resolve(dropped: string[]): Promise<Saved | undefined>
  dismissConflict(): void
}

export function useRecordForm(
  resource: Resource,
  base: Row | undefined,
  preset: [string, string][] = [],
): RecordForm {
  const resources = useResources()
  const [start] = useState(() => startDraft(resource, base, preset))
  const [draft, setDraft] = useState(useRescued(start))
  const [reason, setReason] = useState('')
  const [theirs, setTheirs] = useState<Row>()
  const rules = useFormState(resource, draft)

  const onLeave = useEffectEvent(() => discard([...draft.files.values()].flatMap(({ add }) => add)))
  useEffect(() => () => onLeave(), [])

  const saving = useMutation({
    gcTime: 0,
    mutationFn: async (sent: Draft): Promise<Saved | undefined> => {
      const input = {
        resource: resource.name,
        reason,
        ...(await editsOf(resources, resource, sent)),
      }
      if (!sent.base) return agreeing((agreed) => call('records.create', { ...input, agreed }))

      const record = { resource: resource.name, key: sent.base.key }
      try {
        return await agreeing((agreed) => call('records.update', { ...input, ...record, agreed }))
      } catch (error) {
        const { kind, problems } = Refusal.from(error)
        if (kind !== 'conflict') throw error
        const current = await call('records.show', record)
        if (conflictsWith(sent, resource, current).length > 0) return void setTheirs(current)
        // A nested record's conflict is shown beside its field, and a second save overrules it.
        setDraft(withTheirsSeen(sent, problems))
        throw error
      }
    },
    onSuccess: (row) => {
      if (!row) return
      forgetRecords()
      if (!row.left) setOutput('records.show', { resource: resource.name, key: row.key }, row)
    },
  })

  const isDirty = differs(draft, start)
  useKeptDraft(resource, isDirty && !saving.isPending && !saving.data ? draft : undefined)

  const failure = saving.error ?? rules.error
  const refusal = failure ? Refusal.from(failure) : undefined
  const problems = refusal?.problems ?? []
  const sent = saving.variables ?? draft
  const send = (next: Draft): Promise<Saved | undefined> =>
    saving.mutateAsync(next).catch(() => undefined)
  const isAsSent = (name: string): boolean =>
    named(draft.changes, name)?.value === named(sent.changes, name)?.value

  return {
    resource,
    draft,
    change: setDraft,
    reason,
    setReason,
    state: rules.state ?? NO_RULES,
    isReady: rules.state !== undefined,
    isDirty,
    isSaving: saving.isPending,
    save: () => send(draft),
    refusal,
    problemOn: (names) =>
      problems.find(({ field, within }) => !within && names.includes(field) && isAsSent(field))
        ?.message,
    problemsOf: (relation, childId) =>
      problems.filter(
        ({ within }) =>
          within?.relation === relation &&
          changedChildren(sent, relation)[within.index]?.id === childId,
      ),
    theirs,
    resolve(dropped) {
      const next = theirs ? rebased(draft, resource, theirs, dropped) : draft
      setDraft(next)
      setTheirs(undefined)
      return send(next)
    },
    dismissConflict: () => setTheirs(undefined),
  }
}
