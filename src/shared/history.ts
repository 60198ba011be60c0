import type { Count, Key, Value } from './record'
import type { RecordedCall } from './service'
import type { WriteReport } from './write-report'

/** The history, as a window and the command line read it. */

export interface RecordedValue {
  value: Value
  /** `value` is only the start. */
  clipped?: true
  /** Of the record that it refers to. */
  title?: string
  /** There was a value, and it is not on record. */
  withheld?: 'secret' | 'large' | 'erased'
}

export interface RecordChange {
  resource: string
  key: Key
  title: string
  /** A mention says only that the entry concerns the record. */
  operation: 'create' | 'update' | 'delete' | 'mention'
  exists: boolean
  fields: { name: string; before?: RecordedValue; after?: RecordedValue }[]
}

export interface Authored {
  id: string
  /** ISO 8601. */
  at: string
  login: string
  identity: string | null
}

export interface Entry extends Authored {
  /** create, update, delete, edit, undo, unlock, a removal from the history, or the name of an action. */
  action: string
  label: string | null
  reason: string | null
  input: { name: string; value: Value }[]
  undoes: string | null
  undoneBy: string | null
  mayUndo: boolean
  /** The first few of those that this user may see. */
  changes: RecordChange[]
  hasMore: boolean
  /** How many records it holds, of those that this user may see. */
  records: Count
  /** What it did that an undo does not take back. */
  notes: string[]
  /** Where it called a service. */
  calls?: RecordedCall[]
}

export interface EntryPage {
  entries: Entry[]
  next: string | null
}

export interface RecordComment extends Authored {
  body: string
  mayRemove: boolean
}

/** What a write answers with, for a notification to offer its undoing. */
export interface Recorded {
  entry?: string
  /** It changed something that is on record, and that this user may take back. */
  isUndoable?: boolean
  report?: WriteReport
}

export interface Undone extends Recorded {
  /** What has not been taken back. With any, the undo is no plain success. */
  notes: string[]
}

/** The actions of the entries that record a removal. The database's functions know them by these names. */
export const PRUNE_ACTION = 'prune-history'
export const ERASE_ACTION = 'erase-history'

const AGE_UNITS: Record<string, string> = { d: 'days', w: 'weeks', m: 'months', y: 'years' }

/** An age such as `90days` or `2y`, as an interval. `m` alone could mean minutes, so it is none. */
export function intervalOf(age: string): string | undefined {
  const [, count, unit = ''] =
    /^([1-9]\d{0,3}) ?(d|days?|w|weeks?|months?|y|years?)$/.exec(age) ?? []
  return count && `${count} ${AGE_UNITS[unit.charAt(0)]}`
}

export interface Prunable {
  /** ISO 8601. */
  before: string
  entries: number
  changes: number
}

export interface Pruned extends Prunable {
  comments: number
  /** The entry that records it. Null where there was nothing to remove. */
  entry: string | null
}

export interface Erasable {
  entries: number
  comments: number
}

export interface Erased extends Erasable {
  entry: string | null
}
