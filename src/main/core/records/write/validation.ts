import { itemsOf } from '@shared/array-text'
import { textOf } from '@shared/condition'
import { amountOf } from '@shared/divided'
import { typeOf } from '@shared/field-types'
import { complaint, type Complaint } from '@shared/language'
import type { Value } from '@shared/record'
import { type FieldProblem, Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { formatProblem } from '@shared/value-format'
import { isRequired } from '../../workspace/defaults/fields'
import type { Validation } from '../../workspace/format/field'
import type { Values } from '../../workspace/format/parts'
import { awaitWorkspace } from '../../workspace/functions'
import { findField } from '../../workspace/lookup'
import type { FieldModel } from '../../workspace/model'
import { contextFor } from '../context'
import { isLeftToDatabase, problemOn, valueProblem } from '../field-problems'
import { valuePasses } from '../form-conditions'
import { checkEach, OneAtATime, valuesAfter, type Batch, type PendingRecord } from './batch'
import { isExempt } from './causes'
import { nestedProblems } from './nested-problems'
import { missingFields } from './rules'

/** Finds every problem that can be known without writing, so a form shows them together. */
export function validate(batch: Batch): Promise<void> {
  const { writing, operation, records } = batch
  const { resource, cause } = writing
  const fields = new Map(resource.fields.map((field) => [field.name, field]))
  const isNew = operation === 'create'
  const checksFormat = !isExempt(cause, 'format')
  const isWaived = isExempt(cause, 'validations')
  const needed = resource.fields.filter(
    ({ required, column }) => isNew && checksFormat && (isWaived ? isRequired(column) : required),
  )
  // A validation that looks at other records, such as uniqueness, applies to an undo too, since those may have changed.
  const declared = resource.fields.filter(({ behaviour: { validate: own } }) =>
    isWaived ? own?.with && cause.kind === 'undo' && cause.permission !== null : own,
  )

  function conclude(record: PendingRecord, found: FieldProblem[]): Promise<void> | undefined {
    const { changes } = record
    const problems = isWaived ? found : [...found, ...missingFields(record)]
    const unfilled: FieldProblem[] = []
    function note(field: FieldModel, problem: Complaint | undefined, isBlank: boolean): void {
      const mayBeFilled =
        isNew && isBlank && cause.kind !== 'input' && isLeftToDatabase(resource, field)
      if (problem) (mayBeFilled ? unfilled : problems).push(problemOn(resource, field, problem))
    }
    for (const { name, value, checked } of changes) {
      if (value === checked) continue
      const field = fields.get(name) ?? findField(resource, name)
      if (checksFormat) note(field, valueProblem(field, value), value === null)
    }
    for (const field of needed)
      if (!named(changes, field.name)) note(field, complaint('{subject} is required.'), true)
    if (problems.length === 0) return undefined
    const all = [...problems, ...unfilled]
    const own = resource.fields.flatMap(({ name }) => all.find(({ field }) => field === name) ?? [])
    return nestedProblems(writing, record.request).then((nested) => {
      throw Refusal.ofFields([...own, ...nested])
    })
  }
  return checkEach(records, (record) =>
    declared.length === 0
      ? conclude(record, [])
      : checkDeclared(batch, declared, record, isWaived).then((found) => conclude(record, found)),
  )
}

/** The workspace's validations: of every field of a new record, and of an existing one's changed fields. */
async function checkDeclared(
  batch: Batch,
  fields: FieldModel[],
  record: PendingRecord,
  isWaived: boolean,
): Promise<FieldProblem[]> {
  const { resource } = batch.writing
  const values = valuesAfter(record)
  const problems: FieldProblem[] = []
  for (const field of fields) {
    const { validate: validation = {} } = field.behaviour
    const value = values[field.name]
    if (value === undefined || (batch.operation === 'update' && !named(record.changes, field.name)))
      continue
    // A value of the wrong shape is reported as that, and nothing more.
    if (value !== null && formatProblem(field, value)) continue

    const standard = isWaived ? undefined : await problemWith(batch, field, validation, value)
    const own = standard ? undefined : await callOwn(batch, field, value, values)
    if (isWaived && !own?.hasQueried) continue
    if (typeof own?.verdict === 'string') problems.push({ field: field.name, message: own.verdict })
    else if (standard || own?.verdict === false) {
      const problem = problemOn(resource, field, standard ?? complaint('{subject} is not valid.'))
      problems.push({ ...problem, message: validation.message ?? problem.message })
    }
  }
  return problems
}

/** Calls a validation function. If it queries the database, the batch starts again one record at a time, so that it sees the earlier ones. */
async function callOwn(
  { writing: { resource, run }, records, isIndivisible }: Batch,
  { name, behaviour }: FieldModel,
  value: Value,
  values: Values,
): Promise<{ verdict: unknown; hasQueried: boolean } | undefined> {
  const own = behaviour.validate?.with
  if (!own) return undefined
  const isAmongOthers = records.length > 1 && !isIndivisible
  let hasQueried = false
  const context = contextFor(resource, (statement) => {
    hasQueried = true
    return isAmongOthers ? Promise.reject(new OneAtATime()) : run(statement)
  })
  const [called] = await Promise.allSettled([
    awaitWorkspace(`${name}.validate`, () => own(value, values, context)),
  ])
  if (hasQueried && isAmongOthers) throw new OneAtATime()
  if (called.status === 'rejected') throw called.reason
  return { verdict: called.value, hasQueried }
}

async function problemWith(
  { writing: { run, resource } }: Batch,
  field: FieldModel,
  { presence, length = {}, range = {}, pattern }: Validation,
  value: Value,
): Promise<Complaint | undefined> {
  const items = typeOf(field).isList && value !== null ? itemsOf(value) : undefined
  if (presence && (!value?.trim() || items?.length === 0))
    return complaint('{subject} is required.')
  if (value === null) return undefined

  if (items && items.length < (length.min ?? 0))
    return complaint(
      '{subject} must have at least {limit, plural, one {# item} other {# items}}.',
      { limit: length.min },
    )
  if (items)
    return items.length > (length.max ?? Infinity)
      ? complaint('{subject} can have at most {limit, plural, one {# item} other {# items}}.', {
          limit: length.max,
        })
      : undefined

  const size = Array.from(value).length
  if (size < (length.min ?? 0))
    return complaint(
      '{subject} must be at least {limit, plural, one {# character} other {# characters}} long.',
      { limit: length.min },
    )
  if (size > (length.max ?? Infinity))
    return complaint(
      '{subject} must be at most {limit, plural, one {# character} other {# characters}} long.',
      { limit: length.max },
    )

  const [min, max] = [range.min, range.max].map((limit) =>
    limit === undefined ? undefined : textOf(limit),
  )
  const is = async (predicate: 'gteq' | 'lteq', operand: string): Promise<boolean> =>
    valuePasses(run, resource, field, { path: field.name, predicate, operand }, { value })
  if (min !== undefined && !(await is('gteq', min)))
    return complaint('{subject} must be at least {limit}.', { limit: amountOf(field, min) })
  if (max !== undefined && !(await is('lteq', max)))
    return complaint('{subject} must be at most {limit}.', { limit: amountOf(field, max) })
  return pattern && !new RegExp(pattern, 'u').test(value)
    ? complaint('{subject} must match the pattern {limit}.', { limit: pattern })
    : undefined
}
