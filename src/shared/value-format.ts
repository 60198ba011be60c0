import type { Field } from './resource'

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
  if (text.includes('\0')) return 'cannot hold a NUL character'
  // With the u flag, this matches only a surrogate that has lost its partner.
  if (/\p{Surrogate}/u.test(text)) return 'holds half of a character, which cannot be stored'

  const trimmed = text.trim()
  const unless = (valid: boolean, problem: string): string | undefined =>
    valid ? undefined : problem
  switch (field.type) {
    case 'integer':
      return unless(INTEGER.test(trimmed), 'must be a whole number')
    case 'money':
    case 'decimal':
      // The money type is written as the server's locale says, so the server checks it.
      if (field.type === 'money' && !field.databaseType.startsWith('numeric')) return undefined
      return unless(NUMBER.test(trimmed), 'must be a number, such as 1234.50')
    case 'boolean':
      return unless(BOOLEAN.test(trimmed), 'must be true or false')
    case 'date':
      return unless(
        DATE.test(trimmed) || NAMED_MOMENT.test(trimmed),
        'must be a date, written as 2026-12-31',
      )
    case 'timestamp':
      return timestampProblem(field, trimmed)
    case 'enum':
      return unless(
        field.choices?.includes(text) ?? true,
        `must be one of: ${field.choices?.join(', ')}`,
      )
    case 'uuid':
      return unless(UUID.test(trimmed), 'must be a UUID: 32 digits and letters from a to f')
    case 'json':
      return unless(isJson(text), 'must be valid JSON')
    case 'binary':
      return unless(
        HEX.test(text) && text.length % 2 === 0,
        'must be \\x followed by pairs of hex digits',
      )
    default:
      return undefined
  }
}

function timestampProblem(field: Field, text: string): string | undefined {
  if (NAMED_MOMENT.test(text)) return undefined
  const zone = TIMESTAMP.exec(text)?.groups?.zone
  if (zone === undefined) return 'must be a date and time, written as 2026-12-31 14:30'
  return zone && !field.zoned ? `has no time zone, so leave out "${zone.trim()}"` : undefined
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
