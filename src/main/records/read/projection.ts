import { z } from 'zod'
import { type Cell, MASK, type Row, type Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { isToOne, named } from '@shared/resource'
import { integer, join, type Sql, sql } from '../../database/sql'
import { findField } from '../../workspace/lookup'
import type { FieldModel, RelationModel, ResourceModel } from '../../workspace/model'
import { keyParts } from '../identity'
import { column, from, nested, printed, related, type Source } from '../source'
import { titleOf, titleText } from '../title'

/** What to fetch of each record. */
export interface Projection {
  fields: FieldModel[]
  relations: RelationModel[]
  /** How much of a large value to fetch. Null fetches all of it. */
  clip: { text: number; bytes: number } | null
}

/** A relation brings its columns with it, to show where its record cannot be read. */
export function projectionOf(
  resource: ResourceModel,
  names: string[],
  clip: Projection['clip'],
): Projection {
  const relations = resource.relations.filter(({ name }) => names.includes(name))
  const toMany = relations.find((relation) => !isToOne(relation))
  if (toMany)
    throw new Refusal(
      'invalid',
      `There are many ${toMany.name} to a record, so they cannot be a column.`,
    )

  const own = names.filter((name) => !named(relations, name))
  const fieldNames = new Set([...own, ...relations.flatMap(({ columns }) => columns)])
  return { fields: [...fieldNames].map((name) => findField(resource, name)), relations, clip }
}

/** The columns that `outputs` reads. */
export function inputColumns(resource: ResourceModel, { fields }: Projection): string[] {
  return [...new Set([...fields, ...resource.titleFields].map(({ name }) => name))]
}

/** The title, one expression for each field, and one for each relation. */
export function outputs(source: Source, { fields, relations, clip }: Projection): Sql[] {
  return [
    titleText(source),
    ...fields.map((field) => cellSql(column(source, field.name), field, clip)),
    ...relations.map((relation) => linkSql(source, relation)),
  ]
}

export function rowOf(
  resource: ResourceModel,
  projection: Projection,
  key: string[],
  values: Value[],
): Row {
  const { fields, relations, clip } = projection
  const [title = null, ...rest] = values
  return {
    key,
    title: titleOf(resource, title, key),
    cells: fields.map((field, index) => cellOf(field, rest[index] ?? null, clip)),
    links: relations.flatMap((relation, index) =>
      linkOf(relation, rest[fields.length + index] ?? null),
    ),
  }
}

function cellSql(value: Sql, field: FieldModel, clip: Projection['clip']): Sql {
  if (field.type === 'password') return sql`nullif(num_nulls(${value}), 1)`
  if (!field.large || !clip) return value
  if (field.type === 'binary') {
    return sql`octet_length(${value}) || ' ' || encode(substr(${value}, 1, ${integer(clip.bytes)}), 'hex')`
  }
  // One character more than is wanted shows whether there is more.
  const text = field.column.type.kind === 'text' ? value : printed(value)
  return sql`substr(${text}, 1, ${integer(clip.text + 1)})`
}

function cellOf({ name, type, large }: FieldModel, value: Value, clip: Projection['clip']): Cell {
  if (value === null) return { name, value }
  if (type === 'password') return { name, value: MASK }
  if (!large || !clip) return { name, value }

  if (type === 'binary') {
    const [size, hex] = value.split(' ')
    const bytes = Number(size)
    return { name, value: `\\x${hex}`, bytes, ...(bytes > clip.bytes && { clipped: true }) }
  }
  const characters = value.length > clip.text ? Array.from(value) : []
  if (characters.length <= clip.text) return { name, value }
  return { name, value: characters.slice(0, clip.text).join(''), clipped: true }
}

function linkSql(source: Source, relation: RelationModel): Sql {
  const target = nested(source, relation.resource)
  return sql`(select json_build_array(${titleText(target)}, ${join(keyParts(target))})
    from ${from(target)} where ${related(source, relation, target)} limit 1)`
}

const linkSchema = z.tuple([z.string().nullable()], z.string())

function linkOf({ name, resource }: RelationModel, json: Value): Row['links'] {
  if (json === null) return []
  const [title, ...key] = linkSchema.parse(JSON.parse(json))
  return [{ name, key, title: titleOf(resource, title, key) }]
}
