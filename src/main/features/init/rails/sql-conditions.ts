import type { Condition } from '@shared/condition'
import { isMoment } from '@shared/field-types'
import { entriesOf, itemsOf, type Ruby } from '../ruby/tree'
import { columnOf } from '../tables'
import { operandOf, unread } from './operands'
import type { Literal, Subject } from './subject'

/** Reads SQL that only compares the model's own columns with values. Anything else is given up on. */

const TOKEN = /'(?:[^']|'')*'|"[^"]*"|-?\d+(?:\.\d+)?|:?\w+(?:\(\))?|<>|[<>!]=|\S/g

const PREDICATES = new Map(
  Object.entries({ '=': 'eq', '>': 'gt', '>=': 'gteq', '<': 'lt', '<=': 'lteq' }),
)

export function sqlCondition(subject: Subject, text: string, binds: Ruby[]): Condition {
  const tokens = text.length < 2000 ? [...(text.match(TOKEN) ?? [])] : unread()
  const [positional, byName] = [[...binds], entriesOf(binds[0])]
  const next = (): string => tokens.shift() ?? unread()
  function take(word: string): boolean {
    const isThere = tokens[0]?.toLowerCase() === word
    if (isThere) tokens.shift()
    return isThere
  }
  const expect = (word: string): unknown => take(word) || unread()
  const name = (token: string): string =>
    token.startsWith('"') ? token.slice(1, -1) : token.toLowerCase()

  function joined(word: 'and' | 'or', part: () => Condition): Condition {
    const parts = [part()]
    while (take(word)) parts.push(part())
    return word === 'or' && parts.length > 1 ? { or: parts } : allOf(parts)
  }
  const either = (): Condition => joined('or', () => joined('and', comparison))

  function comparison(): Condition {
    if (take('(')) {
      const inner = either()
      expect(')')
      return inner
    }
    let column = name(next())
    if (take('.')) column = column === subject.resource.table.name ? name(next()) : unread()
    if (!subject.resource.fields.some((one) => one.name === column)) unread()
    const field = columnOf(subject.resource, column)

    function operands(): Literal[] {
      const token = next()
      if (/^(now\(\)|current_timestamp)$/i.test(token) && isMoment(field)) return ['$now']
      if (/^current_date$/i.test(token) && !isMoment(field)) return ['$now']
      const node =
        token === '?' ? positional.shift() : (byName.get(token.slice(1)) ?? literalIn(token))
      return itemsOf(node ?? unread()).map((item) => operandOf(subject, field, item, true))
    }
    function operand(): Literal {
      const [only, other] = operands()
      return only !== undefined && other === undefined ? only : unread()
    }

    if (take('is')) {
      const isNot = take('not')
      if (take('null')) return { [column]: { null: !isNot } }
      const value = take('true') || (expect('false') && false)
      return { [column]: isNot ? { not_eq: value === true } : value === true }
    }
    const isNot = take('not')
    if (take('in')) {
      expect('(')
      const values = operands()
      while (take(',')) values.push(...operands())
      expect(')')
      // SQL's negations leave NULL out, and Backdesk's keep it.
      return { [column]: isNot ? { not_in: values, null: false } : { in: values } }
    }
    if (isNot) unread()
    if (take('<>') || take('!=')) return { [column]: { not_eq: operand(), null: false } }
    const predicate = PREDICATES.get(next()) ?? unread()
    return { [column]: predicate === 'eq' ? operand() : { [predicate]: operand() } }
  }

  const condition = either()
  return tokens.length === 0 ? condition : unread()
}

function literalIn(token: string): Ruby | undefined {
  const line = 0
  if (/^'.*'$/s.test(token))
    return { kind: 'text', line, value: token.slice(1, -1).replaceAll("''", "'"), isSymbol: false }
  if (/^-?[\d.]{1,15}$/.test(token)) return { kind: 'number', line, value: Number(token) }
  return /^(true|false)$/i.test(token)
    ? { kind: 'boolean', line, value: /^t/i.test(token) }
    : undefined
}

/** As one map where no field is named twice. */
export function allOf(parts: Condition[]): Condition {
  const entries = parts.flatMap((part) => Object.entries(part))
  return new Set(entries.map(([key]) => key)).size === entries.length
    ? Object.fromEntries(entries)
    : { and: parts.filter((part) => Object.keys(part).length > 0) }
}
