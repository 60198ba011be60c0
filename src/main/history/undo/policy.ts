import { t } from '@shared/language'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { allOf, anyOf, join, sql, type Sql } from '../../database/sql'
import { hasKeyAmong, keyParts } from '../../records/identity'
import { allowedSql } from '../../records/policy-sql'
import { across, baseSql } from '../../records/read/filter'
import { column, into, sourceOf } from '../../records/source'
import type { Writing } from '../../records/write/pipeline'
import { wholeOf } from '../../workspace/guard'
import type { Part } from './parts'

/** The role's conditions, on the records that an undo writes. */

/**
 * Checks the records that exist before an undo's statement, and returns the check for after it.
 * An action may be allowed only in the state that it starts from, so for its undo either moment will do.
 * The same goes for a base condition, which a save may leave.
 */
export async function expectMayUndo(
  { run }: Writing,
  { seen, permission, fields }: Part,
  keys: Key[],
): Promise<(after: Key[]) => Promise<void>> {
  const locked = fields.flatMap((name) => {
    const [field, relation] = [named(seen?.fields ?? [], name), named(seen?.relations ?? [], name)]
    return !seen || field?.updatable || (relation && !field) || !named(wholeOf(seen).fields, name)
      ? []
      : [name]
  })
  const refusal = new Refusal(
    'forbidden',
    t('Undoing this takes a permission for {label} that you do not have.', { label: seen?.label }),
  )
  if (locked.length > 0) throw refusal
  if (!seen?.behaviour.guard || permission === null) return () => Promise.resolve()

  const source = sourceOf(seen)
  const isAction = !['create', 'update', 'delete'].includes(permission)
  const onFields = fields.flatMap((name) => [
    allowedSql(source, 'read', name),
    allowedSql(source, permission, name),
  ])
  const parents = seen.relations
    .filter(
      ({ kind, variant, columns }) =>
        kind === 'belongsTo' && !variant && columns.some((name) => fields.includes(name)),
    )
    .map((relation) =>
      anyOf([
        sql`num_nulls(${join(relation.columns.map((name) => column(source, name)))}) > 0`,
        across(source, [relation], () => sql`true`),
      ]),
    )

  /** The keys of those that lack the permission. One that fails `tests` is refused at once. */
  async function lacking(some: Key[], tests: Sql[]): Promise<Set<string>> {
    if (some.length === 0) return new Set()
    const isPermitted = allOf([allowedSql(source, permission ?? ''), baseSql(source)])
    const isFit = allOf([
      allowedSql(source, 'read'),
      isAction ? sql`true` : allowedSql(source, permission ?? ''),
      ...tests,
    ])
    const { rows } = await run(sql`select ${isFit}, ${join(keyParts(source))} from ${into(source)}
      where ${hasKeyAmong(source, some)} and (${isFit} and ${isPermitted}) is not true`)
    if (rows.some(([fit]) => fit !== 't')) throw refusal
    return new Set(rows.map((row) => JSON.stringify(row)))
  }

  const before = await lacking(keys, onFields)
  return async (after) => {
    const now = await lacking(after, parents)
    const isNeither =
      after.length === 0
        ? before.size > 0
        : keys.length === 0
          ? now.size > 0
          : [...now].some((key) => before.has(key))
    if (isNeither) throw refusal
  }
}
