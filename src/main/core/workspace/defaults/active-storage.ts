import { named } from '@shared/resource'
import {
  type Column,
  type Table,
  uniqueColumnSets,
} from '../../../platform/database/catalog/catalog'
import { identifier, integer, parameter, sql } from '../../../platform/database/sql'
import type { Run } from '../../../platform/database/transaction'
import { pluralOf, singularOf } from '../labels'
import { tableFinder, typesIn } from './loose-keys'
import { rails, tableOfModel } from './rails'

/** A Rails application's attachments. Its models are not at hand, so their names are read from the data. */
export interface ActiveStorage {
  blobs: Table
  attachments: Table
  variants: Table | undefined
  found: { table: Table; recordType: string; name: string; many: boolean; isGuess: boolean }[]
}

const SAMPLE = 2000

export async function findActiveStorage(
  tables: Table[],
  run: Run,
): Promise<ActiveStorage | undefined> {
  const [blobs, attachments, variants] = ['blobs', 'attachments', 'variant_records'].map((name) =>
    tables.find((table) => table.name === `active_storage_${name}`),
  )
  if (!blobs || !attachments) return undefined
  const models = isReadable({ blobs, attachments })
    ? await typesIn(run, attachments, 'record_type')
    : []
  const find = tableFinder(tables)
  const claims = models.flatMap((recordType) => {
    const table = tableOfModel(find, attachments.schema, recordType)
    // With its namespace dropped, the name may well be that of another model's table.
    return table && !rails.isInternal(table)
      ? { table, recordType, isGuess: table.name !== pluralOf(recordType.replaceAll('::', '_')) }
      : []
  })
  const found = claims.map(async ({ table, recordType, isGuess }) => {
    const hasRival = claims.some(
      (other) =>
        other.table === table && other.recordType !== recordType && (isGuess || !other.isGuess),
    )
    if (hasRival || !holdsKeysOf(attachments, table)) return []
    // The newest records of each model, along Rails' own index.
    const { rows } = await run(sql`select name, count(*) > count(distinct record_id) from (
      select name, record_id from ${identifier(attachments.schema, attachments.name)}
      where record_type = ${parameter(recordType)} order by record_id desc limit ${integer(SAMPLE)}) as sample
      group by 1 order by 1`)
    return rows.flatMap(([name, isRepeated]) =>
      name
        ? {
            table,
            recordType,
            isGuess,
            name,
            many: isRepeated === 't' || singularOf(name) !== name,
          }
        : [],
    )
  })
  return { blobs, attachments, variants, found: (await Promise.all(found)).flat() }
}

export function isReadable({
  blobs,
  attachments,
}: Pick<ActiveStorage, 'blobs' | 'attachments'>): boolean {
  return [blobs, attachments].every(
    (table) => table.readable && table.columns.every(({ readable }) => readable),
  )
}

/** An application with uuid keys may have been left with Rails' usual bigint `record_id`. */
export function holdsKeysOf(attachments: Table, table: Table): boolean {
  const [name = '', more] = uniqueColumnSets(table)[0] ?? []
  const [key, id] = [named(table.columns, name), named(attachments.columns, 'record_id')]
  const familyOf = ({ type }: Column): string => type.name.replace(/\d$/, '')
  return Boolean(
    key && id && more === undefined && (id.type.kind === 'text' || familyOf(id) === familyOf(key)),
  )
}
