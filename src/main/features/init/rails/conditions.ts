import type { Condition } from '@shared/condition'
import { typeOf } from '@shared/field-types'
import { leave } from '../draft'
import { valueOf } from '../ruby/constants'
import {
  type Block,
  type Call,
  dottedName,
  itemsOf,
  namesOf,
  type Ruby,
  soleOf,
  textOf,
} from '../ruby/tree'
import { operandOf, unread } from './operands'
import { allOf, sqlCondition } from './sql-conditions'
import { fieldOf, type Subject } from './subject'

/** Active Record's queries as conditions, where they select exactly the same records. */

/** These change the order or the loading of records, and not which they are. */
const NEUTRAL =
  /^(all|order|reorder|reverse_order|includes|preload|eager_load|references|distinct|readonly|strict_loading)$/

export function isOnlyOrder(node: Ruby | undefined): boolean {
  return (
    node?.kind === 'call' &&
    NEUTRAL.test(node.name) &&
    (!node.receiver || isOnlyOrder(node.receiver))
  )
}

/** The scopes being read, to end a circle and to bound scopes that each use the last twice. */
interface Reading {
  subject: Subject
  /** The block's parameter, which stands for all the records. */
  records?: string
  budget: { scopes: number }
}

export function blockCondition(subject: Subject, block: Ruby | undefined): Condition {
  const records = block?.kind === 'block' ? block.parameters[0] : undefined
  return conditionOf({ subject, records, budget: { scopes: 50 } }, soleOf(block) ?? unread())
}

export function scopeCondition(subject: Subject, name: string): Condition {
  return namedScope({ subject, budget: { scopes: 50 } }, name)
}

function namedScope({ subject, budget }: Reading, name: string): Condition {
  const { macros, methods } = subject.model
  const method = methods.get(`self.${name}`)
  const macro = macros.findLast((one) => one.name === 'scope' && textOf(one.args[0]) === name)
  const block = method
    ? valueOf(method.block, method.scope)
    : macro && (macro.args[1] ?? macro.block)
  if (!block) return subject.scopes.get(name) ?? unread()
  if (block.kind !== 'block' || block.parameters.length > 0 || macro?.isConditional) unread()
  return budget.scopes-- > 0
    ? conditionOf({ subject, budget }, soleOf(block) ?? unread())
    : unread()
}

function conditionOf(reading: Reading, node: Ruby | undefined): Condition {
  const { subject, records } = reading
  if (!node || node.kind === 'self' || (node.kind === 'variable' && node.name === records))
    return {}
  if (node.kind === 'constant')
    return subject.application.models.find(node.name, subject.model) === subject.model
      ? {}
      : unread()
  if (node.kind !== 'call' || node.block) unread()

  const { receiver, name, args } = node
  const isAfterWhere =
    receiver?.kind === 'call' && receiver.name === 'where' && !receiver.args.length
  const before = conditionOf(reading, isAfterWhere ? receiver.receiver : receiver)
  if (name === 'or') return { or: [before, conditionOf(reading, args[0] ?? unread())] }
  return allOf([before, isAfterWhere ? afterWhere(subject, node) : stepOf(reading, node)])
}

function stepOf(reading: Reading, call: Call): Condition {
  const { name, args } = call
  const { subject } = reading
  if (NEUTRAL.test(name)) return {}
  if (name === 'where') return whereOf(subject, args)
  // An inner join keeps the records that have a related one.
  if (name === 'joins') return havingRelated(subject, call, 'present')
  return args.length === 0 ? namedScope(reading, name) : unread()
}

function afterWhere(subject: Subject, call: Call): Condition {
  if (call.name === 'missing') return havingRelated(subject, call, 'blank')
  if (call.name === 'associated') return havingRelated(subject, call, 'present')
  const [given, more] = call.args
  const [entry, other] = given?.kind === 'hash' ? given.entries : []
  // What several keys mean together changed in Rails 6.1.
  if (call.name !== 'not' || !entry || other || more) unread()
  return entryOf(subject, entry, true)
}

function havingRelated(subject: Subject, call: Call, predicate: 'present' | 'blank'): Condition {
  const names = namesOf(call)
  if (names.length !== call.args.length) unread()
  return allOf(
    names.map((name) => {
      const { name: path, target } = subject.associations.get(name) ?? unread()
      // A join takes the other model's default scope along.
      if (!target || target.macros.some(isDefaultScope)) unread()
      return { [path]: { [predicate]: true } }
    }),
  )
}

function isDefaultScope({ name, args, block }: Call): boolean {
  return (
    name === 'acts_as_paranoid' ||
    (name === 'default_scope' && !isOnlyOrder(soleOf(args[0] ?? block)))
  )
}

function whereOf(subject: Subject, [first, ...binds]: Ruby[]): Condition {
  if (first?.kind === 'hash' && binds.length === 0)
    return allOf(first.entries.map((entry) => entryOf(subject, entry, false)))
  const [text, ...rest] = first?.kind === 'list' ? first.items : [first ?? unread(), ...binds]
  const isSquished = text?.kind === 'call' && text.name === 'squish'
  return sqlCondition(subject, textOf(isSquished ? text.receiver : text) ?? unread(), rest)
}

function entryOf(subject: Subject, [key, value]: [Ruby, Ruby], isNot: boolean): Condition {
  const name = textOf(key) ?? unread()
  if (value.kind === 'hash') return isNot ? unread() : relatedEntries(subject, name, value.entries)
  const { relation } = subject.associations.get(name) ?? {}
  const isParent = relation?.kind === 'belongsTo' && relation.columns.length === 1
  const field = fieldOf(subject, (isParent && relation.columns[0]) || name)
  const path = field.name
  if (value.kind === 'nil') return { [path]: { null: !isNot } }
  if (typeOf(field).isList || typeOf(field).isJson) unread()
  const operand = (node: Ruby): ReturnType<typeof operandOf> => operandOf(subject, field, node)
  // SQL's negations leave NULL out, and Backdesk's keep it.
  const filled = field.nullable ? { null: false } : {}

  if (value.kind === 'range') {
    const { from, to, isExclusive } = value
    if (isNot) unread()
    const upper = to && { [isExclusive ? 'lt' : 'lteq']: operand(to) }
    return { [path]: { ...(from && { gteq: operand(from) }), ...upper } }
  }
  if (value.kind !== 'list')
    return { [path]: isNot ? { not_eq: operand(value), ...filled } : operand(value) }
  const items = itemsOf(value)
  const values = items.filter(({ kind }) => kind !== 'nil').map(operand)
  if (values.length === 0) unread()
  if (isNot) return { [path]: { not_in: values, ...filled } }
  const among = { [path]: { in: values } }
  return values.length < items.length ? { or: [among, { [path]: { null: true } }] } : among
}

/** `where(customers: { vip: true })`. Of many related records, two conditions could each find another. */
function relatedEntries(subject: Subject, name: string, entries: [Ruby, Ruby][]): Condition {
  if (name === subject.model.table) return allOf(entries.map((one) => entryOf(subject, one, false)))
  const candidates = [...subject.associations.values()].filter(
    ({ target }) => target?.table === name,
  )
  const association =
    subject.associations.get(name) ?? (candidates.length === 1 ? candidates[0] : undefined)
  const other = association?.target && subject.application.subjects.get(association.target)
  if (!other || !association.isToOne || association.relation?.kind === 'hasMany') unread()
  if (other.model.macros.some(isDefaultScope)) unread()
  const inner = Object.entries(allOf(entries.map((entry) => entryOf(other, entry, false))))
  if (inner.some(([, test]) => Array.isArray(test))) unread()
  return Object.fromEntries(inner.map(([path, test]) => [`${association.name}.${path}`, test]))
}

/** What `if: :paid?` or `unless: -> { gift? }` asks of a record. */
export function predicateCondition(subject: Subject, node: Ruby, isNot: boolean): Condition {
  const name = node.kind === 'block' ? methodCalledIn(node) : textOf(node)
  const conditional = (): never => leave('It is conditional, on Ruby code.')
  if (name === undefined || subject.model.methods.has(name)) conditional()
  const flag = subject.resource.fields.find(
    (field) =>
      field.column.type.name === 'bool' && [field.name, `${field.name}?`].includes(name ?? ''),
  )
  const condition = flag ? { [flag.name]: true } : subject.predicates.get(name ?? '')
  const [path, value] = Object.entries(condition ?? {})[0] ?? conditional()
  return typeof value === 'object' ? conditional() : { [path]: isNot ? { not_eq: value } : value }
}

function methodCalledIn(block: Block): string | undefined {
  const [first, ...rest] = dottedName(soleOf(block))?.split('.') ?? []
  if (rest.length === 0) return first
  return rest.length === 1 && [...block.parameters, 'self'].includes(first ?? '')
    ? rest[0]
    : undefined
}
