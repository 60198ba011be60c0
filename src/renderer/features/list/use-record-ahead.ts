import { type PointerEvent, useEffect, useRef } from 'react'
import type { Row } from '@shared/record'
import type { Resource } from '@shared/resource'
import { mayReadAhead, readAhead } from '../../parts/api/ahead'

/** A pointer that only crosses a row reads nothing. */
const RESTING_MS = 80

interface Pointing {
  onPointerOver(event: PointerEvent): void
  onPointerLeave(): void
}

/** For a table: reads the record under the pointer, so that a click finds it there. */
export function useRecordAhead(resource: Resource, rows: Row[]): Pointing {
  const current = useRef<{ row: Row; cancel: () => void }>(undefined)
  function point(row: Row | undefined): void {
    if (row === current.current?.row || !mayReadAhead(resource)) return
    current.current?.cancel()
    current.current = row && {
      row,
      cancel: readAhead('records.show', { resource: resource.name, key: row.key }, RESTING_MS),
    }
  }
  useEffect(() => {
    const pointed = current
    return () => pointed.current?.cancel()
  }, [])
  return {
    onPointerOver({ target }) {
      const element = target instanceof Element ? target.closest('tr[data-index]') : null
      point(element ? rows[Number(element.getAttribute('data-index'))] : undefined)
    },
    onPointerLeave: () => point(undefined),
  }
}
