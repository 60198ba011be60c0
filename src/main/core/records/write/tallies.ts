import { grouped } from '@shared/chunks'
import type { Value } from '@shared/record'
import { allOf, identifier, join, parameter, sql, type Sql } from '../../../platform/database/sql'
import type { ParentLink } from '../../workspace/declared'
import type { FieldModel, ResourceModel } from '../../workspace/model'
import { notDeletedSql } from '../deleted'
import { hasKeyAmong } from '../identity'
import { baseSql, WITH_DELETED } from '../policy-sql'
import type { Rows } from '../reach'
import { into, type Source } from '../source'
import { sourceOf } from '../source-of'
import type { Writing } from './writing'

/** Which parents some rows have, and for how many each of them counts. */

export type Link = ParentLink<ResourceModel, FieldModel>

/** One parent, by the values that refer to it, with how many more children it has. */
export interface Tally {
  link: Link
  values: Value[]
  change: number
}

/** The rows that belong to a link's parents, whether or not they count. */
export function linkedSql(source: Source, { variant, isPartial }: Link): Sql {
  return allOf([
    variant
      ? sql`${identifier(source.alias, variant.column)} = ${parameter(variant.value)}`
      : sql`true`,
    isPartial ? baseSql(source, WITH_DELETED) : sql`true`,
  ])
}

/** `sign` is -1 before a statement, and 1 after it. */
export async function tally({ run }: Writing, all: Rows[], sign: -1 | 1): Promise<Tally[]> {
  const tables = grouped(
    all.filter(({ resource }) => resource.behaviour.parentLinks),
    ({ resource }) => resource.table.id,
  )
  const reads = tables.flatMap((group) => {
    const keys = group.flatMap((rows) => rows.keys)
    return (keys.length > 0 ? (group[0]?.resource.behaviour.parentLinks ?? []) : []).map(
      async (link) => {
        const source = sourceOf(link.child)
        const columns = join(link.columns.map((name) => identifier(source.alias, name)))
        const { rows } =
          await run(sql`select count(*) filter (where ${notDeletedSql(source)}), ${columns} from ${into(source)}
        where ${hasKeyAmong(source, keys)} and ${linkedSql(source, link)} and num_nulls(${columns}) = 0 group by ${columns}`)
        return rows.map(([count, ...values]) => ({ link, values, change: sign * Number(count) }))
      },
    )
  })
  return (await Promise.all(reads)).flat()
}
