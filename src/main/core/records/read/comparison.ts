import { hasDay, isMoment, isWholeNumber, typeOf } from '@shared/field-types'
import { isTimeZone, withOffset } from '@shared/local-time'
import { Refusal } from '@shared/refusal'
import { parseNowOffset } from '@shared/relative-dates'
import { readOperand, readTyped } from '@shared/typed'
import { formatProblem } from '@shared/value-format'
import { hasIndex } from '../../../platform/database/catalog/catalog'
import { anyOf, parameter, type Sql, sql } from '../../../platform/database/sql'
import type { FieldModel } from '../../workspace/model'
import { column, comparable, jsonValue } from '../columns'
import { printed, type Source, typed } from '../source'
import { locale, t } from '@shared/language'
import { nowFor } from './calendar'

/** SQL for one test of one field. Negation is the caller's, so each test here is a positive one. */

export type Operator = 'eq' | 'gt' | 'gteq' | 'lt' | 'lteq'
export type Placement = 'cont' | 'start' | 'end'

const OPERATORS = { eq: sql`=`, gt: sql`>`, gteq: sql`>=`, lt: sql`<`, lteq: sql`<=` }

export function compare(
  source: Source,
  field: FieldModel,
  operator: Operator,
  given: string,
  timeZone?: string,
): Sql {
  const offset = hasDay(field) ? parseNowOffset(given) : undefined
  if (offset !== undefined)
    return sql`${comparable(source, field)} ${OPERATORS[operator]} ${nowFor(source, field, offset, timeZone)}`
  const { json } = field.behaviour
  // Inside JSON, 10 is more than 9 and equal to 10.0.
  if (json && /^-?\d{1,100}(\.\d{1,100})?$/.test(given)) {
    const value = column(source, field.name)
    return sql`(case when jsonb_typeof(${jsonValue(source, json)}) = 'number'
      then ${value}::numeric ${OPERATORS[operator]} ${parameter(given)}::numeric
      else ${value} ${OPERATORS[operator]} ${parameter(given)} end)`
  }
  const text = momentIn(field, operator, given, timeZone)
  // Text held to a list by a check may predate the check, so any text can be looked for.
  const isFreeText = field.column.type.kind === 'text' && !text.includes('\0')
  const problem = isFreeText ? undefined : formatProblem(field, text)
  if (problem)
    throw new Refusal('invalid', problem(t('The filter on {label}', { label: field.label })))

  if (!field.column.type.ordered) {
    if (operator !== 'eq')
      throw new Refusal('invalid', t('{label} has no order to compare by.', { label: field.label }))
    return sql`${printed(column(source, field.name))} = ${parameter(text)}`
  }

  const value = comparable(source, field)
  const bind = (moment: string): Sql =>
    operand(field, field.zoned && timeZone ? withOffset(moment, timeZone) : moment)
  if (!isMoment(field) || !/^\d{4}-\d\d-\d\d$/.test(text)) {
    return sql`${value} ${OPERATORS[operator]} ${bind(text)}`
  }

  // A bare date stands for the whole of that day.
  const [start, end] = [bind(text), bind(dayAfter(field, text))]
  if (operator === 'eq') return sql`(${value} >= ${start} and ${value} < ${end})`
  if (operator === 'gt') return sql`${value} >= ${end}`
  return operator === 'lteq'
    ? sql`${value} < ${end}`
    : sql`${value} ${OPERATORS[operator]} ${start}`
}

/** A moment that a window's link or an older saved view spells its own way is still in the user's zone. */
function momentIn(field: FieldModel, operator: Operator, text: string, timeZone?: string): string {
  if (!hasDay(field) || !/^\s*(\d{4}|today|tomorrow|yesterday)/i.test(text)) return text
  if (!timeZone || !isTimeZone(timeZone)) return text
  // To a workspace, `gt: today` has always meant since midnight.
  const isDay = operator === 'eq' || /\d/.test(text)
  const reading = (isDay ? readOperand : readTyped)(field, text, { locale: locale(), timeZone })
  return 'value' in reading ? reading.value : text
}

export function isAmong(
  source: Source,
  field: FieldModel,
  texts: string[],
  timeZone?: string,
): Sql {
  return anyOf(texts.map((text) => compare(source, field, 'eq', text, timeZone)))
}

/** A number too large for the column is simply unequal, so integers are bound as a wider type. */
function operand(field: FieldModel, text: string): Sql {
  if (!isWholeNumber(field)) return typed(text, field)
  const wide = text.trim().length <= 18 ? sql`int8` : sql`numeric`
  return sql`${parameter(text, field.name)}::${wide}`
}

function dayAfter(field: FieldModel, day: string): string {
  const date = new Date(`${day}T00:00Z`)
  if (Number.isNaN(date.getTime()) || !date.toISOString().startsWith(day)) {
    throw new Refusal(
      'invalid',
      t('The filter on {label} names {day}, which is not a day.', { label: field.label, day }),
    )
  }
  date.setUTCDate(date.getUTCDate() + 1)
  return date.toISOString().replace(/^\+0*|T.*/g, '')
}

export function fieldContains(
  source: Source,
  field: FieldModel,
  placement: Placement,
  text: string,
): Sql {
  const { type, deterministic } = field.column
  const reference = column(source, field.name)
  if (type.kind !== 'text') return textContains(printed(reference), placement, text)
  // char(n) is shown with its padding, but loses it when it is read as text.
  if (type.name === 'bpchar') return textContains(reference, placement, text.trimEnd())
  if (!deterministic) return textContains(withDefaultCollation(reference), placement, text)

  // ILIKE is the slower of the two, except that a trigram index on the column can answer it.
  if (!hasIndex(source.resource.table, field.name, 'trigram'))
    return textContains(reference, placement, text)
  return sql`${reference} ilike ${likePattern(placement, text)}`
}

/** Before PostgreSQL 18, LIKE refuses a nondeterministic collation, which an expression inherits from its columns. */
export function withDefaultCollation(text: Sql): Sql {
  return sql`(${text}) collate "default"`
}

export function textContains(value: Sql, placement: Placement, text: string): Sql {
  return sql`lower(${value}) like lower(${likePattern(placement, text)})`
}

export function likePattern(placement: Placement, text: string): Sql {
  if (text.includes('\0')) throw new Refusal('invalid', t('No stored text holds a NUL character.'))
  const literal = text.replace(/[\\%_]/g, '\\$&')
  return parameter(`${placement === 'start' ? '' : '%'}${literal}${placement === 'end' ? '' : '%'}`)
}

export function isNotNull(source: Source, field: FieldModel): Sql {
  const reference = column(source, field.name)
  // IS NOT NULL would look inside a composite value.
  return field.column.type.kind === 'composite'
    ? sql`num_nulls(${reference}) = 0`
    : sql`${reference} is not null`
}

/** Neither NULL nor empty. */
export function isPresent(source: Source, field: FieldModel): Sql {
  const reference = column(source, field.name)
  if (field.column.type.kind === 'text') return sql`${reference} <> ''`
  return typeOf(field).isList ? sql`cardinality(${reference}) > 0` : isNotNull(source, field)
}
