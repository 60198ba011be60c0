import { type RefCallback, useCallback } from 'react'
import { useLocation } from 'react-router'

const REMEMBERED_PAGES = 200
const positions = new Map<string, ScrollToOptions>()

/** A ref for a scrolling element: back and forward return to where it was, and a new page starts at the top. */
export function useScrollMemory(): RefCallback<HTMLElement> {
  const { key } = useLocation()
  return useCallback(
    (element: HTMLElement) => {
      element.scrollTo(positions.get(key) ?? { top: 0 })
      const remember = (): void => {
        positions.set(key, { top: element.scrollTop, left: element.scrollLeft })
        const [oldest] = positions.keys()
        if (oldest && positions.size > REMEMBERED_PAGES) positions.delete(oldest)
      }
      element.addEventListener('scroll', remember, { passive: true })
      return () => {
        // The last scroll may not have been reported yet.
        if (element.isConnected) remember()
        element.removeEventListener('scroll', remember)
      }
    },
    [key],
  )
}
