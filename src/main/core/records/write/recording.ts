import { z } from 'zod'
import { chunksOf } from '@shared/chunks'
import { LIMITS } from '@shared/limits'
import type { Key } from '@shared/record'
import { identifier, parameter, sql, type Sql } from '../../../platform/database/sql'
import type { Values } from '../../workspace/format/parts'
import type { Operation } from '../../workspace/model'
import { hasKeyAmong } from '../identity'
import { storedLoss, type Loss } from '../losses'
import { idOf, KEYS_AT_ONCE } from '../reach'
import {
  withoutSecrets,
  hasKeyJson,
  keyJson,
  snapshotSql,
  unreadColumns,
  watchedSql,
} from '../snapshot'
import { cast, into, type Source } from '../source'
import { sourceOf } from '../source-of'
import { relinkedBy, storedRecords, touchedBy, type Batch } from './batch'
import { isExempt } from './causes'
import { undoPermission, type ChangeGroup } from './journal'
import type { Writing } from './writing'

/** Each statement's rows go into the history, however many they are, without leaving the server. */

/** What the history stores with each change of the coming statement. */
export function changeGroupFor(
  { resource, journal, cause }: Writing,
  operation: Operation,
  fields?: string[],
): ChangeGroup {
  return {
    resource,
    step: journal.nextStep(),
    permission: undoPermission(cause, operation),
    fields,
    hadHooks: resource.behaviour.hooks !== undefined && !isExempt(cause, 'hooks'),
  }
}

/** Whole rows of `noted.resource`: after they are created, or before they are deleted. */
export function recordRows(
  { journal, session }: Writing,
  noted: ChangeGroup,
  operation: 'create' | 'delete',
  keys: Key[],
): void {
  if (!journal.isKept) return
  const { table } = noted.resource
  const source = sourceOf(noted.resource)
  const content = withoutSecrets(session.wholeResources, table, sql`content`, sql`content`)
  const unread = Object.fromEntries(unreadColumns(table).map((name) => [name, false]))
  const [before, after] =
    operation === 'create'
      ? [sql`null::jsonb`, content]
      : [sql`${content} || ${parameter(JSON.stringify(unread))}::jsonb`, sql`null::jsonb`]
  const limit = operation === 'create' ? LIMITS.recordedNewBytes : LIMITS.recordedBytes
  for (const some of chunksOf(keys, KEYS_AT_ONCE))
    journal.add(
      noted,
      sql`select key, ${parameter(operation)}::text as operation, ${before} as before, ${after} as after
        from (select ${keyJson(source)} as key, ${snapshotSql(source, limit)} as content
          from ${into(source)} where ${hasStoredKey(source, some)} offset 0) as found`,
      some.length,
      true,
    )
}

/** For keys that rows are known to have. A list of integers is found in one walk of the index, at a quarter of the cost. */
function hasStoredKey(source: Source, keys: Key[]): Sql {
  const { identity } = source.resource
  const [only, second] = identity.kind === 'key' ? identity.fields : []
  const isInteger = only?.column.type.nameable && /^int[248]$/.test(only.column.type.name)
  return only && isInteger && !second && keys.length > 1
    ? sql`${identifier(source.alias, only.name)} = any(${cast(parameter(keys.flat()), only.column)}[])`
    : hasKeyAmong(source, keys)
}

export interface Watch<T> {
  noted: ChangeGroup
  keys: Key[]
  /** The columns that are likely to change. Any other is looked at only where code may change it. */
  expected: string[]
  /** The work is an author's SQL, which reports no count, so the recorded changes are counted in its place. */
  isUncounted?: boolean
  /** For a single row whose key may change. */
  keyAfter?: (result: T) => Key
}

/** Records how `work` changes the rows, whether by its own statement, a trigger or a foreign key. They must be locked. */
export function recordingChanges<T>(
  writing: Writing,
  watch: Watch<T>,
  work: () => Promise<T>,
): Promise<T> {
  const { journal, session } = writing
  const { noted, keys, isUncounted = false, keyAfter } = watch
  if (!journal.isKept) return work()
  const { table } = noted.resource
  const source = sourceOf(noted.resource)
  // Whether a setting's value is a secret depends on its name.
  const names = session.wholeResources.flatMap(
    (page) => (page.table === table && page.behaviour.settings?.key.name) || [],
  )
  const expected = [...watch.expected, ...table.triggers.changed, ...names]
  const mayOthersChange = isUncounted || table.kind === 'v' || table.triggers.update !== undefined
  const snapshot = watchedSql(source, expected, mayOthersChange)
  const conceal = (content: Sql, whole: Sql): Sql =>
    withoutSecrets(session.wholeResources, table, content, whole)
  const kept = (value: Sql): Sql =>
    sql`case jsonb_typeof(${value}) when 'array' then 'false' else ${value} end`

  return journal.withSlot(async (slot) => {
    journal.send(sql`select set_config(${slot}, coalesce(json_agg(found)::text, '[]'), true) is null
      from (select ${keyJson(source)} as key, ${snapshot} as content from ${into(source)} where ${hasKeyAmong(source, keys)}) as found`)
    const result = await work()
    const key = keyAfter ? sql`${parameter(idOf(keyAfter(result)))}::text` : sql`earlier.key`
    const rows = sql`select coalesce(later.key, earlier.key) as key,
        case when later.key is null then 'delete' else 'update' end as operation,
        ${conceal(sql`difference.before`, sql`earlier.content`)} as before,
        case when later.key is not null then ${conceal(sql`difference.after`, sql`later.content`)} end as after
      from json_to_recordset(current_setting(${slot})::json) as earlier(key text, content jsonb)
      left join lateral (select ${keyJson(source)} as key, ${snapshot} as content
        from ${into(source)} where ${hasKeyJson(source, key)} limit 1) as later on true
      cross join lateral (select jsonb_object_agg(name, ${kept(sql`value`)}) as before,
          jsonb_object_agg(name, ${kept(sql`(later.content -> name)`)}) as after
        from jsonb_each(earlier.content) as item(name, value)
        where value is distinct from later.content -> name) as difference
      where difference.before is not null`
    // A row that is gone afterwards is recorded as deleted only if all its columns were kept, and never for a view, which it may just have left.
    const isWhole = mayOthersChange && table.kind !== 'v'
    const where = isWhole ? sql`true` : sql`operation = 'update'`
    journal.addAndAsk(noted, rows, where, SUMMARY, ({ rows: [summary = []] }) => {
      const [updated = 0, gone = 0, undoable = 0] = summary.map(Number)
      const deleted = isWhole ? gone : 0
      journal.count(noted, updated + deleted, undoable + deleted)
      noteDifferences(writing, watch, { updated, deleted, left: gone - deleted }, summary[3])
    })
    return result
  })
}

const SUMMARY = sql`select count(*) filter (where operation = 'update'), count(*) filter (where operation = 'delete'),
    count(*) filter (where operation = 'update' and jsonb_path_exists(before, '$.* ? (@.type() != "boolean")')),
    (select json_agg(distinct jsonb_build_array(name, value)) from noted, jsonb_each(noted.before) as item(name, value)
      where noted.before @? '$.* ? (@.type() == "boolean")' and jsonb_typeof(value) = 'boolean')
  from noted`

const withheldSchema = z.array(z.tuple([z.string(), z.boolean()]))

function noteDifferences(
  { facts }: Writing,
  { noted, keys, isUncounted }: Pick<Watch<unknown>, 'noted' | 'keys' | 'isUncounted'>,
  { updated, deleted, left }: Record<'updated' | 'deleted' | 'left', number>,
  json: string | null | undefined,
): void {
  const { resource } = noted
  const { table } = resource
  const withheld = withheldSchema.parse(JSON.parse(json ?? '[]'))
  for (const kind of ['secret', 'large'] as const) {
    const fields = withheld.flatMap(([name, isSecret]) =>
      isSecret === (kind === 'secret') ? name : [],
    )
    if (fields.length > 0)
      facts.push({ kind: 'loss', loss: { kind, table, operation: 'update', fields } })
  }
  if (left > 0 && table.kind === 'v') facts.push({ kind: 'loss', loss: { kind: 'view', table } })
  if (!isUncounted) return
  const through = noted.permission === null ? undefined : { resource, key: keys[0] ?? [] }
  facts.push(
    { kind: 'written', table, operation: 'update', count: updated, through },
    { kind: 'written', table, operation: 'delete', count: deleted, through },
    { kind: 'harmless', table, operation: 'update', count: keys.length - updated - deleted },
  )
}

interface TimelineNote {
  fields?: string[]
  /** Work that the history does not hold, and an undo cannot take back. */
  gap?: 'function' | 'files' | 'call'
  /** The default is what would undo an update. */
  permission?: string | null
  step?: number
  values?: { before: Values; after: Values }
}

/** Puts the entry on the records' timelines. With no keys, it is about the collection. */
export function addToTimelines(writing: Writing, keys: Key[], how: TimelineNote = {}): void {
  const { fields, gap, values, ...own } = how
  if (gap) noteLoss(writing, { kind: gap })
  addTimelineNote(
    writing,
    { ...changeGroupFor(writing, 'update', fields), hadHooks: false, gap, ...own },
    keys,
    values,
  )
}

function addTimelineNote(
  { journal }: Writing,
  noted: ChangeGroup,
  keys: Key[],
  values?: TimelineNote['values'],
): void {
  const ids = keys.length > 0 && noted.resource.key.length > 0 ? keys.map(idOf) : ['[]']
  const json = (some?: Values): Sql => sql`${parameter(some ? JSON.stringify(some) : null)}::jsonb`
  journal.add(
    noted,
    sql`select key, 'mention' as operation, ${json(values?.before)} as before, ${json(values?.after)} as after
      from unnest(${parameter(ids)}::text[]) as key`,
    ids.length,
    false,
  )
}

export function noteLoss({ facts }: Writing, loss: Loss): void {
  facts.push({ kind: 'loss', loss })
}

/** Stores the losses with the entry, as timeline notes on one of its records at step 0. */
export function recordLosses(writing: Writing, key: Key, losses: Loss[]): void {
  for (const loss of losses) {
    const noted = { resource: writing.resource, step: 0, permission: null, gap: storedLoss(loss) }
    addTimelineNote(writing, noted, key.length > 0 ? [key] : [])
  }
}

/** Shows the entry on each record's timeline even if only its links, its nested records or a hook's writes changed. */
export function addOwnersToTimelines(batch: Batch): void {
  const { writing } = batch
  const { resource, cause } = writing
  if (/effect|undo|repair/.test(cause.kind)) return
  for (const record of storedRecords(batch)) {
    const { request, key } = record
    if (resource.behaviour.hooks || relinkedBy(request).length > (request.files?.length ?? 0))
      addToTimelines(writing, [key], { fields: touchedBy(record) })
  }
}
