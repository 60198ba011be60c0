import type { ActionKind } from './action-kinds'
import type { CsvOptions } from './export'
import type { Field } from './field'
import { isLegible } from './field-types'
import type { ListLayout } from './list-layouts'
import type { Block, MenuItem, Presented, Scope } from './presentation'

/** How main describes a resource to the window and the command line. */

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
  /** The fields that choosing a record fills in. */
  carries?: string[]
  /** Its records are edited on their owner's form. */
  nested?: { fields: string[]; position?: string }
  /** Where rules join a nested form to its owner: the fields of each that the other's rules read. */
  ruled?: { ownerFields: string[]; rowFields?: string[] }
  /** A has-many whose records are picked on their owner's form. With `needsParent`, they can only be moved. */
  multiselect?: { needsParent: boolean }
  /** It is made of other relations, so nothing can be added to it. */
  isThrough?: boolean
  /** Its links open a dialog rather than a page. */
  dialog?: boolean
}

export interface SortTerm {
  path: string
  descending: boolean
}

export interface Sort extends SortTerm {
  /** What decides among records that are equal so far. */
  thenBy?: SortTerm[]
}

export function termsOf(sort: Sort | null | undefined): SortTerm[] {
  return sort ? [{ path: sort.path, descending: sort.descending }, ...(sort.thenBy ?? [])] : []
}

export function sortOf([first, ...thenBy]: SortTerm[]): Sort | undefined {
  return first && (thenBy.length > 0 ? { ...first, thenBy } : first)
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
  /** For pages with no layout: what comes first, what is nearly always empty, and what is bookkeeping. */
  arrangement?: { leading: string[]; rare: string[]; bookkeeping: string[] }
  /** The fields and relations that a record's title is made of. */
  titleColumns?: string[]
  defaultSort: Sort | null
  /** The labels of what a search looks in. */
  searched: string[]
  can: { create: boolean; update: boolean; delete: boolean }
  /** Why nothing can be changed, if so. */
  readOnlyReason: string | null
  estimatedCount: number | null
  /** Row security applies to the login, so an empty list may not mean an empty table. */
  isRowSecured?: boolean
  /** The integer field that keeps its records in order, where the user may drag them. */
  position?: string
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
  /** Deleting keeps a record, with a mark, and it can be restored. */
  softDeletes?: boolean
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

/** Ends a path that means the related record's title, as in `album._title`. */
export const TITLE = '_title'

export function titlePath(relation: Relation): string {
  return `${relation.name}.${TITLE}`
}

export function isToOne(relation: Relation): boolean {
  return relation.kind === 'belongsTo' || relation.kind === 'hasOne'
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

/** Forms leave these alone: a key that the database hands out, such as a serial, and automatic timestamps. */
export function isFilledIn({ key }: Resource, field: Field): boolean {
  return (
    Boolean(field.automatic) ||
    (key.join() === field.name && field.default?.kind === 'expression' && !field.default.isGuess)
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
    isLegible(field)
  )
}

export type ActionPlace = 'record' | 'batch' | 'collection'

export interface Action {
  name: string
  label: string
  hint?: string
  kind: ActionKind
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
