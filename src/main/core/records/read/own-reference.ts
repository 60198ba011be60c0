import { named } from '@shared/resource'
import { limitsRows } from '../../workspace/guard'
import type { FieldModel, Path, RelationModel, ResourceModel } from '../../workspace/model'
import { isMasked } from '../policy-sql'

/** A path that ends in a parent's key, such as `customer` or `customer.id`, names a value that the child holds too. */
export interface OwnReference {
  /** The way to the child. */
  through: RelationModel[]
  field: FieldModel
  /** Every value of it names a parent that the user can read, so the parent's table need not be asked. */
  isWhole: boolean
}

export function ownReferenceOf(
  start: ResourceModel,
  { through, end }: Path,
): OwnReference | undefined {
  const relation = through.at(-1)
  if (relation?.kind !== 'belongsTo' || relation.variant || relation.period) return undefined
  const child = through.at(-2)?.resource ?? start
  const { resource: parent, columns, targetColumns, behaviour } = relation
  const field = named(child.fields, columns[0] ?? '')
  const key = named(parent.fields, targetColumns[0] ?? '')
  const isKey = end.kind === 'record' || (end.kind === 'field' && end.field === key)
  if (!field || !key || !isKey || columns.length > 1 || behaviour.steps) return undefined
  if (!comparesAlike(field, key) || isMasked(child, field.name)) return undefined

  const isEnforced = child.table.foreignKeys.some(
    (one) =>
      one.target === parent.table &&
      one.columns.join() === field.name &&
      one.targetColumns.join() === key.name &&
      !one.declared &&
      !one.isUnchecked &&
      one.onDelete !== 'orphans',
  )
  return {
    through: through.slice(0, -1),
    field,
    isWhole:
      isEnforced &&
      // A constraint says nothing about the rows of inheriting tables.
      child.table.inheritingTables.length === 0 &&
      !parent.table.isSecured &&
      !limitsRows(parent) &&
      !isMasked(parent, key.name) &&
      !isMasked(child, relation.name),
  }
}

function comparesAlike(a: FieldModel, b: FieldModel): boolean {
  const typeName = ({ column: { type } }: FieldModel): string =>
    type.name.replace(/^int[248]$/, 'int')
  return (
    a.type === b.type &&
    typeName(a) === typeName(b) &&
    a.column.deterministic &&
    b.column.deterministic
  )
}
