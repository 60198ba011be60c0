import { arrayText } from '@shared/array-text'
import { shiftOf, storedAmount } from '@shared/divided'
import { isNumeric, isSecret, isWholeNumber, typeOf } from '@shared/field-types'
import { complaint } from '@shared/language'
import type { Value } from '@shared/record'
import type { FieldModel } from '../../../core/workspace/model'
import { shownIn, type TypedCell } from '../formats/grid'
import type { AddRemark } from '../remarks'
import { hasLostDigits, lostDigits, storedNumberFor } from './amounts'
import { CELL_READERS, type ColumnToRead } from './cell-readers'
import { Misfit } from './misfit'
import { missingTestFor } from './missing'

/** From a cell to PostgreSQL's text for one field. */

export type Reader = (cell: string | TypedCell, addRemark?: AddRemark) => Value | Misfit

/** What a spreadsheet leaves of a long code that it has once printed as an exponent. */
const CUT_CODE = /^[1-9]\d{4}[1-9]0{6,}$/

export function readerFor(column: ColumnToRead): Reader {
  const { field } = column
  if (!field.divideBy) return valueReaderFor(column)
  const read = valueReaderFor({ ...column, field: asAmount(field) })
  return (cell, addRemark) => {
    const amount = read(cell, addRemark)
    if (typeof amount !== 'string') return amount
    const stored = storedAmount(field, amount, isWholeNumber(field))
    return 'problem' in stored ? new Misfit(stored.problem) : stored.value
  }
}

/** A field with `divideBy` as the decimal that a file has for it. */
function asAmount(field: FieldModel): FieldModel {
  const { type } = field.column
  const stored = isWholeNumber(field) ? { precision: 19, scale: 0 } : type.digits
  const digits = stored && { ...stored, scale: stored.scale + shiftOf(field) }
  return { ...field, type: 'decimal', column: { ...field.column, type: { ...type, digits } } }
}

function valueReaderFor(column: ColumnToRead): Reader {
  const { field, options, isRepeated } = column
  const { importAs, isChoice, isList, isJson } = typeOf(field)
  const { forColumn, keepsSpaces, holdsWords = false } = CELL_READERS[importAs]
  const read = forColumn(column)
  const isMissing = missingTestFor(field, options, holdsWords)
  const isText = field.column.type.kind === 'text' && !isChoice
  const isMasked = isSecret(field)
  const isNumber = isNumeric(field)
  const needsEveryDigit = isText || isWholeNumber(field) || field.column.type.digits?.scale === 0
  const refusesExponents = options.exponents !== 'keep' && !options.restore

  function fromText(cell: string, addRemark?: AddRemark): Value | Misfit {
    if (isMasked && (cell || isText)) return cell
    if (isText && refusesExponents && hasLostDigits(cell)) {
      addRemark?.('exponent', cell)
      return lostDigits(cell)
    }
    if (isText) return isMissing(cell, addRemark) ? null : cell
    const text = cell.trim()
    if (isRepeated && isList && text) return arrayText([cell])
    return text === '' || isMissing(text, addRemark)
      ? null
      : read(keepsSpaces ? cell : text, addRemark)
  }

  function fromTyped(cell: TypedCell, addRemark?: AddRemark): Value | Misfit {
    const { kind, text, items, isRounded } = cell
    if (kind === 'error')
      return text === '#N/A' && options.missing === 'empty' && isMissing(text, addRemark)
        ? null
        : new Misfit(complaint('{subject} has no value in the file, only {text}.', { text }))
    if (isList && items) return arrayText(items)
    if (kind === 'list')
      return isJson
        ? JSON.stringify(items)
        : new Misfit(
            complaint('{subject} takes one value, and this record has {count}.', {
              count: items?.length,
            }),
          )
    if (isRounded && needsEveryDigit) return lostDigits(text)
    if (kind === 'number' && isNumber) return storedNumberFor(field, cell, options, addRemark)
    if (isText && isRounded === false && CUT_CODE.test(text)) addRemark?.('shortened', text)
    if (isText) return shownIn(cell)
    return read(isChoice && !field.choices?.includes(text) ? shownIn(cell) : text, addRemark)
  }

  return (cell, addRemark) =>
    typeof cell === 'string' ? fromText(cell, addRemark) : fromTyped(cell, addRemark)
}
