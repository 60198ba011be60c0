import { hasDay, isMoment } from '@shared/field-types'
import type { FieldModel } from '../../../core/workspace/model'
import { leave } from '../draft'
import { dottedName, literalOf, numberOf, type Ruby, textOf } from '../ruby/tree'
import type { Literal, Subject } from './subject'

const NOW = /^(Time|DateTime)\.(now|current|zone\.now)(\.utc)?$/
const TODAY = /^(Date\.(today|current)|Time\.zone\.today)$/

/** What is typed after a named filter. No Ruby variable can have this name. */
export const TYPED = '$value'

export function unread(): never {
  return leave('Its condition is Ruby or SQL that cannot be read.')
}

/** What a condition compares a field with. Rails reads an enum's name in a hash, and not in SQL. */
export function operandOf(subject: Subject, field: FieldModel, node: Ruby, isSql = false): Literal {
  // An enum's name would have to be typed as its number, and a date would stand for its whole day.
  if (node.kind === 'variable' && node.name === TYPED)
    return subject.enums.has(field.name) || isMoment(field) ? unread() : TYPED
  const moment = momentOf(field, node)
  if (moment !== undefined) return moment
  // `statuses[:paid]`
  const isLookup =
    node.kind === 'call' &&
    node.name === '[]' &&
    subject.application.inflections
      .pluralsOf(field.name)
      .includes(dottedName(node.receiver)?.replace(/.*\./, '') ?? '')
  const values = subject.enums.get(field.name)
  if (isLookup) return values?.get(textOf(node.args[0]) ?? '') ?? unread()

  const value = literalOf(node) ?? unread()
  if (typeof value !== 'string') return value
  // Here, `$` starts a reference, and a date stands for its whole day.
  if (value.startsWith('$') || (isMoment(field) && !/\d:\d/.test(value))) unread()
  return (isSql ? undefined : values?.get(value)) ?? value
}

function momentOf(field: FieldModel, node: Ruby): string | undefined {
  if (!hasDay(field) || node.kind !== 'call') return undefined
  const isPresent = (one?: Ruby): boolean =>
    NOW.test(dottedName(one) ?? '') || (!isMoment(field) && TODAY.test(dottedName(one) ?? ''))
  if (isPresent(node)) return '$now'

  const isSum = /^[+-]$/.test(node.name) && isPresent(node.receiver)
  const span = isSum ? node.args[0] : /^(ago|from_now)$/.test(node.name) && node.receiver
  if (!span || span.kind !== 'call' || (!isSum && node.args.length > 0)) return undefined
  const amount = numberOf(span.receiver)
  const sign = node.name === 'ago' || node.name === '-' ? '-' : '+'
  return /^\d{1,4}$/.test(String(amount)) && /^(minute|hour|day|week|month|year)s?$/.test(span.name)
    ? `$now${sign}${amount}${span.name}`
    : undefined
}
