import type { Change, Edits } from '@shared/contract'
import type { Key, Value } from '@shared/record'
import type { FieldModel, Operation } from '../../workspace/model'
import type { Upload } from '../files'
import type { Owner } from '../surroundings'

/** `checked` is a value that has passed `valueProblem` for this field. An import does that while the server is busy. */
export type CheckedChange = Change & { checked?: Value }

/** What is to happen to one record. A change set is a list of these, and a form's save is a change set of one. */
export interface RecordChange extends Pick<Edits, 'links'> {
  operation: Operation
  changes: CheckedChange[]
  /** A new record has none. */
  key?: Key
  /** Values that do not come from the user, as `changes` do: a nested record's parent, or what an action sets. */
  given?: Change[]
  files?: FileEdit[]
  nested?: NestedChanges[]
  /** The relations and files that an undo changes by other writes. */
  relinked?: string[]
  /** The save that a nested record is part of. */
  owner?: Owner
  /** It is written for the sake of its nested records, by a caller that sees to those too. */
  isFollowing?: boolean
}

export interface NestedChanges {
  relation: string
  records: { key?: Key; changes: Change[]; files?: FileEdit[]; remove?: boolean }[]
}

/** Where Active Storage keeps a file's bytes. */
export interface BlobPlace {
  key: string
  service: string | null
}

/** One field's part in a save, with each new file that Active Storage keeps already in its service. */
export interface FileEdit {
  field: FieldModel
  add: (Upload & { blob?: BlobPlace })[]
  remove: string[]
  /** Their names, once they have been looked up. */
  removed?: string[]
}
