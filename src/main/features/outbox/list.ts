import { t } from '@shared/language'
import { named } from '@shared/resource'
import type { OutboxList, WaitingCall } from '@shared/service'
import { formatProblem } from '@shared/value-format'
import { idOf } from '../../core/records/reach'
import { plainTitle, readTitles } from '../../core/records/read/by-keys'
import { limitsRows } from '../../core/workspace/guard'
import { findField } from '../../core/workspace/lookup'
import { anyOf, integer, parameter, sql, type Sql } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import type { ServiceSession } from '../services/services'
import { describeFailure } from './failures'
import {
  declarationOf,
  declaredCalls,
  expectOutbox,
  isVisibleSql,
  rowFrom,
  rowSql,
  type OutboxRow,
} from './rows'

/** What a user is shown of the outbox, and what they can do about it. */

const SHOWN = { inTrouble: 100, all: 1000 }

export function isOutboxUsed({ wholeResources }: ServiceSession): boolean {
  return wholeResources.some(({ behaviour }) => behaviour.afterCommit?.length)
}

/** It has failed, or no desk has taken it up for a minute, or this desk cannot. */
function isInTroubleSql(session: ServiceSession): Sql {
  const lacking = declaredCalls(session).filter(
    ({ call }) => !named(session.services.network.services, call.service),
  )
  return anyOf([
    sql`o.failure is not null or o.attempts > 1 or o.due_at < now() - interval '1 minute'`,
    ...lacking.map(
      ({ resource, hook }) =>
        sql`(o.resource = ${parameter(resource.name)} and o.hook = ${parameter(hook)})`,
    ),
  ])
}

/** A window asks often, so a workspace that makes no calls costs the database nothing. */
export async function listCalls(session: ServiceSession, isAll: boolean): Promise<OutboxList> {
  const isUsed = isOutboxUsed(session)
  const empty = { isUsed, count: 0, calls: [], obstacle: session.services.obstacle() }
  if (!isUsed && !isAll) return empty
  return session.database.read(async (run) => {
    if (isAll) await expectOutbox(run, session)
    else if (!(await session.outbox?.isInstalled(run))) return empty
    const where = sql`${isVisibleSql(session)} and ${isAll ? sql`true` : isInTroubleSql(session)}`
    const { rows } =
      await run(sql`select ${rowSql(session)}, (select count(*) from backdesk.outbox as o where ${where})
      from backdesk.outbox as o where ${where} order by o.id limit ${integer(isAll ? SHOWN.all : SHOWN.inTrouble)}`)
    const stored = rows.map(([json]) => rowFrom(json))
    const records = await recordsOf(run, session, stored)
    const calls = stored.map((row): WaitingCall => {
      const { id, at, by, hook: name, event, attempts, dueAt } = row
      const [record, problem] = [records.get(row), problemOf(session, row)]
      return { id, at, by, name, event, record, attempts, dueAt, problem }
    })
    return { ...empty, count: Number(rows[0]?.[1] ?? 0), calls }
  })
}

function problemOf(session: ServiceSession, row: OutboxRow): string | null {
  const name = declarationOf(session, row)?.call.service
  if (name === undefined) return t('The workspace does not declare this call.')
  if (row.failure !== null) return describeFailure(name, row)
  const service = named(session.services.network.services, name)
  if (!service)
    return t('The service “{name}” is not set up here. Add it to the profile.', { name })
  return service.isPersonal && !row.isOwn
    ? t('It waits for {user} to sign in. Retry sends it in your name.', { user: row.by })
    : null
}

/** A hook can write to records that its user may not see. Those stay unnamed. */
async function recordsOf(
  run: Run,
  session: ServiceSession,
  rows: OutboxRow[],
): Promise<Map<OutboxRow, WaitingCall['record']>> {
  const records = new Map<OutboxRow, WaitingCall['record']>()
  for (const resource of session.resources) {
    const own = rows.filter(
      ({ resource: name, key }) =>
        name === resource.name &&
        key.length > 0 &&
        key.length === resource.key.length &&
        resource.key.every((part, at) => !formatProblem(findField(resource, part), key[at] ?? '')),
    )
    const titles = await readTitles(
      run,
      resource,
      own.map(({ key }) => key),
    )
    for (const row of own) {
      const { key } = row
      const title = titles.get(idOf(key))
      if (title === undefined && resource.behaviour.guard && limitsRows(resource)) continue
      const exists = title !== undefined
      records.set(row, {
        resource: resource.name,
        key,
        title: title ?? plainTitle(resource, key),
        exists,
      })
    }
  }
  return records
}

/** Makes calls due now, and returns them. One that a desk is delivering is left to it. */
export function makeDue(session: ServiceSession, ids: string[] | undefined): Promise<OutboxRow[]> {
  session.services.expectNoObstacle()
  return session.database.write(async (run) => {
    await expectOutbox(run, session)
    const { rows } = await run(sql`update backdesk.outbox as o set due_at = now()
      where ${isVisibleSql(session)} and (o.failure is not null or (o.due_at <= now()) is not false)
        and ${ids ? sql`o.id = any(${parameter(ids)}::bigint[])` : isInTroubleSql(session)}
      returning ${rowSql(session)}`)
    return rows.map(([json]) => rowFrom(json))
  })
}

/** Returns how many there were. */
export function discardCalls(session: ServiceSession, ids: string[]): Promise<number> {
  session.services.expectNoObstacle()
  return session.database.write(async (run) => {
    await expectOutbox(run, session)
    const { count } = await run(sql`delete from backdesk.outbox as o
      where ${isVisibleSql(session)} and o.id = any(${parameter(ids)}::bigint[])`)
    return count
  })
}

/** Why this desk cannot deliver some of them. */
export function obstaclesTo(session: ServiceSession, rows: OutboxRow[]): string[] {
  return rows.flatMap((row) => problemOf(session, { ...row, failure: null, isOwn: true }) ?? [])
}
