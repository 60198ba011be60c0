import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { Selection } from '@shared/contract'
import { locale } from '@shared/language'
import { askingQuery } from '../../parts/api/asking'

export function ScopeCount({ selection }: { selection: Selection }): ReactNode {
  const { data } = useQuery(askingQuery('records.count', { ...selection, exact: false }))
  if (!data) return null
  const { count, accuracy } = data
  const text = count.toLocaleString(locale(), accuracy === 'exact' ? {} : { notation: 'compact' })
  return (
    <span>
      {accuracy === 'estimate' && '~'}
      {text}
      {accuracy === 'at-least' && '+'}
    </span>
  )
}
