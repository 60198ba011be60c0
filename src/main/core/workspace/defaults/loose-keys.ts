import { named } from '@shared/resource'
import {
  type Column,
  type ForeignKey,
  hasIndex,
  type Table,
  uniqueColumnSets,
} from '../../../platform/database/catalog/catalog'
import { identifier, sql } from '../../../platform/database/sql'
import type { Run } from '../../../platform/database/transaction'

/** Relations that an application has, and the database has no foreign key for. */

type Declared = NonNullable<ForeignKey['declared']>

export type TableFinder = (schema: string, name: string) => Table | undefined

/** Finds tables by name, at the same cost however many there are. */
export function tableFinder(
  tables: Table[],
  nameOf = ({ name }: Table): string => name,
): TableFinder {
  const known = new Map(tables.map((table) => [`${table.schema}\0${nameOf(table)}`, table]))
  return (schema, name) => known.get(`${schema}\0${name}`)
}

export function declareKey(
  table: Table,
  columns: string[],
  target: Table,
  targetColumns: string[],
  declared: Declared,
): void {
  const key = { name: declared.role, table, columns, target, targetColumns, declared }
  const foreignKey: ForeignKey = { ...key, onDelete: 'orphans' }
  table.foreignKeys.push(foreignKey)
  target.referrers.push(foreignKey)
}

/** Declares that `id` refers to the target, if that has a key of one column which `id` can hold. */
export function declareIfFitting(
  table: Table,
  id: Column,
  target: Table | undefined,
  declared: Declared,
): void {
  const [name = '', other] = (target && uniqueColumnSets(target)[0]) ?? []
  const key = target && other === undefined ? named(target.columns, name) : undefined
  const kindOf = ({ type }: Column): string =>
    type.kind === 'text' ? 'text' : type.name.replace(/\d$/, '')
  // A polymorphic id is often text, to hold keys of any type.
  if (target && key && (kindOf(key) === kindOf(id) || (declared.variant && kindOf(id) === 'text')))
    declareKey(table, [id.name], target, [name], declared)
}

export function looseColumns({ columns, foreignKeys }: Table): Column[] {
  return columns.filter(({ name }) => !foreignKeys.some((key) => key.columns.includes(name)))
}

/** Reads `user_id` as a belongs-to, and `x_type` with `x_id` as a polymorphic one, where no key says so. */
export async function addModelKeys(
  own: Table[],
  run: Run,
  tableOf: (schema: string, model: string) => Table | undefined,
  nameOf?: (model: string) => string,
): Promise<void> {
  const pairs: { table: Table; id: Column; role: string; column: string }[] = []
  for (const table of own) {
    for (const id of looseColumns(table).filter(({ name }) => name.endsWith('_id'))) {
      const role = id.name.slice(0, -3)
      const type = named(table.columns, `${role}_type`)
      if (type?.readable && type.type.kind === 'text')
        pairs.push({ table, id, role, column: type.name })
      else declareIfFitting(table, id, tableOf(table.schema, role), { role })
    }
  }
  const models = await Promise.all(pairs.map(({ table, column }) => typesIn(run, table, column)))
  for (const [index, { table, id, role, column }] of pairs.entries())
    for (const value of models[index] ?? [])
      declareIfFitting(table, id, tableOf(table.schema, value), {
        role,
        variant: { column, value },
        model: nameOf?.(value),
      })
}

/** Skips along the index that a polymorphic pair usually has, or else samples the table. Neither scans it. */
export async function typesIn(run: Run, table: Table, name: string): Promise<string[]> {
  if (table.isLocked) {
    table.isUnsampled = true
    return []
  }
  const [from, type] = [identifier(table.schema, table.name), identifier(name)]
  const { rows } = await run(
    hasIndex(table, name, 'ordered')
      ? sql`with recursive found(value) as (
          select min(${type}) from ${from}
          union all select (select min(${type}) from ${from} where ${type} > found.value) from found where value is not null
        ) select value from found limit 30`
      : sql`select distinct ${type} from (select ${type} from ${from} limit 10000) as sample order by 1 limit 30`,
  )
  return rows.flat().filter((value) => value !== null)
}
