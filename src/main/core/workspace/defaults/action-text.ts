import { named } from '@shared/resource'
import type { Table } from '../../../platform/database/catalog/catalog'
import { identifier, integer, parameter, sql } from '../../../platform/database/sql'
import type { Run } from '../../../platform/database/transaction'
import { pluralOf } from '../labels'
import { holdsKeysOf } from './active-storage'
import { tableFinder, typesIn } from './loose-keys'
import { tableOfModel } from './rails'

/** A Rails application's `has_rich_text`. Its models are not at hand, so their names are read from the data. */
export interface ActionText {
  texts: Table
  found: { tableId: Table['id']; recordType: string; name: string }[]
}

const SAMPLE = 2000
const COLUMNS = ['record_type', 'record_id', 'name', 'body']

export function richTextsAmong(tables: Table[]): Table | undefined {
  return tables.find(
    ({ name, columns }) =>
      name === 'action_text_rich_texts' && COLUMNS.every((column) => named(columns, column)),
  )
}

export function mayReadTexts({ readable, columns }: Table): boolean {
  return readable && COLUMNS.every((name) => named(columns, name)?.readable)
}

export async function findActionText(tables: Table[], texts: Table, run: Run): Promise<ActionText> {
  const models = mayReadTexts(texts) ? await typesIn(run, texts, 'record_type') : []
  const find = tableFinder(tables)
  const tableOf = (model: string): Table | undefined => tableOfModel(find, texts.schema, model)
  const found = models.map(async (recordType) => {
    const table = tableOf(recordType)
    if (!table || !holdsKeysOf(texts, table)) return []
    // Forum::Post fits posts only without its namespace, so it makes way for any other model that fits.
    const isExact = (model: string): boolean => table.name === pluralOf(model.replaceAll('::', '_'))
    const rivals = models.filter((model) => model !== recordType && tableOf(model) === table)
    if (rivals.some((model) => isExact(model) || !isExact(recordType))) return []
    const { rows } = await run(sql`select distinct name from (
      select name from ${identifier(texts.schema, texts.name)} where record_type = ${parameter(recordType)}
      order by record_id desc limit ${integer(SAMPLE)}) as newest order by 1`)
    return rows.flatMap(([name]) => (name ? { tableId: table.id, recordType, name } : []))
  })
  return { texts, found: (await Promise.all(found)).flat() }
}
