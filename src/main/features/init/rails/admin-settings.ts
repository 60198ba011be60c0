import { labelOf } from '../../../core/workspace/labels'
import { leave } from '../draft'
import {
  isFalse,
  isTrue,
  itemsOf,
  numberOf,
  optionsOf,
  positionalOf,
  textOf,
  textsOf,
} from '../ruby/tree'
import { blockCondition, scopeCondition } from './conditions'
import { wordFor, wordingOf } from './labels'
import { allowOnly } from './layouts'
import { ownName } from './paths'
import { fieldOf, firstName, placeOf, type Translate } from './subject'

/** The lines of an ActiveAdmin page that are one option each. */

const scope: Translate = (subject, macro, declaration) => {
  const { application } = subject
  const [first, second] = positionalOf(macro)
  const options = optionsOf(macro)
  if (options.has('if') || options.get('default')?.kind === 'block')
    leave('Ruby code decides whether it applies.')
  const isSymbol = first?.kind === 'text' && first.isSymbol
  const given = isSymbol ? undefined : wordingOf(application, first)
  const name =
    textOf(second) ?? (isSymbol ? first.value : given?.toLowerCase().replace(/[^\p{L}\d]+/gu, '_'))
  if (!name) leave('Its name is worked out by Ruby code.')
  const where = macro.block
    ? blockCondition(subject, macro.block)
    : name === 'all'
      ? {}
      : scopeCondition(subject, name)
  const label = given ?? wordFor(application, [`active_admin.scopes.${name}`], labelOf(name))
  const tab = {
    label: label === labelOf(name) ? undefined : label,
    where: Object.keys(where).length > 0 ? where : undefined,
    default: (isTrue(options.get('default')) && name !== 'all') || undefined,
    group: textOf(options.get('group')),
    count: isFalse(options.get('show_count')) ? false : undefined,
  }
  if (name !== 'all' || tab.where) declaration.set(placeOf(subject, 'scopes', name), tab)
}

const actions: Translate = (subject, macro, declaration) => {
  const only = positionalOf(macro).flatMap(
    (node) => textsOf(node) ?? leave('Ruby code chooses its actions.'),
  )
  const except = textsOf(optionsOf(macro).get('except')) ?? leave('Ruby code chooses its actions.')
  const isAll = only.length === 0 || only.includes('all')
  allowOnly(
    subject,
    (route) => (isAll || only.includes(route)) && !except.includes(route),
    declaration,
  )
}

const sortOrder: Translate = (subject, { args }, declaration) => {
  const [, column, direction] =
    /^(?:\w+\.)?(\w+?)[_ ](asc|desc)$/i.exec(textOf(args[0]) ?? '') ?? []
  const place = placeOf(subject, 'list', 'sort')
  const sort = `${/desc/i.test(direction ?? '') ? '-' : ''}${fieldOf(subject, column ?? leave('Its order cannot be read.')).name}`
  // It wins over a default scope's order.
  subject.application.draft.put(place, declaration.option(sort))
}

const perPage: Translate = (subject, { args }, declaration) =>
  declaration.set(
    placeOf(subject, 'list', 'pageSize'),
    numberOf(itemsOf(args[0])[0]) ?? leave('Ruby code works it out.'),
  )

const batchActions: Translate = (subject, { args }, declaration) => {
  if (isFalse(args[0])) declaration.set(placeOf(subject, 'batch'), false)
}

const belongsTo: Translate = (subject, macro, declaration) => {
  const name = ownName(subject, firstName(macro)) ?? leave('Its association is not translated.')
  if (!isTrue(optionsOf(macro).get('optional'))) declaration.set(placeOf(subject, 'parent'), name)
}

export const SETTINGS = new Map<string, Translate>(
  Object.entries({
    scope,
    actions,
    'sort_order=': sortOrder,
    'per_page=': perPage,
    'batch_actions=': batchActions,
    belongs_to: belongsTo,
  }),
)
