import type { Inputs } from '@shared/contract'
import { daysAfter } from '@shared/dashboard'
import { withOffset } from '@shared/local-time'
import type { ResourceModel } from '../../core/workspace/model'
import { allOf, parameter, sql, type Sql } from '../../platform/database/sql'
import { CHANGES } from './visibility'

/** Where a list of entries starts from, so that it reads nothing of other tables' or records' history. */

/** Entries `h`, newest first, of which `where` is true. A LIMIT may follow. */
export type Candidates = (where: Sql) => Sql

type Bounds = Pick<Inputs['history.list'], 'after' | 'range' | 'timeZone'>

const COLUMNS = sql`id, at, login, identity, action, label, roles, reason, undoes`

function boundsSql({ after, range, timeZone = 'UTC' }: Bounds, id: Sql, at: Sql): Sql {
  const day = (text: string): Sql => sql`${parameter(withOffset(text, timeZone))}::timestamptz`
  return allOf([
    after === undefined ? sql`true` : sql`${id} < ${parameter(after)}::bigint`,
    range ? sql`${at} >= ${day(range.from)} and ${at} < ${day(daysAfter(range.to, 1))}` : sql`true`,
  ])
}

export function allEntries(bounds: Bounds = {}): Candidates {
  return (where) => sql`select ${COLUMNS} from backdesk.history as h
    where ${allOf([boundsSql(bounds, sql`h.id`, sql`h.at`), where])} order by h.id desc`
}

/** `offset 0` keeps the planner from starting at the other end, with every entry. */
function among(entries: Sql, where: Sql): Sql {
  return sql`select h.* from (${entries} order by entry desc offset 0) as listed,
    lateral (select ${COLUMNS} from backdesk.history as h where h.id = listed.entry and ${where} offset 0) as h
    order by listed.entry desc`
}

/** True of a row `c` that is about the resource's table. */
export function isOnTableSql({ table }: ResourceModel): Sql {
  return sql`c.table_schema = ${parameter(table.schema)} and c.table_name = ${parameter(table.name)}`
}

export function entriesOfTable(resource: ResourceModel, bounds: Bounds): Candidates {
  return (where) =>
    among(
      sql`select entry from backdesk.entry_tables as c
        where ${isOnTableSql(resource)} and ${boundsSql(bounds, sql`c.entry`, sql`c.at`)}`,
      where,
    )
}

export function entriesOfRecord(concerns: Sql, bounds: Bounds): Candidates {
  return (where) =>
    among(
      sql`select distinct entry from ${CHANGES} as c where ${concerns}`,
      allOf([boundsSql(bounds, sql`h.id`, sql`h.at`), where]),
    )
}
