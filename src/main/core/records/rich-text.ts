import { named } from '@shared/resource'
import { identifier, parameter, sql, type Sql } from '../../platform/database/sql'
import type { FieldModel } from '../workspace/model'
import { type Source, tableName } from './source'

/** A record's Action Text, found along Rails' own unique index. */
export function richTextSql(
  { resource, alias }: Source,
  { table, recordType, name }: NonNullable<FieldModel['behaviour']['richText']>,
): Sql {
  const text = identifier(`${alias}x`)
  const as = named(table.columns, 'record_id')?.type.kind === 'text' ? sql`::text` : sql``
  return sql`(select ${text}.body::text from ${tableName(table)} as ${text}
    where ${text}.record_type = ${parameter(recordType)} and ${text}.name = ${parameter(name)}
      and ${text}.record_id = ${identifier(alias, resource.key[0] ?? '')}${as} limit 1)`
}
