import { type Predicate, PRESENCE } from './condition'
import { type FieldType, typeOf } from './field-types'
import type { FileRules } from './files'
import type { Presented } from './presentation'
import type { StoredShape } from './typed/reader'

/** How main describes a field to the window and the command line. */

export type FieldDefault =
  /** A preset comes from the workspace, so Backdesk has to send it. */
  | { kind: 'value'; value: string; isPreset?: boolean }
  /** Worked out when the record is created. Where that is a guess, forms still offer the field. */
  | { kind: 'expression'; expression: string; isGuess?: boolean }

/** What it takes to read a typed value. */
export interface ValueShape extends StoredShape {
  type: FieldType
  /** An array's items, or a range's bounds. */
  item?: ValueShape
}

export interface Field extends Presented, ValueShape {
  /** The column's name. */
  name: string
  label: string
  hint: string | null
  nullable: boolean
  /** A new record cannot do without a value. */
  required: boolean
  default: FieldDefault | null
  /** The labels of an enum, or of an array's enum items. */
  choices: string[] | null
  /** What to call each of `choices`, where a workspace says. */
  choiceLabels?: string[]
  maxLength: number | null
  sortable: boolean
  /** Whether the login may give it a value on a new record, and on an existing one. */
  creatable: boolean
  updatable: boolean
  /** It is no column. One that a function computes cannot be filtered by. */
  computed?: 'sql' | 'function' | 'files'
  /** It holds attachments. Unless it is a bytea column, its value is how many. */
  files?: FileRules
  /** Backdesk keeps it up, as it does Rails' timestamps. */
  automatic?: boolean
  /** A form edits its decorated text, which main turns back into a value. */
  editsText?: boolean
  hashed?: boolean
  /** What becomes of a password that is typed, where the user needs to know. */
  storageNote?: string
  /** It stands for a path, and its value is on a record of this resource. */
  holder?: string
  /** Its value is hex that nobody can read, so its cells have a `text`. */
  isSpatial?: boolean
  /** A service gives its options. This is how to ask for them. */
  optionsFrom?: { resource: string; action?: string; field: string; isSearched: boolean }
  /** An action's input whose default is this field of the record. */
  startsFrom?: string
}

export function choiceLabel({ choices, choiceLabels }: Field, value: string): string {
  return choiceLabels?.[choices?.indexOf(value) ?? -1] ?? value
}

const CHOICE_COLORS = [
  'yellow',
  'blue',
  'violet',
  'teal',
  'pink',
  'orange',
  'cyan',
  'lime',
  'grape',
]

/** The colour that the workspace gives a choice, or else the one that its place does. */
export function choiceColor({ choices, looks }: Field, value: string): string | undefined {
  const given = new Map(Object.entries(looks?.list.colors ?? {})).get(value)
  return given ?? CHOICE_COLORS[(choices?.indexOf(value) ?? -1) % CHOICE_COLORS.length]
}

/** The predicates that suit a field, the most likely first. */
export function predicatesFor(field: Field): Predicate[] {
  return field.files ? PRESENCE : typeOf(field).predicates(field)
}
