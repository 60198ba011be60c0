import { z } from 'zod'
import type { Inputs, Outputs } from '@shared/contract'
import { PRUNE_ACTION, type Entry, type EntryPage } from '@shared/history'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import { named, USERS_RESOURCE } from '@shared/resource'
import { hasOwnTable } from '../../platform/database/own-tables'
import { allOf, integer, parameter, sql, type Sql } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import { notFound } from '../../core/records/identity'
import { lossFrom, lossNotes, rulesUndoOut, type Loss } from '../../core/records/losses'
import type { Session } from '../../core/records/session'
import { findResource } from '../../core/workspace/lookup'
import type { PermittedResource } from '../../core/workspace/model'
import { noOutcomeNote, readCalls } from './calls'
import {
  allEntries,
  entriesOfRecord,
  entriesOfTable,
  isOnTableSql,
  type Candidates,
} from './candidates'
import { describeChanges, storedChangeSchema, storedChangeSql } from './changes'
import { concernsSql, lineageOf } from './lineage'
import { matchesSql } from './search'
import { CHANGES, isOwnSql, startReading, visibleThroughSql } from './visibility'
import { undoableAmong } from './undoable'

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
  records: z.int(),
  gaps: z.array(z.string()),
  own: z.array(storedChangeSchema),
  others: z.array(storedChangeSchema),
})

interface Asking {
  candidates?: Candidates
  where: Sql
  /** Picks the changes to the record whose timeline it is. */
  timeline?: { concerns: Sql; resource: PermittedResource }
  most: number
  /** How many records to count. The default is all. */
  counted?: number
  unclipped?: boolean
}

export function listHistory(
  session: Session,
  input: Inputs['history.list'],
  signal?: AbortSignal,
): Promise<EntryPage> {
  const { key, search = '', after, unclipped } = input
  const resource =
    input.resource === undefined ? undefined : findResource(session.resources, input.resource)
  return session.database.read(async (run) => {
    const [isListed] = await Promise.all([
      resource && !key && hasOwnTable(run, 'entry_tables'),
      startReading(run, session),
    ])
    const lineage = resource && key && (await lineageOf(run, resource, key))
    const timeline = lineage && { concerns: concernsSql(lineage), resource }
    const where = allOf([
      isVisibleSql(session, resource, timeline?.concerns),
      matchesSql(session, search, resource),
    ])
    const entries = await readEntries(run, session, {
      candidates: timeline
        ? entriesOfRecord(timeline.concerns, input)
        : resource && isListed
          ? entriesOfTable(resource, input)
          : allEntries(input),
      where,
      timeline,
      most: SHOWN.listed,
      counted: LIMITS.countedInEntry,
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
  { most = SHOWN.alone, counted }: Partial<Asking> = {},
): Promise<Entry> {
  await startReading(run, session)
  const [entry] = await readEntries(run, session, {
    where: sql`h.id = ${parameter(id)}::bigint and ${isVisibleSql(session)}`,
    most,
    counted,
  })
  if (entry) return entry
  throw new Refusal('not-found', t('The history has no entry {id} that you can see.', { id }))
}

/** An entry is visible if any of its changes is. An unlock and a pruning have none, and are visible to those who may see the Users page. */
function isVisibleSql(session: Session, resource?: PermittedResource, concerns?: Sql): Sql {
  const which = concerns ?? (resource ? isOnTableSql(resource) : sql`true`)
  const seenAs = visibleThroughSql(session, resource && [resource])
  const hasChange = sql`(select true from ${CHANGES} as c where c.entry = h.id and ${which} and ${seenAs} is not null limit 1)`
  const isOverseer = session.history.roles === null || named(session.resources, USERS_RESOURCE)
  return resource || !isOverseer
    ? hasChange
    : sql`(h.action in ('unlock', ${parameter(PRUNE_ACTION)}) or ${hasChange})`
}

async function readEntries(
  run: Run,
  session: Session,
  { candidates = allEntries(), where, timeline, most, counted, unclipped }: Asking,
): Promise<Entry[]> {
  const changes = (
    which: Sql,
    resource?: PermittedResource,
  ): Sql => sql`(select coalesce(json_agg(found order by step), '[]') from (
    select c.step, ${storedChangeSql(unclipped)}, seen.name as "seenAs"
    from ${CHANGES} as c,
      lateral (select ${visibleThroughSql(session, resource && [resource])} as name offset 0) as seen
    where c.entry = h.id and c.step > 0 and ${which} and seen.name is not null limit ${integer(most + 1)}) as found)`
  // A timeline note is not counted: its record has a change of its own, or it has no record. Rows with no key count one by one.
  const records = sql`(select count(distinct (table_schema, table_name, key)) filter (where key <> '[]')
      + count(*) filter (where key = '[]' and operation <> 'mention')
    from (select c.table_schema, c.table_name, c.key, c.operation from ${CHANGES} as c
      where c.entry = h.id and c.step > 0 and ${visibleThroughSql(session)} is not null
      ${counted ? sql`limit ${integer(counted * 3)}` : sql``}) as held)`
  const { rows } =
    await run(sql`select json_build_object('id', h.id::text, 'at', h.at, 'login', h.login, 'identity', h.identity,
      'action', h.action, 'label', h.label, 'reason', h.reason, 'undoes', h.undoes::text,
      'undoneBy', (select min(id + 0)::text from backdesk.history where undoes = h.id),
      'isOwn', ${isOwnSql(session)}, 'input', backdesk.entry_details(h.id) -> 'input',
      'records', ${records},
      'gaps', array(select c.gap from ${CHANGES} as c where c.entry = h.id and c.step = 0),
      'own', ${timeline ? changes(timeline.concerns, timeline.resource) : sql`'[]'::json`},
      'others', ${changes(timeline ? sql`not ${timeline.concerns}` : sql`true`)})
    from (${candidates(where)} limit ${integer(PAGE + 1)}) as h order by h.id desc`)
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
  const undoable = await undoableAmong(
    run,
    session,
    stored.map(({ own, others }) => ({
      changes: [...own, ...others],
      hasMore: others.length > most,
    })),
  )
  const calling = stored.flatMap(({ id, gaps }) => (gaps.includes('call') ? id : []))
  const calls = await readCalls(run, session, calling, timeline?.concerns)
  return stored.map(({ own, others, isOwn, input, gaps, records: count, ...entry }, index) => ({
    ...entry,
    records:
      counted && count > counted
        ? { count: counted, accuracy: 'at-least' }
        : { count, accuracy: 'exact' },
    notes: [
      ...lossNotes(session, gaps.map(lossFrom)),
      ...(calling.includes(entry.id) && !calls.has(entry.id) ? [noOutcomeNote()] : []),
    ],
    calls: calls.get(entry.id),
    input: Object.entries(((isOwn || session.history.roles === null) && input) || {}).map(
      ([name, value]) => ({ name, value }),
    ),
    mayUndo:
      entry.undoneBy === null && undoable[index] === true && !gaps.map(lossFrom).some(rulesUndoOut),
    changes: described[index] ?? [],
    hasMore: own.length > most || others.length > most,
  }))
}

/** An entry with what undoing it would not bring back. */
export function showEntry(
  session: Session,
  { entry: id }: Inputs['history.show'],
  signal?: AbortSignal,
): Promise<Outputs['history.show']> {
  return session.database.read(async (run) => {
    const entry = await findEntry(run, session, id)
    const gaps = await run(
      sql`select distinct gap from ${CHANGES} where entry = ${parameter(id)}::bigint and gap is not null order by 1`,
    )
    const stored = gaps.rows.flat().map((gap) => lossFrom(gap ?? ''))
    // An entry from before losses were kept on it still shows which values it lacks.
    const withheld = entry.changes.flatMap(({ resource, operation, fields }) =>
      fields.flatMap(({ name, before, after }): Loss | [] => {
        const kind = operation !== 'create' && (before?.withheld ?? after?.withheld)
        const { table } = findResource(session.resources, resource)
        return kind && !stored.some((loss) => loss.fields?.includes(name))
          ? { kind, table, fields: [name] }
          : []
      }),
    )
    const notes = lossNotes(session, [...stored, ...withheld])
    return { entry, caveats: { isUndoable: entry.mayUndo, notes } }
  }, signal)
}
