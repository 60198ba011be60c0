import { t } from '@shared/language'
import { callOutcomeSchema, type RecordedCall } from '@shared/service'
import type { Session } from '../../core/records/session'
import { hasOwnTable } from '../../platform/database/own-tables'
import { parameter, sql } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import { CHANGES, visibleThroughSql } from './visibility'

/** What became of these entries' calls, for the records that the user may see. `concerns` narrows them to a timeline's. */
export async function readCalls(
  run: Run,
  session: Session,
  ids: string[],
  concerns = sql`true`,
): Promise<Map<string, RecordedCall[]>> {
  const calls = new Map<string, RecordedCall[]>()
  if (ids.length === 0 || !(await hasOwnTable(run, 'calls'))) return calls
  const { rows } =
    await run(sql`select k.entry, k.service, k.request, k.outcome, k.status, count(*),
      case when count(distinct k.place) = 1 then min(k.idempotency_key::text) end
    from backdesk.calls as k join backdesk.history as h on h.id = k.entry
    where k.entry = any(${parameter(ids)}::bigint[]) and (select true from ${CHANGES} as c
      where c.entry = k.entry and c.record = k.record and c.step > 0 and ${concerns}
        and ${visibleThroughSql(session)} is not null limit 1)
    group by 1, 2, 3, 4, 5 order by min(k.place)`)
  for (const [entry, service, request, outcome, status, records, key] of rows) {
    const call = {
      ...{ service: service ?? '', request: request ?? '', records: Number(records) },
      outcome: callOutcomeSchema.catch('unknown').parse(outcome),
      status: status ? Number(status) : undefined,
      idempotencyKey: key ?? undefined,
    }
    calls.set(entry ?? '', [...(calls.get(entry ?? '') ?? []), call])
  }
  return calls
}

export function noOutcomeNote(): string {
  return t('Its outcome is not on record. That needs the latest version of Backdesk’s own tables.')
}
