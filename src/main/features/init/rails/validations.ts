import {
  isFalse,
  isTrue,
  entriesOf,
  namesOf,
  type Options,
  optionsOf,
  positionalOf,
  itemsOf,
  type Ruby,
  textsOf,
} from '../ruby/tree'
import { checkValidation } from '../../../core/workspace/apply/fit'
import { copyOf, type Declaration, leave } from '../draft'
import type { Macro } from './macros'
import { predicateCondition } from './predicates'
import { attempt, expectOnly, fieldOf, placeOf, type Subject } from './subject'
import { VALIDATORS } from './validators'

/** What every validator takes. Rails' messages are the end of a sentence, so Backdesk's own are used. */
const COMMON = ['if', 'unless', 'on', 'allow_nil', 'allow_blank', 'strict', 'message']

/** The option that a validator's short form stands for, as in `length: 2..9`. */
const SHORT = new Map([
  ['list', 'in'],
  ['range', 'in'],
  ['regexp', 'with'],
])

/** Each attribute with each of its validators is a declaration. */
export function translateValidations(subject: Subject, macro: Macro): void {
  const given = [...optionsOf(macro)]
  const [, old] = /^validates_(\w+)_of$/.exec(macro.name) ?? []
  const validators: [string, Options][] = old
    ? [[old, new Map(given)]]
    : given
        .filter(([key, value]) => !COMMON.includes(key) && !isFalse(value))
        .map(([key, value]) => [
          key,
          new Map([...given.filter(([one]) => COMMON.includes(one)), ...optionsIn(value)]),
        ])
  const names = namesOf(macro)
  if (names.length < positionalOf(macro).flatMap(itemsOf).length || validators.length === 0)
    attempt(subject, 'validation', macro, () => leave('Ruby code decides what it validates.'))
  for (const name of names)
    for (const [validator, options] of validators)
      attempt(
        subject,
        'validation',
        { ...macro, text: `validates :${name}, ${validator}` },
        (one) => translateValidation(subject, name, validator, options, one),
      )
}

function optionsIn(value: Ruby): Options {
  if (value.kind === 'hash' || isTrue(value)) return entriesOf(value)
  return new Map([[SHORT.get(value.kind) ?? 'in', value]])
}

export function translateValidation(
  subject: Subject,
  name: string,
  validator: string,
  options: Options,
  declaration: Declaration,
): void {
  const translate =
    VALIDATORS.get(validator) ?? leave('This kind of validation has no counterpart.')
  const on = options.has('on') ? textsOf(options.get('on'))?.sort().join() : 'save'
  if (on !== 'save' && on !== 'create,update') leave('It is conditional, on the kind of save.')
  const isAllowed = (option: string): boolean => {
    const value = options.get(option)
    return value && !isFalse(value)
      ? isTrue(value) || leave('It is conditional, on Ruby code.')
      : false
  }
  const allowsBlank = isAllowed('allow_blank')
  const allowsNil = allowsBlank || isAllowed('allow_nil')
  const own = new Map(
    [...options].filter(([key]) => !COMMON.includes(key) && !/^too_|^wrong_length/.test(key)),
  )
  expectOnly(own, translate.options)

  const [test, other] = (['if', 'unless'] as const).flatMap((key) => {
    const node = options.get(key)
    return node ? predicateCondition(subject, node, key === 'unless') : []
  })
  const isOnlyPresence = validator === 'presence' && !allowsNil && !other
  if (test && !isOnlyPresence) leave('It is conditional, and only presence can be that here.')

  const association = subject.associations.get(name)
  const { relation } = association ?? {}
  const isParent = relation?.kind === 'belongsTo'
  const attachment = subject.application.draft.get(placeOf(subject, 'fields', name, 'attachment'))
  if (isOnlyPresence && (association ?? attachment)) {
    if (association && !relation) leave('Records cannot be added through this association.')
    if (!isParent && !attachment) leave('A record could not be made before its related ones.')
    const isFilled = isParent && !relation.columns.some((one) => fieldOf(subject, one).nullable)
    if (!isFilled)
      declaration.set(
        placeOf(subject, 'fields', association?.name ?? name, 'required'),
        test ?? true,
      )
    return
  }

  if (subject.aliases.has(name) && !subject.resource.fields.some((one) => one.name === name))
    leave(`It is about ${name}, which is stored in another form.`)
  const field = fieldOf(subject, (isParent && !relation.variant && relation.columns[0]) || name)
  const place = placeOf(subject, 'fields', field.name)
  const {
    validate = {},
    choices,
    needsValue,
  } = translate.rules({ subject, field, options: own, allowsBlank, allowsNil })
  if (test) return declaration.set([...place, 'required'], test)

  // Unless it is told otherwise, Rails holds nil to a validation too, and Backdesk does not.
  const rules = {
    ...(needsValue && !allowsNil && field.nullable && { presence: true }),
    ...validate,
  }
  checkValidation(field, rules)
  if (choices) declaration.set([...place, 'options'], choices)
  inheritValidation(subject, field.name)
  for (const [rule, value] of Object.entries(rules)) {
    const isBounds = rule === 'length' || rule === 'range'
    const parts = isBounds
      ? Object.entries(value).map(([end, limit]) => [[rule, end], limit] as const)
      : [[[rule], value] as const]
    for (const [keys, limit] of parts)
      if (limit !== undefined) declaration.set([...place, 'validate', ...keys], limit)
  }
}

/** A subclass's `validate` replaces that of its table's resource, so it must repeat it. */
function inheritValidation(subject: Subject, field: string): void {
  const { draft } = subject.application
  const place = placeOf(subject, 'fields', field, 'validate')
  const inherited = draft.get(['resources', subject.resource.name, 'fields', field, 'validate'])
  if (inherited && draft.get(place) === undefined) draft.put(place, copyOf(inherited))
}
