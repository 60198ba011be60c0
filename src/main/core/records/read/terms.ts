import type { Key, Value } from '@shared/record'
import { join, sql } from '../../../platform/database/sql'
import type { Run } from '../../../platform/database/transaction'
import type { Term } from '../../workspace/call-model'
import { findPath } from '../../workspace/lookup'
import type { ResourceModel } from '../../workspace/model'
import { column, from, valueThrough } from '../columns'
import { byKeys, byPlace } from '../given-rows'
import { printed } from '../source'
import { sourceOf } from '../source-of'

/** A record's values for a call or a link, by their references. */
export type TermValues = Map<string, Value>

/** In the order of `keys`, and undefined for a record that is gone. Terms that need only the key read nothing. */
export async function readTerms(
  run: Run,
  resource: ResourceModel,
  terms: Term[],
  keys: Key[],
): Promise<(TermValues | undefined)[]> {
  const own = terms.filter(({ path }) => path !== undefined)
  if (keys.length === 0 || own.every(({ keyPart }) => keyPart !== undefined))
    return keys.map(
      (key) => new Map(own.map(({ reference, keyPart = 0 }) => [reference, key[keyPart] ?? null])),
    )
  const source = sourceOf(resource)
  const values = own.map(({ path = '' }) => {
    const { through, end } = findPath(resource, path)
    const name = end.kind === 'field' ? end.field.name : ''
    return valueThrough(source, through, (owner) => printed(column(owner, name)))
  })
  const { place, rows } = byKeys(source, from(source), keys)
  const found = byPlace((await run(sql`select ${place}, ${join(values)} ${rows}`)).rows)
  return keys.map((_, at) => {
    const row = found.get(at)
    return row && new Map(own.map(({ reference }, index) => [reference, row[index] ?? null]))
  })
}
