import { amountOf, storedAmount } from '../divided'
import type { ValueShape } from '../field'
import { isNumeric, isWholeNumber, typeOf } from '../field-types'
import { aboutAnItem, type Complaint } from '../language'
import { decimalMarkOf, decimalReader } from './numbers'
import type { Reader, Reading, Typist } from './reader'

/** The one reader of what people type or paste: in forms, filters, searches, array items and action inputs. */

/** An item of an array or a bound of a range, quoted or bare. An array's own bounds are passed over. */
const ITEM = /^(?:\[-?\d+:-?\d+\])+=|"((?:[^"\\]|\\.)*)"|[^{}[\](),"]+/g

/** Arrays and ranges as text. Commas separate their items, so only days and times are read the typist's way. */
const compound = (item: ValueShape): Reader => ({
  read(text, _, typist) {
    if (isNumeric(item) || !readerFor(item)) return { value: text }
    const [problems, notes]: [Complaint[], string[]] = [[], []]
    const value = text.replace(ITEM, (whole, quoted?: string) => {
      if (/^\s*(null|empty)?\s*$|=$/i.test(whole)) return whole
      const reading = readTyped(item, quoted?.replace(/\\(.)/g, '$1') ?? whole, typist)
      if ('problem' in reading) return (problems.push(reading.problem), whole)
      if (reading.note) notes.push(reading.note)
      return `"${reading.value.replace(/["\\]/g, '\\$&')}"`
    })
    const [problem] = problems
    return problem ? { problem: aboutAnItem(problem) } : { value, note: notes[0] }
  },
})

/** An amount is typed, and its multiple is stored. */
const divided = (isWhole: boolean): Reader => ({
  read(text, shape, typist) {
    const amount = decimalReader.read(text, shape, typist)
    if ('problem' in amount) return amount
    const stored = storedAmount(shape, amount.value, isWhole)
    return 'problem' in stored ? stored : { ...amount, ...stored }
  },
  spell: (value, shape, { locale }) => amountOf(shape, value).replace('.', decimalMarkOf(locale)),
})

function readerFor(shape: ValueShape): Reader | undefined {
  if (shape.divideBy) return divided(isWholeNumber(shape))
  return shape.item ? compound(shape.item) : typeOf(shape).reader?.(shape)
}

/** Gives one value, or a message. Nothing at all is the empty text, whose meaning is the form's affair. */
export function readTyped(shape: ValueShape, text: string, typist: Typist): Reading {
  const reader = readerFor(shape)
  if (!reader) return { value: text }
  return text.trim() === '' ? { value: '' } : reader.read(text.trim(), shape, typist)
}

/** The same for a filter, where a day with no time stays that whole day. */
export function readOperand(shape: ValueShape, text: string, typist: Typist): Reading {
  const isDay = typeOf(shape).time === 'moment' && !/^\s*(now|jetzt)\s*$/i.test(text)
  const day = isDay ? readTyped({ ...shape, type: 'date' }, text, typist) : undefined
  return day && 'value' in day ? day : readTyped(shape, text, typist)
}

/** A stored value as the user would type it. */
export function spellValue(shape: ValueShape, value: string, typist: Typist): string {
  return readerFor(shape)?.spell?.(value, shape, typist) ?? value
}

/** A list of values: a spreadsheet's column or row, or numbers on one line. */
export function splitTyped(shape: ValueShape, text: string, { locale }: Typist): string[] {
  const inLine = decimalMarkOf(locale) === ',' ? /,?[;\s]+/ : /[,;\s]+/
  const isCells = /[\t\r\n]/.test(text) || typeOf(shape).search.match !== 'equals'
  return text.split(isCells ? /[\t\r\n]+/ : inLine).flatMap((part) => part.trim() || [])
}
