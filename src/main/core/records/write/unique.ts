import { isFlag } from '@shared/field-types'
import { isTrue } from '@shared/field-types/boolean'
import { t } from '@shared/language'
import { Refusal, type FieldProblem } from '@shared/refusal'
import { named } from '@shared/resource'
import { inSentence, listed } from '@shared/wording'
import { allOf, authored, identifier, join, sql, type Sql } from '../../../platform/database/sql'
import type { Uniqueness } from '../../workspace/declared'
import type { FieldModel, ResourceModel } from '../../workspace/model'
import { comparable } from '../columns'
import { notDeletedSql, softDeleteField } from '../deleted'
import { labelFor } from '../field-problems'
import { givenRows, givenValue } from '../given-rows'
import { keyPartFrom, tieBreakers } from '../identity'
import { into } from '../source'
import { sourceOf } from '../source-of'
import { refuseRecords, valuesAfter, type Batch, type PendingRecord } from './batch'
import { isExempt, isRestoring } from './causes'

/** `validate: { unique }`. The table's lock keeps another desk from taking a value meanwhile. */

type Rule = Uniqueness<FieldModel>

/** The columns whose stored values the check needs. */
export function columnsOfUnique(resource: ResourceModel): string[] {
  return (resource.behaviour.unique ?? []).flatMap((rule) =>
    fieldsDeciding(resource, rule).map(({ name }) => name),
  )
}

function fieldsDeciding(resource: ResourceModel, { field, scope }: Rule): FieldModel[] {
  const mark = softDeleteField(resource)
  return [field, ...scope, ...(mark ? [mark] : [])]
}

/** Its statements are sent before it first waits, so they come before the write's own. */
export async function checkUnique(batch: Batch): Promise<void> {
  const { resource, cause } = batch.writing
  // A record that comes back may find its value taken.
  const isReturning = isRestoring(cause) || cause.kind === 'undo'
  if (!resource.behaviour.unique || (isExempt(cause, 'validations') && !isReturning)) return
  const found = await Promise.all(
    resource.behaviour.unique.map(async (rule) =>
      (await findTaken(batch, rule)).map((record) => [record, problemOf(resource, rule)] as const),
    ),
  )
  const problems = new Map<PendingRecord, FieldProblem[]>()
  for (const [record, problem] of found.flat())
    problems.set(record, [...(problems.get(record) ?? []), problem])
  refuseRecords([...problems].map(([record, all]) => [record, Refusal.ofFields(all)]))
}

/** The records whose value another record has, or one that comes before them in the batch. */
async function findTaken(
  { writing: { run, resource, cause }, operation, records: all }: Batch,
  rule: Rule,
): Promise<PendingRecord[]> {
  const isNew = operation === 'create'
  const deciding = fieldsDeciding(resource, rule)
  // Records that were alike before there was a rule can still be edited.
  const records = all.filter(
    ({ changes, before }) =>
      isNew || changes.some(({ name, value }) => named(deciding, name) && value !== before[name]),
  )
  if (records.length === 0) return []

  const source = sourceOf(resource)
  const fields = [rule.field, ...rule.scope]
  const keys = isNew ? [] : tieBreakers(source).map(({ expression }) => expression)
  const rows = records.map((record) => {
    const values = valuesAfter(record)
    // A deleted record gives its value up, as NULL does.
    const own = fields.map(({ name }, index) =>
      index === 0 && isDeleted(resource, values) ? null : values[name],
    )
    return [...own, ...(isNew ? [] : record.key)]
  })
  const compared = (field: FieldModel, value: Sql): Sql => {
    if (field === rule.field) return rule.isCaseSensitive ? value : sql`lower(${value})`
    // Arrays are equal where both hold NULL, and unlike IS NOT DISTINCT FROM they can be hashed.
    return field.nullable ? sql`array[${value}]` : value
  }
  const given = fields.map((field, index) => {
    const value = givenValue(resource, field.column, index)
    const { default: fallback } = field.column
    const isWorkedOut =
      isNew &&
      index > 0 &&
      field.default?.kind === 'expression' &&
      fallback &&
      !fallback.includes('nextval(')
    return compared(field, isWorkedOut ? sql`coalesce(${value}, ${authored(fallback)})` : value)
  })
  const keyValues = keys.map((_, index) =>
    keyPartFrom(source, identifier('f', `v${fields.length + index}`), index),
  )
  const [values, keyNames] = [
    fields.map((_, index) => identifier(`value${index}`)),
    keys.map((_, index) => identifier(`key${index}`)),
  ]
  const isSame = fields.map(
    (field, index) =>
      sql`${compared(field, comparable(source, field))} = mine.${identifier(`value${index}`)}`,
  )
  const isRewritten = keys.map((key, index) => sql`earlier.${identifier(`key${index}`)} = ${key}`)
  // Records that an undo brings back together stood side by side before.
  const mayRepeat = cause.kind === 'undo'
  const result = await run(sql`with given(${join([sql`place`, ...values, ...keyNames])}) as
      (select ${join([sql`f.place`, ...given, ...keyValues])} from ${givenRows([...fields, ...keys], rows)})
    select mine.place from given as mine join ${into(source)} on ${allOf([...isSame, notDeletedSql(source)])}
      ${isNew ? sql`` : sql`left join given as earlier on ${allOf(isRewritten)} and earlier.place <= mine.place where earlier.place is null`}
    union select place from (select place, row_number() over (partition by ${join(values)} order by place) as number
      from given where num_nulls(value0) = 0) as numbered where number > 1 and ${mayRepeat ? sql`false` : sql`true`}`)
  return result.rows.flatMap(([place]) => records[Number(place) - 1] ?? [])
}

function isDeleted(resource: ResourceModel, values: PendingRecord['before']): boolean {
  const field = softDeleteField(resource)
  const mark = field ? (values[field.name] ?? null) : null
  return field !== undefined && mark !== null && (!isFlag(field) || isTrue(mark))
}

function problemOf(resource: ResourceModel, { field, scope }: Rule): FieldProblem {
  const what = listed([
    ...new Set([field, ...scope].map((one) => inSentence(labelFor(resource, one)))),
  ])
  const usual = t('Another {thing} already has this {what}.', {
    thing: inSentence(resource.singular),
    what,
  })
  return { field: field.name, message: field.behaviour.validate?.message ?? usual }
}
