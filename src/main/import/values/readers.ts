import { LRUCache } from 'lru-cache'
import { z } from 'zod'
import { arrayText } from '@shared/array-text'
import type { DateOrder, DecimalMark, Spelling } from '@shared/import'
import { t } from '@shared/language'
import { withOffset } from '@shared/local-time'
import type { Value } from '@shared/record'
import { choiceLabel, isNumeric } from '@shared/resource'
import { isJson } from '@shared/value-format'
import { shortened } from '@shared/wording'
import type { FieldModel } from '../../workspace/model'
import type { Typed } from '../formats/grid'
import { normalName } from '../formats/header'
import { DATES, DECIMALS, settled, type Convention, type Conventions } from './conventions'
import { inUtc, readMoment, readTime } from './dates'
import { readNumber, wholeNumberIn } from './numbers'

/** From a cell to PostgreSQL's text for one field. */

/** What is wrong with a cell, as the end of a sentence that starts with the field's label. */
export class Misfit {
  constructor(readonly problem: string) {}
}

export type Reader = (cell: string | Typed) => Value | Misfit

const YES =
  't true y yes on 1 x ✓ ✔ j ja wahr oui vrai si sí sì sim verdadero vero waar tak да'.split(' ')
const NO = 'f false n no off 0 nein falsch non faux não nao falso nee nej onwaar nie нет'.split(' ')
/** How exporters write that there is no value. In a text column these are texts. */
const NOTHING = /^(|null|nil|none|\\n|n\/a|na|-|–|—|0000-00-00( 00:00:00)?|.* -0001 .*)$/i

export function readerFor(
  field: FieldModel,
  conventions: Conventions,
  spelling: Spelling,
  isPointUsual: boolean,
): Reader {
  const isText = field.column.type.kind === 'text' && field.type !== 'enum'
  const own = typedReader(field, conventions, spelling, isPointUsual)
  const isWordy =
    !isNumeric(field) && !['boolean', 'date', 'time', 'timestamp', 'uuid'].includes(field.type)
  return (cell) => {
    if (typeof cell === 'string') {
      if (isText || (field.type === 'password' && cell)) return cell
      const text = cell.trim()
      return text === '' || (!isWordy && text.length < 40 && NOTHING.test(text))
        ? null
        : own(field.type === 'json' || field.type === 'other' ? cell : text)
    }
    const { kind, text, items, shown } = cell
    if (kind === 'error') return new Misfit(t('has no value in the file, only {text}', { text }))
    if (field.type === 'array' && items) return arrayText(items)
    if (kind === 'list')
      return field.type === 'json'
        ? JSON.stringify(items)
        : new Misfit(t('takes one value, and this record has {count}', { count: items?.length }))
    if (kind === 'number' && isNumeric(field)) return numberFor(field, text)
    if (
      kind === 'number' &&
      (field.type === 'date' || field.type === 'timestamp') &&
      !/^\d{8}$/.test(text)
    )
      return notADate(text)
    return isText ? (shown ?? text) : own(text)
  }
}

function typedReader(
  field: FieldModel,
  conventions: Conventions,
  spelling: Spelling,
  isPointUsual: boolean,
): (text: string) => Value | Misfit {
  if (isNumeric(field)) return numberReader(field, conventions.decimal, isPointUsual)
  switch (field.type) {
    case 'date':
    case 'timestamp':
      return momentReader(field, conventions.date, spelling.timeZone)
    case 'time':
      return (text) => readTime(text) ?? text
    case 'boolean': {
      const meaning = (words: string[], value: string): [string, string][] =>
        words.map((word) => [word.toLowerCase(), value])
      const words = new Map([
        ...meaning(YES, 't'),
        ...meaning(NO, 'f'),
        ...meaning(spelling.yes ?? [], 't'),
        ...meaning(spelling.no ?? [], 'f'),
      ])
      return (text) =>
        words.get(text.toLowerCase()) ??
        new Misfit(t('must be yes or no, and “{text}” is neither', { text: shortened(text, 40) }))
    }
    case 'enum':
      return choiceReader(field)
    case 'array':
      return (text) => (/^(\{|\[-?\d+:)/.test(text) ? text : arrayText(listedItems(text)))
    default:
      return (text) => text
  }
}

function numberReader(
  field: FieldModel,
  convention: Convention<DecimalMark>,
  isPointUsual: boolean,
): (text: string) => string | Misfit {
  return (text) => {
    if (/^-?\d+$/.test(text) || (convention.choice === '.' && /^-?\d+\.\d+$/.test(text)))
      return numberFor(field, text)
    if (/^([+-]?inf(inity)?|nan)$/i.test(text)) return text
    const mark =
      settled(DECIMALS, convention, text) ??
      (isPointUsual && text.includes('.') && field.type !== 'integer' ? '.' : undefined)
    if (!mark) return twoWays(text)
    const number = text.length > 2000 ? undefined : readNumber(text, mark)
    return number === undefined
      ? new Misfit(
          t('must be a number such as {example}, not “{text}”', {
            example: field.type === 'integer' ? '1234' : `1234${mark}50`,
            text: shortened(text, 40),
          }),
        )
      : numberFor(field, number)
  }
}

function numberFor({ type, decimalMark }: FieldModel, number: string): string {
  if (type === 'integer') return wholeNumberIn(number)
  return decimalMark ? number.replace('.', decimalMark) : number
}

const CANONICAL =
  /^(\d{4}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8]))( ([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?([+-]\d\d(:\d\d){0,2})?)?$/

function momentReader(
  field: FieldModel,
  convention: Convention<DateOrder>,
  timeZone: string | undefined,
): (text: string) => string | Misfit {
  const offsets = new LRUCache<string, string>({ max: 10_000 })
  function offsetAt(day: string, time: string): string {
    const hour = `${day} ${time.slice(0, 2)}:00`
    const offset = timeZone
      ? (offsets.get(hour) ?? withOffset(hour, timeZone).slice(hour.length))
      : ''
    offsets.set(hour, offset)
    return offset
  }
  return (text) => {
    const exact = CANONICAL.exec(text)
    if (exact && (field.type === 'date' ? !exact[4] : field.zoned === (exact[7] !== undefined)))
      return text
    // What only PostgreSQL writes, it reads.
    if (/^-?infinity$| BC$|^\d{5,}-|[+-]\d\d:\d\d:\d\d$/.test(text)) return text
    const order = settled(DATES, convention, text)
    if (!order) return twoWays(text)
    const moment = readMoment(text, order)
    if (!moment) return notADate(text)
    const { day, time = '00:00:00', zone } = moment
    if (field.type === 'date')
      return /^00:00:00(\.0*)?$/.test(time)
        ? day
        : new Misfit(t('holds only a day, so the time in “{text}” would be lost', { text }))
    if (field.zoned) return `${day} ${time}${zone === undefined ? offsetAt(day, time) : ` ${zone}`}`
    return zone === undefined ? `${day} ${time}` : (inUtc(moment) ?? `${day} ${time} ${zone}`)
  }
}

/** By its value or its label, in any case. */
function choiceReader(field: FieldModel): (text: string) => string | Misfit {
  const choices = field.choices ?? []
  return (text) => {
    if (choices.includes(text)) return text
    const [only, rival] = choices.filter((choice) =>
      [choice, choiceLabel(field, choice)].some((name) => normalName(name) === normalName(text)),
    )
    return only !== undefined && rival === undefined
      ? only
      : new Misfit(
          t('must be one of: {choices}, not “{text}”', {
            choices: choices.join(', '),
            text: shortened(text, 40),
          }),
        )
  }
}

function listedItems(text: string): Value[] {
  const items =
    /^\[\s*("|\])/.test(text) && isJson(text)
      ? z.array(z.string().nullable()).safeParse(JSON.parse(text)).data
      : undefined
  const separator = ['|', ';', '\n'].find((one) => text.includes(one)) ?? ','
  return (
    items ??
    text
      .replace(/^\[(.*)\]$/s, '$1')
      .split(separator)
      .map((item) => item.trim())
      .filter(Boolean)
  )
}

function twoWays(text: string): Misfit {
  return new Misfit(
    t(
      'is “{text}”, which can be read in two ways. Say which decimal mark and date order the file has',
      { text },
    ),
  )
}

function notADate(text: string): Misfit {
  return new Misfit(
    t('must be a date such as 2026-12-31, not “{text}”', { text: shortened(text, 40) }),
  )
}
