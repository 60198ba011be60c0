import { attributeNamed } from '@shared/attribute'
import { named } from '@shared/resource'
import type { RelationModel, ResourceModel } from '../model'
import { mistake } from './report'

/** A rule's path goes one step at most: to a parent, as `order.status`, or to nested records, as `order_lines.quantity`. */

export interface Step {
  relation: RelationModel
  /** A name in the related resource. */
  rest: string
}

/** A role or a read-only connection takes the nested form away later on, and its rules hold all the same. */
function isNested({ nested, ruled }: RelationModel): boolean {
  return (nested ?? ruled) !== undefined
}

/** Undefined for a name of the resource's own. */
export function stepOf(resource: ResourceModel, path: string): Step | undefined {
  if (attributeNamed(resource, path)) return undefined
  const relation = resource.relations.find(({ name }) => path.startsWith(`${name}.`))
  if (!relation) return undefined
  const { name, kind, resource: other } = relation
  if (kind !== 'belongsTo' && !isNested(relation))
    mistake(`A rule reaches a belongs-to or a nested form, and ${name} is neither.`)
  const rest = path.slice(name.length + 1)
  if (
    !attributeNamed(other, rest) &&
    other.relations.some((one) => rest.startsWith(`${one.name}.`))
  )
    mistake(`A rule crosses one relation at most, and ${path} crosses more.`)
  return { relation, rest }
}

export function nestedNamed({ relations }: ResourceModel, name: string): RelationModel | undefined {
  const relation = named(relations, name)
  return relation && isNested(relation) ? relation : undefined
}

/** For an effect, which can reach a record's nested records but not its parent. */
export function stepOfTarget(resource: ResourceModel, path: string): Step | undefined {
  const step = stepOf(resource, path)
  if (step?.relation.kind === 'belongsTo')
    mistake(
      `A rule cannot act on a parent. Put it on ${step.relation.target}, where it can look at the nested records.`,
    )
  return step
}

/** Whether `parent`, a belongs-to, is the way back from the records of `children`. */
export function leadsBack(
  parent: RelationModel,
  owner: ResourceModel,
  children: RelationModel,
): boolean {
  return (
    parent.kind === 'belongsTo' &&
    parent.resource.table === owner.table &&
    parent.columns.join() === children.targetColumns.join() &&
    parent.variant?.value === children.variant?.value
  )
}
