import { LRUCache } from 'lru-cache'
import { arrayText } from '@shared/array-text'
import type { DateOrder, DecimalMark, Spelling } from '@shared/import'
import { t } from '@shared/language'
import { withOffset } from '@shared/local-time'
import type { Value } from '@shared/record'
import { choiceLabel, isNumeric } from '@shared/resource'
import { shortened } from '@shared/wording'
import type { FieldModel } from '../../workspace/model'
import type { Typed } from '../formats/grid'
import { DATES, DECIMALS, settled, type Convention, type Conventions } from './conventions'
import { inUtc, readMoment, readTime } from './dates'
import { readList } from './lists'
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

const HAS_DAY = /^\d+([-/.])\d+\1\d+/
/** The days that spreadsheets, Unix and Rails put before a time alone. */
const DUMMY_DAY = /^(1899-12-3[01]|(1900|1970|2000)-01-01) /

export function readerFor(
  field: FieldModel,
  conventions: Conventions,
  spelling: Spelling,
  isPointUsual: boolean,
  isRepeated = false,
): Reader {
  const isText = field.column.type.kind === 'text' && field.type !== 'enum'
  const own = typedReader(field, conventions, spelling, isPointUsual)
  const isWordy =
    !isNumeric(field) && !['boolean', 'date', 'time', 'timestamp', 'uuid'].includes(field.type)
  const ownWords =
    field.type === 'boolean'
      ? [...(spelling.yes ?? []), ...(spelling.no ?? [])].map((word) => word.toLowerCase())
      : []
  const isItem = isRepeated && field.type === 'array'
  return (cell) => {
    if (typeof cell === 'string') {
      if (isText || (field.type === 'password' && cell)) return cell
      const text = cell.trim()
      if (isItem && text) return arrayText([cell])
      return text === '' ||
        (!isWordy &&
          text.length < 40 &&
          NOTHING.test(text) &&
          !ownWords.includes(text.toLowerCase()))
        ? null
        : own(field.type === 'json' || field.type === 'other' ? cell : text)
    }
    const { kind, text, items, shown, isRounded } = cell
    if (kind === 'error') return new Misfit(t('has no value in the file, only {text}', { text }))
    if (field.type === 'array' && items) return arrayText(items)
    if (kind === 'list')
      return field.type === 'json'
        ? JSON.stringify(items)
        : new Misfit(t('takes one value, and this record has {count}', { count: items?.length }))
    if (isRounded && (isText || field.type === 'integer'))
      return new Misfit(
        t(
          'is {text}, whose last digits the spreadsheet has lost. Format the column as text, and enter it again',
          { text },
        ),
      )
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
      return (text) =>
        readTime(text) ??
        (HAS_DAY.test(text) && !DUMMY_DAY.test(text)
          ? new Misfit(
              t('holds only a time, so the day in “{text}” would be lost', {
                text: shortened(text, 40),
              }),
            )
          : text)
    case 'boolean':
      return booleanReader(spelling)
    case 'enum':
      return choiceReader(field)
    case 'array':
      return (text) =>
        readList(text) ??
        new Misfit(
          t('must be a list such as a, b or ["a", "b"], not “{text}”', {
            text: shortened(text, 40),
          }),
        )
    default:
      // PostgreSQL would take the day and the month in the server's order.
      return /^(date|ts|tstz)(multi)?range$/.test(field.column.type.name)
        ? (text) => (/[[(,][\s"]*\d\d?[-/.]\d/.test(text) ? notADate(text) : text)
        : (text) => text
  }
}

function booleanReader({ yes = [], no = [] }: Spelling): (text: string) => string | Misfit {
  const meaning = (words: string[], value: string): [string, string][] =>
    words.map((word) => [word.toLowerCase(), value])
  const own = new Map([...meaning(yes, 't'), ...meaning(no, 'f')])
  const words = new Map([...meaning(YES, 't'), ...meaning(NO, 'f'), ...own])
  // A cross means yes among blanks, and no among ticks.
  const marks = new Set<boolean>()
  return (text) => {
    const word = text.toLowerCase()
    if (
      (word === 'x' || word === '✓' || word === '✔') &&
      !own.has('x') &&
      marks.add(word === 'x').size > 1
    )
      return new Misfit(
        t('has both ticks and “x” in the file. Say whether “x” is a word for yes or for no'),
      )
    return (
      words.get(word) ??
      new Misfit(t('must be yes or no, and “{text}” is neither', { text: shortened(text, 40) }))
    )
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
    // PostgreSQL would take it for Israel's.
    if (zone?.toUpperCase() === 'IST')
      return new Misfit(
        t('is in “{zone}”, which several time zones are called. Write its offset, such as +05:30', {
          zone,
        }),
      )
    if (field.zoned) return `${day} ${time}${zone === undefined ? offsetAt(day, time) : ` ${zone}`}`
    return zone === undefined ? `${day} ${time}` : (inUtc(moment) ?? `${day} ${time} ${zone}`)
  }
}

/** By its value or its label, in any case. */
function choiceReader(field: FieldModel): (text: string) => string | Misfit {
  const choices = field.choices ?? []
  // Only what joins words is passed over: A+ is not A, and 1.0 is not 10.
  const plain = (name: string): string =>
    name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s_'’]|(?<=\p{L})-(?=[\p{L}\d])/gu, '')
  return (text) => {
    if (choices.includes(text)) return text
    const [only, rival] = choices.filter((choice) =>
      [choice, choiceLabel(field, choice)].some((name) => plain(name) === plain(text)),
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
