import { keysOf } from '@shared/keys-of'
import { softDeleteField } from '../../core/records/deleted'
import { dependentKeysOf, type DependentKey } from '../../core/records/dependent-keys'
import { parentStampsOf } from '../../core/records/timestamps'
import type { ParentLink } from '../../core/workspace/declared'
import type { Grant } from '../../core/workspace/grant'
import { allowances, grantsAction } from '../../core/workspace/guard'
import { HOOK_OPERATIONS } from '../../core/workspace/hook-names'
import type { FieldModel, Operation, ResourceModel } from '../../core/workspace/model'

/** What Backdesk writes on a role's behalf because the workspace declares it, and so what the role's login must be granted. */

/** A role's grants on one resource, with the operations that the workspace leaves possible. */
export interface Held extends Grant {
  resource: ResourceModel
}

/** Columns that the login needs, whether or not the role may use them. */
export interface Need {
  resource: ResourceModel
  action: 'read' | 'create' | 'update'
  columns: string[]
  /** The grant whose records it is limited to. Otherwise it is those that the role may read, if any. */
  within?: Grant
  why: string
}

const OPERATIONS: Operation[] = ['create', 'update', 'delete']

/** `held` is all of one role's. What would let its login destroy data is never granted unasked, and only noted. */
export function needsOf(held: Held[], note: (text: string) => void): Need[] {
  return held.flatMap((grant) => {
    const { resource } = grant
    const operations = OPERATIONS.filter((operation) => grantsAction(grant, operation))
    const dependents = operations.includes('delete') ? dependentsOf(resource) : []
    for (const key of dependents.filter((one) => !mayFollow(held, one)))
      note(
        `deleting ${resource.name} has to ${NEEDED[key.dependent.how]} ${key.dependent.child.name}, which the role may not, so its login will be refused. Add that to the role.`,
      )
    const changed = [
      ...(operations.length > 0 ? [resource] : []),
      ...dependents.flatMap(({ dependent: { how, child } }) => (how === 'restrict' ? [] : child)),
    ]
    return [
      ...ofSoftDelete(grant),
      ...ofHooks(grant, operations, note),
      ...ofParents(changed.flatMap(({ behaviour }) => behaviour.parentLinks ?? [])),
    ]
  })
}

/** Whether the role's deletes of the resource's records only ever set a column. */
export function onlySoftDeletes(held: Held[], resource: ResourceModel): boolean {
  const removed = held
    .filter((grant) => grantsAction(grant, 'delete') && !grant.resource.softDeletes)
    .flatMap((grant) => dependentsOf(grant.resource))
  return (
    Boolean(resource.softDeletes) &&
    !removed.some(({ table, onDelete }) => table === resource.table && onDelete === 'deletes')
  )
}

/** At any depth. */
function dependentsOf(resource: ResourceModel): DependentKey[] {
  const isSoft = resource.softDeletes === true
  const deleted = new Set([resource])
  for (const one of deleted)
    for (const { dependent } of dependentKeysOf(one, isSoft))
      if (dependent.how === 'destroy') deleted.add(dependent.child)
  return [...deleted].flatMap((one) => dependentKeysOf(one, isSoft))
}

function mayFollow(
  held: Held[],
  { table, dependent: { how }, setColumns = [] }: DependentKey,
): boolean {
  const grants = held.filter(({ resource }) => resource.table === table)
  const may = (action: string, name?: string): boolean =>
    allowances(grants, action, name).length > 0
  return (
    may('read') &&
    (how === 'nullify' ? setColumns.every((name) => may('update', name)) : may(NEEDED[how]))
  )
}

function ofSoftDelete(grant: Held): Need[] {
  const { resource } = grant
  const mark = softDeleteField(resource)
  const actions = [
    grantsAction(grant, 'read') && ('read' as const),
    grantsAction(grant, 'delete') && ('update' as const),
  ]
  return actions.flatMap((action) =>
    mark && action
      ? { resource, action, columns: [mark.name], within: grant, why: 'softDelete' }
      : [],
  )
}

const NEEDED = { destroy: 'delete', nullify: 'update', restrict: 'read' }

function ofHooks(grant: Held, operations: Operation[], note: (text: string) => void): Need[] {
  const { resource } = grant
  return keysOf(HOOK_OPERATIONS)
    .filter((name) => operations.includes(HOOK_OPERATIONS[name]))
    .flatMap((name): Need[] => {
      const steps = resource.behaviour.hookSteps?.[name] ?? []
      if (steps.some(({ sql }) => sql.length > 0))
        note(`${name} of ${resource.name} runs SQL, which needs whatever privileges that takes.`)
      const columns = steps.flatMap(({ set }) => set.map((change) => change.name))
      return [
        {
          resource,
          action: name === 'beforeCreate' ? 'create' : 'update',
          columns,
          within: grant,
          why: name,
        },
      ]
    })
}

/** A parent that is touched touches its own. */
function ofParents(first: ParentLink<ResourceModel, FieldModel>[]): Need[] {
  const links = new Set(first)
  for (const { parent, touched } of links)
    for (const link of touched.length > 0 ? (parent.behaviour.parentLinks ?? []) : [])
      links.add(link)
  return [...links].flatMap(
    ({ child, parent, columns, variant, targetColumns, counter, touched }): Need[] => {
      const why = `${counter ? 'counterCache' : 'touch'} of ${child.name}`
      const written = [...(counter ? [counter] : []), ...touched].map(({ name }) => name)
      const stamps = parentStampsOf(parent, touched.length > 0).map(([name]) => name)
      return [
        {
          resource: child,
          action: 'read',
          columns: [...child.key, ...columns, ...(variant ? [variant.column] : [])],
          why,
        },
        {
          resource: parent,
          action: 'read',
          columns: [...parent.key, ...targetColumns, ...written],
          why,
        },
        { resource: parent, action: 'update', columns: [...written, ...stamps], why },
      ]
    },
  )
}
