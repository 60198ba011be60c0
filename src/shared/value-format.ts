import type { Field } from './resource'
import { t } from './language'

const INTEGER = /^[+-]?\d+$/
const NUMBER = /^([+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|[+-]?inf(inity)?|nan)$/i
const BOOLEAN = /^(t|true|y|yes|on|1|f|false|n|no|off|0)$/i
const NAMED_MOMENT = /^([+-]?infinity|now|today|tomorrow|yesterday|epoch)$/i
const DATE = /^\d{4,}-\d\d?-\d\d?( BC)?$/i
const TIMESTAMP = /^\d{4,}-\d\d?-\d\d?([ T]\d\d?:\d\d(:\d\d(\.\d+)?)?)?(?<zone>.*?)( BC)?$/i
const UUID = /^\{?([0-9a-f]{4}-?){8}\}?$/i
const HEX = /^\\x[0-9a-f]*$/i

/**
 * What is wrong with the shape of `text`, as the end of a sentence that starts with the field's
 * label. It refuses what PostgreSQL would accept by guessing, or by dropping a part.
 */
export function formatProblem(field: Field, text: string): string | undefined {
  if (text.includes('\0')) return t('cannot hold a NUL character')
  // With the u flag, this matches only a surrogate that has lost its partner.
  if (/\p{Surrogate}/u.test(text)) return t('holds half of a character, which cannot be stored')

  const trimmed = text.trim()
  const unless = (valid: boolean, problem: () => string): string | undefined =>
    valid ? undefined : problem()
  switch (field.type) {
    case 'integer':
      return unless(INTEGER.test(trimmed), () => t('must be a whole number'))
    case 'money':
    case 'decimal':
      if (field.decimalMark)
        return unless(plainMoney(trimmed, field.decimalMark) !== undefined, () =>
          t('must be a number, such as {example}', { example: `1234${field.decimalMark}50` }),
        )
      return unless(NUMBER.test(trimmed), () =>
        t('must be a number, such as {example}', { example: '1234.50' }),
      )
    case 'boolean':
      return unless(BOOLEAN.test(trimmed), () => t('must be true or false'))
    case 'date':
      return unless(DATE.test(trimmed) || NAMED_MOMENT.test(trimmed), () =>
        t('must be a date, written as 2026-12-31'),
      )
    case 'timestamp':
      return timestampProblem(field, trimmed)
    case 'enum':
      return unless(field.choices?.includes(text) ?? true, () =>
        t('must be one of: {choices}', { choices: field.choices?.join(', ') }),
      )
    case 'uuid':
      return unless(UUID.test(trimmed), () =>
        t('must be a UUID: 32 digits and letters from a to f'),
      )
    case 'json':
      return unless(isJson(text), () => t('must be valid JSON'))
    case 'binary':
      return unless(HEX.test(text) && text.length % 2 === 0, () =>
        t('must be \\x followed by pairs of hex digits'),
      )
    default:
      return undefined
  }
}

/** The amount with no signs or marks but its point. PostgreSQL drops a thousands mark wherever it stands, so 12,50 would become 1250. */
export function plainMoney(text: string, decimalMark: string): string | undefined {
  const amount = /^\D*?([\d.,][\d.,'’\s]*?)(\s*[^\d.,\s]\D*)?$/.exec(text.trim())?.[1] ?? ''
  const [whole = '', fraction = '', more] = amount.split(decimalMark)
  const isPlain =
    /^(\d*|\d{1,3}(\D\d{3})+)$/.test(whole) && /^\d*$/.test(fraction) && more === undefined
  return isPlain && /\d/.test(amount) ? `${whole.replace(/\D/g, '')}.${fraction}` : undefined
}

function timestampProblem(field: Field, text: string): string | undefined {
  if (NAMED_MOMENT.test(text)) return undefined
  const zone = TIMESTAMP.exec(text)?.groups?.zone
  if (zone === undefined) return t('must be a date and time, written as 2026-12-31 14:30')
  return zone && !field.zoned
    ? t('has no time zone, so leave out "{zone}"', { zone: zone.trim() })
    : undefined
}

/** Parses only to check; the text itself is what gets saved. */
export function isJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}
