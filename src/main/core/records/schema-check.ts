import type { Table } from '../../platform/database/catalog/catalog'
import { SHAPE } from '../../platform/database/catalog/queries'
import { parameter, sql } from '../../platform/database/sql'
import { SchemaChanged, UnreadTables } from '../../platform/database/statement-error'
import type { Run } from '../../platform/database/transaction'
import type { Operation } from '../workspace/model'

/** Which tables a write can touch by the catalog, and whether the catalog still holds for them. */

/** With no trigger on any of them, a write to `table` touches no other. */
export function tablesInReach(table: Table, operation: Operation): Table[] {
  const found = new Set([table])
  for (const { inheritingTables, bases, referrers } of found) {
    for (const holder of [...inheritingTables, ...bases]) found.add(holder)
    for (const { table: child, onDelete } of operation === 'create' ? [] : referrers)
      if (onDelete !== 'orphans' && (operation === 'update' || onDelete !== 'blocks'))
        found.add(child)
  }
  return [...found]
}

/** A table whose checks could not be read must not be written as if it had none. */
export function expectDescribed(tables: Table[], operation: Operation): void {
  const ids = tables
    .filter(({ unread }) => unread === 'definition' || (unread && operation === 'delete'))
    .map(({ id }) => id)
  if (ids.length > 0) throw new UnreadTables(ids)
}

/** A migration may have run since the catalog was read. A write by the old one would record too little. */
export async function expectUnaltered(run: Run, tables: Table[]): Promise<void> {
  if (tables.length === 0) return
  const [ids, shapes] = [tables.map(({ id }) => id), tables.map(({ shape }) => shape)]
  const { count } = await run(sql`select
    from unnest(${parameter(ids)}::oid[], ${parameter(shapes)}::text[]) as known(id, shape)
    where shape is distinct from (select ${SHAPE} from pg_class c where c.oid = known.id) limit 1`)
  if (count > 0) throw new SchemaChanged()
}
