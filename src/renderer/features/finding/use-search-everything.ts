import { useEffect, useState } from 'react'
import { LIMITS } from '@shared/limits'
import { isLink } from '@shared/link'
import type { ResourceOutline } from '@shared/outline'
import type { Page, Row } from '@shared/record'
import { withoutRepeatedKeys } from '@shared/repeated-keys'
import type { Resource } from '@shared/resource'
import { callAsking } from '../../parts/api/asking'
import { fetchDescriptions } from '../../parts/resources/descriptions'
import { useOutlines } from '../../parts/resources/resources'
import { useTenancy } from '../../parts/resources/tenancy'
import { detailColumnOf } from './namesakes'

export interface Found {
  hits: { resource: Resource; rows: Row[]; hasMore: boolean }[]
  isSearching: boolean
  /** Resources that took too long, failed or were not reached, which can still be searched from their lists. */
  skipped: ResourceOutline[]
}

const NOTHING: Found = { hits: [], isSearching: false, skipped: [] }
const PAUSE_MS = 250
const AT_ONCE = 2
const HITS_PER_RESOURCE = 4
const MOST_HITS = 40

const sizeOf = ({ estimatedCount }: ResourceOutline): number =>
  estimatedCount ?? LIMITS.countedRecords

/** The smallest first, and those that seem empty last. */
function inSearchOrder(resources: ResourceOutline[]): ResourceOutline[] {
  return resources
    .filter(({ hidden, isLinkTable, isSearched }) => !hidden && !isLinkTable && isSearched)
    .sort((a, b) => Number(sizeOf(a) === 0) - Number(sizeOf(b) === 0) || sizeOf(a) - sizeOf(b))
}

/** Reports as each resource answers, until enough is found or the budget is spent. */
async function searchEverything(
  resources: ResourceOutline[],
  search: string,
  signal: AbortSignal,
  report: (found: Found) => void,
): Promise<void> {
  const all = inSearchOrder(resources)
  const large = all.filter((one) => sizeOf(one) > LIMITS.countedRecords).reverse()
  const deadline = Date.now() + LIMITS.findingSeconds * 1000
  const hits = new Map<ResourceOutline, Found['hits'][number] & { isExact: boolean }>()
  const searched = new Set<ResourceOutline>()
  const tell = (isSearching: boolean): void =>
    report({
      hits: [...hits.values()].sort((a, b) => Number(b.isExact) - Number(a.isExact)),
      isSearching,
      skipped: isSearching
        ? []
        : all.filter((one) => !searched.has(one)).sort((a, b) => sizeOf(b) - sizeOf(a)),
    })

  async function look(outline: ResourceOutline, quickly?: 'exact'): Promise<void> {
    const resource = described?.get(outline.name)
    if (!resource) return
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
    if (page && !quickly) searched.add(outline)
    if (page?.rows.length) note(outline, resource, page, quickly !== undefined)
    // The record that was meant may be past the few that are shown, or in a table that took too long.
    if (!quickly && page?.next !== null && !large.includes(outline)) await look(outline, 'exact')
  }

  function note(outline: ResourceOutline, resource: Resource, page: Page, areExact: boolean): void {
    const { rows: known = [], hasMore = false, isExact = false } = hits.get(outline) ?? {}
    const both = areExact ? [...page.rows, ...known] : [...known, ...page.rows]
    const rows = isExact || areExact ? withoutRepeatedKeys(both) : both
    hits.set(outline, {
      resource,
      rows: rows.slice(0, HITS_PER_RESOURCE),
      hasMore: hasMore || page.next !== null || rows.length > HITS_PER_RESOURCE,
      isExact: isExact || areExact,
    })
    tell(true)
  }

  // A large table gives its exact hit at once, where its whole search may well time out.
  const steps = [
    ...large.slice(0, LIMITS.searchedResources / 2).map((one) => [one, 'exact'] as const),
    ...all.map((one) => [one, undefined] as const),
  ].slice(0, LIMITS.searchedResources)
  // Without their descriptions, they are all reported as not searched.
  const described = await fetchDescriptions(steps.map(([{ name }]) => name)).catch(() => undefined)
  async function work(): Promise<void> {
    while (!signal.aborted && Date.now() < deadline && hits.size * HITS_PER_RESOURCE < MOST_HITS) {
      const step = steps.shift()
      if (!step) return
      await look(step[0], step[1])
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work))
  tell(false)
}

export function useSearchEverything(text: string): Found {
  const resources = useOutlines().all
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
