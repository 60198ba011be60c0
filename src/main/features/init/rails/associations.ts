import pluralize from 'pluralize'
import { attributeNamed, variantsOf } from '@shared/attribute'
import { named } from '@shared/resource'
import { type Declaration, leave, unlessLeft } from '../draft'
import { isFalse, isTrue, optionsOf, type Ruby, soleOf, textOf } from '../ruby/tree'
import { childrenBy, columnOf, parentBy } from '../tables'

import { associationOf, linkOf } from './links'
import type { Macro } from './macros'
import { type Association, attempt, firstName, placeOf, type Subject } from './subject'
import { isOnlyOrder } from './where'

const DEPENDENTS = new Map([
  ['destroy', 'destroy'],
  ['destroy_async', 'destroy'],
  ['delete', 'destroy'],
  ['delete_all', 'destroy'],
  ['nullify', 'nullify'],
  ['restrict_with_error', 'restrict'],
  ['restrict_with_exception', 'restrict'],
])

interface Resolved extends Association {
  /** The relations that it is made of. */
  steps: string[]
}

export function translateAssociation(subject: Subject, macro: Macro, key?: Declaration): void {
  const association = attempt(subject, 'association', macro, (declaration) => {
    const found = resolve(subject, macro, 0)
    declaration.options.push(...(key?.options ?? []))
    if (found.steps.length > 1)
      declaration.set(placeOf(subject, 'fields', found.name, 'through'), found.steps.join('.'))
    subject.associations.set(firstName(macro), found)
    if (macro.name !== 'belongs_to') return found
    requireParent(subject, macro, found, declaration)
    const scope = macro.args.find(({ kind }) => kind === 'block')
    if (found.target?.base ?? (scope && !isOnlyOrder(soleOf(scope)) && !found.relation?.variant))
      declaration.differs('It takes only some of a table’s records, and here any can be chosen.')
    return found
  })

  for (const [option, value] of optionsOf(macro)) {
    const isCallback = /^(before|after)_(add|remove)$|^default$/.test(option)
    const translate = OPTIONS.get(option)
    if (isFalse(value) || (!translate && !isCallback)) continue
    const text = `${macro.name} :${textOf(macro.args[0]) ?? '…'}, ${option}`
    attempt(subject, isCallback ? 'callback' : 'association', { ...macro, text }, (declaration) => {
      if (!translate) leave('It runs Ruby code, which Backdesk’s writes skip.')
      if (!association?.relation) leave('Its association has no relation of its own.')
      const [name, given] = translate(subject, macro, value)
      declaration.set(placeOf(subject, 'fields', association.name, name), given)
    })
  }
}

type TranslateOption = (subject: Subject, macro: Macro, value: Ruby) => [string, unknown]

const OPTIONS = new Map<string, TranslateOption>([
  [
    'dependent',
    (_, { name }, value) => {
      if (!/^has_(one|many)$/.test(name)) leave('Only a has-many or has-one has dependents here.')
      return ['dependent', DEPENDENTS.get(textOf(value) ?? '') ?? leave('Its value is not known.')]
    },
  ],
  [
    'counter_cache',
    ({ model, application: { inflections } }, { name }, value) => {
      if (name !== 'belongs_to') leave('The counter is declared on the belongs_to.')
      const [plural] = inflections.pluralsOf(inflections.underscore(model.name.replace(/.*::/, '')))
      const column = isTrue(value) ? `${plural}_count` : textOf(value)
      return ['counterCache', column ?? leave('Its column is worked out by Ruby code.')]
    },
  ],
  [
    'touch',
    (_, { name }, value) => {
      if (name !== 'belongs_to') leave('Only a belongs-to can touch here.')
      return [
        'touch',
        isTrue(value) || (textOf(value) ?? leave('Ruby code decides what it touches.')),
      ]
    },
  ],
])

function requireParent(
  subject: Subject,
  macro: Macro,
  { name, relation }: Association,
  declaration: Declaration,
): void {
  const options = optionsOf(macro)
  const [optional, required] = [options.get('optional'), options.get('required')]
  const isRequired = optional
    ? isFalse(optional)
    : required
      ? isTrue(required)
      : subject.application.settings.isParentRequired
  if (
    isRequired &&
    (!relation?.variant || relation.variant.of === name) &&
    relation?.columns.some((column) => columnOf(subject.resource, column).nullable)
  )
    declaration.set(placeOf(subject, 'fields', name, 'required'), true)
}

function resolve(subject: Subject, macro: Macro, depth: number): Resolved {
  const scope = macro.args.find(({ kind }) => kind === 'block')
  // A relation holds all the records that refer to this one, and would count and delete too many.
  if (scope && !isOnlyOrder(soleOf(scope)) && macro.name !== 'belongs_to')
    leave('Its scope takes only some of the related records.')
  if (optionsOf(macro).has('through')) return resolveThrough(subject, macro, depth)

  const { application, model, resource } = subject
  const { target, columns, role } = linkOf(application, model, macro)
  const other = target && application.subjects.get(target)?.resource
  const isToOne = !macro.name.endsWith('many')
  if (!other) {
    const [relation] = variantsOf(resource.relations, role ?? '')
    if (!role || !relation) leave('No model has the other side of it, and no record names a type.')
    return { name: role, steps: [role], relation, isToOne }
  }

  if (macro.name.startsWith('has') && target.base)
    leave(`It takes only the records of the subclass ${target.name}.`)
  const joinTable = textOf(optionsOf(macro).get('join_table'))
  const relation =
    macro.name === 'belongs_to'
      ? (parentBy(resource, columns, other) ??
        // With a scope, it is one type of a polymorphic pair.
        resource.relations.find(
          (one) =>
            scope &&
            one.kind === 'belongsTo' &&
            one.resource.table === other.table &&
            one.columns.join() === columns.join(),
        ))
      : macro.name === 'has_and_belongs_to_many'
        ? resource.relations.find(
            ({ link, resource: far }) =>
              far.table === other.table &&
              link?.columns.join() === columns.join() &&
              (joinTable === undefined
                ? link.resource.table.name.endsWith(
                    [model.table, target.table].sort()[1]?.replace(/.*_/, '') ?? '',
                  )
                : link.resource.table.name === joinTable),
          )
        : childrenBy(resource, columns, other)
  if (!relation) leave(`The database has no such relation over ${columns.join(', ')}.`)
  if (scope && isToOne && relation.kind === 'hasMany')
    leave('It takes only the first of the related records.')
  return { name: relation.name, steps: [relation.name], target, relation, isToOne }
}

function resolveThrough(subject: Subject, macro: Macro, depth: number): Resolved {
  const name = firstName(macro)
  const options = optionsOf(macro)
  function step(from: Subject | undefined, names: (string | undefined)[]): Resolved {
    const [inner] = names.flatMap((one) => (from && one && associationOf(from.model, one)) || [])
    const found = from && inner && depth < 8 && unlessLeft(() => resolve(from, inner, depth + 1))
    return found || leave('It goes through an association that is not translated.')
  }
  if (options.has('source_type')) leave('It goes through one type of a polymorphic association.')
  const first = step(subject, [textOf(options.get('through'))])
  const second = step(
    first.target && subject.application.subjects.get(first.target),
    options.has('source') ? [textOf(options.get('source'))] : [pluralize.singular(name), name],
  )
  if (!second.target || second.target.base) leave('It ends in only some of a table’s records.')

  const common = { target: second.target, isToOne: first.isToOne && second.isToOne }
  const linked = subject.resource.relations.find(
    ({ link }) =>
      link &&
      link.resource.table === first.relation?.resource.table &&
      link.columns.join() === first.relation.targetColumns.join() &&
      link.targetColumns.join() === second.relation?.columns.join(),
  )
  if (linked) return { ...common, name: linked.name, steps: [linked.name] }
  const isTaken = attributeNamed(subject.resource, name) ?? named(subject.resource.fields, name)
  return {
    ...common,
    name: isTaken ? `${name}_through_${first.name}` : name,
    steps: [...first.steps, ...second.steps],
  }
}
