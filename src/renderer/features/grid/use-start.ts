import { useQuery } from '@tanstack/react-query'
import { useMemo } from 'react'
import type { Selection } from '@shared/contract'
import { named, type Resource } from '@shared/resource'
import { query } from '../../parts/api/queries'
import { presetFor } from '../../parts/resources/columns'
import { useResource } from '../../parts/resources/resources'
import type { Start } from './edits'

const BLANK: Start = { cells: [], links: [] }

/** What a record that is added to a list starts with. Undefined if none can be added. */
export function useStart(resource: Resource, selection: Selection | undefined): Start | undefined {
  const within = selection?.within
  const mayAdd = selection !== undefined && resource.can.create
  const { data: owner } = useQuery({
    ...query('records.show', { resource: within?.resource ?? '', key: within?.key ?? [] }),
    enabled: mayAdd && within !== undefined,
  })
  const relation = named(useResource(within?.resource)?.relations ?? [], within?.relation ?? '')
  const isNested = within !== undefined

  return useMemo(() => {
    if (!mayAdd) return undefined
    if (!isNested) return BLANK
    const preset = owner && relation && presetFor(relation, owner)
    if (!preset) return undefined
    const back = resource.relations.filter(
      ({ kind, columns, variant }) =>
        kind === 'belongsTo' &&
        columns.join() === relation.targetColumns.join() &&
        variant?.value === relation.variant?.value,
    )
    return {
      cells: preset.map(([name, value]) => ({ name, value })),
      links: back.map(({ name }) => ({ name, key: owner.key, title: owner.title })),
    }
  }, [mayAdd, isNested, owner, relation, resource])
}
