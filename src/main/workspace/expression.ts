import type { Table } from '../database/catalog/catalog'
import { authored, identifier, join, type Sql, sql } from '../database/sql'

/** A workspace's SQL for the row called `alias`. Inside it, the table's own name stands for that row. */
export function expressionSql(table: Table, alias: string, text: string): Sql {
  const columns = table.columns
    .filter(({ readable }) => readable)
    .map(({ name }) => identifier(alias, name))
  return sql`(select (${authored(text)}) from (select ${join(columns)}) as ${identifier(table.name)})`
}
