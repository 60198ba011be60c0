import type { CallResult } from '@shared/service'
import { idOf } from '../../../core/records/reach'
import type { Writing } from '../../../core/records/write'
import type { CallModel } from '../../../core/workspace/call-model'
import type { Database } from '../../../platform/database/database'
import { hasOwnTable } from '../../../platform/database/own-tables'
import { parameter, sql } from '../../../platform/database/sql'
import type { PlannedCall } from './plan'

/** An action's calls in the history. It holds no address, no value and nothing of a reply but its status. */

/** With the open entry, and as yet with no outcome. Returns false where the database has no place for them. */
export async function recordCalls(
  { run, journal, rehearsal, resource: { table } }: Writing,
  { service, request }: CallModel,
  calls: PlannedCall[],
): Promise<boolean> {
  if (rehearsal || !journal.isKept || !(await hasOwnTable(run, 'calls'))) return false
  const rows = calls.flatMap(({ keys, idempotencyKey }, place) =>
    (keys.length > 0 ? keys : [[]]).map((key) => ({ place, key: idOf(key), idempotencyKey })),
  )
  await run(sql`insert into backdesk.calls (entry, place, record, service, request, idempotency_key)
    select (select backdesk.open_entry()), place, backdesk.record_id(${parameter(table.schema)}, ${parameter(table.name)}, key),
      ${parameter(service)}, ${parameter(request)}, "idempotencyKey"
    from json_to_recordset(${parameter(JSON.stringify(rows))}::json) as planned(place int, key text, "idempotencyKey" uuid)`)
  return true
}

/** For the calls from place `first` to `last`. It is recorded even if writing has been locked meanwhile. */
export async function recordOutcome(
  database: Database,
  entry: string,
  [first, last]: [number, number],
  { outcome, status }: CallResult,
): Promise<void> {
  await database.bookkeep((run) =>
    run(sql`update backdesk.calls set outcome = ${parameter(outcome)}, status = ${parameter(status?.toString() ?? null)}::int
      where entry = ${parameter(entry)}::bigint
        and place between ${parameter(String(first))}::int and ${parameter(String(last))}::int`),
  )
}
