/** PostgreSQL's own text for a value, or null. */
export type Value = string | null

/** One text for each key column. */
export type Key = string[]

/** What stands in for a password or token. The real value never leaves the database. */
export const MASK = '••••••••'

/** Cells and links are lists, not objects, because a column may be called `__proto__`. */
export interface Cell {
  name: string
  value: Value
  /** The value is too large to fetch here, and `value` is only its start. */
  clipped?: true
  /** The whole size of a binary value. */
  bytes?: number
  /** An attachment field's files. A list has only the first. */
  files?: FileInfo[]
  /** For a path across relations: the key of the record that holds the value. */
  holder?: Key
  /** What a decorator shows in place of the value. */
  text?: string
}

export interface RecordName {
  key: Key
  title: string
}

export interface Row extends RecordName {
  cells: Cell[]
  /** The records behind to-one relations. A relation with no record is left out. */
  links: (RecordName & { name: string })[]
  /** For each to-many relation that was asked for, how many records it has, and the first few. */
  many?: { name: string; count: number; first: RecordName[] }[]
  /** Set where the user's role allows less on some records than on the resource. */
  denied?: { update: boolean; delete: boolean; hidden: string[]; readonly: string[] }
  /** After a save: the record no longer meets its resource's base condition. */
  left?: true
  /** It is kept, with a mark that says that it is deleted. */
  isDeleted?: true
  /** The resource's actions and events that are possible on it now. */
  actions?: string[]
}

export interface Page {
  rows: Row[]
  next: string | null
  previous: string | null
}

export interface Count {
  count: number
  /** `at-least` is for a filter that the planner cannot estimate. */
  accuracy: 'exact' | 'estimate' | 'at-least'
}

/** A record offered by a select. */
export interface Option extends RecordName {
  /** Tells records of the same title apart. */
  detail: string
  /** The values that refer to it, for the relation's `targetColumns`. */
  values: Value[]
  /** Values that choosing it copies into the form. */
  carried?: { name: string; value: Value }[]
  /** For a has-many's multi-select: the parent that it has now. One that the user cannot read has no title. */
  holder?: { values: { name: string; value: Value }[]; title?: string }
}

export interface DeleteEffect {
  resource: string
  /** `resets` gives a reference its default, and `orphans` leaves it pointing at nothing. `unknown` cannot be counted. */
  effect: 'deletes' | 'unlinks' | 'resets' | 'orphans' | 'blocks' | 'unknown'
  count: number
  /** There are more than `count`. */
  more: boolean
  /** Some that block refer to what would be deleted along with the record, and not to the record itself. */
  isIndirect?: true
  /** Such as "3 order lines". */
  description: string
}

export function sameKey(a: Key, b: Key): boolean {
  return a.length === b.length && a.every((part, index) => part === b[index])
}

export interface FileInfo {
  id: string
  name: string
  bytes: number
  /** As it was stored. What is served goes by the content. */
  type: string
}
