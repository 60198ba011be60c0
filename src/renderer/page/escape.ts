import type { KeyboardEvent } from 'react'

/** For a popover that holds selects: while one of them is open, Escape is for that alone. */
export function onEscape(close: () => void): (event: KeyboardEvent) => void {
  return ({ key, currentTarget }) => {
    if (key === 'Escape' && !currentTarget.querySelector('[data-expanded], [aria-expanded="true"]'))
      close()
  }
}
