import { named } from '@shared/resource'
import { parameter, sql } from '../sql'
import type { Run } from '../transaction'
import type { Table } from './catalog'

/** Fewer rows say nothing about what is usual. */
const FEWEST_ROWS = 20
const NEARLY_ALWAYS = sql`0.95`

export function mayHaveStatistics({ readable, estimatedCount, isSecured }: Table): boolean {
  return readable && !isSecured && (estimatedCount ?? 0) >= FEWEST_ROWS
}

/** Marks the columns that ANALYZE found to be nearly always empty, or the same. No value leaves the server. */
export async function addStatistics(run: Run, tables: Table[]): Promise<void> {
  const blank = parameter(String.raw`^\{(""|"\{\}"|\[\])[,}]`)
  // An array of common values can be large, so it is printed only where its first one matters.
  const { rows } = await run(sql`select schemaname, tablename, attname, inherited,
      case when null_frac >= ${NEARLY_ALWAYS} then true
        else most_common_vals::text collate "C" ~ ${blank} end,
      most_common_freqs[1] >= ${NEARLY_ALWAYS}
    from pg_catalog.pg_stats
    where tablename in (select unnest(${parameter([...new Set(tables.map(({ name }) => name))])}::name[]))
      and null_frac + coalesce(most_common_freqs[1], 0) >= ${NEARLY_ALWAYS}`)

  const known = new Map(tables.map((table) => [`${table.schema}\0${table.name}`, table]))
  for (const [schema, name, columnName, inherited, isEmpty, isSame] of rows) {
    const table = known.get(`${schema}\0${name}`)
    const column = table && named(table.columns, columnName ?? '')
    // A parent has two sets of figures: for its own rows, and with those that a list also shows.
    if (!column || (inherited === 'f' && table.inheritingTables.length > 0)) continue
    column.nearlyAlways = isEmpty === 't' ? 'empty' : isSame === 't' ? 'same' : undefined
  }
}
