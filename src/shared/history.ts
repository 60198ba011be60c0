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
  withheld?: 'secret' | 'large'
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
  /** create, update, delete, edit, undo, unlock, or the name of an action. */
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
