import type { Condition } from '@shared/condition'
import { typeOf } from '@shared/field-types'
import { type Call, dottedName, itemsOf, type Ruby, soleOf, textOf } from '../ruby/tree'
import { operandOf, unread } from './operands'
import { allOf, sqlCondition } from './sql-conditions'
import { fieldOf, type Subject } from './subject'

/** What one `where` selects. */

/** These change the order or the loading of records, and not which they are. */
export const NEUTRAL =
  /^(all|order|reorder|reverse_order|includes|preload|eager_load|references|distinct|readonly|strict_loading)$/

export function isOnlyOrder(node: Ruby | undefined): boolean {
  return (
    node?.kind === 'call' &&
    NEUTRAL.test(node.name) &&
    (!node.receiver || isOnlyOrder(node.receiver))
  )
}

export function isDefaultScope({ name, args, block }: Call): boolean {
  return (
    name === 'acts_as_paranoid' ||
    (name === 'default_scope' && !isOnlyOrder(soleOf(args[0] ?? block)))
  )
}

export function whereOf(subject: Subject, [first, ...binds]: Ruby[]): Condition {
  if (first?.kind === 'hash' && binds.length === 0)
    return allOf(first.entries.map((entry) => entryOf(subject, entry, false)))
  const compared = first?.kind === 'call' && binds.length === 0 && arelOf(subject, first)
  if (compared) return compared
  const [text, ...rest] = first?.kind === 'list' ? first.items : [first ?? unread(), ...binds]
  const isSquished = text?.kind === 'call' && text.name === 'squish'
  return sqlCondition(subject, textOf(isSquished ? text.receiver : text) ?? unread(), rest)
}

/** `arel_table[:total].gt(100)` */
function arelOf(subject: Subject, { receiver, name, args: [value] }: Call): Condition | undefined {
  if (receiver?.kind !== 'call' || dottedName(receiver.receiver) !== 'arel_table') return undefined
  if (!value || !/^[gl]t(eq)?$/.test(name)) unread()
  const field = fieldOf(subject, textOf(receiver.args[0]) ?? unread())
  return { [field.name]: { [name]: operandOf(subject, field, value) } }
}

export function entryOf(subject: Subject, [key, value]: [Ruby, Ruby], isNot: boolean): Condition {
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

/** `where(customers: { vip: true })`. */
function relatedEntries(subject: Subject, name: string, entries: [Ruby, Ruby][]): Condition {
  if (name === subject.model.table) return allOf(entries.map((one) => entryOf(subject, one, false)))
  const candidates = [...subject.associations.values()].filter(
    ({ target }) => target?.table === name,
  )
  const association =
    subject.associations.get(name) ?? (candidates.length === 1 ? candidates[0] : undefined)
  const other = association?.target && subject.application.subjects.get(association.target)
  if (!other) unread()
  if (other.model.macros.some(isDefaultScope)) unread()
  const inner = Object.entries(allOf(entries.map((entry) => entryOf(other, entry, false))))
  // A test for NULL would ask that no related record has a value.
  const isMany = !association.isToOne || association.relation?.kind === 'hasMany'
  if (
    inner.some(
      ([, test]) => Array.isArray(test) || (isMany && typeof test === 'object' && 'null' in test),
    )
  )
    unread()
  return Object.fromEntries(inner.map(([path, test]) => [`${association.name}.${path}`, test]))
}
