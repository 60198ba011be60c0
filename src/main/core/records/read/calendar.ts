import { isMoment } from '@shared/field-types'
import { isTimeZone } from '@shared/local-time'
import { Refusal } from '@shared/refusal'
import { type Period, spanFor } from '@shared/relative-dates'
import { parameter, sql, type Sql } from '../../../platform/database/sql'
import type { FieldModel } from '../../workspace/model'
import { comparable } from '../columns'
import type { Source } from '../source'

/** The calendar in SQL: in the user's time zone where one is given, and otherwise in the server's. */

/** Browsers still report these old names, which some systems' PostgreSQL no longer has. */
const RENAMED_ZONES = new Map(
  Object.entries({
    'Africa/Asmera': 'Africa/Nairobi',
    'America/Buenos_Aires': 'America/Argentina/Buenos_Aires',
    'America/Catamarca': 'America/Argentina/Catamarca',
    'America/Coral_Harbour': 'America/Panama',
    'America/Cordoba': 'America/Argentina/Cordoba',
    'America/Godthab': 'America/Nuuk',
    'America/Indianapolis': 'America/Indiana/Indianapolis',
    'America/Jujuy': 'America/Argentina/Jujuy',
    'America/Louisville': 'America/Kentucky/Louisville',
    'America/Mendoza': 'America/Argentina/Mendoza',
    'Asia/Calcutta': 'Asia/Kolkata',
    'Asia/Katmandu': 'Asia/Kathmandu',
    'Asia/Rangoon': 'Asia/Yangon',
    'Asia/Saigon': 'Asia/Ho_Chi_Minh',
    'Atlantic/Faeroe': 'Atlantic/Faroe',
    'Europe/Kiev': 'Europe/Kyiv',
    'Pacific/Enderbury': 'Pacific/Kanton',
    'Pacific/Ponape': 'Pacific/Guadalcanal',
    'Pacific/Truk': 'Pacific/Port_Moresby',
  }),
)

const LENGTHS: Record<Period, [count: number, unit: string]> = {
  day: [1, 'day'],
  week: [7, 'day'],
  month: [1, 'month'],
  quarter: [3, 'month'],
  year: [1, 'year'],
}

/** Turns a moment into the time on the clock, or the time on the clock into a moment. */
function inZone(value: Sql, timeZone: string | undefined): Sql {
  if (timeZone === undefined) return sql`(${value} at time zone current_setting('TimeZone'))`
  if (!isTimeZone(timeZone)) throw new Refusal('invalid', `"${timeZone}" is no time zone.`)
  // As text, PostgreSQL would read an offset with the opposite sign.
  const zone = /^[+-]/.test(timeZone)
    ? sql`${parameter(timeZone.replace(/^(.\d\d):?(\d\d)?$/, (_, hours, minutes = '00') => `${hours}:${minutes}`))}::interval`
    : sql`${parameter(RENAMED_ZONES.get(timeZone) ?? timeZone)}::text`
  return sql`(${value} at time zone ${zone})`
}

/** A time on the clock, as a value that an index on the field can be searched for. */
function asValueOf(field: FieldModel, clock: Sql, timeZone: string | undefined): Sql {
  if (field.zoned) return inZone(clock, timeZone)
  return isMoment(field) ? clock : sql`${clock}::date`
}

export function periodsLater(start: Sql, period: Period, count: number): Sql {
  const [length, unit] = LENGTHS[period]
  return sql`(${start} + ${parameter(`${length * count} ${unit}`)}::interval)`
}

/** The first day of the period that a value lies in. Weeks start on Monday. */
export function periodStart(value: Sql, field: FieldModel, period: Period, timeZone?: string): Sql {
  const clock = field.zoned ? inZone(value, timeZone) : sql`${value}::timestamp`
  return sql`date_trunc(${parameter(period)}::text, ${clock})::date`
}

export function isWithin(source: Source, field: FieldModel, text: string, timeZone?: string): Sql {
  const { period, from, to } = spanFor(field, text)
  const start = sql`date_trunc(${parameter(period)}::text, ${inZone(sql`now()`, timeZone)})`
  const bound = (count: number): Sql =>
    asValueOf(field, periodsLater(start, period, count), timeZone)
  const value = comparable(source, field)
  return sql`(${value} >= ${bound(from)} and ${value} < ${bound(to)})`
}

/** The present, moved by `offset`. Rails keeps UTC in its zoneless columns. */
export function nowFor(
  { resource }: Source,
  field: FieldModel,
  offset: string,
  timeZone?: string,
): Sql {
  const moved = (start: Sql): Sql => sql`(${start} + ${parameter(offset)}::interval)`
  // An hour ago is an hour ago, even if the clocks have changed since.
  if (field.zoned && /minute|hour|^.0 /.test(offset)) return moved(sql`now()`)
  const isZoneless = isMoment(field) && !field.zoned
  const stored = resource.fields.some(
    ({ automatic, behaviour }) => automatic && !behaviour.isVersion,
  )
    ? 'UTC'
    : undefined
  return asValueOf(field, moved(inZone(sql`now()`, isZoneless ? stored : timeZone)), timeZone)
}
