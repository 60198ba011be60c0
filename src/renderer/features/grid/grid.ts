import { flushSync } from 'react-dom'
import { TYPIST } from '../../parts/fields/formats'
import { cellAt, reveal } from './elements'
import { clamped, following, type Position, type Range, rangeAt } from './range'
import { say } from './remark'
import { type Layout, type Place, placeAt, type Sheet } from './sheet'
import { stagingOf } from './staging'
import { announce, useGridState } from './subscription'

/** The cell whose editor is open. */
export interface Editing extends Place {
  /** It was opened by typing, which takes the place of the value. */
  isReplacing: boolean
}

/** Those on screen, the last one used first. */
let grids: Grid[] = []

/** The table that a list's bar acts on. */
export function gridOf(resource: string): Grid | undefined {
  return grids.find(({ layout }) => layout.isList && layout.resource.name === resource)
}

export function hasOpenEditor(): boolean {
  return grids.some(({ editing }) => editing)
}

/** Whether a cell's editor is open or an edit is staged. Rows must not move by themselves then. */
export function useIsEditingCells(resource: string): boolean {
  return useGridState(
    () => gridOf(resource)?.editing !== undefined || stagingOf(resource).edits.size > 0,
  )
}

export function useHasStagedEdits(resource: string): boolean {
  return useGridState(() => stagingOf(resource).edits.size > 0)
}

export function useHasNewRows(resource: string): boolean {
  return useGridState(() => [...stagingOf(resource).edits.values()].some(({ start }) => start))
}

/** One table's selection and open editor, for as long as it is on screen. */
export class Grid {
  table: HTMLTableElement | null = null
  range: Range | undefined
  editing: Editing | undefined
  /** The column in which a run of Tabs began. */
  private tabbedFrom: number | undefined
  private finishEditor: ((then: () => void) => void) | undefined

  constructor(public layout: Layout) {}

  readonly attach = (table: HTMLTableElement | null): void => {
    this.table = table
    grids = [...grids.filter((other) => other !== this), ...(table ? [this] : [])]
    announce()
  }

  get sheet(): Sheet {
    return { ...this.layout, edits: stagingOf(this.layout.resource.name).edits, typist: TYPIST }
  }

  get last(): Position {
    return { row: this.layout.rows.length - 1, column: this.layout.columns.length - 1 }
  }

  /** Cells take the clicks and keys. Until then, the user is only browsing. */
  get isActive(): boolean {
    const { isList, resource } = this.layout
    return this.range !== undefined || (isList && stagingOf(resource.name).edits.size > 0)
  }

  /** The selection stays on its records. It shrinks to one cell if it would take in others than before. */
  show(layout: Layout): void {
    const [before, { range, editing }] = [this.layout, this]
    this.layout = layout
    const find = (place: Place | undefined): Position => ({
      row: layout.rows.findIndex(({ id }) => id === place?.row.id),
      column: layout.columns.findIndex(({ name }) => name === place?.column.name),
    })
    if (editing && !placeAt(layout, find(editing))) this.editing = undefined
    if (range) {
      const [active, end] = [find(placeAt(before, range.active)), find(placeAt(before, range.end))]
      const rows = (from: Layout, { active: a, end: b }: Range): string =>
        JSON.stringify([
          from.rows.slice(Math.min(a.row, b.row), Math.max(a.row, b.row) + 1).map(({ id }) => id),
          b.column - a.column,
        ])
      const isSame =
        placeAt(layout, active) &&
        placeAt(layout, end) &&
        rows(before, range) === rows(layout, { active, end })
      const kept = placeAt(layout, active) ? active : clamped(range.active, this.last)
      this.range = isSame ? { active, end } : rangeAt(kept)
    }
    announce()
    // The focused cell may have gone with its row, and the one in its place is yet to be drawn.
    if (range) queueMicrotask(() => document.activeElement === document.body && this.focus())
  }

  select(range: Range, shown: Position | null = range.end): void {
    const { last } = this
    this.tabbedFrom = undefined
    for (const other of grids) if (!other.editing) other.range = undefined
    grids = [this, ...grids.filter((other) => other !== this)]
    this.range = { active: clamped(range.active, last), end: clamped(range.end, last) }
    // Drawn at once, so that the next key finds the focus where it belongs.
    flushSync(() => (say(), announce()))
    this.focus()
    if (shown) reveal(cellAt(this.table, clamped(shown, last)))
  }

  /** To the next cell in reading order, or the one before. */
  tab(step: 1 | -1): void {
    const { range, tabbedFrom } = this
    if (!range) return
    const to = following(range.active, step, this.last) ?? range.active
    this.select(rangeAt(to))
    if (to.row === range.active.row) this.tabbedFrom = tabbedFrom ?? range.active.column
  }

  /** Down a row, and back to where the Tabs began, so that records can be typed one after another. */
  nextRow(): void {
    const { row = 0, column = 0 } = this.range?.active ?? {}
    this.select(rangeAt({ row: row + 1, column: this.tabbedFrom ?? column }))
  }

  focus(): void {
    if (this.range) cellAt(this.table, this.range.active)?.focus({ preventScroll: true })
  }

  /** Back to browsing, with the focus on the same row. */
  deselect(): void {
    const row = this.range && cellAt(this.table, this.range.active)?.parentElement
    row?.querySelector<HTMLElement>('[data-opens-row]')?.focus({ preventScroll: true })
    this.range = undefined
    say()
    announce()
  }

  setEditing(editing: Editing | undefined): void {
    this.editing = editing
    flushSync(announce)
  }

  /** The open editor says how it is finished. */
  onFinish(finish: ((then: () => void) => void) | undefined): void {
    this.finishEditor = finish
  }

  /** Runs `then` once what is being typed has been staged. If that cannot be, the editor says why. */
  afterEditing(then: () => void): void {
    if (this.finishEditor) this.finishEditor(then)
    else then()
  }
}
