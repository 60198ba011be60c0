import { variantsOf } from '@shared/attribute'
import { named } from '@shared/resource'
import type { ResourceModel } from '../../../core/workspace/model'
import { type Declaration, unlessLeft } from '../draft'
import { optionsOf } from '../ruby/tree'
import { columnOf, parentBy } from '../tables'
import { type Link, linkOf } from './links'
import type { Macro } from './macros'
import type { Model } from './models'
import { type Application, firstName, ownMacros } from './subject'

/** For each model, the associations that a key was declared for. */
export type DeclaredKeys = Map<Model, Map<Macro, Declaration>>

/** Declares the relations that the catalog lacks. This comes first, because all else names relations. */
export function declareKeys(application: Application, resources: ResourceModel[]): DeclaredKeys {
  const { models, draft } = application
  const declared: DeclaredKeys = new Map(models.all.map((model) => [model, new Map()]))
  const links = models.all
    .filter(({ resource }) => resource)
    .flatMap((model) => ownMacros(model).map((macro) => ({ model, macro })))
    .filter(({ macro }) => /^(belongs_to|has_one|has_many)$/.test(macro.name))
    .filter(({ macro }) => !macro.isConditional && !optionsOf(macro).has('through'))
    .flatMap(
      (one) => unlessLeft(() => ({ ...one, ...linkOf(application, one.model, one.macro) })) ?? [],
    )
    .map((link) => ({ ...link, isParent: link.macro.name === 'belongs_to' }))
    // A belongs-to gives the better name.
    .sort((a, b) => Number(b.isParent) - Number(a.isParent))
  const resourceOf = (model?: Model): ResourceModel | undefined =>
    named(resources, model?.resource ?? '')
  const taken = new Set<string>()

  function polymorphic(child: ResourceModel, { role = '', columns }: Link): object | undefined {
    const found = variantsOf(child.relations, role).map(
      ({ variant, target }) => [variant?.value ?? '', target] as const,
    )
    // Rails stores the name of the base class.
    const owners = links
      .filter(
        (link) => !link.isParent && link.role === role && link.target?.resource === child.name,
      )
      .map(({ model }) => [(model.base ?? model).name, model.resource ?? ''] as const)
    const types = new Map([...found, ...owners])
    const isKnown = owners.every(([type, name]) => new Map(found).get(type) === name)
    if (isKnown || columns.join() !== `${role}_id`) return undefined
    columnOf(child, `${role}_type`)
    return { polymorphic: Object.fromEntries(types) }
  }

  for (const link of links) {
    const { model, macro, target, columns, references, isParent } = link
    const [child, parent] = (isParent ? [model, target] : [target, model]).map(resourceOf)
    const signature = JSON.stringify([child?.name, columns])
    if (!child || taken.has(signature)) continue
    const { file, line } = macro
    draft.attempt({ file, line, text: macro.name }, (declaration) => {
      const own = columns.map((name) => columnOf(child, name).name)
      const role = link.role ?? (isParent ? firstName(macro) : own.join('_').replace(/_id$/, ''))
      // With a scope, it is often one type of a polymorphic pair, and its key holds for no other.
      const isScoped = macro.args.some(({ kind }) => kind === 'block')
      const isPair = named(child.fields, own.join().replace(/_id$/, '_type')) !== undefined
      const hasKey = child.table.foreignKeys.some(
        (key) => !key.declared && key.columns.join() === own.join(),
      )
      const options = link.role
        ? polymorphic(child, link)
        : parent &&
          !(hasKey || parentBy(child, own, parent) || (isPair && (isScoped || !isParent))) && {
            belongsTo: parent.name,
            ...(own.join() !== `${role}_id` && { column: oneOrMany(own) }),
            ...(references && { references: oneOrMany(references) }),
          }
      if (!options) return
      taken.add(signature)
      for (const [option, value] of Object.entries(options))
        declaration.set(['resources', child.name, 'fields', role, option], value)
      declared.get(model)?.set(macro, declaration)
    })
  }
  return declared
}

function oneOrMany(names: string[]): string | string[] | undefined {
  return names.length === 1 ? names[0] : names
}
