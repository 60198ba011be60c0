import { chunksOf } from '@shared/chunks'
import { LIMITS } from '@shared/limits'
import type { Table } from '../database/catalog/catalog'
import { allOf, identifier, integer, join, parameter, sql, type Sql } from '../database/sql'
import { storedFields, type FieldModel, type ResourceModel } from '../workspace/model'
import { ownKeySql } from './files'
import { isSecretSettingSql } from './setting-values'
import { comparable, fromText, printed, type Source } from './source'

/** A row as the history holds it: a JSON object of PostgreSQL's text. Values never leave the server to be recorded. */

/** A value that a write leaves alone is compared only if it is at most this large. */
const WATCHED_BYTES = 100_000
/** jsonb_build_object takes 100 arguments. */
const PAIRS = 50

export function recordedFields(resource: ResourceModel): FieldModel[] {
  return storedFields(resource).filter(({ column }) => !column.generated)
}

/** A table with no key has none here either: its rows are known by their content. */
export function keyJson(source: Source): Sql {
  return source.resource.identity.kind === 'key' ? ownKeySql(source) : sql`'[]'::text`
}

/** Secrets are still in it. `written` are the columns to keep even if they are large; the default is all. */
export function snapshotSql({ resource, alias }: Source, written?: string[]): Sql {
  const pairs = recordedFields(resource).map(({ name, large, column: { type } }) => {
    const value = identifier(alias, name)
    const size =
      type.kind === 'text' || type.name === 'bytea'
        ? sql`octet_length(${value})`
        : sql`pg_column_size(${value})`
    const most = integer((written?.includes(name) ?? true) ? LIMITS.recordedBytes : WATCHED_BYTES)
    const kept = large
      ? sql`case when ${size} > ${most} then 'false' else to_jsonb(${printed(value)}) end`
      : printed(value)
    return sql`${parameter(name)}::text, ${kept}`
  })
  const objects = chunksOf(pairs, PAIRS).map((some) => sql`jsonb_build_object(${join(some)})`)
  return sql`(${join(objects.length > 0 ? objects : [sql`'{}'::jsonb`], sql` || `)})`
}

/** The columns that any resource on the table masks. */
export function secretFields(resources: ResourceModel[], table: Table): FieldModel[] {
  const all = resources.flatMap((resource) => (resource.table === table ? resource.fields : []))
  return all.filter(
    (field) =>
      field.type === 'password' &&
      !field.computed &&
      all.find((other) => other.name === field.name && other.type === 'password') === field,
  )
}

/** Puts `true` in place of each secret in `content`, which is all or a part of the snapshot `whole`. */
export function concealed(resources: ResourceModel[], table: Table, content: Sql, whole: Sql): Sql {
  const hide = (name: string, isSecret = sql`true`): Sql =>
    sql`case when ${isSecret} and jsonb_typeof(${content} -> ${parameter(name)}::text) = 'string'
      then jsonb_build_object(${parameter(name)}::text, true) else '{}' end`
  const settings = resources.flatMap(
    (resource) => (resource.table === table && resource.behaviour.settings) || [],
  )
  const hidden = [
    ...secretFields(resources, table).map(({ name }) => hide(name)),
    ...settings.map((page) =>
      hide(
        page.value.name,
        isSecretSettingSql(page, sql`(${whole} ->> ${parameter(page.key.name)}::text)`),
      ),
    ),
  ]
  return join([content, ...hidden], sql` || `)
}

/** True of the row whose key is the JSON array `key`. */
export function hasKeyJson(source: Source, key: Sql): Sql {
  const { identity, table } = source.resource
  const fields = identity.kind === 'key' ? identity.fields : []
  return allOf(
    fields.map(
      (field, index) =>
        sql`${comparable(source, field)} = ${fromText(sql`(${key}::json ->> ${integer(index)})`, table, field.column)}`,
    ),
  )
}

/** What this login cannot record. A deleted row is marked as lacking them, so that no undo makes them up unnoticed. */
export function unreadColumns({ columns }: Table): string[] {
  return columns.flatMap(({ name, readable, generated }) => (readable || generated ? [] : name))
}
