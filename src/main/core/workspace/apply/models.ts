import { columnsOf, relationsNamed } from '@shared/attribute'
import { isNumeric, isSecret } from '@shared/field-types'
import { named } from '@shared/resource'
import type { Dependent, Uniqueness } from '../declared'
import type { FieldOptions, Validation } from '../format/field'
import { labelOf } from '../labels'
import { findAttribute, findField } from '../lookup'
import type { FieldModel, RelationModel, ResourceModel } from '../model'
import { applyNeeded, EVERY_OPERATION, withhold } from './needed'
import { addParentLinks } from './parent-links'
import { mistake } from './report'
import type { Configured } from './resource'
import { defineDeletion } from './soft-delete'

/** What the application's models do. It needs every resource's fields, and comes before a role takes any away. */
export function defineModels(resources: ResourceModel[], configured: Configured[]): void {
  for (const one of configured) {
    const { resource, options, fields, report } = one
    defineDeletion(resource, options, report)
    for (const [name, given] of Object.entries(options.fields ?? {})) {
      if (fields.has(name)) defineForField(resources, one, name, given)
      else withholdFor(resource, given)
    }
  }
}

/** The field has been reported already, as unknown or as one that the login cannot read. */
function withholdFor(resource: ResourceModel, given: FieldOptions): void {
  if (given.counterCache) withhold(resource, EVERY_OPERATION, 'counterCache')
  if (given.touch) withhold(resource, EVERY_OPERATION, 'touch')
  if (given.dependent) withhold(resource, ['delete'], 'dependent')
}

function defineForField(
  resources: ResourceModel[],
  { resource, report }: Configured,
  name: string,
  given: FieldOptions,
): void {
  const here = report.at('fields', name)
  const { behaviour } = resource
  const { dependent, divideBy, validate: { unique } = {} } = given
  const [relation] = relationsNamed(resource.relations, name)
  if (given.counterCache || given.touch) addParentLinks(resources, resource, name, given, here)
  if (dependent)
    applyNeeded(resource, ['delete'], 'dependent', here, () =>
      (behaviour.dependents ??= []).push(dependentOf(resource, relation, dependent)),
    )
  if (divideBy !== undefined)
    here
      .at('divideBy')
      .attempt(() => divide(resource, relation ? undefined : named(resource.fields, name), given))
  if (unique && !relation)
    applyNeeded(resource, ['create', 'update'], 'unique', here.at('validate'), () =>
      (behaviour.unique ??= []).push(uniquenessOf(resource, findField(resource, name), unique)),
    )
}

function dependentOf(
  { table }: ResourceModel,
  relation: RelationModel | undefined,
  how: NonNullable<FieldOptions['dependent']>,
): Dependent<ResourceModel> {
  const foreignKey =
    relation && (relation.kind === 'hasMany' || relation.kind === 'hasOne')
      ? table.referrers.find(
          (key) =>
            key.table === relation.resource.table &&
            key.columns.join() === relation.targetColumns.join() &&
            key.declared?.variant?.value === relation.variant?.value,
        )
      : undefined
  if (!relation || !foreignKey)
    mistake('"dependent" is for a has-many or a has-one that does not go through another relation.')
  const child = relation.resource
  if (how !== 'restrict' && child.identity.kind === 'content')
    mistake(`${child.name} has no key, so its records cannot be changed.`)
  if (how !== 'nullify') return { how, child, foreignKey }

  // Of a composite key, a column that is part of something else too, such as the tenant, stays.
  const shared = child.relations
    .filter(
      ({ kind, columns }) => kind === 'belongsTo' && columns.join() === foreignKey.columns.join(),
    )
    .flatMap(({ sharedColumns = [] }) => sharedColumns.map(({ name }) => name))
  const setColumns = [
    ...foreignKey.columns.filter((name) => !shared.includes(name)),
    ...(relation.variant ? [relation.variant.column] : []),
  ]
  for (const name of setColumns)
    if (!findField(child, name).nullable)
      mistake(`${child.name}.${name} cannot be NULL, so it cannot be nullified.`)
  if (child.key.length === 0) mistake(`${child.name} has no key, so its records cannot be changed.`)
  return { how, child, foreignKey: { ...foreignKey, setColumns } }
}

function divide(
  { key }: ResourceModel,
  field: FieldModel | undefined,
  { divideBy, label, parse }: FieldOptions,
): void {
  if (!field || !isNumeric(field) || field.decimalMark || key.includes(field.name))
    mistake('"divideBy" is for an integer, numeric or floating-point field that is not the key.')
  if (parse) mistake('"divideBy" and "parse" would both convert what is typed. Keep one.')
  field.divideBy = divideBy
  // "Fee cents" would be wrong above 12.50.
  const [, amount] = /^(.+?)(?:(?:_in)?_cents|(?:In)?Cents)$/.exec(field.name) ?? []
  if (amount && label === undefined) field.label = labelOf(amount)
}

function uniquenessOf(
  resource: ResourceModel,
  field: FieldModel,
  given: NonNullable<Validation['unique']>,
): Uniqueness<FieldModel> {
  const { scope: names = [], caseSensitive = true } = typeof given === 'object' ? given : {}
  const scope = [names].flat().flatMap((name) => {
    const columns = columnsOf(findAttribute(resource, name))
    if (columns.length === 0)
      mistake(`${name} has no value on the record, so it cannot be a scope.`)
    return columns.map((column) => findField(resource, column))
  })
  for (const one of [field, ...scope]) {
    if (one.computed || one.column.generated)
      mistake(`${one.name} is computed, so it cannot be compared before it is saved.`)
    // A refusal would confirm a guess at another record's secret.
    if (isSecret(one)) mistake(`${one.name} is masked, so it cannot be compared.`)
    if (!one.column.type.ordered)
      mistake(`${one.name} is a ${one.databaseType}, whose values cannot be compared.`)
  }
  if (!caseSensitive && field.column.type.kind !== 'text')
    mistake(`${field.name} is not text, so it has no upper and lower case.`)
  return { field, scope, isCaseSensitive: caseSensitive }
}
