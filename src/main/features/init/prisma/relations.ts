import { named } from '@shared/resource'
import type { RelationModel, ResourceModel } from '../../../core/workspace/model'
import { type Declaration, leave } from '../draft'
import { childrenBy, columnOf, parentBy } from '../tables'
import type { PrismaField, PrismaModel } from './schema'

/** One end of a relation: a model with its resource, and its field. */
export interface End {
  model: PrismaModel
  resource: ResourceModel
  field: PrismaField
}

const DEPENDENTS = new Map([
  ['Cascade', 'destroy'],
  ['SetNull', 'nullify'],
  ['Restrict', 'restrict'],
])

function argument({ attributes }: PrismaField, name: string): string[] | undefined {
  return attributes.get('relation')?.get(name)
}

function nameOf(field: PrismaField): string | undefined {
  return (argument(field, '') ?? argument(field, 'name'))?.[0]
}

export function oppositeOf({ model, field }: End, other: PrismaModel): PrismaField {
  return (
    other.fields.find(
      (one) => one !== field && one.type === model.name && nameOf(one) === nameOf(field),
    ) ?? leave(`${other.name} has no field for its other end.`)
  )
}

function storedNames({ model, resource }: End, names: string[] = []): string[] {
  return names.map((name) => columnOf(resource, named(model.fields, name)?.stored ?? name).name)
}

function keyOf(end: End): string[] {
  return storedNames(end, argument(end.field, 'fields'))
}

/** With `relationMode = "prisma"` the database has no foreign keys. */
export function declareKey(child: End, parent: End, declaration: Declaration): void {
  const columns = keyOf(child)
  if (columns.length === 0 || parentBy(child.resource, columns, parent.resource)) return
  const references = storedNames(parent, argument(child.field, 'references'))
  const set = (option: string, value: string[]): void =>
    declaration.set(
      ['resources', child.resource.name, 'fields', child.field.name, option],
      value.length === 1 ? value[0] : value,
    )
  set('belongsTo', [parent.resource.name])
  set('column', columns)
  if (references.join() !== parent.resource.key.join()) set('references', references)
}

export function relationOf(near: End, far: End): RelationModel {
  const [own, other] = [keyOf(near), keyOf(far)]
  const linkTable = `_${nameOf(near.field) ?? [near.model.name, far.model.name].sort().join('To')}`
  // Of a model's two lists of itself, the first by name is the one of column A.
  const side = near.model === far.model && near.field.name > far.field.name ? 'B' : 'A'
  const found =
    own.length > 0
      ? parentBy(near.resource, own, far.resource)
      : other.length > 0
        ? childrenBy(near.resource, other, far.resource)
        : near.resource.relations.find(
            ({ link }) =>
              link?.resource.table.name === linkTable &&
              (near.model !== far.model || link.columns.join() === side),
          )
  return found ?? leave('The database has no such relation.')
}

/** What Prisma's client does on a delete, where no foreign key does it. */
export function dependentOf(parent: End, child: End): string | undefined {
  const columns = keyOf(child)
  if (!parentBy(child.resource, columns, parent.resource)?.behaviour.declared) return undefined
  const [action = child.field.isOptional ? 'SetNull' : 'Restrict'] =
    argument(child.field, 'onDelete') ?? []
  return action === 'NoAction'
    ? undefined
    : (DEPENDENTS.get(action) ?? leave(`onDelete: ${action} has no counterpart.`))
}
