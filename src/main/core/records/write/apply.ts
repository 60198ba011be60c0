import type { Change } from '@shared/contract'
import type { Key } from '@shared/record'
import { asWhole } from '../../workspace/guard'
import type { PermittedResource } from '../../workspace/model'
import { batchOf, type Batch } from './batch'
import type { RecordChange } from './change-set'
import { refusedShapes } from './inserting'
import { explainFailure, isolateRefusals, type Isolation } from './isolation'
import { checkPermission } from './permission'
import { findRefusedRows } from './refused-rows'
import { checkRoleBefore } from './role'
import { roundsOf } from './rounds'
import { runSteps } from './steps'
import { writingTo, type Writing } from './writing'

export interface Applying extends Isolation<RecordChange> {
  /** Told how many more records have been dealt with. */
  onProgress?(count: number): void
  onSent?(): void
  /** For a change set of one: a read that can share the last step's round trip. */
  last?(key: Key): Promise<unknown>
}

/**
 * Takes a change set through the steps, with the outcome that its records would have one after the
 * other. Returns each record's key, and none for one that was refused.
 */
export async function apply(
  writing: Writing,
  changes: RecordChange[],
  { onProgress, onSent, last, ...isolation }: Applying = {},
): Promise<(Key | undefined)[]> {
  const keys = new Map<RecordChange, Key>()
  for await (const { requests, isIndivisible } of roundsOf(writing, changes)) {
    let tried: Batch | undefined
    const work = async (some: RecordChange[]): Promise<void> => {
      const batch: Batch = { ...batchOf(writing, some), isIndivisible, onSent }
      tried = batch
      await runSteps([batch], last && (() => last(batch.records[0]?.key ?? [])))
      for (const { request, key } of batch.records) keys.set(request, key)
    }
    const findAtFault: Applying['findAtFault'] = () => {
      const shapes = tried && isolation.carriesOn && !isIndivisible && refusedShapes.get(tried)
      return tried && shapes ? findRefusedRows(tried, shapes) : undefined
    }
    await isolateRefusals(writing, requests, work, { ...isolation, findAtFault })
    onProgress?.(requests.length)
  }
  return changes.map((change) => keys.get(change))
}

/** Creates rows that refer to each other in one statement, at whose end PostgreSQL checks them. */
export async function applyTogether(
  parts: { writing: Writing; changes: RecordChange[] }[],
): Promise<void> {
  const batches = parts
    .filter(({ changes }) => changes.length > 0)
    .map(({ writing, changes }) => ({ ...batchOf(writing, changes), isIndivisible: true }))
  await runSteps(batches).catch((error: unknown) => {
    throw explainFailure(
      parts.map(({ writing }) => writing),
      error,
    )
  })
}

/** Holds an input that is no record to the steps that make sense for it. Returns it as the rules left it. */
export async function checkForm(
  outer: Writing,
  form: PermittedResource,
  operation: 'create' | 'update',
  changes: Change[],
): Promise<Change[]> {
  const writing = { ...writingTo(outer, form, { kind: 'input' }), resource: asWhole(form) }
  const batch = batchOf(writing, [{ operation, changes }])
  await runSteps([batch]).catch((error: unknown) => {
    throw explainFailure([writing], error)
  })
  return batch.records.flatMap((record) => record.changes)
}

/** Refuses unless the user could make these changes to the record. Nothing is written. */
export async function checkAllowed(writing: Writing, key: Key, changes: Change[]): Promise<void> {
  const batch = batchOf(writing, [{ operation: 'update', key, changes }])
  try {
    await checkPermission(batch)
    await checkRoleBefore(batch)
  } catch (error) {
    throw explainFailure([writing], error)
  }
}
