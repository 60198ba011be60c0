import { named } from '@shared/resource'
import { allowances } from '../guard'
import type { FieldOptions } from '../format/field'
import type { RelationModel, ResourceModel } from '../model'
import { mistake } from './report'

/** A has-many whose records are picked on their owner's form, which changes their foreign key. */

/** The belongs-to relations of a child's resource that lead back. A polymorphic pair has one for each type. */
export function inversesOf({ resource, targetColumns }: RelationModel): RelationModel[] {
  return resource.relations.filter(
    ({ kind, columns }) => kind === 'belongsTo' && columns.join() === targetColumns.join(),
  )
}

/** The child's columns that a pick changes. A tenant's column, which it shares with other keys, stays. */
export function pickedColumns({
  targetColumns,
  variant,
  sharedColumns = [],
}: RelationModel): string[] {
  const own = targetColumns.filter((name) => !sharedColumns.some(({ target }) => target === name))
  return variant ? [...own, variant.column] : own
}

export function makeMultiselect(
  owner: ResourceModel,
  relation: RelationModel,
  { nested, readonly }: FieldOptions,
): void {
  const { kind, name, resource: child, isThrough, period } = relation
  if (kind !== 'hasMany' || isThrough || period)
    mistake(`Only a plain has-many needs "multiselect", and ${name} is not one.`)
  if (nested) mistake(`${name} can be nested or a multi-select, but not both.`)
  if (child.key.length === 0) mistake(`${child.name} has no key, so its records cannot be picked.`)

  const back = inversesOf(relation).find(({ resource }) => resource.table === owner.table)
  relation.sharedColumns = back?.sharedColumns?.map((pair) => ({
    name: pair.target,
    target: pair.name,
  }))
  const columns = pickedColumns(relation)
  if (columns.some((column) => child.key.includes(column)))
    mistake(`A pick would change the key of ${child.name}. Use "nested" instead.`)
  const fields = columns.map((column) => named(child.fields, column))
  const { guard } = owner.behaviour
  const mayRelink =
    !guard ||
    ['create', 'update'].some((action) => allowances(guard.grants, action, name).length > 0)
  const link =
    !readonly && mayRelink && child.can.update && fields.every((field) => field?.updatable)
  const needsParent = !fields.every((field) => field?.nullable)
  relation.multiselect = { needsParent }
  relation.can = { link, unlink: link && !needsParent }
}
