import type { Clause, Rule } from '@shared/condition'
import { isMoment } from '@shared/field-types'
import { named } from '@shared/resource'
import { orderedIndexOn } from '../../../platform/database/catalog/indexes'
import { integer, parameter, sql, type Sql } from '../../../platform/database/sql'
import type { Result, Run } from '../../../platform/database/transaction'
import { column, from } from '../columns'
import type { Source } from '../source'
import type { Scan, Shortcut } from './page-statement'
import { isLarge, plannedRows } from './plan'
import type { Selected } from './selection'

/**
 * Two kinds of page for which the planner reads far more than it must. Each is first looked for among the
 * first rows of its order. That gives the right page whenever it gives a full one.
 */

type Read = (shortcut?: Shortcut) => Promise<Result>

export async function readWithShortcuts(
  run: Run,
  selected: Selected,
  scan: Scan,
  read: Read,
): Promise<Result> {
  const { identity, table } = selected.source.resource
  if (!isLarge(table) || scan.order.joins.length > 0) return read()
  if (identity.kind === 'position') return readByBlocks(selected.source, scan, read)
  return hasRangeOffOrder(selected, scan) ? readRange(run, selected, scan, read) : read()
}

const BLOCKS_TRIED = [1, 16, 256]

/** A table with no key is in the order in which it is stored, which PostgreSQL can cut by blocks but not walk. */
async function readByBlocks(source: Source, scan: Scan, read: Read): Promise<Result> {
  const { order, backwards, start, limit } = scan
  const { kind, id, inheritingTables } = source.resource.table
  const [first, , chosen] = order.terms
  if (!first || chosen || kind === 'p' || inheritingTables.length > 0) return read()

  const isRising = first.descending === backwards
  const [, place] = start?.values ?? []
  const ctid = column(source, 'ctid')
  const end = sql`pg_relation_size(${parameter(id)}::oid::regclass) / current_setting('block_size')::int`
  const near = place
    ? sql`(${parameter(place)}::tid::text::point)[0]::bigint`
    : isRising
      ? sql`0`
      : end
  const startOf = (block: Sql): Sql => sql`(select format('(%s,0)', greatest(0, ${block}))::tid)`
  for (const blocks of BLOCKS_TRIED) {
    // The block that it starts in may have nothing left.
    const [before, after] = isRising ? [0, blocks + Number(Boolean(place))] : [blocks, 1]
    const page = await read({
      within: sql`${ctid} >= ${startOf(sql`${near} - ${integer(before)}`)} and ${ctid} < ${startOf(sql`${near} + ${integer(after)}`)}`,
    })
    if (page.rows.length >= limit) return page
  }
  return read()
}

/** The rules that every record must meet. */
function demanded(clause: Clause): Rule[] {
  if (!('join' in clause)) return [clause]
  return clause.join === 'and' || clause.clauses.length === 1
    ? clause.clauses.flatMap(demanded)
    : []
}

/** A range of one indexed column, in the order of another. */
function hasRangeOffOrder({ source, clauses = [] }: Selected, { order }: Scan): boolean {
  const { identity, table, fields } = source.resource
  if (identity.kind !== 'key' || order.terms[0]?.nullable) return false
  const isByKey = order.terms.length === identity.fields.length
  const ordered = isByKey ? identity.fields[0]?.name : order.index?.columns[0]
  if (!ordered) return false
  return clauses.flatMap(demanded).some(({ path, predicate }) => {
    const field = named(fields, path)
    if (!field || path === ordered || !orderedIndexOn(table, path)) return false
    return /^(gt|lt|within)/.test(predicate) || (predicate === 'eq' && isMoment(field))
  })
}

const FIRST_WALK_IN_PAGES = 2
/** With more of the table matching, walking it finds a page about as soon as sorting the matches does. */
const SORTED_SHARE = 1 / 4

/**
 * The planner takes matches to be spread evenly, so for "February 2020, newest first" it walks back through
 * every later year. Here a walk is given up once it has cost half as much as reading all the matches would.
 */
async function readRange(run: Run, selected: Selected, scan: Scan, read: Read): Promise<Result> {
  const { source, where } = selected
  const walked = scan.limit * FIRST_WALK_IN_PAGES
  const [first, matches] = await Promise.all([
    read({ walked }),
    plannedRows(run, sql`select from ${from(source)} where ${where}`),
  ])
  if (first.rows.length >= scan.limit) return first
  if (matches > (source.resource.table.estimatedCount ?? 0) * SORTED_SHARE) return read()
  const half = Math.ceil(matches / 2)
  const second = half > walked * 2 ? await read({ walked: half }) : first
  return second.rows.length >= scan.limit ? second : read({ isFilteredFirst: true })
}
