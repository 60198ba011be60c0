import { useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import type { Inputs } from '@shared/contract'
import type { SummaryRow } from '@shared/summary'
import { askingQuery } from '../../parts/api/asking'
import { queryClient } from '../../parts/api/queries'

export interface Summarising {
  /** Never those of another request, nor those from before a failure or a cancellation. */
  rows: SummaryRow[] | undefined
  /** Any `rows` are from the last time, and must not look current. */
  isBusy: boolean
  isCancelled: boolean
  error: Error | null
  cancel: () => void
  retry: () => void
}

export function useSummary(input: Inputs['records.summary'], refreshSeconds?: number): Summarising {
  const options = askingQuery('records.summary', input)
  const signature = JSON.stringify(input)
  const [cancelledFor, setCancelledFor] = useState<string>()
  const isCancelled = cancelledFor === signature
  if (cancelledFor !== undefined && !isCancelled) setCancelledFor(undefined)

  const { data, error, isFetching, refetch } = useQuery({
    ...options,
    enabled: !isCancelled,
    ...(refreshSeconds && { refetchInterval: refreshSeconds * 1000 }),
  })
  return {
    rows: isCancelled || error ? undefined : data?.rows,
    isBusy: isFetching && !isCancelled,
    isCancelled,
    error: isCancelled || isFetching ? null : error,
    cancel() {
      setCancelledFor(signature)
      void queryClient.cancelQueries({ queryKey: options.queryKey })
    },
    retry: () => (isCancelled ? setCancelledFor(undefined) : void refetch()),
  }
}
