import type { Table } from '../../../platform/database/catalog/catalog'
import { expectDescribed, expectUnaltered, tablesInReach } from '../schema-check'
import type { Batch } from './batch'
import type { Writing } from './writing'

/** Starts counting the tables that a batch can touch, and makes sure that they are as the catalog has them. */
export async function watchTables({ writing, operation }: Batch): Promise<void> {
  const { table } = writing.resource
  const tables = tablesInReach(table, operation)
  const written = operation === 'delete' ? tables : [table, ...table.inheritingTables]
  expectDescribed([...written, ...table.bases], operation)
  writing.counters.watch(tables.every(isPlainTable) ? tables : 'all')
  await Promise.all([writing.journal.known, checkUnaltered(writing, written)])
}

/** Each table once in a transaction. */
export function checkUnaltered({ run, unaltered }: Writing, tables: Table[]): Promise<void> {
  const fresh = tables.filter((table) => !unaltered.has(table))
  for (const table of fresh) unaltered.add(table)
  return expectUnaltered(run, fresh)
}

/** It holds its own rows, and writing to it runs none of the application's code. */
function isPlainTable({ kind, triggers, columns }: Table): boolean {
  return (
    kind === 'r' &&
    !(triggers.create ?? triggers.update ?? triggers.delete) &&
    !columns.some(({ defaultRunsCode }) => defaultRunsCode)
  )
}
