import type { Clause, FormPredicate } from '@shared/condition'
import type { Change } from '@shared/contract/parts'
import type { Field } from '@shared/field'
import type { FieldType } from '@shared/field-types'
import type { ResolvedPath } from '@shared/path'
import type { Action, Relation, Resource, Sort } from '@shared/resource'
import type { Column, ForeignKey, Table } from '../../platform/database/catalog/catalog'
import type { Conventions, Hashing, KeyFormat } from './defaults/framework'
import type { Declared } from './declared'
import type { CallModel, CommitCall, OpenModel, OptionsSource } from './call-model'
import type { ActionOptions, EventOptions, RecordTest } from './format/action'
import type { FieldOptions, Format, SelectOptions } from './format/field'
import type { Test, User } from './format/parts'
import type { Effects, ResourceOptions } from './format/resource'
import type { ImportSettings } from './format/transfer'
import type { Grant } from './grant'

/** The descriptions that windows get, plus what main needs. `behaviour` is a workspace's part of that. */

export type Path = ResolvedPath<ResourceModel, FieldModel, RelationModel>

/** Fixed text and the paths between it. */
export type Template = (string | Path)[]

/** Where an attachment field's files are. */
export type Store =
  | { kind: 'column'; nameColumn?: string; typeColumn?: string }
  | { kind: 'backdesk' }
  | {
      kind: 'activeStorage'
      recordType: string
      blobs: Table
      attachments: Table
      variants: Table | undefined
    }

export interface FieldModel extends Field {
  column: Column
  /** Its values may be too large to fetch for a list. */
  large: boolean
  behaviour: Pick<FieldOptions, 'sql' | 'compute' | 'parse' | 'validate'> & {
    decorators?: Partial<Record<'list' | 'show', Template | Format>>
    sortBy?: FieldModel
    /** It is no field of its resource, and stands for a path into this one. */
    json?: JsonPath
    store?: Store
    /** Its value is a row of Action Text's table. */
    richText?: { table: Table; recordType: string; name: string }
    optionsFrom?: OptionsSource
    /** The workspace says that a new record can do without it, so the database decides. */
    isOptional?: boolean
    /** Every update raises it, for the application's optimistic locking. */
    isVersion?: boolean
    /** A new record that is given no value gets one of this format, or of the one that the column holds. */
    generated?: KeyFormat
    hash?: Hashing
    /** Its children keep it up, as a counter or by touching. */
    isKeptByChildren?: boolean
    /** Only events change it. */
    isState?: boolean
    /** For an attachment that was not declared, but found in the data: how sure its model is. */
    found?: 'exactly' | 'guessed'
  }
}

export interface JsonPath {
  field: FieldModel
  keys: string[]
}

export interface SearchTarget {
  path: Path
  /** Keys into a JSON field. */
  keys?: string[]
  language?: string
}

/** How a select offers the records of `resource`, each standing for its `columns`. */
export interface SelectModel extends Pick<SelectOptions, 'predicate' | 'minLength'> {
  resource: ResourceModel
  columns: string[]
  /** The way from the relation's target to this level. Empty for the target itself. */
  through: RelationModel[]
  search?: SearchTarget[]
  display?: Template
  sort?: Sort
  where?: Clause
}

export interface RelationModel<Target = ResourceModel> extends Relation {
  resource: Target
  /** A many-to-many's link table, with its columns that point at each side. */
  link?: { resource: Target; columns: string[]; targetColumns: string[] }
  /** Under a temporal key, this range and the target's overlap too. */
  period?: ForeignKey['period']
  behaviour: {
    /** No foreign key stands behind it. */
    declared?: boolean
    /** The upper levels, then the select itself. */
    selects?: SelectModel[]
    /** The relations that a `through` relation is made of. */
    steps?: RelationModel[]
    carry?: { name: string; from: FieldModel }[]
  }
}

/** What tells one record from another. Only a `key` is good enough to write by. */
export type Identity =
  | { kind: 'key'; fields: FieldModel[] }
  /** A table without a key: where the row is stored. */
  | { kind: 'position' }
  /** A view: a digest of the row, after one short column that narrows the search for it. */
  | { kind: 'content'; anchor: FieldModel | undefined }

export type Operation = 'create' | 'update' | 'delete'

export interface FormRule {
  when: Clause<FormPredicate> | Test
  then?: Effects
  else?: Effects
}

/** A nested relation that rules reach across, in either direction. apply/rule-links.ts finds them. */
export interface RuleLink {
  owner: ResourceModel
  relation: RelationModel
  /** The owner's rules can lock the relation, require a record in it, or act on its records' fields. */
  does: { lock: boolean; require: boolean; act: boolean }
  /** The fields of each side that are set by its own rules that read the other. */
  sets: { owner: string[]; row: string[] }
}

type HookedBehaviour = Pick<ResourceOptions, 'hooks'> & Declared<ResourceModel, FieldModel>

/** A whole resource or a permitted one. Code that takes this does the same with either. */
export interface ResourceModel extends Resource {
  table: Table
  fields: FieldModel[]
  relations: RelationModel<this>[]
  identity: Identity
  titleFields: FieldModel[]
  /** Used for a record whose title fields are empty. */
  spareTitleFields: FieldModel[]
  actions: ActionModel<this>[]
  behaviour: HookedBehaviour & {
    /** The changes that the workspace allows. The default is all. */
    operations?: Operation[]
    /** All that the user's role grants, whether or not they are possible on this connection. */
    actions: ActionModel[]
    settings?: SettingsModel
    /** Undefined where the workspace has switched it off. */
    import?: ImportModel
    user: User
    /** Set where roles bind the user. The resource then has only the fields and relations that they may read. */
    guard?: Guard
    search: SearchTarget[] | Exclude<ResourceOptions['search'], unknown[] | undefined>
    where?: Clause
    /** It leaves out the rows of the tables that inherit from its own. */
    isOnly?: boolean
    /** Its base condition is broken, and showing every record instead would be wrong. */
    disabledReason?: string
    title?: Template | Exclude<ResourceOptions['title'], string>
    slug?: FieldModel
    conventions?: Conventions
    /** With no title of its own, it goes by this parent's. `isOnly`: the parent has no other such record. */
    titleParent?: { relation: RelationModel; isOnly: boolean }
    scopes?: Map<string, Clause>
    searchFilters?: Map<string, Clause>
    rules?: FormRule[]
    /** The parents and nested records that its rules read, and which of their fields. */
    reads?: Map<RelationModel, FieldModel[]>
    /** The links in which it is the row, and those in which it is the owner. */
    owners?: RuleLink[]
    owned?: RuleLink[]
    afterCommit?: CommitCall[]
  }
}

declare const ACCESS: unique symbol

/** A resource with nothing taken away, for the workspace's own conditions, rules and hooks. No answer may be read through it. */
export interface WholeResource extends ResourceModel {
  readonly [ACCESS]: 'whole'
}

/** A resource with only the fields, relations and records that the user's roles allow. Requests name these. */
export interface PermittedResource extends ResourceModel {
  readonly [ACCESS]: 'permitted'
}

/** What a user's roles allow on one resource. */
export interface Guard {
  /** The same resource with nothing taken away. Conditions, rules and hooks work on this one. */
  wholeResource: WholeResource
  grants: Grant[]
  /** The fields and relations that some readable records show and others do not. */
  masked: Set<string>
  /** Values that the policy pins down for a new record. */
  presets: Change[]
  /** What the user sees of each table that is not theirs in full. */
  narrowed: ResourceModel[]
}

export interface ActionStatement {
  text: string
  /** What `$1`, `$2`… stand for. */
  references: string[]
}

export interface ActionModel<Form extends Resource = ResourceModel> extends Action {
  input?: Form
  behaviour: Pick<ActionOptions, 'run' | 'runAll' | 'message'> &
    Pick<EventOptions, 'before' | 'after'> & {
      permission: string
      priority: number
      when?: Clause | RecordTest
      /** With `softDelete`, which records it is for. The default is those that are not deleted. */
      among?: 'deleted' | 'all'
      /** A value may still be a reference to `$input` or `$now`. */
      set: Change[]
      sql: ActionStatement[]
      http?: CallModel
      open?: OpenModel
    }
}

export interface DeclaredSetting {
  field: FieldModel
  group: string
  env?: string
  /** The workspace gives it a type, outright or by its default or options. */
  isTyped: boolean
}

export interface SettingsModel {
  key: FieldModel
  value: FieldModel
  format: 'text' | 'json' | 'yaml'
  booleans?: [string, string]
  /** Where the table itself says more of each setting, and what the names in its type column mean. */
  columns: { type?: string; default?: string; description?: string }
  types: Map<string, FieldType>
  declared: DeclaredSetting[]
  /** The names that other pages on this table declare. */
  elsewhere: string[]
}

export interface ImportModel extends Omit<ImportSettings, 'sql'> {
  statements: ActionStatement[]
}

export function storedFields({ fields }: ResourceModel): FieldModel[] {
  return fields.filter((field) => !field.computed)
}

export function ownPath(owner: ResourceModel, field: FieldModel): Path {
  return { through: [], owner, end: { kind: 'field', field } }
}
