import type { RecordChange, Recorded } from './history'
import type { DeleteEffect, RecordName } from './record'
import type { Resource } from './resource'

/** Actions and state machines, as a window and the command line know them. */

export type ActionPlace = 'record' | 'batch' | 'collection'

export interface Action {
  name: string
  label: string
  hint?: string
  /** `edit` and `delete` are the built-in batches. */
  kind: 'declared' | 'event' | 'edit' | 'delete'
  on: ActionPlace[]
  /** It asks first: this question, or the usual one. */
  confirm?: string | true
  isDangerous?: boolean
  needsReason?: boolean
  /** A batch carries on past a record that fails. */
  isPartial?: boolean
  /** Its form, as a resource that has only fields and selects. */
  input?: Resource
  /** An event's states. */
  from?: string[]
  to?: string
}

export interface StateMachine {
  field: string
  initial: string
  states: string[]
  /** Every event, whoever may fire it. */
  events: { name: string; label: string; from: string[]; to: string }[]
}

export interface Skips {
  count: number
  /** The first few. */
  records: (RecordName & { why: string })[]
}

/** What can be said beforehand about undoing a write. */
export interface Caveats {
  isUndoable: boolean
  notes: string[]
  /** The same, as an agreement names them. */
  losses?: string[]
}

export interface DeletePreview {
  effects: DeleteEffect[]
  caveats: Caveats
  /** Why the database would refuse it, where that is not a record in the way. */
  refusal?: string
  /** What a trigger or a rule will do in its place. */
  instead?: string[]
}

export interface ActionPreview extends DeletePreview {
  /** How many records it would touch. */
  count: number
  skipped: Skips
}

export interface ActionResult extends Recorded {
  count: number
  skipped: Skips
  message?: string
}

export interface Progress {
  done: number
  /** 0 where it is not known. */
  total: number
  isPercent?: boolean
}

/** Where a form shows a problem with the reason. No field can have this name. */
export const REASON_FIELD = '\0reason'

export interface ActionSample {
  records: RecordChange[]
  /** What the rehearsal showed that an undo would not take back. */
  caveats: Caveats
}
