import {
  predicateSchema,
  textsOf,
  type Clause,
  type FormPredicate,
  type RuleOf,
} from '@shared/condition'
import { isSecret } from '@shared/field-types'
import type { Value } from '@shared/record'
import { formatProblem, isRelative } from '@shared/value-format'
import { authored, identifier, parameter, sql, type Sql } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import { holds, type Reading } from '../workspace/evaluate'
import type { FieldModel, ResourceModel } from '../workspace/model'
import { filterSql } from './read/filter'
import { tableName } from './source'
import { sourceOf } from './source-of'

/**
 * A condition on a value that is not stored yet. It must mean what it means in SQL, so whatever depends on a
 * collation, a time zone or a type's own operators is put to PostgreSQL, as the very SQL of a filter.
 */

type Rule = RuleOf<FormPredicate>

export async function holdsOnForm(
  clause: Clause<FormPredicate>,
  test: (rule: Rule) => boolean | Promise<boolean>,
): Promise<boolean> {
  if (!('join' in clause)) return test(clause)
  const settles = clause.join === 'or'
  for (const part of clause.clauses) if ((await holdsOnForm(part, test)) === settles) return settles
  return !settles
}

export function valuePasses(
  run: Run,
  resource: ResourceModel,
  field: FieldModel,
  rule: Rule,
  { value, changed }: { value: Value; changed?: boolean },
): boolean | Promise<boolean> {
  const here = (reading: Partial<Reading>): boolean =>
    holds(rule, () => ({ values: [value], changed, field: plainType(field), ...reading }))
  const predicate = predicateSchema.safeParse(rule.predicate).data
  if (value === null || !predicate || predicate === 'null' || isSecret(field)) return here({})
  // Text that does not fit the field's type counts as present, and as equal to no value.
  const isFreeText = field.column.type.kind === 'text'
  const isCompared = !/cont|start|end|present|blank/.test(predicate)
  const texts = [
    value,
    ...(isCompared ? textsOf(rule.operand) : []).filter(
      (text) => !isRelative(field, predicate, text),
    ),
  ]
  if (texts.some((text) => (isFreeText ? text.includes('\0') : formatProblem(field, text))))
    return /present|blank/.test(predicate) ? here({}) : here({ values: [] })
  if (isPlain(field, rule, value)) return here({})

  const bare = { ...field, computed: undefined, behaviour: {} }
  const source = sourceOf({
    ...resource,
    fields: [bare],
    relations: [],
    behaviour: alone(resource),
  })
  return run(sql`select from (${oneRow(resource, field, value)}) as ${identifier(source.alias)}(${identifier(field.name)})
    where ${filterSql(source, { ...rule, predicate, path: field.name })}`).then(
    ({ count }) => count > 0,
  )
}

function alone({ behaviour: { user } }: ResourceModel): ResourceModel['behaviour'] {
  return { user, search: [], actions: [] }
}

/** The value as a table of one row. A UNION with the real column gives it that column's collation and type. */
function oneRow({ table }: ResourceModel, { name, column }: FieldModel, value: string): Sql {
  const given = parameter(value, name)
  const typed = column.type.nameable ? sql`cast(${given} as ${authored(column.typeName)})` : given
  return table.columns.includes(column)
    ? sql`select ${identifier(column.name)} from ${tableName(table)} where false union all select ${typed}`
    : sql`select ${typed}`
}

const NUMBERS = /^(int[248]|numeric)$/
const EXACT_NUMBER = /^-?\d{1,500}(\.\d{1,400})?$/
const DAY = /^[1-9]\d{3}-\d\d-\d\d$/
/** Lower case is the same for these in every locale. */
const FOLDED_ALIKE = /^[\t\n -HJ-~]*$/

/** By what is stored: a number that a workspace shows as a choice is still compared as a number. */
function plainType({ type, column }: FieldModel): Reading['field'] {
  const { name, kind, labels } = column.type
  if (NUMBERS.test(name)) return { type: 'decimal' }
  return { type: name === 'bool' ? 'boolean' : type, order: kind === 'enum' ? labels : null }
}

/** Whether a rule can be evaluated here, because no collation, zone or server setting affects it. */
function isPlain({ column }: FieldModel, { predicate, operand }: Rule, value: string): boolean {
  const { name, kind, schema } = column.type
  const texts = [value, ...textsOf(operand)]
  const isText = /^(text|varchar)$/.test(name) && schema === 'pg_catalog' && column.deterministic
  if (/present|blank/.test(predicate))
    return isText || (kind !== 'text' && kind !== 'array' && value !== '')
  if (/cont|start|end/.test(predicate))
    return (isText || kind === 'enum') && texts.every((text) => FOLDED_ALIKE.test(text))
  if (isText) return /eq$|in$/.test(predicate) && !/^[gl]t/.test(predicate)
  if (kind === 'enum') return texts.every((text) => column.type.labels?.includes(text))
  if (schema !== 'pg_catalog') return false
  if (NUMBERS.test(name)) return texts.every((text) => EXACT_NUMBER.test(text))
  return name === 'bool' || (name === 'date' && texts.every((text) => DAY.test(text)))
}

/** Whether a field would hold the same either way, as it does with 10 and 10.00. */
export async function isSameValue(
  run: Run,
  resource: ResourceModel,
  field: FieldModel,
  [a, b]: [Value, Value],
): Promise<boolean> {
  if (a === b || a === null || b === null) return a === b
  const { kind, ordered } = field.column.type
  if (kind === 'text' || !ordered) return false
  return valuePasses(
    run,
    resource,
    field,
    { path: field.name, predicate: 'eq', operand: b },
    { value: a },
  )
}
