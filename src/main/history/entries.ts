import { z } from 'zod'
import type { Inputs } from '@shared/contract'
import { daysAfter } from '@shared/dashboard'
import type { Entry, EntryPage } from '@shared/history'
import { t } from '@shared/language'
import { withOffset } from '@shared/local-time'
import { Refusal } from '@shared/refusal'
import { allOf, integer, parameter, sql, type Sql } from '../database/sql'
import type { Run } from '../database/transaction'
import { notFound } from '../records/identity'
import type { Session } from '../records/session'
import { findResource } from '../workspace/lookup'
import type { ResourceModel } from '../workspace/model'
import {
  describeChanges,
  isRestorable,
  storedChangeSchema,
  storedChangeSql,
  type StoredChange,
} from './changes'
import { concernsSql, lineageOf } from './lineage'
import { matchesSql } from './search'
import { CHANGES, expectHistory, isOwnSql, seenAsSql } from './sight'
import { undoingResource } from './undo/parts'

/** The log of everything, and one record's timeline. */

const PAGE = 25
/** How many changes an entry shows in a list, and on its own. */
const SHOWN = { listed: 8, alone: 100 }

const entrySchema = z.object({
  id: z.string(),
  at: z.string(),
  login: z.string(),
  identity: z.string().nullable(),
  action: z.string(),
  label: z.string().nullable(),
  reason: z.string().nullable(),
  undoes: z.string().nullable(),
  undoneBy: z.string().nullable(),
  isOwn: z.boolean(),
  input: z.record(z.string(), z.string().nullable()).nullable().catch(null),
  own: z.array(storedChangeSchema),
  others: z.array(storedChangeSchema),
})

interface Asking {
  where: Sql
  /** Picks the changes to the record whose timeline it is. */
  timeline?: { concerns: Sql; resource: ResourceModel }
  most: number
  unclipped?: boolean
}

export function listHistory(
  session: Session,
  input: Inputs['history.list'],
  signal?: AbortSignal,
): Promise<EntryPage> {
  const { key, search = '', range, timeZone = 'UTC', after, unclipped } = input
  const resource =
    input.resource === undefined ? undefined : findResource(session.resources, input.resource)
  return session.database.read(async (run) => {
    await expectHistory(run, session)
    const lineage = resource && key && (await lineageOf(run, resource, key))
    const timeline = lineage && { concerns: concernsSql(lineage), resource }
    const day = (text: string): Sql => sql`${parameter(withOffset(text, timeZone))}::timestamptz`
    const where = allOf([
      timeline
        ? sql`h.id = any(array(select c.entry from ${CHANGES} as c where ${timeline.concerns}))`
        : sql`true`,
      after === undefined ? sql`true` : sql`h.id < ${parameter(after)}::bigint`,
      range ? sql`h.at >= ${day(range.from)} and h.at < ${day(daysAfter(range.to, 1))}` : sql`true`,
      isSeenSql(session, resource, timeline?.concerns),
      matchesSql(session, search, resource),
    ])
    const entries = await readEntries(run, session, {
      where,
      timeline,
      most: SHOWN.listed,
      unclipped,
    })
    if (lineage && !lineage.exists && entries.length === 0 && after === undefined)
      throw notFound(resource, key)
    return {
      entries: entries.slice(0, PAGE),
      next: entries.length > PAGE ? (entries[PAGE - 1]?.id ?? null) : null,
    }
  }, signal)
}

export async function findEntry(
  run: Run,
  session: Session,
  id: string,
  most = SHOWN.alone,
): Promise<Entry> {
  await expectHistory(run, session)
  const [entry] = await readEntries(run, session, {
    where: sql`h.id = ${parameter(id)}::bigint and ${isSeenSql(session)}`,
    most,
  })
  if (entry) return entry
  throw new Refusal('not-found', t('The history has no entry {id} that you can see.', { id }))
}

/** An entry is seen with any of its changes. An unlocking has none, and is for those whom no role binds. */
function isSeenSql(session: Session, resource?: ResourceModel, concerns = sql`true`): Sql {
  const seenAs = seenAsSql(session, resource && [resource])
  const hasChange = sql`(select true from ${CHANGES} as c where c.entry = h.id and ${concerns} and ${seenAs} is not null limit 1)`
  return resource || session.history.roles !== null
    ? hasChange
    : sql`(h.action = 'unlock' or ${hasChange})`
}

async function readEntries(
  run: Run,
  session: Session,
  { where, timeline, most, unclipped }: Asking,
): Promise<Entry[]> {
  const changes = (
    which: Sql,
    resource?: ResourceModel,
  ): Sql => sql`(select coalesce(json_agg(found order by step), '[]') from (
    select c.step, ${storedChangeSql(unclipped)}, seen.name as "seenAs"
    from ${CHANGES} as c,
      lateral (select ${seenAsSql(session, resource && [resource])} as name offset 0) as seen
    where c.entry = h.id and ${which} and seen.name is not null limit ${integer(most + 1)}) as found)`
  // One large batch makes the planner expect that of every entry, and read all changes to find a few.
  const [, { rows }] = await Promise.all([
    run(sql`set local enable_seqscan = off`),
    run(sql`select json_build_object('id', h.id::text, 'at', h.at, 'login', h.login, 'identity', h.identity,
      'action', h.action, 'label', h.label, 'reason', h.reason, 'undoes', h.undoes::text,
      'undoneBy', (select min(id)::text from backdesk.history where undoes = h.id),
      'isOwn', ${isOwnSql(session)}, 'input', backdesk.entry_details(h.id) -> 'input',
      'own', ${timeline ? changes(timeline.concerns, timeline.resource) : sql`'[]'::json`},
      'others', ${changes(timeline ? sql`not ${timeline.concerns}` : sql`true`)})
    from (select id, at, login, identity, action, label, roles, reason, undoes from backdesk.history as h
      where ${where} order by h.id desc limit ${integer(PAGE + 1)}) as h order by h.id desc`),
  ])
  const stored = rows.map(([json]) => entrySchema.parse(JSON.parse(json ?? '')))
  const shown = stored.map(({ own, others, isOwn }) => ({
    isOwn,
    // On a timeline, the first few of a large batch would only be in the way.
    changes: [
      ...own.slice(0, most),
      ...(timeline && others.length > most ? [] : others.slice(0, most)),
    ],
  }))
  const described = await describeChanges(run, session, shown, unclipped)
  return stored.map(({ own, others, isOwn, input, ...entry }, index) => ({
    ...entry,
    input: Object.entries(((isOwn || session.history.roles === null) && input) || {}).map(
      ([name, value]) => ({ name, value }),
    ),
    mayUndo:
      entry.undoneBy === null && seemsUndoable(session, [...own, ...others], others.length > most),
    changes: described[index] ?? [],
    hasMore: own.length > most || others.length > most,
  }))
}

/** By its first changes. The undo itself checks every one. */
function seemsUndoable(session: Session, changes: StoredChange[], hasMore: boolean): boolean {
  const direct = changes.flatMap(({ permission, ...change }) =>
    permission === null ? [] : { ...change, permission },
  )
  return (
    !session.database.readOnly &&
    direct.length > 0 &&
    (hasMore || changes.some(isRestorable)) &&
    direct.every(({ resource, seenAs, permission }) =>
      undoingResource(session, resource, findResource(session.resources, seenAs).table, permission),
    )
  )
}
