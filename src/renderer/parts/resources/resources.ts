import { useQuery } from '@tanstack/react-query'
import { createContext, use, useMemo } from 'react'
import type { Dashboard } from '@shared/dashboard'
import { named, type Relation, type Resource } from '@shared/resource'
import { query } from '../api/queries'
import { type Outlines, outlinesOf, suspendUntilDescribed } from './descriptions'
import { useTenancy } from './tenancy'

export const ResourcesContext = createContext<Resource[]>([])
export const OutlinesContext = createContext(outlinesOf(undefined))

/** Those that are described so far. To reach one of them, take `useResource`, `resourceNamed` or `targetOf`. */
export function useResources(): Resource[] {
  return use(ResourcesContext)
}

/** Every resource, described or not. */
export function useOutlines(): Outlines {
  return use(OutlinesContext)
}

export function useResource(name: string | null | undefined): Resource | undefined {
  return resourceNamed(useResources(), name ?? '')
}

/** For use while drawing, since it suspends until the resource is described. */
export function resourceNamed(resources: Resource[], name: string): Resource | undefined {
  const resource = named(resources, name)
  if (!resource) suspendUntilDescribed(name)
  return resource
}

export function usePages(): Dashboard[] {
  const { labelled } = useTenancy()
  const pages = useQuery(query('workspace.status', {})).data?.pages
  return useMemo(
    () =>
      (pages ?? []).map((page) => ({
        ...page,
        widgets: page.widgets.map((one) => ({ ...one, label: labelled(one.label, one.resource) })),
      })),
    [pages, labelled],
  )
}

/** A relation always has a target. Only that of a to-many may be still to describe. */
export function targetOf(resources: Resource[], relation: Relation): Resource {
  const target = resourceNamed(resources, relation.target)
  if (!target) throw new Error(`The relation ${relation.name} leads to no resource.`)
  return target
}
