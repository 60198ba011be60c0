import { isToOne, named } from '@shared/resource'
import { allOf, identifier, join, parameter, sql, type Sql } from '../../platform/database/sql'
import { expressionSql, type VisibleData, wordsOfSql } from '../workspace/expression'
import { jsonFieldOf } from '../workspace/json-field'
import {
  type FieldModel,
  type JsonPath,
  type RelationModel,
  storedFields,
} from '../workspace/model'
import { notDeletedSql, softDeleteField } from './deleted'
import { fileCountSql } from './file-owner'
import { allowedSql, baseSql, isMasked, masking, readableRows } from './policy-sql'
import { richTextSql } from './rich-text'
import { isSecretSettingSql } from './setting-values'
import { cast, nested, type Source, storedColumns } from './source'

/** Tables, columns and joins in SQL, with the policy applied. */

/** What follows FROM. Every read names its tables through here, and so gets only the rows that the user may read. */
export function from(source: Source): Sql {
  return sql`${readableRows(source)} as ${identifier(source.alias)}`
}

export function column(source: Source, name: string): Sql {
  const field = named(source.resource.fields, name)
  const json = field ? undefined : jsonFieldOf(source.resource, name)?.behaviour.json
  if (json) return sql`(${column(source, json.field.name)} #>> ${parameter(json.keys)}::text[])`
  if (field?.computed === 'files') return masking(source, name, fileCountSql(source, field))
  if (field?.behaviour.richText)
    return masking(source, name, richTextSql(source, field.behaviour.richText))
  const { settings } = source.resource.behaviour
  if (settings && [settings.value.name, settings.columns.default].includes(name)) {
    const isSecret = isSecretSettingSql(settings, (one) => identifier(source.alias, one))
    return masking(
      source,
      name,
      sql`(case when not ${isSecret} then ${identifier(source.alias, name)} end)`,
    )
  }
  const expression = field?.behaviour.sql
  return masking(
    source,
    name,
    expression ? computed(source, expression) : identifier(source.alias, name),
  )
}

/** As jsonb, which orders numbers as numbers. JSON's null is NULL, as it is in the path's text. */
export function jsonValue(source: Source, { field, keys }: JsonPath): Sql {
  return sql`nullif((${column(source, field.name)} #> ${parameter(keys)}::text[])::jsonb, 'null')`
}

export function computed(source: Source, expression: string): Sql {
  return expressionSql(
    source.resource.table,
    source.alias,
    expression,
    visibleDataFor(source, expression),
  )
}

/** A value of the record at the far end of to-one `relations`. */
export function valueThrough(
  source: Source,
  relations: RelationModel[],
  value: (owner: Source) => Sql,
): Sql {
  const [relation, ...rest] = relations
  if (!relation) return value(source)
  const target = nested(source, relation.resource)
  return sql`(select ${valueThrough(target, rest, value)} from ${from(target)} where ${related(source, relation, target)} limit 1)`
}

/** The same by joins, for a statement that needs it of many records. `tag` keeps one path's aliases from another's. */
export function joinThrough(
  source: Source,
  relations: RelationModel[],
  tag: string,
): { owner: Source; joins: Sql[] } {
  let owner = source
  const joins = relations.map((relation) => {
    const [near, far] = [owner, { ...owner, resource: relation.resource, alias: owner.alias + tag }]
    owner = far
    const { behaviour, period } = relation
    // Only a constraint promises that a join repeats no record.
    return behaviour.declared || behaviour.steps || period
      ? sql`left join lateral (select ${join(storedColumns(far))} from ${from(far)} where ${related(near, relation, far)} limit 1) as ${identifier(far.alias)} on true`
      : sql`left join ${from(far)} on ${related(near, relation, far)}`
  })
  return { owner, joins }
}

/** A field as it is compared and sorted. A domain over an enum has no operators of its own. */
export function comparable(source: Source, field: FieldModel): Sql {
  const { kind, domainIds } = field.column.type
  const reference = column(source, field.name)
  return kind === 'enum' && domainIds.length > 0 ? cast(reference, field.column) : reference
}

export function columnsMatch(a: Source, aNames: string[], b: Source, bNames: string[]): Sql {
  const isText = ({ resource }: Source, name: string): boolean =>
    named(resource.fields, name)?.column.type.kind === 'text'
  return allOf(
    aNames.map((name, i) => {
      const other = bNames[i] ?? ''
      // A polymorphic id is often text, to hold keys of any type.
      const as = isText(a, name) === isText(b, other) ? sql`` : sql`::text`
      return sql`${column(a, name)}${as} = ${column(b, other)}${as}`
    }),
  )
}

/** True where `target` is one of the records behind `relation` of `owner`. */
export function related(owner: Source, relation: RelationModel, target: Source): Sql {
  const own = joinSql(owner, relation, target)
  // A deleted parent is still the parent, but a deleted child has made room for another.
  const isChild = relation.kind === 'hasOne' && softDeleteField(target.resource)
  const joined = isChild ? sql`${own} and ${notDeletedSql(target)}` : own
  return isMasked(owner.resource, relation.name)
    ? sql`${joined} and ${allowedSql(owner, 'read', relation.name)}`
    : joined
}

function joinSql(owner: Source, relation: RelationModel, target: Source): Sql {
  const { columns, targetColumns, link, variant, kind, period } = relation
  if (relation.behaviour.steps) return stepsSql(owner, relation.behaviour.steps, target)
  if (variant) {
    const type = column(kind === 'belongsTo' ? owner : target, variant.column)
    return sql`${type} = ${parameter(variant.value)} and ${columnsMatch(owner, columns, target, targetColumns)}`
  }
  if (period)
    return sql`${columnsMatch(owner, columns, target, targetColumns)} and ${column(owner, period.column)} && ${column(target, period.target)}`
  if (!link) return columnsMatch(owner, columns, target, targetColumns)

  const links: Source = {
    ...target,
    conditioned: undefined,
    resource: link.resource,
    alias: `${target.alias}l`,
  }
  return sql`exists (select from ${from(links)}
    where ${columnsMatch(links, link.columns, owner, columns)}
      and ${columnsMatch(links, link.targetColumns, target, targetColumns)})`
}

/** The records in between count as they do on their own pages: under the role, and under a child's base condition. */
function stepsSql(owner: Source, [step, ...rest]: RelationModel[], target: Source): Sql {
  if (!step) return sql`false`
  if (rest.length === 0) return related(owner, step, target)
  const between = { ...target, resource: step.resource, alias: `${target.alias}v${rest.length}` }
  return sql`exists (select from ${from(between)} where ${related(owner, step, between)}
    and ${isToOne(step) ? sql`true` : baseSql(between)} and ${stepsSql(between, rest, target)})`
}

/** What a workspace's SQL may see of the row and of the tables that it names. */
function visibleDataFor(source: Source, text: string): VisibleData | undefined {
  const { guard } = source.resource.behaviour
  if (!guard) return undefined
  const visible = (one: Source): Sql[] =>
    storedFields(one.resource).map(({ name }) => sql`${column(one, name)} as ${identifier(name)}`)
  const words = wordsOfSql(text)
  const tables = guard.narrowed
    .filter(({ table }) => words.includes(table.name))
    .map((resource) => {
      const inner = nested(source, resource)
      return sql`${identifier(resource.table.name)} as not materialized (select ${join(visible(inner))} from ${from(inner)})`
    })
  return { columns: visible(source), tables }
}
