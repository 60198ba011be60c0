import { t } from '@shared/language'
import type { Key, Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { from } from '../../core/records/columns'
import { baseSql, WITH_DELETED } from '../../core/records/policy-sql'
import { sourceOf } from '../../core/records/source-of'
import { anyOf, join, parameter, sql, type Sql } from '../../platform/database/sql'
import type { Result, Run } from '../../platform/database/transaction'
import { badKeyAsNotFound, hasKey, keyFrom, keyParts } from '../../core/records/identity'
import type { PermittedResource, ResourceModel } from '../../core/workspace/model'
import { CHANGES } from './visibility'

/** A record across the changes of its key. */

export interface Lineage {
  exists: boolean
  key: Key
  /** The id that the history files it under, for each key that it has had, and the last entry under that key. */
  ids: { id: Sql; until: string | null }[]
}

const MOST_KEYS = 20

function recordIdOf({ table }: ResourceModel, key: Key): Sql {
  return sql`backdesk.record_id(${parameter(table.schema)}, ${parameter(table.name)}, to_json(${parameter(key)}::text[])::text)`
}

export async function lineageOf(
  run: Run,
  permittedResource: PermittedResource,
  given: Key,
  mostKeys = MOST_KEYS,
): Promise<Lineage> {
  if (permittedResource.identity.kind !== 'key')
    throw new Refusal(
      'invalid',
      t('{label} have no key, so they have no history of their own.', {
        label: permittedResource.label,
      }),
    )
  const source = sourceOf(permittedResource)
  const {
    rows: [found],
  } = await run(
    sql`select ${join(keyParts(source))} from ${from(source)} where ${hasKey(source, given)} and ${baseSql(source, WITH_DELETED)}`,
  ).catch(badKeyAsNotFound(permittedResource, given))
  const lineage: Lineage = {
    exists: found !== undefined,
    key: found ? keyFrom(found) : given,
    ids: [],
  }
  let [key, until]: [Key, Value] = [lineage.key, null]
  while (lineage.ids.length < mostKeys) {
    const id = recordIdOf(permittedResource, key)
    lineage.ids.push({ id, until })
    const {
      rows: [moved],
    }: Result =
      await run(sql`select entry - 1, ${join(permittedResource.key.map((name) => sql`before ->> ${parameter(name)}::text`))} from ${CHANGES}
      where record = ${id} and ${isUntil(sql`entry`, until)} and operation = 'update' and jsonb_exists_any(before, ${parameter(permittedResource.key)}::text[])
      order by entry desc limit 1`)
    if (!moved) break
    until = moved[0] ?? null
    key = key.map((part, index) => moved[index + 1] ?? part)
  }
  return lineage
}

function isUntil(entry: Sql, until: Value): Sql {
  return until === null ? sql`true` : sql`${entry} <= ${parameter(until)}::bigint`
}

/** True of a change `c` to the record. */
export function concernsSql({ ids }: Lineage): Sql {
  return anyOf(
    ids.map(({ id, until }) => sql`c.record = ${id} and ${isUntil(sql`c.entry`, until)}`),
  )
}
