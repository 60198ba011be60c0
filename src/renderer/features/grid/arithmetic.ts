import {
  compareNumbers,
  placesOf,
  plainDecimal,
  productOf,
  quotientOf,
  rounded,
  sumOf,
  withoutSpareZeros,
} from '@shared/decimal'
import { shiftOf } from '@shared/divided'
import type { Field } from '@shared/field'
import { isWholeNumber } from '@shared/field-types'
import { t } from '@shared/language'
import { contentAt } from './content'
import { filled, type Outcome } from './filling'
import type { Bounds } from './range'
import { placesIn, type Sheet, whyReadOnly } from './sheet'

/** Sums and adjustments of a range's numbers, with every digit. */

export const ADJUSTMENTS = {
  add: { label: () => t('Add an amount'), sign: '1', isPercentage: false },
  subtract: { label: () => t('Subtract an amount'), sign: '-1', isPercentage: false },
  increase: { label: () => t('Increase by a percentage'), sign: '1', isPercentage: true },
  decrease: { label: () => t('Decrease by a percentage'), sign: '-1', isPercentage: true },
}
export type Adjustment = keyof typeof ADJUSTMENTS

function exactResult(number: string, how: Adjustment, by: string): string {
  const { sign, isPercentage } = ADJUSTMENTS[how]
  const amount = isPercentage ? productOf(number, productOf(by, '0.01')) : by
  return sumOf([number, productOf(amount, sign)])
}

/** The decimal places that a column keeps. Undefined if it keeps any number of them. */
function scaleOf(field: Field, current: string): number | undefined {
  if (isWholeNumber(field)) return shiftOf(field)
  if (field.decimalMark) return placesOf(current)
  const [declared, scale = '0'] = /^numeric\(\d+(?:,(\d+))?\)/.exec(field.databaseType) ?? []
  return declared ? Number(scale) + shiftOf(field) : undefined
}

export function adjusted(sheet: Sheet, bounds: Bounds, how: Adjustment, by: string): Outcome {
  let [numbers, count] = [0, 0]
  const { edits, remarks } = filled(sheet, bounds, (place) => {
    const { column } = place
    const current = plainDecimal(contentAt(sheet, place).number ?? '')
    if (current === undefined || column.kind !== 'field') return undefined
    numbers++
    const exact = exactResult(current, how, by)
    const scale = scaleOf(column.field, current)
    const number =
      scale === undefined ? withoutSpareZeros(exact, placesOf(current)) : rounded(exact, scale)
    if (compareNumbers(number, exact) !== 0 && !whyReadOnly(sheet.resource, place)) count++
    return { text: number, number, isExact: true }
  })
  if (numbers === 0) remarks.push(t('The selected cells hold no numbers.'))
  if (count > 0)
    remarks.push(
      t(
        '{count, plural, one {# result was rounded to the decimal places of its column.} other {# results were rounded to the decimal places of their column.}}',
        { count },
      ),
    )
  return { edits, remarks }
}

export interface Figures {
  /** The cells that hold anything. */
  count: number
  numbers?: { sum: string; average: string; isAverageExact: boolean; min: string; max: string }
}

/** An average is given to this many more places than its numbers have. */
const FINER = 4

export function figuresOf(sheet: Sheet, bounds: Bounds): Figures {
  const held = placesIn(sheet, bounds)
    .flat()
    .map((place) => ({ name: place.column.name, ...contentAt(sheet, place) }))
    .filter(({ text, missing }) => text !== null || missing === 'clipped')
  // A key is a name rather than a quantity.
  const given = held.flatMap(({ name, number }) =>
    sheet.resource.key.includes(name) ? [] : (number ?? []),
  )
  const numbers = given.flatMap((number) => plainDecimal(number) ?? [])
  // A sum that passed over a NaN or an infinity would be wrong.
  if (numbers.length === 0 || numbers.length < given.length) return { count: held.length }

  const sum = sumOf(numbers)
  const average = quotientOf(sum, numbers.length, placesOf(sum) + FINER)
  const isAverageExact = compareNumbers(productOf(average, String(numbers.length)), sum) === 0
  return {
    count: held.length,
    numbers: {
      sum,
      average: isAverageExact ? withoutSpareZeros(average, placesOf(sum)) : average,
      isAverageExact,
      min: numbers.reduce((a, b) => (compareNumbers(b, a) < 0 ? b : a)),
      max: numbers.reduce((a, b) => (compareNumbers(b, a) > 0 ? b : a)),
    },
  }
}
