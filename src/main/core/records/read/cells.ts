import { isSecret, typeOf } from '@shared/field-types'
import { type Cell, MASK, type Value } from '@shared/record'
import { wholeCharactersOf } from '@shared/wording'
import { identifier, integer, parameter, sql, type Sql } from '../../../platform/database/sql'
import type { FieldModel } from '../../workspace/model'
import { column } from '../columns'
import { printed, type Source } from '../source'
import type { Projection } from './output'

/** One field's value on its way to a page: masked if it is a secret, and cut short if it is large. */

export function cellSql(
  { resource }: Source,
  value: Sql,
  field: FieldModel,
  clip: Projection['clip'],
): Sql {
  if (isSecret(field)) return sql`nullif(num_nulls(${value}), 1)`
  if (!field.large || !clip) return value
  if (typeOf(field).isBytes) {
    return sql`octet_length(${value}) || ' ' || encode(substr(${value}, 1, ${integer(clip.bytes)}), 'hex')`
  }
  // One character more than is wanted shows whether there is more.
  const text = field.column.type.kind === 'text' ? value : printed(value)
  if (resource.table.encoding !== 'SQL_ASCII')
    return sql`substr(${text}, 1, ${integer(clip.text + 1)})`
  // Such a database counts bytes, so enough are taken for the widest characters, and a last one that may be cut is dropped.
  const most = integer((clip.text + 2) * 4)
  return sql`case when octet_length(${text}) <= ${most} then ${text}
    else regexp_replace(substr(${text}, 1, ${most}), ${parameter('[\\xC0-\\xFF][\\x80-\\xBF]*$')}, '') end`
}

export function cellOf(field: FieldModel, value: Value, clip: Projection['clip']): Cell {
  const { name, large } = field
  if (value === null) return { name, value }
  if (isSecret(field)) return { name, value: MASK }
  if (!large || !clip) return { name, value }

  if (typeOf(field).isBytes) {
    const [size, hex] = value.split(' ')
    const bytes = Number(size)
    return { name, value: `\\x${hex}`, bytes, ...(bytes > clip.bytes && { clipped: true }) }
  }
  const characters = value.length > clip.text ? Array.from(value) : []
  if (characters.length <= clip.text) return { name, value }
  return {
    name,
    value: wholeCharactersOf(value, characters.slice(0, clip.text).join('').length),
    clipped: true,
  }
}

/** PostGIS prints a geometry as hex, and this as POINT(10 50). Where the column fixes no SRID, the text has it, so that an edit keeps it. */
export function spatialText(
  source: Source,
  { name, isSpatial, databaseType, column: { type } }: FieldModel,
): Sql | undefined {
  if (!isSpatial) return undefined
  const value = column(source, name)
  const plain = sql`${identifier(type.schema, 'st_astext')}(${value})`
  if (/,\d+\)$/.test(databaseType)) return plain
  const usual = integer(type.name === 'geography' ? 4326 : 0)
  return sql`coalesce('SRID=' || nullif(${identifier(type.schema, 'st_srid')}(${value}), ${usual}) || ';', '') || ${plain}`
}
