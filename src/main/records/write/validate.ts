import type { Change } from '@shared/contract'
import { t } from '@shared/language'
import { MASK, type Value } from '@shared/record'
import { type FieldProblem, Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { formatProblem } from '@shared/value-format'
import type { Values } from '../../workspace/format/parts'
import { callWorkspace, valueFrom } from '../../workspace/functions'
import { wholeOf } from '../../workspace/guard'
import { findField } from '../../workspace/lookup'
import type { FieldModel, ResourceModel } from '../../workspace/model'
import { lossProblem } from './loss'

export interface Assignment {
  field: FieldModel
  value: Value
}

type Operation = 'create' | 'update'

/** Refuses what the user may not set, and turns decorated text back into values. */
export function acceptChanges(
  resource: ResourceModel,
  operation: Operation,
  changes: Change[],
): Change[] {
  const problems = changes.flatMap((change) => {
    const field = findField(resource, change.name)
    if (named(changes, change.name) !== change)
      return problemOn(resource, field, t('is given twice'))
    if (field.computed === 'files') return problemOn(resource, field, t('takes files, not a value'))
    return (operation === 'create' ? field.creatable : field.updatable)
      ? []
      : problemOn(resource, field, whyReadOnly(resource, field))
  })
  if (problems.length > 0) throw Refusal.ofFields(problems)

  return changes.map(({ isText, ...change }) => {
    const { name, value } = change
    const field = findField(resource, name)
    const { parse } = field.behaviour
    if (!isText || !parse || value === null) return change

    const parsed = valueFrom(callWorkspace(`${name}.parse`, () => parse(value)))
    // PostgreSQL would store the NaN that arithmetic on unreadable text gives.
    if (parsed === 'NaN') throw Refusal.ofFields([problemOn(resource, field, t('is not valid'))])
    return { ...change, value: parsed }
  })
}

export function withChanges(changes: Change[], later: Change[]): Change[] {
  return [...changes.filter(({ name }) => !named(later, name)), ...later]
}

/** A new record's values, as far as they are known before it is saved. */
export function startingValues({ fields }: ResourceModel): Values {
  const known = fields.filter(
    (field) => field.default?.kind !== 'expression' && !field.automatic && !field.computed,
  )
  return Object.fromEntries(
    known.map(({ name, default: fallback }) => [
      name,
      fallback?.kind === 'value' ? fallback.value : null,
    ]),
  )
}

/** Finds every problem that can be known without writing, so a form shows them together. */
export function validate(
  resource: ResourceModel,
  operation: Operation,
  changes: Change[],
  declared: FieldProblem[],
): Assignment[] {
  const assignments = changes.map(({ name, value }) => ({
    field: findField(resource, name),
    value,
  }))
  const problems = resource.fields.flatMap((field) => {
    const given = named(changes, field.name)
    const isMissing = !given && operation === 'create' && field.required
    const problem = given
      ? valueProblem(field, given.value)
      : isMissing
        ? t('is required')
        : undefined
    return (
      declared.find((found) => found.field === field.name) ??
      (problem ? problemOn(resource, field, problem) : [])
    )
  })
  if (problems.length > 0) throw Refusal.ofFields(problems)
  return assignments
}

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
  problem: string,
): FieldProblem {
  return { field: field.name, message: `${labelFor(resource, field)} ${problem}.` }
}

export function whyReadOnly(resource: ResourceModel, { name, column }: FieldModel): string {
  if (resource.behaviour.guard && named(wholeOf(resource).fields, name)?.updatable)
    return t('is read-only for your role')
  if (column.generated || column.identity)
    return t('is filled in by the database and cannot be changed')
  return column.insertable && column.updatable
    ? t('is read-only')
    : t('cannot be changed by your database login')
}

/** bcrypt ignores whatever comes after this. */
const BCRYPT_BYTES = 72

export function valueProblem(field: FieldModel, value: Value): string | undefined {
  if (value === null) return field.nullable ? undefined : t('is required')
  if (field.type === 'password' && value === MASK)
    return t('cannot be set to the mask that hides it')
  if (field.hashed)
    return Buffer.byteLength(value) > BCRYPT_BYTES
      ? t('can be at most {limit} bytes long', { limit: BCRYPT_BYTES })
      : formatProblem(field, value)
  return formatProblem(field, value) ?? lossProblem(field, value)
}
