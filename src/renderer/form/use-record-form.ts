import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import type { Row } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named, type Resource } from '@shared/resource'
import { call } from '../api/call'
import { forgetRecords, setOutput } from '../api/queries'
import { conflictsWith, differs, type Draft, linkChanges, rebased, startDraft } from './draft'

export interface RecordForm {
  resource: Resource
  draft: Draft
  change(edit: (draft: Draft) => Draft): void
  isDirty: boolean
  isSaving: boolean
  save(): Promise<Row | undefined>
  /** Why the last save failed. */
  refusal: Refusal | undefined
  /** The message for the first of these fields that was refused and has not been changed since. */
  problemOn(names: string[]): string | undefined
  /** The record as someone else left it, while the user has to choose between the two. */
  theirs: Row | undefined
  /** Saves again, without the changes named in `dropped`. */
  resolve(dropped: string[]): Promise<Row | undefined>
  dismissConflict(): void
}

export function useRecordForm(
  resource: Resource,
  base: Row | undefined,
  preset: [string, string][],
): RecordForm {
  const [start] = useState(() => startDraft(resource, base, preset))
  const [draft, setDraft] = useState(start)
  const [theirs, setTheirs] = useState<Row>()

  const saving = useMutation({
    gcTime: 0,
    mutationFn: async (sent: Draft): Promise<Row | undefined> => {
      const input = { resource: resource.name, changes: sent.changes, links: linkChanges(sent) }
      if (!sent.base) return call('records.create', input)

      const record = { resource: resource.name, key: sent.base.key }
      try {
        return await call('records.update', { ...input, ...record })
      } catch (error) {
        const current =
          Refusal.from(error).kind === 'conflict' ? await call('records.show', record) : undefined
        if (!current || conflictsWith(sent, current).length === 0) throw error
        setTheirs(current)
        return undefined
      }
    },
    onSuccess: (row) => {
      if (!row) return
      forgetRecords()
      setOutput('records.show', { resource: resource.name, key: row.key }, row)
    },
  })

  const refusal = saving.error ? Refusal.from(saving.error) : undefined
  const send = (sent: Draft): Promise<Row | undefined> =>
    saving.mutateAsync(sent).catch(() => undefined)
  const isAsSent = (name: string): boolean =>
    named(draft.changes, name)?.value === named(saving.variables?.changes ?? [], name)?.value

  return {
    resource,
    draft,
    change: setDraft,
    isDirty: differs(draft, start),
    isSaving: saving.isPending,
    save: () => send(draft),
    refusal,
    problemOn: (names) =>
      refusal?.problems.find(({ field }) => names.includes(field) && isAsSent(field))?.message,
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
