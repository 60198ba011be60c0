import { isSecret } from '@shared/field-types'
import { MASK, type Value } from '@shared/record'
import { parameter, sql, type Sql } from '../../platform/database/sql'
import type { Values } from '../workspace/format/parts'
import type { FieldModel } from '../workspace/model'
import { column } from './columns'
import type { Source } from './source'

/** A record's values as rules and hooks get them: whole, and with secrets masked. */

export function valuesSql(source: Source, fields: FieldModel[]): Sql[] {
  return fields.map((field) =>
    isSecret(field)
      ? sql`case when num_nulls(${column(source, field.name)}) = 0 then ${parameter(MASK)} end`
      : column(source, field.name),
  )
}

export function valuesFrom(fields: FieldModel[], values: Value[]): Values {
  return Object.fromEntries(fields.map(({ name }, index) => [name, values[index] ?? null]))
}
