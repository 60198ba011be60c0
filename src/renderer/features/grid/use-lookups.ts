import { useQuery } from '@tanstack/react-query'
import { useEffect, useMemo } from 'react'
import { Refusal } from '@shared/refusal'
import type { Resource } from '@shared/resource'
import { call } from '../../parts/api/call'
import { nextCarrying, withCarried } from './carrying'
import type { Edits } from './edits'
import { gridOf } from './grid'
import { nextLookup, relationsOf, withMatches } from './lookups'
import { amend } from './staging'

/** Without a connection the cells go on waiting, and the query is tried again. */
function finalMessage(error: Error | null): string | undefined {
  return error && Refusal.from(error).kind !== 'connection' ? error.message : undefined
}

/** Looks up the names that wait in cells. */
export function useLookups(resource: Resource, edits: Edits): void {
  const lookup = useMemo(() => nextLookup(edits), [edits])
  const { data, error } = useQuery({
    queryKey: ['pasted names', resource.name, lookup],
    queryFn: ({ signal }) =>
      Promise.all(
        (lookup ? relationsOf(resource, lookup) : []).map(async (relation) => {
          const input = {
            resource: resource.name,
            relation: relation.name,
            texts: lookup?.texts ?? [],
          }
          return { relation, found: await call('grid.match', input, signal) }
        }),
      ),
    enabled: lookup !== undefined,
    gcTime: 0,
  })
  const matches = data ?? finalMessage(error)
  useEffect(() => {
    if (lookup && matches) amend(resource.name, (now) => withMatches(now, lookup, matches))
  }, [resource.name, lookup, matches])
}

/** Fills in what the related records in cells carry. */
export function useCarrying(resource: Resource, edits: Edits): void {
  const carrying = useMemo(() => nextCarrying(resource, edits), [resource, edits])
  const input = {
    resource: resource.name,
    relation: carrying?.relation.name ?? '',
    records: carrying?.records.map(({ values }) => values) ?? [],
  }
  const { data, error } = useQuery({
    queryKey: ['carried values', input],
    queryFn: ({ signal }) => call('grid.carried', input, signal),
    enabled: carrying !== undefined,
    gcTime: 0,
  })
  const carried = data ?? finalMessage(error)
  useEffect(() => {
    if (!carrying || !carried) return
    const rows = gridOf(resource.name)?.layout.rows ?? []
    amend(resource.name, (now) => withCarried({ resource, rows, edits: now }, carrying, carried))
  }, [resource, carrying, carried])
}
