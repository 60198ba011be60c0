import { relationsNamed } from '@shared/attribute'
import type { Key, Value } from '@shared/record'
import { isToOne, named } from '@shared/resource'
import { z } from 'zod'
import { integer, join, sql, type Sql } from '../../../platform/database/sql'
import { findField } from '../../workspace/lookup'
import type { FieldModel, RelationModel, ResourceModel } from '../../workspace/model'
import { column, from } from '../columns'
import { tieBreakers } from '../identity'
import { masking } from '../policy-sql'
import { nested, type Source } from '../source'
import { recordFrom, recordJson, templateSql, titleOf, titleSource } from '../title'
import { cellOf, cellSql, spatialText } from './cells'
import { deletionOutputs } from './deletion-marks'
import { denialOutputs } from './denials'
import { fileOutputs } from './files'
import { isListedUnder, countSql } from './filter'
import { offerOutputs } from './offers'
import type { Output, Projection, RowBeingRead } from './output'
import { isPath, pathOutputs, pathsAmong } from './path-outputs'
import { nameOf, nameSchema, recordNameFrom, recordNameSql } from './record-names'

/** How many of a to-many relation's records a row names. */
const NAMED_CHILDREN = 5

/** A relation brings its columns with it, to show where its record cannot be read. */
export function projectionOf(
  resource: ResourceModel,
  names: string[],
  clip: Projection['clip'],
): Projection {
  const relations = names.flatMap((name) => relationsNamed(resource.relations, name))
  const own = names.filter(
    (name) => relationsNamed(resource.relations, name).length === 0 && !isPath(resource, name),
  )
  const fieldNames = new Set([...own, ...relations.flatMap(({ columns }) => columns)])
  return {
    fields: [...fieldNames].map((name) => findField(resource, name)),
    relations,
    paths: pathsAmong(resource, names, 'list'),
    clip,
    page: 'list',
  }
}

export function outputsOf(source: Source, projection: Projection): Output[] {
  const { fields, relations, clip, page, display } = projection
  const { resource } = source
  const decoratorOf = ({ behaviour }: FieldModel): unknown => page && behaviour.decorators?.[page]
  const needsRecord = fields.some(
    (field) => field.computed === 'function' || typeof decoratorOf(field) === 'function',
  )

  const title: Output = {
    sql: display ? templateSql(source, display) : titleSource(source),
    read: (value, { row }) =>
      (row.title = display ? (value ?? '') : titleOf(resource, value, row.key)),
  }
  const cells = fields.map((field): Output => ({
    sql:
      field.computed === 'function'
        ? sql`null`
        : cellSql(source, column(source, field.name), field, clip),
    read: (value, { row }) => row.cells.push(cellOf(field, value, clip)),
  }))
  const texts = fields.flatMap((field): Output[] => {
    const { name, behaviour } = field
    const template = page && behaviour.decorators?.[page]
    const whole = Array.isArray(template)
      ? templateSql(source, template)
      : page && spatialText(source, field)
    if (!whole) return []
    const text = masking(source, name, sql`left(${whole}, ${integer(clip?.text ?? 1e9)})`)
    return [
      {
        sql: text,
        read: (value, { row }) =>
          Object.assign(
            named(row.cells, name) ?? {},
            value === null && field.isSpatial ? {} : { text: value },
          ),
      },
    ]
  })
  const links = relations.map((relation) =>
    (isToOne(relation) ? linkOutput : manyOutput)(source, relation),
  )
  return [
    title,
    ...cells,
    ...texts,
    ...links,
    ...fileOutputs(source, { fields, page }),
    ...denialOutputs(source),
    ...deletionOutputs(source),
    ...pathOutputs(source, projection),
    ...(page ? offerOutputs(source) : []),
    ...(needsRecord ? [recordOutput(source)] : []),
  ]
}

function recordOutput(source: Source): Output {
  return {
    sql: recordJson(source),
    read: (value, reading) => (reading.record = recordFrom(source.resource, value)),
  }
}

export function readingOf(outputs: Output[], key: Key, values: Value[]): RowBeingRead {
  const reading = { row: { key, title: '', cells: [], links: [] }, record: {}, files: new Map() }
  for (const [index, output] of outputs.entries()) output.read(values[index] ?? null, reading)
  return reading
}

function namesSql(source: Source, relation: RelationModel, limit: number): Sql {
  const target = nested(source, relation.resource)
  const order =
    limit > 1 ? sql`order by ${join(tieBreakers(target).map((term) => term.expression))}` : sql``
  return sql`select ${recordNameSql(target)}
    from ${from(target)} where ${isListedUnder(source, relation, target)} ${order} limit ${integer(limit)}`
}

function linkOutput(source: Source, relation: RelationModel): Output {
  return {
    sql: sql`(${namesSql(source, relation, 1)})`,
    read: (json, { row }) =>
      json &&
      row.links.push({
        name: relation.name,
        ...recordNameFrom(relation.resource, json),
      }),
  }
}

const manySchema = z.tuple([z.number(), z.array(nameSchema)])

function manyOutput(source: Source, relation: RelationModel): Output {
  const limit = relation.looks?.list.name === 'chips' ? NAMED_CHILDREN : 0
  return {
    sql: sql`json_build_array(${countSql(source, relation)}, array(${namesSql(source, relation, limit)}))`,
    read(json, { row }) {
      const [count, first] = manySchema.parse(JSON.parse(json ?? ''))
      row.many = [
        ...(row.many ?? []),
        { name: relation.name, count, first: first.map((name) => nameOf(relation.resource, name)) },
      ]
    },
  }
}
