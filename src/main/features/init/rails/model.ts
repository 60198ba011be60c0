import { named } from '@shared/resource'
import { type Declaration, leave, type Source } from '../draft'
import { valueOf } from '../ruby/constants'
import { dottedName, namesOf, type Ruby, soleOf, textOf } from '../ruby/tree'
import { translateEnum, translateEnumerize } from './enums'
import { GEMS } from './gems'
import { ASSOCIATION } from './links'
import type { Macro } from './macros'
import { templateOf } from './paths'
import { translateDefaultScope } from './scopes'
import { translateStates } from './states'
import { attempt, ownMacros, placeOf, type Subject } from './subject'
import { translateValidations } from './validations'

/** These say nothing of what is stored, or are read where they are needed. */
const UNCOUNTED = new RegExp(
  `^(${[
    'extend|private|protected|public|private_constant|private_class_method|module_function|require\\w*',
    '[cm]?attr_(accessor|reader|writer|accessible)|class_attribute|delegate\\w*|alias_\\w+|define_method|memoize',
    'ransack\\w*|paginates_per|max_paginates_per|per_page=|pg_search_scope|register_currency',
    'primary_abstract_class|(abstract_class|table_name\\w*|pluralize_table_names|inheritance_column)=',
    '(discard_column|implicit_order_column|filter_attributes|strict_loading_by_default)=',
    'scope|accepts_nested_attributes_for|after_find|sig',
  ].join('|')})$`,
)

/** Modules that only bring macros, each of which is read by itself. */
const INERT =
  /^(ActiveSupport|ActiveModel|ActionView|Rails\.|AASM|Enumerize|FriendlyId|PgSearch|Comparable|Memoist|T::Sig|ClassMethods)/

const CALLBACK =
  /^(before|after|around)_|^(normalizes|has_secure_token|set_callback|auto_strip_attributes|strip_attributes|has_paper_trail|audited|counter_culture|searchkick|broadcasts\w*)$/

/** The methods that ActiveAdmin tries for a record's name, in its order. */
const TITLES = ['display_name', 'full_name', 'name', 'username', 'login', 'title', 'email', 'to_s']

/** What conditions, forms and other models depend on. */
export function translateValues(subject: Subject): void {
  for (const macro of ownMacros(subject.model)) {
    if (macro.name === 'enum') translateEnum(subject, macro)
    if (macro.name === 'enumerize')
      attempt(subject, 'enum', macro, (one) => translateEnumerize(subject, macro, one))
    const [alias, column] = macro.name === 'alias_attribute' ? namesOf(macro) : []
    if (alias && column) subject.aliases.set(alias, column)
  }
  for (const macro of ownMacros(subject.model)) {
    if (/^(aasm|state_machine)$/.test(macro.name)) translateStates(subject, macro)
    const translate = GEMS.get(macro.name)
    if (translate && !isInert(subject, macro))
      attempt(subject, 'model', macro, (one) => translate(subject, macro, one))
  }
}

function isInert({ resource }: Subject, { name, args }: Macro): boolean {
  // An attribute that is no column is not stored.
  if (name === 'attribute') return !named(resource.fields, textOf(args[0]) ?? '')
  return /^(include|prepend)$/.test(name) && INERT.test(dottedName(args[0]) ?? '')
}

export function translateBehaviour(subject: Subject): void {
  const { model } = subject
  for (const macro of ownMacros(model)) {
    const { name } = macro
    const isDone = /^(enum|enumerize|aasm|state_machine)$/.test(name) || GEMS.has(name)
    if (isDone || UNCOUNTED.test(name) || ASSOCIATION.test(name)) continue
    if (/^validates(!|_\w+_of)?$/.test(name)) translateValidations(subject, macro)
    else if (name === 'default_scope')
      attempt(subject, 'scope', macro, (one) => translateDefaultScope(subject, macro, one))
    else if (name.startsWith('validate'))
      attempt(subject, 'validation', macro, () =>
        leave('It is Ruby code, which Backdesk’s writes skip.'),
      )
    else if (CALLBACK.test(name))
      attempt(subject, 'callback', { ...macro, isConditional: false }, () =>
        leave('It runs Ruby code, which Backdesk’s writes skip.'),
      )
    else attempt(subject, 'model', macro, () => leave('It has no counterpart.'))
  }
}

/** Methods of Active Record that the model replaces. This comes after the admin pages, whose actions it may narrow. */
export function translateOverrides(subject: Subject): void {
  const { model, resource, application } = subject
  for (const [name, method] of model.methods) {
    if (model.base?.methods.get(name) === method) continue
    const isWriter = resource.fields.some((field) => `${field.name}=` === name)
    if (
      !isWriter &&
      !/^((destroy|delete|save|update)!?|readonly\?|self\.default_scope)$/.test(name)
    )
      continue
    attempt(subject, 'callback', { ...method, text: `def ${name}` }, (declaration) => {
      // Most often it keeps the row, which a delete here would not.
      if (name !== 'destroy' || application.draft.get(placeOf(subject, 'softDelete')))
        leave('It replaces a method of Active Record, which Backdesk’s writes skip.')
      const place = placeOf(subject, 'actions')
      const allowed = application.draft.get(place)
      const rest = Array.isArray(allowed)
        ? allowed.filter((one) => one !== 'delete')
        : ['create', 'update']
      application.draft.put(place, declaration.option(rest))
      declaration.differs(
        'It deletes in a way of its own, so Delete is switched off. See softDelete.',
      )
    })
  }
}

export function translateTitle(subject: Subject): void {
  const { model } = subject
  const name = TITLES.find((one) => model.methods.has(one))
  const method = model.methods.get(name ?? '')
  if (!method || model.base?.methods.get(name ?? '') === method) return
  setTitle(subject, { ...method, text: `def ${name}` }, valueOf(method.block, method.scope), 'self')
}

export function setTitle(
  subject: Subject,
  source: Source & { text: string },
  block: Ruby,
  record: string,
): void {
  if (subject.application.draft.get(placeOf(subject, 'title')) !== undefined) return
  attempt(subject, 'model', source, (declaration: Declaration) => {
    const title = templateOf(subject, soleOf(block), record)
    if (!title.includes('{')) leave('It is the same for every record.')
    if (title !== subject.resource.titleFields.map(({ name }) => `{${name}}`).join(' '))
      declaration.set(placeOf(subject, 'title'), title)
  })
}
