import { isFlag } from '@shared/field-types'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { sql } from '../../../platform/database/sql'
import type { FieldModel, ResourceModel } from '../../workspace/model'
import { presentSql } from '../clock'
import { softDeleteField } from '../deleted'
import type { Batch } from './batch'
import { followingOf } from './causes'
import type { RecordChange } from './change-set'
import { keepingParents } from './parents'
import { updateRows } from './updating'
import type { Writing } from './writing'

/**
 * The column that a delete sets, unless it removes the rows. Those go for good whose parent does, since they
 * would refer to nothing, and those whose creation is undone, if the login may remove them.
 */
export function softDeletionIn({ resource, cause }: Writing): FieldModel | undefined {
  const isForGood =
    followingOf(cause)?.how === 'destroy' || (cause.kind === 'undo' && resource.table.deletable)
  return isForGood ? undefined : softDeleteField(resource)
}

/** The statement of a soft delete. The history has it as an update that takes the permission to delete to undo. */
export async function markDeleted({ writing, records }: Batch, field: FieldModel): Promise<void> {
  const { run, cause } = writing
  const value = isFlag(field)
    ? 't'
    : (await run(sql`select ${presentSql(field, true)}`)).rows[0]?.[0]
  const changes = [{ name: field.name, value: value ?? null }]
  const isOwn = cause.kind !== 'effect' && !(cause.kind === 'undo' && cause.permission === null)
  const marking: Batch = {
    operation: 'update',
    writing: isOwn ? { ...writing, cause: { kind: 'action', permission: 'delete' } } : writing,
    records: records.map((record) => ({ ...record, typed: [], changes })),
  }
  await keepingParents(marking, () => updateRows(marking))
}

export function restoringChange(resource: ResourceModel, key: Key): RecordChange {
  const field = softDeleteField(resource)
  if (!field) throw new Refusal('invalid', `${resource.name} has no softDelete.`)
  return {
    operation: 'update',
    key,
    changes: [],
    given: [{ name: field.name, value: isFlag(field) ? 'f' : null }],
  }
}
