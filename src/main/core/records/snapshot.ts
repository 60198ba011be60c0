import { chunksOf } from '@shared/chunks'
import { isSecret } from '@shared/field-types'
import { LIMITS } from '@shared/limits'
import type { Table } from '../../platform/database/catalog/catalog'
import {
  allOf,
  anyOf,
  identifier,
  integer,
  join,
  parameter,
  sql,
  type Sql,
} from '../../platform/database/sql'
import { storedFields, type FieldModel, type ResourceModel } from '../workspace/model'
import { comparable } from './columns'
import { ownKeySql } from './file-owner'
import { isSecretSettingSql } from './setting-values'
import { fromText, printed, type Source } from './source'

/** A row as the history holds it: a JSON object of PostgreSQL's text. Values never leave the server to be recorded. */

/** Of a value that only a trigger might change, no more is held to compare it with later. */
const WATCHED_BYTES = 2000
/** jsonb_build_object takes 100 arguments. */
const PAIRS = 50

export function recordedFields(resource: ResourceModel): FieldModel[] {
  return storedFields(resource).filter(({ column }) => !column.generated)
}

/** A table with no key has none here either: its rows are known by their content. */
export function keyJson(source: Source): Sql {
  return source.resource.identity.kind === 'key' ? ownKeySql(source) : sql`'[]'::text`
}

export function sizeSql({ alias }: Source, { name, column: { type } }: FieldModel): Sql {
  const value = identifier(alias, name)
  return type.kind === 'text' || type.name === 'bytea'
    ? sql`octet_length(${value})`
    : sql`pg_column_size(${value})`
}

/** The whole row, with `false` for a value of more than `limit` bytes. Secrets are still in it. */
export function snapshotSql(source: Source, limit: number = LIMITS.recordedBytes): Sql {
  const fields = recordedFields(source.resource)
  const texts = fields.map(({ name }) => printed(identifier(source.alias, name)))
  // It takes half the time of jsonb_build_object, but only texts.
  const usual = sql`jsonb_object(${parameter(fields.map(({ name }) => name))}::text[], array[${join(texts)}]::text[])`
  const tooLarge = fields.flatMap((field) => (field.large ? isLarger(source, field, limit) : []))
  if (tooLarge.length === 0) return usual
  const marked = objectOf(source, fields, (field, value) =>
    ifLarger(source, field, limit, sql`'false'`, value),
  )
  return sql`(case when ${anyOf(tooLarge)} then ${marked} else ${usual} end)`
}

/**
 * What is needed to tell afterwards how a row has changed: the `expected` columns, and with
 * `mayOthersChange` the rest too. A value too large to hold is an array of its digest.
 */
export function watchedSql(source: Source, expected: string[], mayOthersChange: boolean): Sql {
  const fields = recordedFields(source.resource).filter(
    ({ name }) => mayOthersChange || expected.includes(name),
  )
  return objectOf(source, fields, (field, value) => {
    const limit = expected.includes(field.name) ? LIMITS.recordedBytes : WATCHED_BYTES
    const digested = field.column.type.name === 'bytea' ? value : sql`concat(${value})`
    return ifLarger(source, field, limit, sql`jsonb_build_array(md5(${digested}))`, value)
  })
}

function isLarger(source: Source, field: FieldModel, limit: number): Sql {
  return sql`${sizeSql(source, field)} > ${integer(limit)}`
}

function ifLarger(source: Source, field: FieldModel, limit: number, then: Sql, value: Sql): Sql {
  return sql`case when ${isLarger(source, field, limit)} then ${then} else to_jsonb(${printed(value)}) end`
}

function objectOf(
  { alias }: Source,
  fields: FieldModel[],
  ofLarge: (field: FieldModel, value: Sql) => Sql,
): Sql {
  const pairs = fields.map((field) => {
    const value = identifier(alias, field.name)
    return sql`${parameter(field.name)}::text, ${field.large ? ofLarge(field, value) : printed(value)}`
  })
  const objects = chunksOf(pairs, PAIRS).map((some) => sql`jsonb_build_object(${join(some)})`)
  return sql`(${join(objects.length > 0 ? objects : [sql`'{}'::jsonb`], sql` || `)})`
}

/** The columns that any resource on the table masks. */
export function secretFields(resources: ResourceModel[], table: Table): FieldModel[] {
  const all = resources.flatMap((resource) => (resource.table === table ? resource.fields : []))
  return all.filter(
    (field) =>
      isSecret(field) &&
      !field.computed &&
      all.find((other) => other.name === field.name && isSecret(other)) === field,
  )
}

/** Puts `true` in place of each secret in `content`, which is all or a part of the snapshot `whole`. */
export function withoutSecrets(
  resources: ResourceModel[],
  table: Table,
  content: Sql,
  whole: Sql,
): Sql {
  const hide = (name: string, when = sql`true`): Sql =>
    sql`case when ${when} and jsonb_typeof(${content} -> ${parameter(name)}::text) = 'string'
      then jsonb_build_object(${parameter(name)}::text, true) else '{}' end`
  const settings = resources.flatMap(
    (resource) => (resource.table === table && resource.behaviour.settings) || [],
  )
  const hidden = [
    ...secretFields(resources, table).map(({ name }) => hide(name)),
    ...settings.flatMap((page) =>
      [page.value.name, page.columns.default ?? []].flat().map((name) =>
        hide(
          name,
          isSecretSettingSql(page, (one) => sql`(${whole} ->> ${parameter(one)}::text)`),
        ),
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
