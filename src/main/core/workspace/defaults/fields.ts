import type { FieldDefault, ValueShape } from '@shared/field'
import { builtInType, type FieldType, recognisedType, typeOf } from '@shared/field-types'
import { namesASecret } from '@shared/field-types/password'
import { LIMITS } from '@shared/limits'
import type { Column, Table } from '../../../platform/database/catalog/catalog'
import type { ColumnType } from '../../../platform/database/catalog/column-type'
import { allowedValues, literalOf } from '../../../platform/database/catalog/expressions'
import { labelOf, snakeCase } from '../labels'
import type { FieldModel } from '../model'
import { digestNote, passwordNamed } from './passwords'

export function isSecretName(name: string): boolean {
  return namesASecret(snakeCase(name))
}

/** `joined` says that the column is part of the key or of a relation, so it cannot be masked. */
export function fieldOf(table: Table, column: Column, joined: boolean): FieldModel {
  const choices = column.type.labels ?? choicesFromChecks(table, column)
  const type = fieldTypeFor(column, choices !== null, joined)
  const { isSecret, isBytes } = typeOf({ type })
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
    default: computed || isSecret ? null : defaultOf(column, type),
    choices,
    maxLength,
    decimalMark: column.type.decimalMark,
    zoned: name === 'timestamptz',
    item: itemOf(column.type),
    isSpatial: column.type.isSpatial,
    editsText: column.type.isSpatial,
    storageNote: isSecret && passwordNamed(column.name) ? digestNote() : undefined,
    sortable: ordered && kind !== 'composite' && !isSecret && (!isBytes || joined),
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
    type: builtInType(databaseType) ?? 'other',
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

function fieldTypeFor(column: Column, hasChoices: boolean, isJoined: boolean): FieldType {
  const { kind, name, schema, digits, maxLength } = column.type
  const recognised = recognisedType({
    name: snakeCase(column.name),
    databaseType: name,
    isText: kind === 'text',
    isArray: kind === 'array',
    hasChoices,
    isJoined,
    maxLength,
    scale: digits?.scale,
  })
  return recognised ?? (schema === 'pg_catalog' ? builtInType(name) : undefined) ?? 'other'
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
  return { kind: 'value', value: typeOf({ type }).normalise?.(value) ?? value }
}
