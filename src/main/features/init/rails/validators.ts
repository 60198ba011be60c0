import { textOf as storedText } from '@shared/condition'
import { isFlag, isNumeric, isWholeNumber, typeOf } from '@shared/field-types'
import { isUniqueOn } from '../../../platform/database/catalog/catalog'
import type { Validation } from '../../../core/workspace/format/field'
import type { FieldModel } from '../../../core/workspace/model'
import { leave } from '../draft'
import { patternOf } from '../ruby/regexp'
import {
  dottedName,
  isFalse,
  itemsOf,
  literalOf,
  numberOf,
  type Options,
  type Ruby,
  textsOf,
} from '../ruby/tree'
import { fieldOf, type Literal, type Subject } from './subject'

/** Each of Rails' validators that has a counterpart. */

interface Given {
  subject: Subject
  field: FieldModel
  options: Options
  allowsNil: boolean
  allowsBlank: boolean
}

interface Rules {
  validate?: Validation
  choices?: Literal[]
  /** nil would fail it. */
  needsValue?: boolean
}

interface Validator {
  options: string[]
  rules(given: Given): Rules
}

function computed(): never {
  return leave('Its limit is worked out by Ruby code.')
}

function isText({ column }: FieldModel): boolean {
  return column.type.kind === 'text'
}

/** A range's ends as the options that say the same. */
function withBounds(options: Options, [least, greatest, below]: string[]): Options {
  const range = options.get('in') ?? options.get('within')
  if (!range) return options
  if (range.kind !== 'range') computed()
  const ends = [
    [least, range.from],
    [range.isExclusive ? below : greatest, range.to],
  ] as const
  return new Map([
    ...options,
    ...ends.flatMap(([key = '', end]) => (end ? [[key, end] as const] : [])),
  ])
}

function limitOf(options: Options, key: string): number | undefined {
  return options.has(key) ? (numberOf(options.get(key)) ?? computed()) : undefined
}

const length: Validator = {
  options: ['minimum', 'maximum', 'is', 'in', 'within'],
  rules({ field, options, allowsBlank }) {
    if (!isText(field) && !typeOf(field).isList) leave('It measures something other than text.')
    const limits = withBounds(options, ['minimum', 'maximum', 'below'])
    const below = limitOf(limits, 'below')
    const min = limitOf(limits, 'is') ?? limitOf(limits, 'minimum')
    const max = limitOf(limits, 'is') ?? limitOf(limits, 'maximum') ?? (below && below - 1)
    if (min && allowsBlank && !field.nullable)
      leave('It allows blank text, which a least length here does not.')
    const isHeld = max === undefined || max >= (field.maxLength ?? Infinity)
    return {
      validate: { length: { min: min || undefined, max: isHeld ? undefined : max } },
      needsValue: Boolean(min),
    }
  },
}

const BOUNDS = ['greater_than_or_equal_to', 'less_than_or_equal_to', 'less_than']

const numericality: Validator = {
  options: [...BOUNDS, 'greater_than', 'equal_to', 'only_integer', 'only_numeric', 'in'],
  rules({ field, options }) {
    if (!isNumeric(field)) leave(`${field.name} is not a column of numbers.`)
    const scale = isWholeNumber(field) ? 0 : field.column.type.digits?.scale
    if (options.has('only_integer') && !isFalse(options.get('only_integer')) && scale !== 0)
      leave('It allows only whole numbers, in a column that holds others.')
    const limits = withBounds(options, BOUNDS)
    /** A range includes its ends, so an excluded end becomes the next number that the column can hold. */
    function beside(key: string, direction: 1 | -1): number | undefined {
      const limit = limitOf(limits, key)
      if (limit === undefined) return undefined
      if (
        scale === undefined ||
        scale === null ||
        scale > 8 ||
        Number(limit.toFixed(scale)) !== limit
      )
        leave('It excludes its limit, which a range here includes.')
      return Number((limit + direction / 10 ** scale).toFixed(scale))
    }
    const equal = limitOf(limits, 'equal_to')
    const tightest = (
      pick: (...all: number[]) => number,
      ...all: (number | undefined)[]
    ): number | undefined => {
      const given = [equal, ...all].filter((limit) => limit !== undefined)
      return given.length > 0 ? pick(...given) : undefined
    }
    const min = tightest(
      Math.max,
      limitOf(limits, 'greater_than_or_equal_to'),
      beside('greater_than', 1),
    )
    const max = tightest(
      Math.min,
      limitOf(limits, 'less_than_or_equal_to'),
      beside('less_than', -1),
    )
    return { validate: { range: { min, max } }, needsValue: true }
  },
}

const inclusion: Validator = {
  options: ['in', 'within'],
  rules(given) {
    const { subject, field, options, allowsBlank } = given
    const list = options.get('in') ?? options.get('within')
    if (list?.kind === 'range') return numericality.rules(given)
    const known = subject.enums.get(field.name)
    const plurals = subject.application.inflections.pluralsOf(field.name)
    if (known && plurals.some((plural) => dottedName(list)?.endsWith(`${plural}.keys`)))
      return { needsValue: true }
    if (list?.kind !== 'list' || typeOf(field).isList)
      leave('Its values are worked out by Ruby code.')

    const items = itemsOf(list).filter(({ kind }) => kind !== 'nil')
    const needsValue = items.length === list.items.length
    const values = items
      .map((item) => literalOf(item) ?? leave('Its values are worked out by Ruby code.'))
      .map((value) => known?.get(String(value)) ?? value)
    const all = isFlag(field)
      ? ['t', 'f']
      : known
        ? [...known.values()].map(storedText)
        : field.choices
    if (all?.every((value) => values.map(storedText).includes(value))) return { needsValue }
    if (known || isFlag(field)) leave('It allows only some of the field’s choices.')
    if (allowsBlank && !field.nullable)
      leave('It allows blank text, which a list of options here does not.')
    return { choices: values, needsValue }
  },
}

/** The address of the HTML standard, which is what Ruby's constant holds. */
const LABEL = '[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?'
const ADDRESS = `^[a-zA-Z0-9.!#$%&'*+/=?^_\`{|}~-]+@${LABEL}(?:\\.${LABEL})*$`

function regexpOf({ application }: Subject, node: Ruby | undefined): string {
  if (node?.kind === 'regexp') return patternOf(node.source, node.flags)
  const name = dottedName(node)
  if (name === 'URI::MailTo::EMAIL_REGEXP') return ADDRESS
  if (!/^Devise(\.|::)email_regexp$/.test(name ?? ''))
    leave('Its pattern is worked out by Ruby code.')
  const own = application.settings.value('email_regexp', /devise/)
  if (own && own.kind !== 'regexp') leave('Its pattern is worked out by Ruby code.')
  return patternOf(own?.source ?? '\\A[^@\\s]+@[^@\\s]+\\z', own?.flags ?? '')
}

const format: Validator = {
  options: ['with', 'multiline'],
  rules({ subject, field, options, allowsBlank }) {
    if (!isText(field)) leave(`${field.name} is not a column of text.`)
    const pattern = regexpOf(subject, options.get('with'))
    return {
      validate: { pattern: allowsBlank ? `^\\s*$|${pattern}` : pattern },
      needsValue: !new RegExp(pattern, 'u').test(''),
    }
  },
}

const uniqueness: Validator = {
  options: ['scope', 'case_sensitive'],
  rules({ subject, field, options, allowsBlank }) {
    const scope = (
      textsOf(options.get('scope')) ?? leave('Its scope is worked out by Ruby code.')
    ).flatMap((name) => {
      const { relation } = subject.associations.get(name) ?? {}
      if (relation?.kind !== 'belongsTo') return fieldOf(subject, name).name
      return [...relation.columns, ...(relation.variant ? [relation.variant.column] : [])]
    })
    const ignoresCase =
      isFalse(options.get('case_sensitive')) && isText(field) && field.column.type.name !== 'citext'
    if (!ignoresCase && isUniqueOn(subject.resource.table, [field.name, ...scope])) return {}
    if (allowsBlank && isText(field) && !field.nullable) leave('It allows blank text to repeat.')
    const unique = {
      ...(scope.length > 0 && { scope }),
      ...(ignoresCase && { caseSensitive: false }),
    }
    return { validate: { unique: Object.keys(unique).length === 0 || unique } }
  },
}

const presence: Validator = {
  options: [],
  rules({ field, allowsNil }) {
    if (isFlag(field) || typeOf(field).isJson)
      leave('Rails takes false, {} and [] for blank, and Backdesk does not.')
    if (allowsNil) leave('It allows nil but not blank text, which are one here.')
    const canBeBlank = (isText(field) && !field.choices) || typeOf(field).isList
    return canBeBlank ? { validate: { presence: true } } : { needsValue: true }
  },
}

export const VALIDATORS = new Map(
  Object.entries({ presence, length, size: length, numericality, inclusion, format, uniqueness }),
)
