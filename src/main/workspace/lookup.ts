import { closest, distance } from 'fastest-levenshtein'
import { LIMITS } from '@shared/limits'
import { resolvePath, type ResolvedPath } from '@shared/path'
import { Refusal } from '@shared/refusal'
import { named, type Resource } from '@shared/resource'
import { shortened } from '@shared/wording'
import type { FieldModel, RelationModel, ResourceModel } from './model'

/** Finds things by the names that users give, or refuses with the nearest name. */

export type Path = ResolvedPath<ResourceModel, FieldModel, RelationModel>

export function findResource<T extends Resource>(resources: T[], name: string): T {
  return named(resources, name) ?? unknown('There is no resource', name, resources)
}

export function findField(resource: ResourceModel, name: string): FieldModel {
  return (
    named(resource.fields, name) ?? unknown(`${resource.name} has no field`, name, resource.fields)
  )
}

export function findRelation(resource: ResourceModel, name: string): RelationModel {
  const { relations } = resource
  return named(relations, name) ?? unknown(`${resource.name} has no relation`, name, relations)
}

export function findPath(resource: ResourceModel, path: string): Path {
  const found = resolvePath(resource, path, (relation: RelationModel) => relation.resource)
  if ('unknown' in found) {
    const { name, fields, relations } = found.owner
    const [step = ''] = found.unknown.split('.')
    const missing = named(fields, step) ? found.unknown : step
    return unknown(`${name} has no field or relation`, missing, [...fields, ...relations])
  }
  if (found.through.length > LIMITS.pathDepth) {
    throw new Refusal('invalid', `A path can cross at most ${LIMITS.pathDepth} relations.`)
  }
  return found
}

function unknown(lead: string, name: string, known: { name: string }[]): never {
  const shown = shortened(name, 100)
  const nearest = closest(shown, ['', ...known.map((item) => item.name)])
  const isNear = nearest !== '' && distance(shown, nearest) <= Math.max(2, shown.length / 3)
  throw new Refusal(
    'not-found',
    `${lead} "${shown}".${isNear ? ` Did you mean "${nearest}"?` : ''}`,
  )
}
