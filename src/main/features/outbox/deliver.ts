import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { Deliveries } from '@shared/service'
import { formatProblem } from '@shared/value-format'
import { readTerms } from '../../core/records/read/terms'
import { CHANGE_TERMS } from '../../core/workspace/apply/after-commit'
import { findField } from '../../core/workspace/lookup'
import { anyOf, integer, parameter, sql, type Sql } from '../../platform/database/sql'
import { requestOf, type Bindings } from '../services/encoding'
import type { ServiceSession } from '../services/services'
import { describeFailure, failureOf, isServiceDown, type Failure } from './failures'
import {
  declarationOf,
  declaredCalls,
  isOwnSql,
  rowFrom,
  rowSql,
  type Declared,
  type OutboxRow,
} from './rows'

/** Delivers the outbox's calls one at a time: claim, commit, call, and then delete or put back. */

export interface Round {
  signal: AbortSignal
  /** No call is started after this moment. */
  until?: number
  /** Calls that the user has asked to retry. Only these are tried, and with the user's own token whoever made them. */
  ids?: string[]
}

/** How much longer than its call a claim holds. If the desk dies, another takes the call over after that. */
const CLAIM_MARGIN_SECONDS = 2 * LIMITS.callSeconds

export async function deliverDue(
  sessionOf: () => ServiceSession,
  round: Round,
): Promise<Deliveries> {
  const deliveries: Deliveries = { delivered: 0, failures: [] }
  const down = new Set<string>()
  for (let after = '0'; ;) {
    // The workspace, the user or the write lock may have changed since the last call.
    const session = sessionOf()
    const isOver = round.signal.aborted || Date.now() > (round.until ?? Infinity)
    if (isOver || session.services.obstacle() !== undefined) return deliveries
    const row = await claim(session, round, down, after)
    if (!row) return deliveries
    after = row.id

    const declared = declarationOf(session, row)
    const service = declared?.call.service ?? row.hook
    const failure = declared
      ? await attempt(session, declared, row, round.signal)
      : { failure: 'undeclared', seconds: null }
    await conclude(session, row, failure)
    if (!failure) deliveries.delivered++
    else {
      if (isServiceDown(failure)) down.add(service)
      const why = describeFailure(service, { ...failure, status: failure.status ?? null })
      deliveries.failures.push(why)
    }
  }
}

async function claim(
  session: ServiceSession,
  { ids }: Round,
  down: Set<string>,
  after: string,
): Promise<OutboxRow | undefined> {
  const { services } = session.services.network
  const deliverable = declaredCalls(session).flatMap(({ resource, hook, call }): Sql | [] => {
    const service = named(services, call.service)
    if (!service || down.has(service.name)) return []
    // With an access token, the application would take another's change for this user's.
    const mayBeAnothers = !service.isPersonal || ids !== undefined
    return sql`(o.resource = ${parameter(resource.name)} and o.hook = ${parameter(hook)}
      and ${mayBeAnothers ? sql`true` : isOwnSql(session)})`
  })
  if (deliverable.length === 0) return undefined
  const longest = Math.max(...services.map((one) => one.timeoutSeconds ?? LIMITS.callSeconds))
  const seconds = integer(Math.ceil(longest) + CLAIM_MARGIN_SECONDS)
  const { rows } = await session.database.bookkeep((run) =>
    run(sql`update backdesk.outbox as o
      set attempts = least(o.attempts, 1000) + 1, failure = null, status = null,
        due_at = now() + make_interval(secs => ${seconds})
      where o.id = (select o.id from backdesk.outbox as o
        where o.due_at <= now() and o.id > ${parameter(after)}::bigint and ${anyOf(deliverable)}
          and ${ids ? sql`o.id = any(${parameter(ids)}::bigint[])` : sql`true`}
        order by o.id limit 1 for update skip locked)
      returning ${rowSql(session)}`),
  )
  return rows[0] && rowFrom(rows[0][0])
}

/** The record is read now, so that a late call carries no value that has been overtaken. */
async function attempt(
  { database, services }: ServiceSession,
  { resource, call }: Declared,
  row: OutboxRow,
  signal: AbortSignal,
): Promise<Failure | undefined> {
  const { key, event, by, idempotencyKey } = row
  const unfit = { failure: 'unfit', seconds: null }
  if (resource.key.some((name, at) => formatProblem(findField(resource, name), key[at] ?? '')))
    return unfit
  const [read] = await Promise.allSettled([
    database.read((run) => readTerms(run, resource, call.terms, [key])),
  ])
  if (read.status === 'rejected')
    return { ...failureOf({ outcome: 'unsent' }, row.attempts), failure: 'unread' }
  const [record] = read.value
  if (!record) return { failure: 'gone', seconds: null }
  const values: Bindings['values'] = new Map(record)
  values.set(CHANGE_TERMS.event, event).set(CHANGE_TERMS.key, key).set(CHANGE_TERMS.by, by)

  try {
    const answer = await services.call(requestOf(call, { values }), { idempotencyKey, signal })
    return answer.outcome === 'done' ? undefined : failureOf(answer, row.attempts)
  } catch (error) {
    // What this desk lacks, another may have. So the call is due again at once.
    return Refusal.from(error).kind === 'invalid' ? unfit : { failure: 'secret', seconds: 0 }
  }
}

async function conclude(
  { database }: ServiceSession,
  { id, attempts }: OutboxRow,
  failure: Failure | undefined,
): Promise<void> {
  const isIt = sql`id = ${parameter(id)}::bigint`
  const number = (value?: number | null): Sql => sql`${parameter(value?.toString() ?? null)}`
  // A desk that could not try has used up no attempt.
  const used = failure?.seconds === 0 ? attempts - 1 : attempts
  await database.bookkeep((run) =>
    run(
      failure
        ? sql`update backdesk.outbox set failure = ${parameter(failure.failure)}, status = ${number(failure.status)}::int,
            attempts = ${integer(used)}, due_at = now() + make_interval(secs => ${number(failure.seconds)}::float8)
          where ${isIt}`
        : sql`delete from backdesk.outbox where ${isIt}`,
    ),
  )
}
