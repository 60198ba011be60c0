import { z } from 'zod'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { Session } from '../../core/records/session'
import type { CallModel } from '../../core/workspace/call-model'
import type { WholeResource } from '../../core/workspace/model'
import { parameter, sql, type Sql } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'

/** The outbox's rows. Any login that can write to a table can add one, so nothing in a row is taken on trust. The SQL here is about a row `o`. */

const rowSchema = z.object({
  id: z.string(),
  idempotencyKey: z.string(),
  at: z.string(),
  by: z.string(),
  isOwn: z.boolean(),
  resource: z.string(),
  hook: z.string(),
  event: z.enum(['create', 'update', 'delete']),
  table: z.tuple([z.string(), z.string()]),
  keyColumns: z.array(z.string()).catch([]),
  key: z.array(z.string()).catch([]),
  attempts: z.int(),
  dueAt: z.string().nullable(),
  failure: z.string().nullable(),
  status: z.int().nullable(),
})
export type OutboxRow = z.infer<typeof rowSchema>

export function isOwnSql({ history }: Session): Sql {
  return sql`(o.login = session_user and o.identity is not distinct from ${parameter(history.identity)})`
}

/** Someone whom roles bind handles only their own calls. */
export function isVisibleSql(session: Session): Sql {
  return session.history.roles === null ? sql`true` : isOwnSql(session)
}

export function rowSql(session: Session): Sql {
  return sql`json_build_object('id', o.id::text, 'idempotencyKey', o.idempotency_key, 'at', o.at,
    'by', coalesce(o.identity, o.login), 'isOwn', ${isOwnSql(session)}, 'resource', o.resource, 'hook', o.hook,
    'event', o.event, 'table', array[o.table_schema, o.table_name], 'keyColumns', o.key_columns, 'key', o.key::json,
    'attempts', o.attempts, 'dueAt', o.due_at, 'failure', o.failure, 'status', o.status)`
}

export function rowFrom(json: string | null | undefined): OutboxRow {
  return rowSchema.parse(JSON.parse(json ?? ''))
}

export async function expectOutbox(run: Run, { outbox }: Session): Promise<void> {
  if (await outbox?.isInstalled(run)) return
  throw new Refusal('schema', t('The outbox needs the latest version of Backdesk’s own tables.'))
}

export interface Declared {
  resource: WholeResource
  hook: string
  events: string[]
  call: CallModel
}

/** The calls that this desk's workspace makes after a commit. No other is ever made. */
export function declaredCalls({ wholeResources }: Session): Declared[] {
  return wholeResources.flatMap((resource) =>
    (resource.behaviour.afterCommit ?? []).flatMap(({ name, on, call }) =>
      call ? { resource, hook: name, events: on, call } : [],
    ),
  )
}

export function declarationOf(session: Session, row: OutboxRow): Declared | undefined {
  const { table, key = [] } = named(session.wholeResources, row.resource) ?? {}
  const isOfTable =
    JSON.stringify([table?.schema, table?.name, key, key.length]) ===
    JSON.stringify([...row.table, row.keyColumns, row.key.length])
  return declaredCalls(session).find(
    ({ resource, hook, events }) =>
      isOfTable &&
      resource.name === row.resource &&
      hook === row.hook &&
      events.includes(row.event),
  )
}
