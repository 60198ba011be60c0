import { from } from '../../core/records/columns'
import { sourceOf } from '../../core/records/source-of'
import { missingOwnTables } from '../../platform/database/own-tables'
import { join, parameter, sql, type Sql } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import { baseSql, isMasked, WITH_DELETED } from '../../core/records/policy-sql'
import type { Session } from '../../core/records/session'
import { hasKeyJson } from '../../core/records/snapshot'
import { limitsRows, wholeResourceOf } from '../../core/workspace/guard'
import type { FieldModel, ResourceModel } from '../../core/workspace/model'

/**
 * What of the history a user may see. The SQL here is about an entry `h` and one of its changes `c`.
 * PostgreSQL has already left out what the login could not read in the tables themselves.
 */

export const CHANGES = sql`backdesk.readable_changes`

/** True of a change `later` that an entry after this one made. `is true` keeps the planner to the record's own index. */
export function isAfterSql(entry: string): Sql {
  return sql`(later.entry > ${parameter(entry)}::bigint) is true`
}

const TABLE = sql`c.table_schema || '.' || c.table_name`

function idOf({ table }: ResourceModel): string {
  return `${table.schema}.${table.name}`
}

export async function expectHistory(run: Run, { history }: Session): Promise<void> {
  if (!(await history.isInstalled(run))) throw missingOwnTables()
}

/** One large batch makes the planner expect that of every entry, and read all changes to find a few. */
export async function startReading(run: Run, session: Session): Promise<void> {
  await Promise.all([expectHistory(run, session), run(sql`set local enable_seqscan = off`)])
}

/** The user made it, under the roles that they have now. */
export function isOwnSql({ history }: Session): Sql {
  return sql`(h.login = session_user and h.identity is not distinct from ${parameter(history.identity)} and h.roles is not distinct from ${parameter(history.roles)})`
}

function isOpen(resource: ResourceModel): boolean {
  const { guard, where } = resource.behaviour
  return (
    !guard ||
    (!limitsRows(resource) && !where && !wholeResourceOf(resource).behaviour.disabledReason)
  )
}

/** The name of a resource through which the user may see the change, or NULL. */
export function visibleThroughSql(session: Session, resources = session.resources): Sql {
  const open = new Map(
    resources
      .filter(isOpen)
      .reverse()
      .map((resource) => [idOf(resource), resource.name]),
  )
  const limited = resources
    .filter((resource) => !open.has(idOf(resource)) && !resource.behaviour.disabledReason)
    .map(
      (resource) =>
        sql`when case when ${TABLE} = ${parameter(idOf(resource))} then ${isWithinSql(session, resource)} end then ${parameter(resource.name)}`,
    )
  return sql`coalesce(${parameter(JSON.stringify(Object.fromEntries(open)))}::jsonb ->> (${TABLE}),
    case when false then null::text ${join(limited, sql` `)} end)`
}

/** For a role that may read only some records: true of changes to records that it can read now, and of the user's own changes. */
function isWithinSql(session: Session, resource: ResourceModel): Sql {
  const source = sourceOf(resource)
  const isReadable =
    resource.identity.kind === 'key'
      ? sql`exists (select from ${from(source)} where ${hasKeyJson(source, sql`c.key`)} and ${baseSql(source, WITH_DELETED)})`
      : sql`false`
  // The key may have belonged to another record then.
  const isEarlier = sql`exists (select from ${CHANGES} as later where later.record = c.record and (later.entry >= c.entry) is true and case later.operation
    when 'create' then later.entry > c.entry and (select undoes is null from backdesk.history where id = later.entry)
    when 'delete' then not exists (select from backdesk.history where undoes = later.entry) end offset 0)`
  return sql`case when ${isOwnSql(session)} and c.permission is not null and c.resource = ${parameter(resource.name)} then true
    when c.key = '[]' or c.key_columns <> ${parameter(resource.key)}::text[] then false
    when ${isReadable} then not ${isEarlier} end`
}

/**
 * A field that is hidden on some records may have been hidden on this one at the time,
 * so it is shown only where the user wrote it.
 */
export function shownFields(resource: ResourceModel, ownFields: string[] = []): FieldModel[] {
  return resource.fields.filter(
    ({ name, hidden, offPages, computed }) =>
      !hidden &&
      !offPages?.includes('show') &&
      (!computed || computed === 'files') &&
      (!isMasked(resource, name) || ownFields.includes(name)),
  )
}
