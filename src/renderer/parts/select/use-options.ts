import { useDebouncedValue } from '@mantine/hooks'
import { keepPreviousData, useInfiniteQuery, useQuery } from '@tanstack/react-query'
import type { Option } from '@shared/record'
import { withoutRepeatedKeys } from '@shared/repeated-keys'
import { askingQuery, callAsking } from '../api/asking'
import { query } from '../api/queries'
import type { Inputs } from '@shared/contract'

/** The relation whose records a select offers. */
export type OptionSource = Pick<
  Inputs['records.options'],
  'resource' | 'relation' | 'level' | 'above' | 'form'
>

interface Options {
  options: Option[]
  /** False while the options on screen belong to an earlier search. */
  isCurrent: boolean
  error: Error | null
  loadMore(): void
}

/** Searches on the server, a page at a time. Each search has its own key, so a slow reply replaces nothing. */
export function useOptions(source: OptionSource, text: string, enabled: boolean): Options {
  const [search] = useDebouncedValue(text, 200)
  const pages = useInfiniteQuery({
    queryKey: ['records.options', source, search],
    queryFn: ({ pageParam, signal }) =>
      callAsking('records.options', { ...source, search, after: pageParam || undefined }, signal),
    initialPageParam: '',
    getNextPageParam: ({ next }) => next,
    placeholderData: keepPreviousData,
    enabled,
  })
  const isSearch = enabled && search.trim() !== ''
  const exact = useQuery({
    ...askingQuery('records.options', { ...source, search, quickly: 'exact' }),
    enabled: isSearch,
  })

  const isAnswered = !pages.isPlaceholderData && !pages.isPending
  const hits = exact.data?.options ?? []
  // What an earlier search found gives way to them.
  const rest =
    isAnswered || hits.length === 0
      ? (pages.data?.pages.flatMap(({ options }) => options) ?? [])
      : []
  const titled = rest.filter(({ title }) => title.toLowerCase() === search.trim().toLowerCase())
  return {
    options: hits.length > 0 ? withoutRepeatedKeys([...titled, ...hits, ...rest]) : rest,
    isCurrent: search === text && isAnswered && !(isSearch && exact.isPending),
    error: pages.error,
    loadMore: () => void (pages.hasNextPage && !pages.isFetching && pages.fetchNextPage()),
  }
}

/** The title of the record that `values` refer to. Until it is known, the values stand in. */
export function useOptionTitle(
  { resource, relation, level }: OptionSource,
  values: string[] | undefined,
  known?: string,
): string {
  const enabled = values !== undefined && known === undefined
  const { data } = useQuery({
    ...query('records.options', { resource, relation, level, values }),
    enabled,
  })
  return values ? (known ?? data?.options[0]?.title ?? values.join(', ')) : ''
}

export function OptionTitle({
  source,
  values,
}: {
  source: OptionSource
  values: string[]
}): string {
  return useOptionTitle(source, values)
}
