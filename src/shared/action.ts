import type { Delivery, ExportFormat } from './export'
import type { RecordChange, Recorded } from './history'
import type { Filters } from './preferences'
import type { DeleteEffect, Key, RecordName } from './record'

/** What previewing and running an action give. */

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

export interface ActionOffer {
  /** The actions that at least one of the records allows. */
  actions: string[]
  /** The named records that the list no longer has. */
  gone: Key[]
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
  open?: Opening
  /** What a service answered with. */
  file?: Delivery
  /** What went wrong after it was done. */
  warnings?: string[]
  /** It was done in part, and what was done stays. */
  isCutShort?: boolean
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

/** Where an action leads once it is done. */
export type Opening =
  | { kind: 'url'; url: string }
  | { kind: 'record'; resource: string; key: Key }
  | { kind: 'list'; resource: string; scope?: string; filters: Filters }
  | { kind: 'download'; resource: string; scope?: string; filters: Filters; format: ExportFormat }
