import type { Table } from '../../../platform/database/catalog/catalog'
import { integer, parameter, sql } from '../../../platform/database/sql'
import type { ResourceModel } from '../../workspace/model'
import type { Writing } from './writing'

/**
 * One desk at a time writes to tables that a counter, a touch or a unique validation ties together. A child's write locks
 * its parent last and a parent's write its children, so two desks could deadlock; and each could find a value free.
 */

/** Any number will do, as long as every desk uses the same one. */
const LOCKS = 0x6d6f646c

const known = new WeakMap<ResourceModel[], Map<Table, string[]>>()

/** Before any row is locked. Every desk takes these locks in the same order. */
export async function lockRelatedTables(
  { run, session: { wholeResources } }: Writing,
  tables: Table[],
): Promise<void> {
  const byTable = known.get(wholeResources) ?? new Map<Table, string[]>()
  known.set(wholeResources, byTable)
  for (const table of tables.filter((one) => !byTable.has(one)))
    byTable.set(
      table,
      tablesToLock(wholeResources, table).map(({ id }) => id),
    )
  const ids = tables.flatMap((table) => byTable.get(table) ?? [])
  if (ids.length > 0)
    await run(sql`select count(pg_advisory_xact_lock(${integer(LOCKS)}, id::int))
      from (select id from unnest(${parameter(ids)}::oid[]) as id order by id) as ordered`)
}

/** Of the tables that a write can come to, those that are tied, and their parents. */
function tablesToLock(resources: ResourceModel[], start: Table): Table[] {
  const links = resources.flatMap(({ behaviour }) => behaviour.parentLinks ?? [])
  const tied = new Set([
    ...links.flatMap(({ child, parent }) => [child.table, parent.table]),
    ...resources.flatMap(({ table, behaviour }) => (behaviour.unique ? table : [])),
  ])
  if (tied.size === 0) return []
  const dependents = resources.flatMap(({ behaviour }) => behaviour.dependents ?? [])
  const below = new Set([start])
  for (const table of below) {
    for (const key of table.referrers)
      if (!/blocks|orphans/.test(key.onDelete)) below.add(key.table)
    for (const { foreignKey } of dependents)
      if (foreignKey.target === table) below.add(foreignKey.table)
    // A form saves its nested records and links, and a hook may write to the children that count it.
    for (const { child, parent } of links) if (parent.table === table) below.add(child.table)
  }
  const all = new Set([...below].filter((table) => tied.has(table)))
  for (const table of all)
    for (const { child, parent } of links) if (child.table === table) all.add(parent.table)
  return [...all]
}
