import type { Table } from '../../database/catalog/catalog'
import { identifier, integer, parameter, sql } from '../../database/sql'
import type { Run } from '../../database/transaction'
import { singularOf } from '../labels'
import { isFrameworkTable, tableOfModel, typesIn } from './rails'

/** A Rails application's attachments. Its models are not at hand, so their names are read from the data. */
export interface ActiveStorage {
  blobs: Table
  attachments: Table
  variants: Table | undefined
  found: { table: Table; recordType: string; name: string; many: boolean }[]
}

const SAMPLE = 2000

export async function findActiveStorage(
  tables: Table[],
  run: Run,
): Promise<ActiveStorage | undefined> {
  const [blobs, attachments, variants] = ['blobs', 'attachments', 'variant_records'].map((name) =>
    tables.find(
      (table) => table.name === `active_storage_${name}` && table.wholeReadable && table.readable,
    ),
  )
  if (!blobs || !attachments) return undefined
  const found = (await typesIn(run, attachments, 'record_type')).map(async (recordType) => {
    const table = tableOfModel(tables, attachments.schema, recordType)
    if (!table || isFrameworkTable(table)) return []
    // The newest records of each model, along Rails' own index.
    const { rows } = await run(sql`select name, count(*) > count(distinct record_id) from (
      select name, record_id from ${identifier(attachments.schema, attachments.name)}
      where record_type = ${parameter(recordType)} order by record_id desc limit ${integer(SAMPLE)}) as sample
      group by 1 order by 1`)
    return rows.flatMap(([name, isRepeated]) =>
      name
        ? { table, recordType, name, many: isRepeated === 't' || singularOf(name) !== name }
        : [],
    )
  })
  return { blobs, attachments, variants, found: (await Promise.all(found)).flat() }
}
