import { createContext, use } from 'react'
import { named, type Relation, type Resource } from '@shared/resource'

export const ResourcesContext = createContext<Resource[]>([])

export function useResources(): Resource[] {
  return use(ResourcesContext)
}

/** Main describes a relation only when it describes its target too. */
export function targetOf(resources: Resource[], relation: Relation): Resource {
  const target = named(resources, relation.target)
  if (!target) throw new Error(`The relation ${relation.name} leads to no resource.`)
  return target
}

export interface ResourceGroup {
  label: string
  resources: Resource[]
}

/** Each schema's tables, then views, then the tables that only join others. */
export function groupResources(resources: Resource[]): ResourceGroup[] {
  const groups = new Map<string, Resource[]>()
  const rank = ({ kind, isLinkTable }: Resource): number =>
    isLinkTable ? 2 : kind === 'view' ? 1 : 0

  for (const resource of [...resources].sort((a, b) => rank(a) - rank(b))) {
    const kind = ['Tables', 'Views', 'Link tables'][rank(resource)] ?? ''
    const label = resource.schema === 'public' ? kind : `${resource.schema} · ${kind}`
    const members = groups.get(label) ?? []
    members.push(resource)
    groups.set(label, members)
  }
  return [...groups].map(([label, members]) => ({
    label,
    resources: members.sort((a, b) => a.label.localeCompare(b.label)),
  }))
}
