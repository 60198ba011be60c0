import { join, sql } from '../../../platform/database/sql'
import type { Values } from '../../workspace/format/parts'
import { storedFields } from '../../workspace/model'
import { byKeys } from '../given-rows'
import { into } from '../source'
import { sourceOf } from '../source-of'
import { valuesFrom, valuesSql } from '../stored-values'
import type { Batch, PendingRecord } from './batch'

export { valuesFrom, valuesSql }

/** The stored values of records that have been written, whether or not they still belong to their resource. */
export async function readBack(
  { writing: { run, resource } }: Batch,
  records: PendingRecord[],
): Promise<Map<PendingRecord, Values>> {
  if (records.length === 0) return new Map()
  const source = sourceOf(resource)
  const fields = storedFields(resource)
  const keys = records.map(({ key }) => key)
  const { place, rows } = byKeys(source, into(source), keys)
  const result = await run(sql`select ${join([place, ...valuesSql(source, fields)])} ${rows}`)
  return new Map(
    result.rows.flatMap(([at, ...values]) => {
      const record = records[Number(at) - 1]
      return record ? [[record, valuesFrom(fields, values)] as const] : []
    }),
  )
}
