import { grouped } from '@shared/chunks'
import type { Change } from '@shared/contract'
import { complaint, t } from '@shared/language'
import type { Value } from '@shared/record'
import { type FieldProblem, Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { allOf, sql, type Sql } from '../../../platform/database/sql'
import type { Run } from '../../../platform/database/transaction'
import type { Values } from '../../workspace/format/parts'
import { findField } from '../../workspace/lookup'
import type { RelationModel } from '../../workspace/model'
import { comparable, from } from '../columns'
import { problemOn, valueProblem } from '../field-problems'
import { byPlace, givenRows, givenValue } from '../given-rows'
import { offeredSql } from '../read/options'
import type { Source } from '../source'
import { sourceOf } from '../source-of'
import { refuseRecords, type Batch, type PendingRecord } from './batch'
import { isExempt } from './causes'

/** A chosen record must be one that the role can read, and that its select would have offered. */

interface Choice {
  record: PendingRecord
  values: Value[]
}

type Found = [PendingRecord, FieldProblem][]

/** Comes before the statement, so a record that is hidden and one that does not exist get the same answer. */
export async function checkChoices(batch: Batch): Promise<void> {
  const { resource, permittedResource, cause } = batch.writing
  const parents = permittedResource.behaviour.guard
    ? permittedResource.relations.filter(isParent)
    : []
  const offering = isExempt(cause, 'choices') ? [] : resource.relations.filter(isChecked)
  const [unreadable, unoffered] = await Promise.all([
    Promise.all(parents.map((relation) => findUnreadable(batch, relation, parents))),
    Promise.all(offering.map((relation) => findUnoffered(batch, relation))),
  ])
  const problems = new Map<PendingRecord, FieldProblem[]>()
  for (const [record, problem] of [...unreadable, ...unoffered].flat()) {
    const known = problems.get(record) ?? []
    if (!known.some(({ field }) => field === problem.field))
      problems.set(record, [...known, problem])
  }
  refuseRecords([...problems].map(([record, found]) => [record, Refusal.ofFields(found)]))
}

/** Whether a chosen record must be looked up. If not, the database's foreign key is the only check needed. */
export function isChecked({ behaviour, resource }: RelationModel): boolean {
  return Boolean(
    behaviour.declared || behaviour.selects || resource.behaviour.where || resource.softDeletes,
  )
}

/** A choice is checked when it changes, and when a value that its scope depends on does. */
export function columnsDeciding(relation: RelationModel): string[] {
  const { columns, variant, select } = relation
  const own = isParent(relation) ? [...columns, ...(variant ? [variant.column] : [])] : []
  return [...own, ...(select?.uses ?? [])]
}

const isParent = ({ kind }: RelationModel): boolean => kind === 'belongsTo'

function valueOf({ changes, before }: PendingRecord, name: string): Value {
  const change = named(changes, name)
  return change ? change.value : (before[name] ?? null)
}

function choicesIn(
  records: PendingRecord[],
  { columns }: RelationModel,
  isAffected: (record: PendingRecord) => boolean,
): Choice[] {
  return records
    .filter(isAffected)
    .map((record) => ({ record, values: columns.map((name) => valueOf(record, name)) }))
    .filter(({ values }) => !values.includes(null))
}

const hasAny = (changes: Change[], names: string[]): boolean =>
  changes.some(({ name }) => names.includes(name))

const isOfVariant = (record: PendingRecord, { variant }: RelationModel): boolean =>
  !variant || valueOf(record, variant.column) === variant.value

async function findUnreadable(
  { writing: { run, resource }, records }: Batch,
  relation: RelationModel,
  parents: RelationModel[],
): Promise<Found> {
  const { columns, variant } = relation
  const siblings = parents.filter((other) => variant && other.variant?.of === variant.of)
  const names = [...columns, ...(variant ? [variant.column] : [])]
  const chosen = choicesIn(records, relation, ({ typed }) => hasAny(typed, names))
  // A type that the role has no relation for leads to records that it cannot read.
  const strangers = chosen.filter(
    ({ record }) => variant && !siblings.some((other) => isOfVariant(record, other)),
  )
  const own = chosen.filter(({ record }) => isOfVariant(record, relation))
  const missing = await findMissing(run, sourceOf(relation.resource), relation.targetColumns, own)
  const field = findField(resource, columns.at(-1) ?? '')
  const problem = problemOn(
    resource,
    field,
    complaint('{subject} must be a record that you can see.'),
  )
  return [...strangers, ...missing].map(({ record }) => [record, problem])
}

async function findUnoffered(
  { writing: { run }, records }: Batch,
  relation: RelationModel,
): Promise<Found> {
  const { name, columns, targetColumns, resource: target, select } = relation
  const deciding = columnsDeciding(relation)
  const chosen = isParent(relation)
    ? choicesIn(
        records,
        relation,
        (record) => hasAny(record.changes, deciding) && isOfVariant(record, relation),
      )
    : records.flatMap((record) =>
        (record.request.links ?? [])
          .flatMap((link) => (link.relation === name ? link.add : []))
          .map((values) => ({ record, values })),
      )
  const formOf = ({ record }: Choice): Values =>
    Object.fromEntries((select?.uses ?? []).map((used) => [used, valueOf(record, used)]))
  const source = sourceOf(target)
  const missing = await Promise.all(
    grouped(chosen, (choice) => (select?.uses.length ? JSON.stringify(formOf(choice)) : '')).map(
      (group) =>
        findMissing(
          run,
          source,
          isParent(relation) ? targetColumns : target.key,
          group,
          offeredSql(source, relation, group[0] ? formOf(group[0]) : {}),
        ),
    ),
  )
  const problem = {
    field: isParent(relation) ? (columns[0] ?? '') : name,
    message: t('{field} must be one of the records that its list offers.', {
      field: relation.variant?.label ?? relation.label,
    }),
  }
  return missing.flat().map(({ record }) => [record, problem])
}

/** The choices for which `target` has no record that meets `where`. */
async function findMissing(
  run: Run,
  target: Source,
  names: string[],
  choices: Choice[],
  where: Sql = sql`true`,
): Promise<Choice[]> {
  const fields = names.map((name) => findField(target.resource, name))
  const fits = ({ values }: Choice): boolean =>
    fields.every(
      (field, index) =>
        field.column.type.kind === 'text' || !valueProblem(field, values[index] ?? null),
    )
  const groups = grouped(choices, ({ values }) => values.join('\0'))
  const asked = groups.filter(([first]) => first && fits(first))
  const isIt = fields.map(
    (field, index) =>
      sql`${comparable(target, field)} = ${givenValue(target.resource, field.column, index)}`,
  )
  const given = givenRows(
    fields,
    asked.map(([first]) => first?.values ?? []),
  )
  const { rows = [] } =
    asked.length > 0
      ? await run(sql`select f.place from ${given}
          where exists (select from ${from(target)} where ${allOf([...isIt, where])})`)
      : {}
  const places = byPlace(rows)
  const found = new Set(asked.filter((_, place) => places.has(place)))
  return groups.filter((group) => !found.has(group)).flat()
}
