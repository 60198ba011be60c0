import { parse } from 'postgres-array'
import { amountOf, shiftOf } from '@shared/divided'
import { aboutAnItem, complaint, type Complaint } from '@shared/language'
import { plainMoney } from '@shared/typed/numbers'
import { formatProblem } from '@shared/value-format'
import type { ColumnType } from '../../platform/database/catalog/column-type'
import type { FieldModel } from '../workspace/model'

const INTEGER_BITS = new Map([
  ['int2', 15n],
  ['int4', 31n],
  ['int8', 63n],
])

/** What PostgreSQL would round, cut or misread without a word. */
export function lossProblem(field: FieldModel, value: string): Complaint | undefined {
  const { type } = field.column
  if (type.element) return itemProblem(field, type.element, value)

  const { maxLength, secondDigits } = type
  const length = maxLength !== null && value.length > maxLength ? Array.from(value).length : 0
  if (maxLength !== null && length > maxLength)
    return complaint(
      '{subject} can be at most {limit, plural, one {# character} other {# characters}} long; this is {length}.',
      {
        limit: maxLength,
        length,
      },
    )

  const fraction = secondDigits === null ? '' : (/:\d\d\.(\d*[1-9])/.exec(value)?.[1] ?? '')
  if (fraction.length > (secondDigits ?? 0))
    return complaint(
      '{subject} can have at most {limit, plural, one {# decimal place} other {# decimal places}} in its seconds.',
      {
        limit: secondDigits ?? 0,
      },
    )

  const bits = INTEGER_BITS.get(type.name)
  if (bits) {
    // Each bit holds a little over 0.3 digits.
    if (value.length <= Number(bits) * 0.3 && /^\d+$/.test(value)) return undefined
    const limit = 2n ** bits
    const fits =
      /^\s*[+-]?\d{1,40}\s*$/.test(value) && BigInt(value) >= -limit && BigInt(value) < limit
    return fits
      ? undefined
      : complaint('{subject} must be between {min} and {max}.', {
          min: amountOf(field, String(-limit)),
          max: amountOf(field, String(limit - 1n)),
        })
  }
  const number = type.decimalMark ? plainMoney(value, type.decimalMark) : value.trim()
  if (!type.digits || !number) return undefined
  // The user typed the amount, so its digits are the ones to speak of.
  const { precision, scale } = type.digits
  return digitsProblem({ precision, scale: scale + shiftOf(field) }, amountOf(field, number))
}

function itemProblem(field: FieldModel, element: ColumnType, value: string): Complaint | undefined {
  const item: FieldModel = {
    ...field,
    ...field.item,
    ...(field.choices && { type: 'enum' }),
    column: { ...field.column, type: element },
  }
  let items: unknown[]
  try {
    items = parse(value.replace(/^\[.*?\]=/, '')).flat(6)
  } catch {
    // PostgreSQL explains a malformed array better.
    return undefined
  }
  const texts = items.filter((text) => typeof text === 'string')
  const [problem] = texts.flatMap(
    (text) => formatProblem(item, text) ?? lossProblem(item, text) ?? [],
  )
  return problem && aboutAnItem(problem)
}

function digitsProblem(
  { precision, scale }: NonNullable<ColumnType['digits']>,
  value: string,
): Complaint | undefined {
  const [, whole, fraction = '', exponent = '0'] =
    /^[+-]?(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(value) ?? []
  if (whole === undefined) return undefined
  const all = whole + fraction
  const point = whole.length + Number(exponent)
  const first = all.search(/[1-9]/)
  if (first < 0) return undefined

  let last = all.length
  while (all[last - 1] === '0') last--
  if (point - first > precision - scale)
    return complaint(
      '{subject} is too large: it can have at most {limit, plural, one {# digit} other {# digits}} before the decimal point.',
      {
        limit: precision - scale,
      },
    )
  if (last - point <= scale) return undefined
  if (scale < 0)
    return complaint('{subject} must be a multiple of {limit}.', { limit: 10 ** -scale })
  return scale === 0
    ? complaint('{subject} must be a whole number.')
    : complaint(
        '{subject} can have at most {limit, plural, one {# decimal place} other {# decimal places}}.',
        { limit: scale },
      )
}
