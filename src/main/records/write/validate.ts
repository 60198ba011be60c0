import type { Change } from '@shared/contract'
import { MASK, type Value } from '@shared/record'
import { type FieldProblem, Refusal } from '@shared/refusal'
import { formatProblem } from '@shared/value-format'
import { findField } from '../../workspace/lookup'
import type { FieldModel, ResourceModel } from '../../workspace/model'

export interface Assignment extends Omit<Change, 'name'> {
  field: FieldModel
}

const INTEGER_BITS = new Map([
  ['int2', 15n],
  ['int4', 31n],
  ['int8', 63n],
])

/** Finds every problem that can be known without the database, so a form shows them together. */
export function validate(
  resource: ResourceModel,
  operation: 'create' | 'update',
  changes: Change[],
): Assignment[] {
  const assignments = changes.map(({ name, ...change }) => ({
    ...change,
    field: findField(resource, name),
  }))
  const problems = resource.fields.flatMap((field) => {
    const [given, repeated] = assignments.filter((assignment) => assignment.field === field)
    const writable = operation === 'create' ? field.creatable : field.updatable

    if (!given)
      return operation === 'create' && field.required
        ? problemOn(resource, field, 'is required')
        : []
    if (repeated) return problemOn(resource, field, 'is given twice')
    if (!writable) return problemOn(resource, field, whyReadOnly(field))
    const problem = valueProblem(field, given.value)
    return problem ? problemOn(resource, field, problem) : []
  })
  if (problems.length > 0) throw Refusal.ofFields(problems)
  return assignments
}

/** A foreign key's column goes by its relation's label, as it does on the form. */
export function labelFor(resource: ResourceModel, field: FieldModel): string {
  const isParent = ({ kind, columns }: ResourceModel['relations'][number]): boolean =>
    kind === 'belongsTo' && columns.includes(field.name)
  return (resource.relations.find(isParent) ?? field).label
}

export function problemOn(
  resource: ResourceModel,
  field: FieldModel,
  problem: string,
): FieldProblem {
  return { field: field.name, message: `${labelFor(resource, field)} ${problem}.` }
}

function whyReadOnly({ column }: FieldModel): string {
  return column.generated || column.identity
    ? 'is filled in by the database and cannot be changed'
    : 'cannot be changed by your database login'
}

function valueProblem(field: FieldModel, value: Value): string | undefined {
  if (value === null) return field.nullable ? undefined : 'is required'
  if (field.type === 'password' && value === MASK) return 'cannot be set to the mask that hides it'
  return formatProblem(field, value) ?? sizeProblem(field, value)
}

/** PostgreSQL would round extra decimals, and drop extra spaces, without a word. */
function sizeProblem({ column, maxLength, type }: FieldModel, value: string): string | undefined {
  if (maxLength !== null && value.length > maxLength) {
    const { length } = Array.from(value)
    if (length > maxLength) return `can be at most ${maxLength} characters long; this is ${length}`
  }

  const bits = type === 'integer' ? INTEGER_BITS.get(column.type.name) : undefined
  if (bits) {
    const limit = 2n ** bits
    const fits = value.length < 100 && BigInt(value) >= -limit && BigInt(value) < limit
    if (!fits)
      return `must be between ${(-limit).toLocaleString('en')} and ${(limit - 1n).toLocaleString('en')}`
  }

  const { digits } = column.type
  const [, whole, fraction = '', exponent = '0'] =
    /^[+-]?(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(value.trim().replace(/\p{Sc}/u, '')) ?? []
  if (!digits || whole === undefined) return undefined
  const all = whole + fraction
  const point = whole.length + Number(exponent)
  const first = all.search(/[1-9]/)
  if (first < 0) return undefined

  let last = all.length
  while (all[last - 1] === '0') last--
  if (point - first > digits.precision - digits.scale) {
    return `is too large: it can have at most ${digits.precision - digits.scale} digits before the decimal point`
  }
  if (last - point <= digits.scale) return undefined
  if (digits.scale < 0) return `must be a multiple of 1${'0'.repeat(-digits.scale)}`
  return digits.scale === 0
    ? 'must be a whole number'
    : `can have at most ${digits.scale} decimal places`
}
