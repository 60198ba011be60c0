import type { Condition } from '@shared/condition'
import { named } from '@shared/resource'
import type { DeclarationKind } from '@shared/translation'
import type { FieldModel, RelationModel, ResourceModel } from '../../../core/workspace/model'
import { type Declaration, type Draft, leave, type Source } from '../draft'
import type { Program } from '../ruby/program'
import { type Call, describe, namesOf, type Options } from '../ruby/tree'
import { columnOf } from '../tables'
import type { Inflections } from './inflections'
import type { Locales } from './locales'
import type { Macro } from './macros'
import type { Model, Models } from './models'
import type { Settings } from './settings'

export interface Application {
  draft: Draft
  program: Program
  settings: Settings
  inflections: Inflections
  locales: Locales
  models: Models
  subjects: Map<Model, Subject>
}

export type Literal = string | number | boolean

/** What an association is called in the workspace, and what it leads to. */
export interface Association {
  name: string
  target?: Model
  /** Undefined for one that is made of others. */
  relation?: RelationModel
  isToOne: boolean
}

/** A model together with the resource that it becomes. */
export interface Subject {
  application: Application
  model: Model
  /** Its table's own resource, which has the fields and relations. */
  resource: ResourceModel
  /** Its name in the workspace. A subclass has one of its own. */
  name: string
  associations: Map<string, Association>
  /** For each column, its names and what is stored for them. */
  enums: Map<string, Map<string, Literal>>
  /** The scopes that enums, states and gems define. */
  scopes: Map<string, Condition>
  /** The same for methods such as `paid?`. */
  predicates: Map<string, Condition>
  /** Names that are no column, such as `password` and `price`, with the field that stands for each. */
  aliases: Map<string, string>
}

export type Translate = (subject: Subject, macro: Macro, declaration: Declaration) => void

/** Translates one declaration of a model or of its admin page, or lists it. */
export function attempt<T>(
  { application, name }: Pick<Subject, 'application' | 'name'>,
  kind: DeclarationKind | undefined,
  { file, line, ...macro }: (Call | { text: string }) & Source & { isConditional?: boolean },
  work: (declaration: Declaration) => T,
): T | undefined {
  const text = 'text' in macro ? macro.text : describe({ ...macro, line })
  return application.draft.attempt({ file, line, kind, text, resource: name }, (declaration) =>
    macro.isConditional ? leave('Ruby code decides whether it applies.') : work(declaration),
  )
}

export function placeOf({ name }: Subject, ...keys: string[]): string[] {
  return ['resources', name, ...keys]
}

export function fieldOf({ resource, aliases }: Subject, name: string): FieldModel {
  return columnOf(resource, named(resource.fields, name) ? name : (aliases.get(name) ?? name))
}

export function firstName(call: Call): string {
  return namesOf(call)[0] ?? leave('Its name is worked out by Ruby code.')
}

/** Gives up if there is an option whose meaning is not known. */
export function expectOnly(options: Options, known: string[]): void {
  const [other] = [...options.keys()].filter((key) => !known.includes(key))
  if (other !== undefined) leave(`Its option ${other} has no counterpart.`)
}

/** A subclass's resource starts from its table's, so it translates only what it adds. */
export function ownMacros({ macros, base }: Model): Macro[] {
  return macros.slice(base?.macros.length ?? 0)
}
