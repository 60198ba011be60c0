import { isSecret } from '@shared/field-types'
import { complaint, type Complaint } from '@shared/language'
import { MASK, type Value } from '@shared/record'
import type { FieldProblem } from '@shared/refusal'
import { formatProblem } from '@shared/value-format'
import type { Values } from '../workspace/format/parts'
import type { FieldModel, ResourceModel } from '../workspace/model'
import { isFinished, schemeOf } from './digests'
import { lossProblem } from './value-loss'

/** What can be wrong with one field's value, and how that is said. */

/** A foreign key's column goes by its relation's label, as it does on the form. */
export function labelFor(resource: ResourceModel, field: FieldModel): string {
  const parents = resource.relations.filter(
    ({ kind, columns }) => kind === 'belongsTo' && columns.includes(field.name),
  )
  const [parent] = parents.sort((a, b) => a.columns.length - b.columns.length)
  return (parent?.variant ?? parent ?? field).label
}

export function problemOn(
  resource: ResourceModel,
  field: FieldModel,
  problem: Complaint,
): FieldProblem {
  return { field: field.name, message: problem(labelFor(resource, field)) }
}

export function valueProblem(field: FieldModel, value: Value): Complaint | undefined {
  if (value === null) return field.nullable ? undefined : complaint('{subject} is required.')
  if (isSecret(field) && value === MASK)
    return complaint('{subject} cannot be set to the mask that hides it.')
  if (field.hashed && !isFinished(value)) {
    const { longest: limit = Infinity } = schemeOf(field.behaviour.hash?.scheme) ?? {}
    return Buffer.byteLength(value) > limit
      ? complaint('{subject} can be at most {limit} bytes long.', { limit })
      : formatProblem(field, value)
  }
  return formatProblem(field, value) ?? lossProblem(field, value)
}

/** Whether it is for PostgreSQL to say that a new record lacks the field: a trigger may yet fill it. */
export function isLeftToDatabase({ table }: ResourceModel, { behaviour }: FieldModel): boolean {
  return table.triggers.create === 'diverts' && !behaviour.validate?.presence
}

/** A new record's values, as far as they are known before it is saved. */
export function startingValues({ fields }: ResourceModel): Values {
  const known = fields.filter(
    ({ default: fallback, automatic, computed }) =>
      fallback?.kind !== 'expression' && !automatic && !computed,
  )
  return Object.fromEntries(
    known.map(({ name, default: fallback }) => [
      name,
      fallback?.kind === 'value' ? fallback.value : null,
    ]),
  )
}
