import { compareNumbers, rounded } from '@shared/decimal'
import { amountOf } from '@shared/divided'
import { choiceLabel, type Field } from '@shared/field'
import { isFlag, isNumeric, isWholeNumber, typeOf } from '@shared/field-types'
import { t } from '@shared/language'
import { formatDate, formatDecimal, formatMoney, formatTimestamp } from './formats'

/** Values as plain text in their field's look. */

export interface Reading {
  text: string
  /** Every digit, where `text` leaves some out. */
  exact?: string
}

/** One of a field's own values. */
export function valueReading(field: Field, value: string): Reading {
  const look = field.looks?.list ?? {}
  if (value === '') return { text: t('Empty text') }
  if (isFlag(field)) return { text: value === 't' ? t('Yes') : t('No') }
  // As in its column, a bare integer has no thousands marks: it may be a year or a code.
  if (isNumeric(field) && (!isWholeNumber(field) || field.divideBy || look.name === 'money'))
    return numberReading(field, value)
  if (typeOf(field).time === 'moment')
    return { text: formatTimestamp(value, 'minute', look), exact: value }
  const text = typeOf(field).time === 'day' ? formatDate(value, look) : choiceLabel(field, value)
  return { text: `${look.prefix ?? ''}${text}${look.suffix ?? ''}` }
}

export function numberReading(
  field: Field | undefined,
  stored: string,
  usualPlaces?: number,
): Reading {
  const value = amountOf(field, stored)
  const look = field?.looks?.list ?? {}
  const isMoney = look.name === 'money'
  const places = look.decimals ?? (isMoney ? placesOfCurrency(look.currency) : usualPlaces)
  const digits = isMoney ? formatMoney(value, look) : formatDecimal(value, places)
  const isRounded =
    places !== undefined && Math.abs(compareNumbers(rounded(value, places), value)) > 0
  return {
    text: `${look.prefix ?? ''}${digits}${look.suffix ?? ''}`,
    exact: isRounded ? formatDecimal(value) : undefined,
  }
}

const currencyPlaces = new Map<string | undefined, number | undefined>([[undefined, 2]])

function placesOfCurrency(currency: string | undefined): number | undefined {
  if (!currencyPlaces.has(currency)) {
    const format = new Intl.NumberFormat('en', { style: 'currency', currency })
    currencyPlaces.set(currency, format.resolvedOptions().minimumFractionDigits)
  }
  return currencyPlaces.get(currency)
}
