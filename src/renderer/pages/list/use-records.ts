import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { useEffect, useMemo } from 'react'
import type { Inputs } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import type { Page, Row } from '@shared/record'
import { withoutRepeatedKeys } from '@shared/repeated-keys'
import type { Resource } from '@shared/resource'
import { mayReadAhead, readAhead } from '../../parts/api/ahead'
import { askingQuery } from '../../parts/api/asking'

export interface Records {
  data: Page | undefined
  error: Error | null
  /** `data` is still that of the last request. */
  isPlaceholderData: boolean
  refetch: () => unknown
  /** Hits that indexes gave, for as long as the whole search has no answer. */
  early: Row[]
}

const NONE: Row[] = []
/** The next page is read once this one has been drawn and stayed, and only if pages are short. */
const SETTLED_MS = 150
const MOST_AHEAD = 100

/** One page of a list. A search's exact hits come first, unless the user has chosen an order. */
export function useRecords(
  resource: Resource,
  request: Inputs['records.list'],
  enabled: boolean,
): Records {
  const isSearch = enabled && Boolean(request.search?.trim())
  const isSmall = (resource.estimatedCount ?? Infinity) <= LIMITS.countedRecords
  const quick = { ...request, page: undefined, sort: undefined }
  const { data: exact } = useQuery({
    ...askingQuery('records.list', { ...quick, quickly: 'exact' }),
    enabled: isSearch && resource.key.length > 0,
  })
  const { data: indexed } = useQuery({
    ...askingQuery('records.list', { ...quick, quickly: 'indexed' }),
    enabled: isSearch && !isSmall && request.page === undefined,
  })

  const first = (!request.sort && exact?.rows) || NONE
  const except = first.length > 0 ? first.map(({ key }) => key) : undefined
  const { data, error, isPlaceholderData, refetch } = useQuery({
    ...askingQuery('records.list', { ...request, except }),
    placeholderData: keepPreviousData,
    enabled,
  })

  const isAnswered = data !== undefined && !isPlaceholderData && !error
  const next = isAnswered && mayReadAhead(resource) ? data.next : null
  const signature = JSON.stringify(next && { ...request, page: { after: next }, except })
  useEffect(() => {
    const ahead: Inputs['records.list'] | null = JSON.parse(signature)
    return ahead && (ahead.limit ?? 0) <= MOST_AHEAD
      ? readAhead('records.list', ahead, SETTLED_MS)
      : undefined
  }, [signature])

  const showsEarly = isSearch && !isAnswered && request.page === undefined
  return {
    error,
    isPlaceholderData,
    refetch,
    data: useMemo(
      () =>
        data && first.length > 0 && data.previous === null
          ? { ...data, rows: withoutRepeatedKeys([...first, ...data.rows]) }
          : data,
      [data, first],
    ),
    early: useMemo(
      () =>
        showsEarly ? withoutRepeatedKeys([...(exact?.rows ?? []), ...(indexed?.rows ?? [])]) : NONE,
      [showsEarly, exact, indexed],
    ),
  }
}
