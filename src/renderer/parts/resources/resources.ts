import { useQuery } from '@tanstack/react-query'
import { createContext, use, useMemo } from 'react'
import type { Dashboard } from '@shared/dashboard'
import { named, type Relation, type Resource } from '@shared/resource'
import { query } from '../api/queries'
import { useTenancy } from './tenancy'

export const ResourcesContext = createContext<Resource[]>([])
export function useResources(): Resource[] {
  return use(ResourcesContext)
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

/** Main describes a relation only when it describes its target too. */
export function targetOf(resources: Resource[], relation: Relation): Resource {
  const target = named(resources, relation.target)
  if (!target) throw new Error(`The relation ${relation.name} leads to no resource.`)
  return target
}
