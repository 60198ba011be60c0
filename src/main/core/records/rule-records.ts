import { isLegible, isSecret } from '@shared/field-types'
import type { Key, Value } from '@shared/record'
import { formatProblem } from '@shared/value-format'
import { allOf, join, sql, type Sql } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import type { Values } from '../workspace/format/parts'
import { findField } from '../workspace/lookup'
import type { FieldModel, RelationModel, ResourceModel } from '../workspace/model'
import { from } from './columns'
import { hasKey, keyFrom, keyParts } from './identity'
import { isListedUnder } from './read/filter'
import { hasValues } from './read/options'
import { fieldsInRules } from './rule-state'
import { nested, type Source } from './source'
import { sourceOf } from './source-of'
import { valuesFrom, valuesSql } from './stored-values'

/** Reads the parents and nested records that rules look at. */

export interface Stored {
  key: Key
  values: Values
}

/** Enough of a record to evaluate its rules, and to tell what they leave blank. */
export function ruledFieldsOf(resource: ResourceModel): FieldModel[] {
  const names = fieldsInRules(resource)
  return resource.fields.filter((field) =>
    field.computed
      ? field.computed === 'sql' && names?.includes(field.name)
      : (names?.includes(field.name) ?? (isLegible(field) || isSecret(field))),
  )
}

export async function readWhere(
  run: Run,
  resource: ResourceModel,
  fields: FieldModel[],
  where: (source: Source) => Sql,
): Promise<Stored[]> {
  const source = sourceOf(resource)
  const key = keyParts(source)
  const { rows } = await run(
    sql`select ${join([...key, ...valuesSql(source, fields)])} from ${from(source)} where ${where(source)}`,
  )
  return rows.map((row) => ({
    key: keyFrom(row.slice(0, key.length)),
    values: valuesFrom(fields, row.slice(key.length)),
  }))
}

export function readRows(
  run: Run,
  owner: ResourceModel,
  key: Key,
  relation: RelationModel,
  fields: FieldModel[],
): Promise<Stored[]> {
  return readWhere(run, relation.resource, fields, (row) => {
    const parent = nested(row, owner)
    return sql`exists (select from ${from(parent)} where ${allOf([hasKey(parent, key), isListedUnder(parent, relation, row)])})`
  })
}

/** How a record names a parent. */
export interface Reference {
  /** The same for all that name one parent by one relation. */
  id: string
  where(parent: Source): Sql
}

/** Undefined where `values` name no parent, as a half-typed key does not. */
export function referenceIn(
  values: Values,
  parent: ResourceModel,
  { kind, columns, targetColumns, variant }: RelationModel,
): Reference | undefined {
  const [own, theirs] = kind === 'belongsTo' ? [columns, targetColumns] : [targetColumns, columns]
  const parts = own.map((name): Value => values[name] ?? null)
  const fits = theirs.every((name, place) => {
    const part = parts[place] ?? null
    return part !== null && !formatProblem(findField(parent, name), part)
  })
  if (!fits || (variant && values[variant.column] !== variant.value)) return undefined
  return {
    id: JSON.stringify([parent.name, theirs, parts]),
    where: (source) => hasValues(source, theirs, parts),
  }
}
