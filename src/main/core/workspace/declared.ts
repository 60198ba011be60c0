import type { Clause, FormPredicate, RuleOf } from '@shared/condition'
import type { Change } from '@shared/contract/parts'
import type { ForeignKey } from '../../platform/database/catalog/catalog'

/** What an application's model does to its records, as a workspace declares it. model.ts fills in the types of resources and fields. */

export interface Deletion<Field> {
  /** A record is deleted where this is set, or for a boolean, true. */
  field: Field
  /** By `softDelete`. Otherwise the column was only recognised, and deleted records are marked and nothing more. */
  isDeclared: boolean
  /** The scopes that look among deleted records too. */
  scopes: Set<string>
}

/** A belongs-to whose parent changes along with its children. A polymorphic one is one of these for each type. */
export interface ParentLink<Resource, Field> {
  /** The resource that declares it. If that is not its table's own, only its records count. */
  child: Resource
  isPartial: boolean
  parent: Resource
  columns: string[]
  targetColumns: string[]
  variant?: { column: string; value: string }
  counter?: Field
  /** The parent's timestamps that a change sets. */
  touched: Field[]
}

export interface Dependent<Resource> {
  how: 'destroy' | 'nullify' | 'restrict'
  child: Resource
  foreignKey: ForeignKey
}

export interface Uniqueness<Field> {
  field: Field
  scope: Field[]
  isCaseSensitive: boolean
}

export type HookName = `${'before' | 'after'}${'Create' | 'Update' | 'Delete'}`

/** One rule of a hook's condition. `isPrevious`: it is about the record as it was. */
export type HookTest =
  | { kind: 'sql'; clause: Clause; columns: string[]; isPrevious: boolean }
  | { kind: 'form'; rule: RuleOf<FormPredicate>; isPrevious: boolean }

export type HookCondition = HookTest | { kind: 'and' | 'or'; parts: HookCondition[] }

export interface HookStep {
  when?: HookCondition
  /** The columns that `when` is about, beside which a refusal is shown. */
  columns: string[]
  refuse?: string
  /** A value may still be a reference. */
  set: Change[]
  sql: { text: string; references: string[] }[]
  /** It can see what was done to an earlier record, so records take it one by one. */
  isOrdered: boolean
}

export interface Declared<Resource, Field> {
  deletion?: Deletion<Field>
  parentLinks?: ParentLink<Resource, Field>[]
  dependents?: Dependent<Resource>[]
  unique?: Uniqueness<Field>[]
  hookSteps?: Partial<Record<HookName, HookStep[]>>
  /** For each operation, an option that it needs and that could not be applied. Going on without it would leave wrong data. */
  lacking?: Partial<Record<'create' | 'update' | 'delete', string>>
}
