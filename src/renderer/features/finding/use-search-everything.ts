import { useEffect, useState } from 'react'
import { LIMITS } from '@shared/limits'
import { isLink } from '@shared/link'
import type { Row } from '@shared/record'
import { withoutRepeatedKeys } from '@shared/repeated-keys'
import type { Resource } from '@shared/resource'
import { callAsking } from '../../parts/api/asking'
import { useResources } from '../../parts/resources/resources'
import { useTenancy } from '../../parts/resources/tenancy'
import { detailColumnOf } from './namesakes'

export interface Found {
  hits: { resource: Resource; rows: Row[]; hasMore: boolean }[]
  isSearching: boolean
  /** Resources that took too long, failed or were not reached, which can still be searched from their lists. */
  skipped: Resource[]
}

const NOTHING: Found = { hits: [], isSearching: false, skipped: [] }
const PAUSE_MS = 250
const AT_ONCE = 2
const HITS_PER_RESOURCE = 4
const MOST_HITS = 40

const sizeOf = ({ estimatedCount }: Resource): number => estimatedCount ?? LIMITS.countedRecords

/** The smallest first, and those that seem empty last. */
function inSearchOrder(resources: Resource[]): Resource[] {
  return resources
    .filter(({ hidden, isLinkTable, searched }) => !hidden && !isLinkTable && searched.length > 0)
    .sort((a, b) => Number(sizeOf(a) === 0) - Number(sizeOf(b) === 0) || sizeOf(a) - sizeOf(b))
}

/** Reports as each resource answers, until enough is found or the budget is spent. */
async function searchEverything(
  resources: Resource[],
  search: string,
  signal: AbortSignal,
  report: (found: Found) => void,
): Promise<void> {
  const all = inSearchOrder(resources)
  const large = all.filter((one) => sizeOf(one) >= LIMITS.countedRecords).reverse()
  const deadline = Date.now() + LIMITS.findingSeconds * 1000
  const hits = new Map<Resource, Found['hits'][number] & { isExact: boolean }>()
  const searched = new Set<Resource>()
  const tell = (isSearching: boolean): void =>
    report({
      hits: [...hits.values()].sort((a, b) => Number(b.isExact) - Number(a.isExact)),
      isSearching,
      skipped: isSearching
        ? []
        : all.filter((one) => !searched.has(one)).sort((a, b) => sizeOf(b) - sizeOf(a)),
    })

  async function look(resource: Resource, quickly?: 'exact'): Promise<void> {
    const input = {
      resource: resource.name,
      scope: resource.scopes && 'all',
      search,
      quickly,
      columns: [detailColumnOf(resource) ?? []].flat(),
      limit: HITS_PER_RESOURCE,
      isBrief: true,
    }
    const page = await callAsking('records.list', input, signal).catch(() => undefined)
    if (page && !quickly) searched.add(resource)
    if (!page?.rows.length) return
    const { rows: known = [], hasMore = false, isExact = false } = hits.get(resource) ?? {}
    const both = quickly ? [...page.rows, ...known] : [...known, ...page.rows]
    const rows = isExact || quickly ? withoutRepeatedKeys(both) : both
    hits.set(resource, {
      resource,
      rows: rows.slice(0, HITS_PER_RESOURCE),
      hasMore: hasMore || page.next !== null || rows.length > HITS_PER_RESOURCE,
      isExact: isExact || quickly !== undefined,
    })
    tell(true)
    // The record that was meant may be past the few that are shown.
    if (!quickly && page.next !== null && !large.includes(resource)) await look(resource, 'exact')
  }

  // A large table gives its exact hit at once, where its whole search may well time out.
  const steps = [
    ...large.slice(0, LIMITS.searchedResources / 2).map((one) => () => look(one, 'exact')),
    ...all.map((one) => () => look(one)),
  ].slice(0, LIMITS.searchedResources)
  async function work(): Promise<void> {
    while (!signal.aborted && Date.now() < deadline && hits.size * HITS_PER_RESOURCE < MOST_HITS) {
      const step = steps.shift()
      if (!step) return
      await step()
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work))
  tell(false)
}

export function useSearchEverything(text: string): Found {
  const resources = useResources()
  const { isHere } = useTenancy()
  const search = text.trim()
  const isSearch = search.length >= 2 && search.length <= LIMITS.searchLength && !isLink(search)
  const [found, setFound] = useState({ ...NOTHING, search: '' })

  useEffect(() => {
    if (!isSearch) return undefined
    const stopping = new AbortController()
    const { signal } = stopping
    const report = (next: Found): void => void (signal.aborted || setFound({ ...next, search }))
    const here = resources.filter(({ name }) => isHere(name))
    const timer = setTimeout(() => void searchEverything(here, search, signal, report), PAUSE_MS)
    return () => {
      clearTimeout(timer)
      stopping.abort()
    }
  }, [resources, isHere, search, isSearch])

  return found.search === search ? found : { ...NOTHING, isSearching: isSearch }
}
