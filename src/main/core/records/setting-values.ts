import { isMap, isScalar, isSeq, parseDocument, visit } from 'yaml'
import { textOf } from '@shared/condition'
import type { Field } from '@shared/field'
import { isFlag, isNumeric, isSecret, typeOf } from '@shared/field-types'
import { isTrue } from '@shared/field-types/boolean'
import { isJson } from '@shared/field-types/json'
import { ABOUT_A_SECRET, SECRET } from '@shared/field-types/password'
import { complaint } from '@shared/language'
import type { Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import type { SettingType } from '@shared/setting'
import { formatProblem } from '@shared/value-format'
import { parameter, sql, type Sql } from '../../platform/database/sql'
import type { SettingsModel } from '../workspace/model'

/** A setting's value as its table holds it, and as a field does. Numbers stay text throughout. */

type Format = Pick<SettingsModel, 'format' | 'booleans'>

const SPELLINGS = [
  ['true', 'false'],
  ['t', 'f'],
  ['1', '0'],
  ['yes', 'no'],
  ['on', 'off'],
  ['y', 'n'],
]
const YAML_1_1 = { version: '1.1', intAsBigInt: true, logLevel: 'silent' } as const

/** What is stored, as JSON. Undefined if JSON cannot say the same. */
function jsonOf(format: Format['format'], stored: string): string | undefined {
  if (format !== 'yaml') return isJson(stored) ? stored.trim() : undefined
  const document = parseDocument(stored, YAML_1_1)
  let isPlain = document.errors.length === 0
  visit(document, {
    Alias: () => void (isPlain = false),
    Node: (_, node) => void (isPlain &&= !node.tag),
    Scalar(_, node) {
      const source = node.source ?? ''
      const isNumber = typeof node.value === 'number' || typeof node.value === 'bigint'
      // Ruby reads y and n as text, and :name as a symbol, which JSON does not have.
      if (typeof node.value === 'boolean' && source.length === 1) node.value = source
      isPlain &&=
        !node.tag &&
        !(node.type === 'PLAIN' && /^:\w/.test(source)) &&
        !(node.value instanceof Date) &&
        (!isNumber || isJson(source))
    },
  })
  function write(node: unknown): string {
    if (isMap(node))
      return `{${node.items.map(({ key, value }) => `${JSON.stringify(String(key))}: ${write(value)}`).join(', ')}}`
    if (isSeq(node)) return `[${node.items.map(write).join(', ')}]`
    if (!isScalar(node)) return 'null'
    return typeof node.value === 'number' || typeof node.value === 'bigint'
      ? (node.source ?? '')
      : JSON.stringify(node.value)
  }
  return isPlain ? write(document.contents) : undefined
}

/** For a setting that nobody has declared. */
export function typeOfStored(
  { format, booleans = ['true', 'false'] }: Format,
  stored: Value,
): SettingType {
  if (stored === null) return 'string'
  if (format === 'text')
    return booleans.includes(stored) ? 'boolean' : stored.includes('\n') ? 'text' : 'string'
  const json = jsonOf(format, stored) ?? '""'
  if (json === 'true' || json === 'false') return 'boolean'
  return /^[-\d]/.test(json)
    ? 'decimal'
    : /^[[{]/.test(json)
      ? 'json'
      : json.includes('\\n')
        ? 'text'
        : 'string'
}

/** Undefined if what is stored is no value of the field's type. */
export function decodeSetting(
  { format, booleans }: Format,
  field: Field,
  stored: Value,
): Value | undefined {
  if (stored === null) return null
  const json = format === 'text' ? undefined : jsonOf(format, stored)
  if (json === 'null') return null
  if (format !== 'text' && (json === undefined || typeOf(field).isJson)) return json
  const isString = json?.startsWith('"')
  if (
    json !== undefined &&
    (/^[[{]/.test(json) || (isString && (isNumeric(field) || isFlag(field))))
  )
    return undefined
  const text = json === undefined ? stored : isString ? String(JSON.parse(json)) : json
  if (isFlag(field) && booleans?.includes(text)) return textOf(text === booleans[0])
  if (formatProblem(field, text)) return undefined
  return isFlag(field) ? textOf(isTrue(text)) : text
}

/** `value` must have its field's shape. A yes or no keeps the spelling of what is `stored` now. */
export function encodeSetting(
  { format, booleans }: Format,
  field: Field,
  value: Value,
  stored: Value,
): Value {
  if (value === null) return null
  if (format === 'text') {
    if (!isFlag(field)) return isNumeric(field) ? value.trim() : value
    const [yes, no] = booleans ?? SPELLINGS.find((pair) => pair.includes(stored ?? 'true')) ?? []
    return isTrue(value) ? (yes ?? 'true') : (no ?? 'false')
  }
  const json = typeOf(field).isJson
    ? value
    : isFlag(field)
      ? String(isTrue(value))
      : isNumeric(field)
        ? jsonNumber(field, value)
        : JSON.stringify(value)
  return format === 'json' ? json : `--- ${yamlOf(json)}\n`
}

function jsonNumber({ name, label }: Field, value: string): string {
  const number = value
    .trim()
    .replace(/^\+/, '')
    .replace(/^(-?)0*(?=\d)/, '$1')
    .replace(/^(-?)\./, '$10.')
    .replace(/\.(?!\d)/, '')
  if (isJson(number)) return number
  throw Refusal.ofFields([{ field: name, message: complaint('{subject} is not valid.')(label) }])
}

/** JSON is YAML, except that YAML 1.1 wants some characters escaped, a space after a colon, and a point in a float. */
function yamlOf(json: string): string {
  return json.replace(
    /"(?:[^"\\]|\\.)*"|(-?\d+)(\.\d+)?[eE]([+-]?)|\s*:\s*|\s+/g,
    (token, whole?: string, fraction = '.0', sign?: string) => {
      if (whole !== undefined) return `${whole}${fraction}e${sign || '+'}`
      if (!token.startsWith('"')) return token.includes(':') ? ': ' : ' '
      return JSON.stringify(JSON.parse(token)).replace(
        /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g,
        (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
      )
    },
  )
}

/** Whether a row's setting is a secret: a password by its declaration or by its type column, or undeclared and named like one. */
export function isSecretSettingSql(
  { key, declared, columns, types }: SettingsModel,
  columnOf: (name: string) => Sql,
): Sql {
  const name = columnOf(key.name)
  const names = (areSecret: boolean): Sql =>
    sql`${parameter(declared.filter(({ field }) => isSecret(field) === areSecret).map(({ field }) => field.name))}::text[]`
  const words = sql`lower(translate(regexp_replace(${name}, '([a-z0-9])([A-Z])', ${parameter('\\1_\\2')}, 'g'), '.:- ', '____'))`
  const secretTypes = [...types].flatMap(([one, type]) =>
    isSecret({ type }) ? one.toLowerCase() : [],
  )
  const byType =
    columns.type === undefined
      ? sql``
      : sql`(lower(${columnOf(columns.type)}::text) = any(${parameter(secretTypes)}::text[])) is true or `
  return sql`(${byType}${name}::text = any(${names(true)}) or ${name}::text <> all(${names(false)})
    and ${words} ~ ${parameter(SECRET.source)} and ${words} !~ ${parameter(ABOUT_A_SECRET.source)})`
}
