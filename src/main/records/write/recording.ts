import type { Key } from '@shared/record'
import { parameter, sql, type Sql } from '../../database/sql'
import type { Values } from '../../workspace/format/parts'
import type { Operation } from '../../workspace/model'
import { concealed, hasKeyJson, keyJson, snapshotSql, unreadColumns } from '../snapshot'
import { into, sourceOf } from '../source'
import type { Noted } from './journal'
import type { Writing } from './pipeline'

/** The write pipeline's last step: each statement's rows go into the history, however many they are. */

const UNDONE_BY = { create: 'delete', update: 'update', delete: 'create' }

/** How to note what `writing` is about to do. */
export function noteFor(
  { resource, journal, cause }: Writing,
  operation: Operation,
  fields?: string[],
): Noted {
  return {
    resource,
    step: journal.nextStep(),
    permission:
      cause.kind === 'effect' || cause.kind === 'first-use'
        ? null
        : cause.kind === 'action'
          ? cause.permission
          : UNDONE_BY[operation],
    fields: cause.kind === 'user' ? fields : [],
    hadHooks: resource.behaviour.hooks !== undefined,
  }
}

/** Whole rows: after they are created, or before they are deleted. `where` is about `sourceOf(noted.resource)`. */
export function recordRows(
  { journal, session }: Writing,
  noted: Noted,
  operation: 'create' | 'delete',
  where: Sql,
): void {
  const source = sourceOf(noted.resource)
  const content = concealed(
    session.wholeResources,
    noted.resource.table,
    sql`content`,
    sql`content`,
  )
  const [before, after] =
    operation === 'create'
      ? [sql`null::jsonb`, content]
      : [
          sql`${content} || ${parameter(JSON.stringify(Object.fromEntries(unreadColumns(noted.resource.table).map((name) => [name, false]))))}::jsonb`,
          sql`null::jsonb`,
        ]
  journal.add(
    noted,
    sql`select key, ${parameter(operation)}::text as operation, ${before} as before, ${after} as after
      from (select ${keyJson(source)} as key, ${snapshotSql(source)} as content from ${into(source)} where ${where} offset 0) as found`,
  )
}

export interface Watch<T> {
  noted: Noted
  where: Sql
  /** The columns that are assigned. The default is that any may be. */
  written?: string[]
  /** For a single row whose key may change. */
  keyAfter?: (result: T) => Key
}

/** Records how `work` changes the rows, whether by its own statement, a trigger or a foreign key. They must be locked. */
export function recordingChanges<T>(
  { journal, session }: Writing,
  { noted, where, written, keyAfter }: Watch<T>,
  work: () => Promise<T>,
): Promise<T> {
  if (!journal.isKept) return work()
  const source = sourceOf(noted.resource)
  const snapshot = snapshotSql(source, written)
  const conceal = (content: Sql, whole: Sql): Sql =>
    concealed(session.wholeResources, noted.resource.table, content, whole)

  return journal.withSlot(async (slot) => {
    journal.send(sql`select set_config(${slot}, coalesce(json_agg(found)::text, '[]'), true) is null
      from (select ${keyJson(source)} as key, ${snapshot} as content from ${into(source)} where ${where}) as found`)
    const result = await work()
    const key = keyAfter
      ? sql`${parameter(JSON.stringify(keyAfter(result)))}::text`
      : sql`earlier.key`
    journal.add(
      noted,
      sql`select coalesce(later.key, earlier.key) as key,
          case when later.key is null then 'delete' else 'update' end as operation,
          ${conceal(sql`difference.before`, sql`earlier.content`)} as before,
          case when later.key is not null then ${conceal(sql`difference.after`, sql`later.content`)} end as after
        from json_to_recordset(current_setting(${slot})::json) as earlier(key text, content jsonb)
        left join lateral (select ${keyJson(source)} as key, ${snapshot} as content
          from ${into(source)} where ${hasKeyJson(source, key)} limit 1) as later on true
        cross join lateral (select jsonb_object_agg(name, value) as before, jsonb_object_agg(name, later.content -> name) as after
          from jsonb_each(earlier.content) as item(name, value)
          where value is distinct from later.content -> name
            or value = 'false' and name = any(${parameter(written ?? [])}::text[])) as difference
        where difference.before is not null`,
    )
    return result
  })
}

/** Puts the entry on the records' timelines. With no `where`, it is about the collection. */
export function mention(
  { journal }: Writing,
  noted: Noted,
  where?: Sql,
  before?: Values,
  after?: Values,
): void {
  const source = sourceOf(noted.resource)
  const json = (values?: Values): Sql =>
    sql`${parameter(values ? JSON.stringify(values) : null)}::jsonb`
  journal.add(
    { ...noted, hadHooks: false, isMention: true },
    sql`select ${where ? keyJson(source) : sql`'[]'::text`} as key, 'mention' as operation, ${json(before)} as before, ${json(after)} as after
      ${where ? sql`from ${into(source)} where ${where}` : sql``}`,
  )
}
