import { z } from 'zod'
import type { Action, StateMachine } from './action'
import type { CsvOptions } from './export'
import type { FileRules } from './files'
import type { Block, MenuItem, Presented, Scope } from './presentation'

/** How main describes a resource to the window and the command line. */

export const fieldTypeSchema = z.enum([
  'string',
  'text',
  'integer',
  'decimal',
  'money',
  'boolean',
  'date',
  'time',
  'timestamp',
  'enum',
  'uuid',
  'json',
  'array',
  'email',
  'url',
  'password',
  'binary',
  'other',
])
export type FieldType = z.infer<typeof fieldTypeSchema>

export type FieldDefault =
  /** A preset comes from the workspace, so Backdesk has to send it. */
  | { kind: 'value'; value: string; isPreset?: boolean }
  /** Worked out by the database when the record is created. */
  | { kind: 'expression'; expression: string }

/** What it takes to read a typed value. */
export interface ValueShape {
  type: FieldType
  /** The type as PostgreSQL prints it, such as `numeric(10,2)`. */
  databaseType: string
  /** Set for PostgreSQL's money type, which is written as the server's locale says. */
  decimalMark?: string
  /** A timestamp that carries its zone. */
  zoned: boolean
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
  /** An action's input whose default is this field of the record. */
  startsFrom?: string
}

export type RelationKind = 'belongsTo' | 'hasOne' | 'hasMany' | 'manyToMany'

export interface Relation extends Presented {
  name: string
  label: string
  kind: RelationKind
  /** The related resource's name. */
  target: string
  /** This resource's columns that the relation joins on. */
  columns: string[]
  /** The target's columns, in the same order. A many-to-many reaches them through its link table. */
  targetColumns: string[]
  /** What the login may do to the links of a many-to-many. */
  can: { link: boolean; unlink: boolean }
  /** Columns of a composite key that belong to the rest of the record too, such as its tenant. */
  sharedColumns?: { name: string; target: string }[]
  /** A polymorphic relation is one of these for each type: it holds where the child's `column` is `value`. */
  variant?: { of: string; label: string; column: string; value: string }
  hint?: string
  select?: {
    minLength: number
    /** The form's fields that the options depend on. */
    uses: string[]
    /** The selects above this one, outermost first. */
    levels: { label: string; minLength: number }[]
  }
  /** Its records are edited on their owner's form. */
  nested?: { fields: string[]; position?: string }
  /** Its links open a dialog rather than a page. */
  dialog?: boolean
}

export interface Sort {
  path: string
  descending: boolean
}

export interface Resource {
  /** The table's name, after `schema.` outside `public`. */
  name: string
  schema: string
  label: string
  singular: string
  hint: string | null
  kind: 'table' | 'view'
  /** It exists only to join two other resources. */
  isLinkTable: boolean
  /** The columns that identify a record. Empty where there are none. */
  key: string[]
  fields: Field[]
  relations: Relation[]
  /** The fields and to-one relations that a list shows until the user chooses others. */
  listColumns: string[]
  defaultSort: Sort | null
  /** The labels of what a search looks in. */
  searched: string[]
  can: { create: boolean; update: boolean; delete: boolean }
  /** Why nothing can be changed, if so. */
  readOnlyReason: string | null
  estimatedCount: number | null
  hidden?: boolean
  /** The belongs-to that it is nested under, and the parent's relation that leads back. */
  parent?: { relation: string; inverse: string }
  /** Shown while one of its records, or anything nested under one, is open. */
  menu?: MenuItem[]
  scopes?: Scope[]
  /** The only paths that its list offers to filter by. */
  filters?: string[]
  /** What can be typed into the search, such as `vip:` or `city:…`. */
  searchFilters?: string[]
  listLayout?: ListLayout
  pageSize?: number
  layouts?: { show?: Block[]; new?: Block[]; edit?: Block[] }
  hasRules?: boolean
  /** What this user can run, in order. */
  actions: Action[]
  states?: StateMachine
  /** Set where this user may. */
  importing?: { hint?: string; mayRestore?: boolean }
  exporting?: { columns?: string[]; csv?: CsvOptions }
  /** It has one record, and no list. */
  singleton?: boolean
  /** It is a page of settings. `isCustom`: users can add their own. */
  settings?: { isCustom: boolean }
}

export type ListLayout = 'table' | 'cards' | 'blog' | 'board'

/** Ends a path that means the related record's title, as in `album._title`. */
export const TITLE = '_title'

export function titlePath(relation: Relation): string {
  return `${relation.name}.${TITLE}`
}

export function isToOne(relation: Relation): boolean {
  return relation.kind === 'belongsTo' || relation.kind === 'hasOne'
}

/** Types whose empty text is a value, distinct from NULL. */
export function isTextual(field: Field): boolean {
  return ['string', 'text', 'email', 'url'].includes(field.type)
}

export function isNumeric(field: Pick<Field, 'type'>): boolean {
  return ['integer', 'decimal', 'money'].includes(field.type)
}

export function named<T extends { name: string }>(
  items: readonly T[],
  name: string,
): T | undefined {
  return items.find((item) => item.name === name)
}

/** Whether a form for an existing record would have anything on it to change. */
export function isEditable({ can, key, relations }: Resource): boolean {
  return (
    can.update ||
    (key.length > 0 && relations.some(({ can, nested }) => can.link || can.unlink || nested))
  )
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

/** Forms leave these alone: a key that the database hands out, such as a serial, and automatic timestamps. */
export function isFilledIn({ key }: Resource, field: Field): boolean {
  return (
    Boolean(field.automatic) || (key.join() === field.name && field.default?.kind === 'expression')
  )
}

/** The page that lists the people who have signed in. */
export const USERS_RESOURCE = 'backdesk.users'

/** Whether one value can be given to many records at once. */
export function isBatchEditable({ key }: Resource, field: Field): boolean {
  return (
    field.updatable &&
    !field.hidden &&
    !field.automatic &&
    !field.files &&
    !key.includes(field.name) &&
    field.type !== 'password' &&
    field.type !== 'binary'
  )
}
