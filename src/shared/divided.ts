import { placesOf, plainDecimal, productOf, withoutSpareZeros } from './decimal'
import { complaint } from './language'
import type { Reading, StoredShape } from './typed/reader'

/** `divideBy`. Values stay as they are stored, and become amounts only where a person or a file reads or writes them. Only the point moves. */

type Divided = Pick<StoredShape, 'divideBy'>

/** How many places the point moves. */
export function shiftOf({ divideBy = 1 }: Divided): number {
  return String(divideBy).length - 1
}

/** 1250 cents are 12.50. NaN and infinity stay as they are. */
export function amountOf(shape: Divided | undefined, value: string): string {
  const number = shape?.divideBy ? plainDecimal(value) : undefined
  return shape && number !== undefined
    ? productOf(number, `0.${'1'.padStart(shiftOf(shape), '0')}`)
    : value
}

/** The other way. With `isWhole`, an amount that would have to be rounded is refused. */
export function storedAmount(shape: Divided, amount: string, isWhole: boolean): Reading {
  if (!shape.divideBy) return { value: amount }
  const number = plainDecimal(amount)
  // What else PostgreSQL would read has an exponent too large to work with, and must not be stored undivided.
  if (number === undefined)
    return /^([+-]?inf(inity)?|nan)$/i.test(amount)
      ? { value: amount }
      : { problem: complaint('{subject} is not valid.') }
  const value = withoutSpareZeros(productOf(number, String(shape.divideBy)), 0)
  return isWhole && placesOf(value) > 0
    ? {
        problem: complaint(
          '{subject} can have at most {limit, plural, one {# decimal place} other {# decimal places}}.',
          { limit: shiftOf(shape) },
        ),
      }
    : { value }
}
