import { useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import type { Selection } from '@shared/contract'
import type { Count } from '@shared/record'
import { askingQuery } from '../../parts/api/asking'
import { query } from '../../parts/api/queries'

export interface Counting {
  count: Count | undefined
  error: Error | null
  countExactly(): void
}

/** A query of its own, so that the rows never wait for it. */
export function useCount(selection: Selection, enabled: boolean): Counting {
  const signature = JSON.stringify(selection)
  const [exactFor, setExactFor] = useState<string>()
  const exact = exactFor === signature
  const { data, error } = useQuery({
    // An exact count is asked for by name.
    ...(exact ? query : askingQuery)('records.count', { ...selection, exact }),
    enabled,
  })
  return { count: data, error, countExactly: () => setExactFor(signature) }
}
