import { useCallbackRef } from '@mantine/hooks'
import { type KeyboardEvent, type RefObject, useLayoutEffect, useRef } from 'react'
import { flushSync } from 'react-dom'
import { hasUnsettled, useSettledSubmit } from '../../parts/fields/settling'
import { reportFailure } from '../../parts/notices/notify'
import { withEntries } from './edits'
import type { Grid } from './grid'
import { isTyping } from './keys'
import { stage } from './staging'
import type { CellDraft } from './use-cell-draft'

export const INPUTS =
  'input:not([type="hidden"], :disabled), textarea:not([aria-hidden]), [contenteditable="true"]'

export interface Finishing {
  element: RefObject<HTMLDivElement | null>
  /** Stages what was typed and closes the editor, unless its input objects. */
  finish(then?: () => void): void
  cancel(): void
  /** True if the key has been put by for the next cell, because this one is waiting for a name to be looked up. */
  holdsBack(event: KeyboardEvent): boolean
}

function replay(keys: globalThis.KeyboardEvent[]): void {
  for (const pressed of keys) {
    const isLeft = document.activeElement?.dispatchEvent(
      new window.KeyboardEvent('keydown', pressed),
    )
    if (!isLeft) continue
    if (pressed.key === 'Backspace') document.execCommand('delete')
    else if (isTyping(pressed) && pressed.key.length <= 2)
      document.execCommand('insertText', false, pressed.key)
  }
}

/** The ways in which an editor ends. Only `cancel` drops what was typed. */
export function useFinishing(grid: Grid, entries: CellDraft['entries']): Finishing {
  const element = useRef<HTMLDivElement>(null)
  const isOver = useRef(false)
  const next = useRef<() => void>(undefined)
  const heldBack = useRef<globalThis.KeyboardEvent[]>([])

  const keep = useCallbackRef((editor: HTMLElement | null): boolean => {
    const input = [...(editor?.querySelectorAll('input') ?? [])].findLast((one) =>
      one.matches(INPUTS),
    )
    const { resource, edits } = grid.sheet
    try {
      stage(resource.name, withEntries(edits, entries(input?.value ?? '', hasUnsettled(editor))))
      return true
    } catch (error) {
      reportFailure(error)
      return false
    }
  })
  function close(): void {
    isOver.current = true
    grid.setEditing(undefined)
  }
  const { submit, isWaiting } = useSettledSubmit(() => {
    if (isOver.current || !keep(element.current)) return
    close()
    next.current?.()
    replay(heldBack.current)
  }, element)
  const settle = useCallbackRef(submit)
  const finish = useCallbackRef((then?: () => void) => {
    if (isWaiting && !then) return
    if (!isWaiting) heldBack.current = []
    // The same key may have chosen an option, which is not in the draft until it is drawn.
    flushSync(() => (next.current = then))
    settle()
  })

  useLayoutEffect(() => {
    const [editor, over] = [element.current, isOver]
    grid.onFinish(finish)
    return () => {
      grid.onFinish(undefined)
      // Its row or its whole page is going, so there is no time to ask.
      if (!over.current) keep(editor)
    }
  }, [grid, element, finish, keep])

  return {
    element,
    finish,
    cancel() {
      close()
      grid.focus()
    },
    holdsBack(event) {
      // After other keys, Escape is meant for a later cell. A second one gives up the wait.
      const isGivingUp =
        event.key === 'Escape' && (heldBack.current.at(-1)?.key ?? 'Escape') === 'Escape'
      if (!isWaiting || isGivingUp) return false
      event.preventDefault()
      event.stopPropagation()
      heldBack.current.push(event.nativeEvent)
      return true
    },
  }
}
