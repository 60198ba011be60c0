import { LIMITS } from '@shared/limits'
import type { FieldDefault, FieldType, ValueShape } from '@shared/resource'
import type { Column, Table } from '../../database/catalog/catalog'
import type { ColumnType } from '../../database/catalog/column-type'
import { allowedValues, literalOf } from '../../database/catalog/expressions'
import { labelOf, snakeCase } from '../labels'
import type { FieldModel } from '../model'

export const BUILT_IN_TYPES = new Map<string, FieldType>(
  Object.entries({
    int2: 'integer',
    int4: 'integer',
    int8: 'integer',
    numeric: 'decimal',
    float4: 'decimal',
    float8: 'decimal',
    money: 'money',
    bool: 'boolean',
    date: 'date',
    time: 'time',
    timetz: 'time',
    timestamp: 'timestamp',
    timestamptz: 'timestamp',
    uuid: 'uuid',
    json: 'json',
    jsonb: 'json',
    bytea: 'binary',
  }),
)

export const SECRET =
  /(^|_)(password|passwd|passphrase|pwd|secret|token|salt|(api|private|access|secret|encryption)_?key)s?(_|$)/
export const ABOUT_A_SECRET = /_(id|type|kind|name|label|status|hint|policy|scope|symbol|at|count)$/
const MONEY = /(^|_)(price|total|subtotal|amount|cost|fee|balance|salary|revenue|tax|paid)$/
const EMAIL = /(^|_)e_?mail(_address)?$/
const URL = /(^|_)(url|website|homepage)$/
const PROSE =
  /(^|_)(body|content|description|notes?|comments?|bio|biography|summary|message|text|details|remarks|excerpt|html|markdown)$/

export function isSecretName(name: string): boolean {
  return SECRET.test(snakeCase(name)) && !ABOUT_A_SECRET.test(snakeCase(name))
}

/** `joined` says that the column is part of the key or of a relation, so it cannot be masked. */
export function fieldOf(table: Table, column: Column, joined: boolean): FieldModel {
  const choices = column.type.labels ?? choicesFromChecks(table, column)
  const type = typeOf(column, choices, joined)
  const computed = column.generated || column.identity !== ''
  const { maxLength, variable, ordered, kind, name } = column.type
  const large = variable && name !== 'numeric' && (maxLength ?? Infinity) > LIMITS.listText

  return {
    name: column.name,
    label: labelOf(column.name),
    type,
    databaseType: column.typeName,
    hint: column.comment,
    nullable: !column.refusesNull,
    required: isRequired(column),
    default: computed || type === 'password' ? null : defaultOf(column, type),
    choices,
    maxLength,
    decimalMark: column.type.decimalMark,
    zoned: name === 'timestamptz',
    item: itemOf(column.type),
    sortable:
      ordered && kind !== 'composite' && type !== 'password' && (type !== 'binary' || joined),
    creatable: column.insertable && !computed,
    updatable: column.updatable && !computed,
    column,
    large,
    behaviour: {},
  }
}

/** What the built-in ranges and multiranges are of, by the start of their names. */
const RANGE_BOUNDS = new Map(Object.entries({ date: 'date', ts: 'timestamp', tstz: 'timestamptz' }))

function itemOf({ element, name, schema }: ColumnType): ValueShape | undefined {
  const bound =
    schema === 'pg_catalog' && RANGE_BOUNDS.get(/^(.*?)(multi)?range$/.exec(name)?.[1] ?? '')
  const databaseType = element?.name ?? bound
  if (!databaseType) return undefined
  return {
    type: BUILT_IN_TYPES.get(databaseType) ?? 'other',
    databaseType,
    zoned: databaseType === 'timestamptz',
    decimalMark: element?.decimalMark,
    item: element && itemOf(element),
  }
}

export function isRequired(column: Column): boolean {
  const { refusesNull, identity, generated, isFilled } = column
  return refusesNull && column.default === null && identity === '' && !generated && !isFilled
}

function typeOf(column: Column, choices: string[] | null, joined: boolean): FieldType {
  const { kind, name, schema, digits, maxLength } = column.type
  const words = snakeCase(column.name)

  if ((kind === 'text' || name === 'bytea') && !joined && isSecretName(words)) return 'password'
  if (kind === 'array') return 'array'
  if (choices) return 'enum'
  if (kind === 'text') {
    if (EMAIL.test(words)) return 'email'
    if (URL.test(words)) return 'url'
    return PROSE.test(words) && (maxLength ?? Infinity) > 255 ? 'text' : 'string'
  }
  if (digits?.scale === 2 && MONEY.test(words)) return 'money'
  return (schema === 'pg_catalog' && BUILT_IN_TYPES.get(name)) || 'other'
}

/** A text column limited by `check (status in (...))` is an enum in all but name. */
function choicesFromChecks(table: Table, column: Column): string[] | null {
  if (column.type.kind !== 'text' || column.type.name === 'bpchar') return null
  const lists = table.checks
    .filter(({ columns }) => columns.length === 1 && columns[0] === column.name)
    .map(({ expression }) => allowedValues(expression))
  return lists.find((list) => list !== undefined) ?? null
}

function defaultOf(column: Column, type: FieldType): FieldDefault | null {
  if (column.default === null) return null
  const value = literalOf(column.default)
  if (value === undefined) return { kind: 'expression', expression: column.default }
  return { kind: 'value', value: type === 'boolean' ? value.charAt(0) : value }
}
