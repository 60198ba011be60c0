import type { Value } from '@shared/record'
import {
  allOf,
  anyOf,
  identifier,
  integer,
  join,
  type Sql,
  sql,
} from '../../../platform/database/sql'
import { from } from '../columns'
import { keyParts } from '../identity'
import { type Source, storedColumns } from '../source'
import type { Place } from './cursor'
import { type Order, orderAlongSql, orderBySql, type OrderTerm } from './order'
import type { Output } from './output'
import type { Selected } from './selection'

/** A run of records in an order, from one end or from a place. */
export interface Scan {
  order: Order
  backwards: boolean
  start: Place | undefined
  limit: number
}

/** A cheaper way to a page than the planner would find. See `shortcuts.ts`. */
export interface Shortcut {
  /** Look at no more than this many rows of the order. */
  walked?: number
  /** Look only at the rows of which this is true. They are the first of the order. */
  within?: Sql
  /** Find all matching rows first, and then sort them. */
  isFilteredFirst?: true
}

/** Identical rows share a place, so a scan of a view starts at its place instead of after it. */
export function hasTwins({ resource }: Source): boolean {
  return resource.identity.kind === 'content'
}

/**
 * Each row of the result holds the order's terms, the key, the number of identical rows, and the
 * projection. The inner query finds the page; only its rows are clipped and given their links.
 */
export function pageStatement(
  { source, where }: Selected,
  outputs: Output[],
  scan: Scan,
  shortcut: Shortcut = {},
): Sql {
  const { order } = scan
  const expressions = order.terms.map((term) => term.expression)
  const limit = sql`limit ${integer(scan.limit)}`

  const branch = (range: Sql, sorted: Sql): Sql => {
    const twins = hasTwins(source) ? sql`count(*) over (${sorted} range current row)` : sql`1`
    const own = [...expressions, ...keyParts(source), twins].map((e, i) => sql`${e} as ${slot(i)}`)
    const columns = storedColumns(source)
    const picked = (rest: Sql): Sql =>
      sql`(select ${join(columns)} from ${from(source)} where ${rest}) as ${identifier(source.alias)}`
    const { walked, within = sql`true`, isFilteredFirst } = shortcut
    const rows = walked
      ? sql`${picked(sql`${range} ${sorted} limit ${integer(walked)}`)} where ${where}`
      : isFilteredFirst
        ? // OFFSET keeps the planner from folding the subquery in.
          picked(sql`${where} and ${range} offset 0`)
        : sql`${from(source)} ${join(order.joins, sql` `)} where ${allOf([where, range, within])}`
    return sql`(select ${join([...own, ...columns])} from ${rows} ${sorted} ${limit})`
  }

  // An index can serve the values and the NULLs, but only one at a time.
  const ranges = rangesOf(scan, hasTwins(source))
  const branches = order.index
    ? ranges.map(({ where, isNulls }) =>
        branch(
          where,
          isNulls
            ? orderBySql(order.terms.slice(1), scan.backwards)
            : orderAlongSql(order, scan.backwards),
        ),
      )
    : [branch(anyOf(ranges.map(({ where }) => where)), orderBySql(order.terms, scan.backwards))]

  const slots = Array.from({ length: expressions.length + keyParts(source).length + 1 }, (_, i) =>
    slot(i),
  )
  return sql`select ${join([...slots, ...outputs.map((output) => output.sql)])}
    from (${join(branches, sql` union all `)}) as ${identifier(source.alias)}
    ${orderBySql(
      order.terms.map((term, index) => ({ ...term, expression: slot(index) })),
      scan.backwards,
    )} ${limit}`
}

function slot(index: number): Sql {
  return identifier(`backdesk:${index}`)
}

interface Range {
  where: Sql
  /** The first term is NULL throughout, so the rest alone give the order. */
  isNulls?: true
}

/** What is left of the order in the scan's direction: some of its values, its NULLs, or both. */
function rangesOf({ order, backwards, start }: Scan, inclusive: boolean): Range[] {
  const beyond = (terms: OrderTerm[], values: Value[]): Sql =>
    beyondSql(terms, values, backwards, inclusive)
  const [first, ...rest] = order.terms
  if (!first?.nullable) return [{ where: start ? beyond(order.terms, start.values) : sql`true` }]

  const values: Range = { where: sql`${first.expression} is not null` }
  const nulls: Range = { where: sql`${first.expression} is null`, isNulls: true }
  if (!start) return [values, nulls]
  if (start.values[0] !== null)
    return [
      { where: beyond([{ ...first, nullable: false }, ...rest], start.values) },
      ...(backwards ? [] : [nulls]),
    ]
  return [
    { ...nulls, where: allOf([nulls.where, beyond(rest, start.values.slice(1))]) },
    ...(backwards ? [values] : []),
  ]
}

/** True of the rows that come after `values` in the scan's direction. */
function beyondSql(
  terms: OrderTerm[],
  values: Value[],
  backwards: boolean,
  inclusive: boolean,
): Sql {
  const [[first, ...rest], [value = null, ...later]] = [terms, values]
  if (!first) return inclusive ? sql`true` : sql`false`
  const { expression, descending, nullable, bind } = first
  const past = descending === backwards ? sql`>` : sql`<`
  // One comparison of rows, which an index on all these columns can answer.
  if (terms.every((term) => term.descending === descending && !term.nullable))
    return sql`(${join(terms.map((term) => term.expression))}) ${past}${inclusive ? sql`=` : sql``}
      (${join(terms.map((term, index) => term.bind(values[index] ?? '')))})`

  const afterTie = beyondSql(rest, later, backwards, inclusive)
  if (value === null)
    return backwards
      ? sql`(${expression} is not null or ${afterTie})`
      : sql`(${expression} is null and ${afterTie})`
  // The first test alone bounds a scan of the column's index.
  const among = sql`(${expression} ${past}= ${bind(value)} and (${expression} ${past} ${bind(value)} or ${afterTie}))`
  return nullable && !backwards ? sql`(${among} or ${expression} is null)` : among
}
