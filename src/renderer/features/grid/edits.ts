import type { Change, Inputs } from '@shared/contract'
import type { Key, Row } from '@shared/record'
import type { FieldProblem } from '@shared/refusal'
import { named } from '@shared/resource'

/** What has been changed in a grid and not yet saved. It is plain data, and knows no page or order. */

export interface StagedCell {
  /** The column's name: a field, or a belongs-to. */
  name: string
  changes: Change[]
  /** What to show for the value, and for the one that it replaces: a record's title, or a decorated text. */
  title?: string
  titleBefore?: string
  /** Text that is no value, so that `changes` only say what is stored. With no `problem`, it is a name that is being looked up. */
  unread?: string
  problem?: string
  /** The fields that wait for what the related record carries. */
  awaits?: string[]
  /** How a text was read, where it could have meant something else. */
  note?: string
}

export interface StagedRecord {
  id: string
  /** A new record has none. */
  key?: Key
  title: string
  /** What a new record starts with, such as the parent whose list this is. */
  start?: Start
  cells: StagedCell[]
  /** What the last save was refused for. */
  problems: FieldProblem[]
}

export type Start = Pick<Row, 'cells' | 'links'>
export type Edits = ReadonlyMap<string, StagedRecord>

export interface GridRow {
  /** The same for a record on any page. */
  id: string
  row: Row
  isNew: boolean
}

/** Without `cell`, the column goes back to what is stored. */
export interface Entry {
  record: Pick<StagedRecord, 'id' | 'key' | 'title'>
  name: string
  cell?: StagedCell
}

export const NO_EDITS: Edits = new Map()

export function recordOf({ id, row, isNew }: GridRow): Entry['record'] {
  return { id, key: isNew ? undefined : row.key, title: row.title }
}

export function isAbout({ name, changes }: StagedCell, { field }: FieldProblem): boolean {
  return field === name || named(changes, field) !== undefined
}

function changesNothing({ changes, unread }: StagedCell): boolean {
  return unread === undefined && changes.every(({ value, was, isText }) => !isText && value === was)
}

/** The user has seen no later value than the first, which the staged one has covered since. */
function startingAs(earlier: StagedCell, cell: StagedCell): StagedCell {
  const changes = cell.changes.map((change) => {
    const first = named(earlier.changes, change.name)
    return first ? { ...change, was: first.was } : change
  })
  return { ...cell, changes, titleBefore: earlier.titleBefore }
}

/** Gives `edits` itself if nothing changes. */
export function withEntries(edits: Edits, entries: Entry[]): Edits {
  const next = new Map(edits)
  let isChanged = false
  for (const { record: target, name, cell: given } of entries) {
    const record = next.get(target.id) ?? { ...target, cells: [], problems: [] }
    const earlier = named(record.cells, name)
    const cell = given && !changesNothing(given) ? given : undefined
    const touched = cell ?? earlier
    if (!touched) continue
    isChanged = true
    const others = record.cells.filter((other) => other !== earlier)
    const cells = cell ? [...others, earlier ? startingAs(earlier, cell) : cell] : others
    // A problem that is about no other staged cell may well have been mended by this one.
    const problems = record.problems.filter(
      (problem) =>
        !isAbout(touched, problem) &&
        (others.some((other) => isAbout(other, problem)) || (!record.key && problem.field !== '')),
    )
    if (cells.length === 0 && record.key) next.delete(record.id)
    else next.set(record.id, { ...record, cells, problems })
  }
  return isChanged ? next : edits
}

export function withNewRecords(edits: Edits, count: number, start: Start): Edits {
  const next = new Map(edits)
  for (let made = 0; made < count; made++) {
    const id = crypto.randomUUID()
    next.set(id, { id, title: '', start, cells: [], problems: [] })
  }
  return next
}

export function withoutRecord(edits: Edits, id: string): Edits {
  return new Map([...edits].filter(([other]) => other !== id))
}

export function newRowsOf(edits: Edits): GridRow[] {
  return [...edits.values()].flatMap(({ id, start }) =>
    start ? { id, isNew: true, row: { key: [], title: '', ...start } } : [],
  )
}

/** A new record that was left blank is not saved. */
export function recordsToSave(edits: Edits): StagedRecord[] {
  return [...edits.values()].filter(({ cells }) => cells.length > 0)
}

export function cellCount(edits: Edits): number {
  return recordsToSave(edits).reduce((count, { cells }) => count + cells.length, 0)
}

/** Two columns may set one field. If they disagree, both are sent, and the save says so. */
export function requestOf({
  key,
  start,
  cells,
}: StagedRecord): Inputs['grid.save']['records'][number] {
  const given = cells.flatMap(({ changes }) => changes)
  const changes = given.filter(
    (change) =>
      given.find(({ name, value }) => name === change.name && value === change.value) === change,
  )
  const preset = start?.cells.filter(({ name }) => !named(given, name)) ?? []
  return { key, changes: [...preset.map(({ name, value }) => ({ name, value })), ...changes] }
}
