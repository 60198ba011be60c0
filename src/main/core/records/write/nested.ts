import type { Change } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import { emptyFormState, stateOfRows } from '@shared/presentation'
import type { Key } from '@shared/record'
import { isStale, Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { uniqueColumnSets } from '../../../platform/database/catalog/catalog'
import { allOf, integer, join, sql, type Sql } from '../../../platform/database/sql'
import { asPermitted } from '../../workspace/guard'
import { findRelation } from '../../workspace/lookup'
import type { RelationModel } from '../../workspace/model'
import { column, from, related } from '../columns'
import { hasKey, hasKeyAmong, keyFrom, keyParts, notFound } from '../identity'
import { nested } from '../source'
import { sourceOf } from '../source-of'
import type { Batch, PendingRecord } from './batch'
import type { NestedChanges, RecordChange } from './change-set'
import { isFatal } from './isolation'
import { withinRow } from './nested-problems'
import { applyAlso, type Writing } from './writing'

/** Saves a form's nested records, each through all the steps of its own resource. */
export async function writeNested({ writing, records }: Batch): Promise<void> {
  const refusals: Refusal[] = []
  try {
    for (const record of records)
      for (const edits of record.request.nested ?? [])
        await writeChildren(writing, record, edits, refusals)
  } catch (error) {
    // A refusal by PostgreSQL has ended the transaction, and with it the search for more.
    if (refusals.length === 0 || Refusal.from(error).kind === 'connection') throw error
  }
  const [first] = refusals
  if (!first) return
  const { kind } = refusals.find(isStale) ?? first
  const message = [...new Set(refusals.map((one) => one.message))].join(' ')
  throw new Refusal(
    kind,
    message,
    refusals.flatMap(({ problems }) => problems),
  )
}

/** Carries on past a refused record, so that a form shows all its problems at once. */
async function writeChildren(
  writing: Writing,
  { key, state = emptyFormState() }: PendingRecord,
  { relation: name, records }: NestedChanges,
  refusals: Refusal[],
): Promise<void> {
  const relation = findRelation(writing.resource, name)
  const allowed = findRelation(writing.permittedResource, name)
  if (!allowed.nested) throw new Refusal('invalid', `${name} is not a nested form.`)
  const parent = await parentValues(writing, key, relation)
  const owner = { resource: writing.resource, relation, state: stateOfRows(state, name) }
  const prepared = await vacatePositions(writing, key, relation, records)

  // Removals go first, to free whatever unique values they hold.
  for (const [index, record] of [...prepared.entries()].sort(
    ([, a], [, b]) => Number(b.remove ?? false) - Number(a.remove ?? false),
  )) {
    const change: RecordChange = !record.key
      ? { operation: 'create', changes: record.changes, files: record.files, given: parent }
      : record.remove
        ? { operation: 'delete', key: record.key, changes: record.changes }
        : { operation: 'update', key: record.key, changes: record.changes, files: record.files }
    try {
      if (record.key) await expectChild(writing, key, relation, record.key)
      await applyAlso(writing, allowed.resource, writing.cause, [{ ...change, owner }])
    } catch (error) {
      if (isFatal(error)) throw error
      const refusal = Refusal.from(error)
      refusals.push(withinRow(refusal, name, index))
      // With no field to stand beside, it would be hidden among the others.
      if (refusal.problems.length === 0) throw error
    }
  }
}

/** What a record's columns hold if it belongs to this owner. */
export async function parentValues(
  { run, resource }: Writing,
  key: Key,
  { columns, targetColumns, variant }: RelationModel,
): Promise<Change[]> {
  const owner = sourceOf(resource)
  const { rows } = await run(
    sql`select ${join(columns.map((name) => column(owner, name)))} from ${from(owner)} where ${hasKey(owner, key)}`,
  )
  const values = targetColumns.map((name, index) => ({ name, value: rows[0]?.[index] ?? null }))
  return variant ? [...values, { name: variant.column, value: variant.value }] : values
}

/** True of the rows of `sourceOf(relation.resource)` that belong to this owner. */
function belongs({ resource }: Writing, key: Key, relation: RelationModel): Sql {
  const child = sourceOf(relation.resource)
  const owner = nested(child, resource)
  return sql`exists (select from ${from(owner)} where ${hasKey(owner, key)} and ${related(owner, relation, child)})`
}

async function expectChild(
  writing: Writing,
  key: Key,
  relation: RelationModel,
  childKey: Key,
): Promise<void> {
  const child = sourceOf(relation.resource)
  const { count } = await writing.run(
    sql`select from ${from(child)} where ${allOf([hasKey(child, childKey), belongs(writing, key, relation)])}`,
  )
  if (count === 0) throw notFound(relation.resource, childKey)
}

/** Under a unique index two records cannot swap places directly, so those that move step aside first. */
async function vacatePositions(
  writing: Writing,
  key: Key,
  relation: RelationModel,
  records: NestedChanges['records'],
): Promise<NestedChanges['records']> {
  const { resource, nested: { position } = {} } = relation
  const moving = records.flatMap((record) =>
    record.key && position && named(record.changes, position) ? [record.key] : [],
  )
  if (
    !position ||
    moving.length === 0 ||
    !uniqueColumnSets(resource.table).some((set) => set.includes(position))
  )
    return records

  const child = sourceOf(resource)
  const place = column(child, position)
  const siblings = belongs(writing, key, relation)
  const { rows } = await writing.run(sql`select ${join(keyParts(child))},
      ${place} + (select max(${place}) + ${integer(LIMITS.nestedRecords + 1)} from ${from(child)} where ${siblings})
    from ${from(child)} where ${allOf([siblings, hasKeyAmong(child, moving)])}`)
  // Only places change, for a moment, so the role has no say.
  await applyAlso(
    writing,
    asPermitted(resource),
    { kind: 'repair' },
    rows.map((row) => ({
      operation: 'update',
      key: keyFrom(row.slice(0, -1)),
      changes: [],
      given: [{ name: position, value: row.at(-1) ?? null }],
    })),
  )
  return records.map((record) => ({
    ...record,
    changes: record.changes.map((change) =>
      change.name === position ? { ...change, was: undefined } : change,
    ),
  }))
}
