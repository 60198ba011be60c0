import pluralize from 'pluralize'
import { leave } from '../draft'
import { isTrue, optionsOf, type Ruby, textOf, textsOf } from '../ruby/tree'
import type { Macro } from './macros'
import type { Model } from './models'
import { type Application, firstName } from './subject'

export const ASSOCIATION = /^(belongs_to|has_one|has_many|has_and_belongs_to_many)$/

/** The keys of an association that is not made of others, by Rails' defaults. */
export interface Link {
  /** Undefined for a polymorphic belongs-to. */
  target?: Model
  /** The child's columns. */
  columns: string[]
  /** The parent's, where they are not its key. */
  references?: string[]
  /** What a polymorphic pair's columns start with. */
  role?: string
}

export function linkOf(application: Application, model: Model, macro: Macro): Link {
  const name = firstName(macro)
  const options = optionsOf(macro)
  const texts = (option: string): string[] | undefined =>
    options.has(option)
      ? (textsOf(options.get(option)) ?? leave(`Its ${option} is worked out by Ruby code.`))
      : undefined
  const [given, references] = [texts('foreign_key'), texts('primary_key')]
  if (options.has('foreign_type')) leave('Its type column is not named after it.')
  if (isTrue(options.get('polymorphic')))
    return { columns: given ?? [`${name}_id`], references, role: name }

  const target = targetOf(application, model, macro)
  if (macro.name === 'belongs_to') return { target, columns: given ?? [`${name}_id`], references }
  const [role] = texts('as') ?? []
  const inverse = associationOf(target, textOf(options.get('inverse_of')))
  const owner = model.base?.macros.includes(macro) ? model.base : model
  const usual = role ?? application.inflections.underscore(owner.name.replace(/.*::/, ''))
  const columns =
    given ??
    (inverse?.name === 'belongs_to' && !role
      ? linkOf(application, target, inverse).columns
      : [`${usual}_id`])
  return { target, columns, references, role }
}

export function associationOf({ macros }: Model, name: string | undefined): Macro | undefined {
  return macros.findLast((macro) => ASSOCIATION.test(macro.name) && textOf(macro.args[0]) === name)
}

function targetOf({ models, inflections }: Application, model: Model, macro: Macro): Model {
  const name = firstName(macro)
  const given = optionsOf(macro).get('class_name')
  const single = macro.name.endsWith('many') ? pluralize.singular(name) : name
  const className = given ? classNameOf(given) : single
  const found =
    models.find(className, model) ??
    models.all.find(
      (one) => !given && inflections.pluralsOf(inflections.underscore(one.name)).includes(name),
    )
  if (!found) leave('Its class is not among the application’s models.')
  return found.resource ? found : leave(`The database has no table for ${found.name}.`)
}

function classNameOf(node: Ruby): string {
  if (node.kind === 'constant') return node.name
  if (node.kind === 'call' && node.receiver && /^(name|to_s)$/.test(node.name))
    return classNameOf(node.receiver)
  return textOf(node) ?? leave('Its class_name is worked out by Ruby code.')
}
