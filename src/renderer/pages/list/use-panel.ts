import { useState } from 'react'
import { type Key, type Row, sameKey } from '@shared/record'
import { pageBeside, type ShownPage } from '../../features/list/page-place'
import type { Peeking } from '../../features/list/PeekButton'
import { askingQuery } from '../../parts/api/asking'
import { queryClient } from '../../parts/api/queries'
import { reportFailure } from '../../parts/notices/notify'
import type { List } from './use-list'
import type { ListNavigation } from './use-list-address'

export interface Panel extends Peeking {
  close(): void
  /** Each is set where there is a record on that side. Only a list with pages has any. */
  previous?: () => void
  next?: () => void
}

/** Which record the side panel shows. Opening it is one step in the history, however many records are then gone through. */
export function usePanel(
  { request, records }: List,
  page: ShownPage | undefined,
  { address, adjust }: ListNavigation,
): Panel {
  const shown = address.peek
  const rows = page?.records.rows ?? []
  // Its last place is kept, so that a record which leaves the list still has neighbours.
  const [place, setPlace] = useState(0)
  const isShown = (row: Row | undefined): boolean =>
    Boolean(row && shown && sameKey(row.key, shown))
  const found = isShown(rows[place]) ? place : rows.findIndex(isShown)
  if (found >= 0 && found !== place) setPlace(found)

  const show = (peek: Key): void => adjust(() => ({ peek }), shown !== undefined)

  function stepTo(index: number, side: 'previous' | 'next'): (() => void) | undefined {
    const row = rows[index]
    const beside = page && pageBeside(page, side)
    if (!row && !beside) return undefined

    async function turnPage(): Promise<void> {
      const from = window.location.hash
      const turned = await queryClient.fetchQuery(
        askingQuery('records.list', { ...request, page: beside?.page }),
      )
      const peek = turned.rows.at(side === 'next' ? 0 : -1)?.key
      // The user may have gone elsewhere while it was read.
      if (peek && window.location.hash === from) adjust(() => ({ ...beside, peek }), true)
    }
    return () => {
      if (records.isPlaceholderData) return
      if (!row) return void turnPage().catch(reportFailure)
      setPlace(index)
      show(row.key)
    }
  }

  return {
    shown,
    show,
    close: () => adjust(() => ({ peek: undefined }), false),
    previous: stepTo(Math.min(place, rows.length) - 1, 'previous'),
    next: stepTo(found < 0 ? place : place + 1, 'next'),
  }
}
