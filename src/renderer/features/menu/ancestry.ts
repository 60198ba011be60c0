import { useQuery } from '@tanstack/react-query'
import type { Row } from '@shared/record'
import { named, type Resource } from '@shared/resource'
import { call } from '../../parts/api/call'
import { listPath, type RecordAddress, recordPath } from '../../parts/navigation/paths'
import { useResource, useResources } from '../../parts/resources/resources'
import { useRememberedPath } from '../../parts/resources/remembered'
import type { Crumb } from '../../parts/page/Page'

/** A nested resource's parent records, for its breadcrumbs and for their own menus. */

export interface Ancestor {
  resource: Resource
  row: Row
}

export function parentOf(resource: Resource, row: Row | undefined): RecordAddress | undefined {
  const relation = named(resource.relations, resource.parent?.relation ?? '')
  const link = relation && row && named(row.links, relation.name)
  return link && { resource: relation.target, key: link.key }
}

const MOST_ANCESTORS = 5

/** `nearest` and its parents, outermost first. */
export function useAncestors(nearest: RecordAddress | undefined): Ancestor[] {
  const resources = useResources()
  // Its own parents are described with it.
  useResource(nearest?.resource)
  const { data: rows = [] } = useQuery({
    queryKey: ['records.ancestors', nearest],
    enabled: nearest !== undefined,
    async queryFn({ signal }) {
      const found: { name: string; row: Row }[] = []
      for (let next = nearest; next && found.length < MOST_ANCESTORS;) {
        const row = await call('records.show', next, signal)
        const resource = named(resources, next.resource)
        found.unshift({ name: next.resource, row })
        next = resource && parentOf(resource, row)
      }
      return found
    },
  })
  return rows.flatMap(({ name, row }) => {
    const resource = named(resources, name)
    return resource ? { resource, row } : []
  })
}

export function childrenPath(
  { resource, row }: Ancestor,
  child: string,
  relation?: string,
): string | undefined {
  const via =
    relation ??
    resource.relations.find(({ kind, target }) => kind !== 'belongsTo' && target === child)?.name
  return (
    via && listPath(child, { within: { resource: resource.name, key: row.key, relation: via } })
  )
}

/** Crumbs down to `resource`'s list, which is the last of them. */
export function useTrail(
  ancestors: Ancestor[],
  resource: Resource,
): { trail: Crumb[]; list: string } {
  const pathOf = useRememberedPath()
  const listOf = ({ name, label, parent }: Resource, above: Ancestor | undefined): Crumb => ({
    label,
    to: (above && childrenPath(above, name, parent?.inverse)) ?? pathOf(name),
  })
  const own = listOf(resource, ancestors.at(-1))
  const upper = ancestors.flatMap((ancestor, index) => [
    listOf(ancestor.resource, ancestors[index - 1]),
    { label: ancestor.row.title, to: recordPath(ancestor.resource.name, ancestor.row.key) },
  ])
  return { trail: [...upper, own], list: own.to }
}
