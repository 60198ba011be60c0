import type { Change, Edits } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { uniqueColumnSets } from '../../database/catalog/catalog'
import { allOf, identifier, integer, join, sql, type Sql } from '../../database/sql'
import { findRelation } from '../../workspace/lookup'
import type { RelationModel } from '../../workspace/model'
import { hasKey, hasKeyAmong, notFound } from '../identity'
import { column, from, into, nested, related, sourceOf } from '../source'
import { remove } from './delete'
import { writeAlso, type Writing } from './pipeline'
import { recordingChanges } from './recording'
import { save } from './save'

type NestedEdits = NonNullable<Edits['nested']>[number]

/** Saves a form's nested records, each through the whole pipeline of its own resource. */
export async function writeNested(writing: Writing, key: Key, edits: NestedEdits[]): Promise<void> {
  for (const { relation: name, records } of edits) {
    const relation = findRelation(writing.resource, name)
    const seen = findRelation(writing.seen, name)
    if (!seen.nested) throw new Refusal('invalid', `${name} is not a nested form.`)
    const parent = await parentValues(writing, key, relation)
    const prepared = await makeRoom(writing, key, relation, records)

    // Removals go first, to free whatever unique values they hold.
    for (const [index, record] of [...prepared.entries()].sort(
      ([, a], [, b]) => Number(b.remove ?? false) - Number(a.remove ?? false),
    )) {
      await writeAlso(writing, seen.resource, async (inner) => {
        if (record.key) await expectChild(writing, key, relation, record.key)
        if (record.key && record.remove) await remove(inner, record.key)
        else await save(inner, record.key, record, record.key ? [] : parent)
      }).catch((error: unknown) => {
        const { kind, message, problems } = Refusal.from(error)
        throw new Refusal(
          kind,
          message,
          problems.map((problem) => ({ ...problem, within: { relation: name, index } })),
        )
      })
    }
  }
}

async function parentValues(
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
async function makeRoom(
  writing: Writing,
  key: Key,
  relation: RelationModel,
  records: NestedEdits['records'],
): Promise<NestedEdits['records']> {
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
  const where = allOf([siblings, hasKeyAmong(child, moving)])
  const noted = { resource, step: writing.journal.nextStep(), permission: null }
  await recordingChanges(writing, { noted, where, written: [position] }, () =>
    writing.run(sql`update ${into(child)}
      set ${identifier(position)} = ${place} + (select max(${place}) + ${integer(LIMITS.nestedRecords + 1)} from ${from(child)} where ${siblings})
      where ${where}`),
  )
  return records.map((record) => ({
    ...record,
    changes: record.changes.map((change) =>
      change.name === position ? { ...change, was: undefined } : change,
    ),
  }))
}
