import { rulesOf } from '@shared/condition'
import type { Change, Edits } from '@shared/contract'
import { t } from '@shared/language'
import type { Key } from '@shared/record'
import { type FieldProblem, Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { formatProblem } from '@shared/value-format'
import { inSentence } from '@shared/wording'
import { join, sql } from '../../database/sql'
import type { Values } from '../../workspace/format/parts'
import { wholeOf } from '../../workspace/guard'
import { findField, findRelation, firstColumnsOf } from '../../workspace/lookup'
import type { RelationModel, ResourceModel } from '../../workspace/model'
import { badKeyAsNotFound, hasKey, notFound } from '../identity'
import { allowedSql } from '../policy-sql'
import { hasValues } from '../read/options'
import { from, sourceOf } from '../source'
import { lockOf } from './conflicts'
import type { Writing } from './pipeline'
import { labelFor, problemOn } from './validate'

/** The write pipeline's checks of the user's role: before the statement, and again after it. */

/** The fields and relations that the user is changing. */
export function touchedBy(
  seen: ResourceModel,
  { changes, links = [], nested = [], files = [] }: Edits,
): string[] {
  const relations = [...links, ...nested].map(({ relation }) => findRelation(seen, relation).name)
  return [...changes.map(({ name }) => name), ...files.map(({ field }) => field), ...relations]
}

/** Locks the record, so that what is allowed now still is when it is written. Returns what it hides. */
export async function expectAllowed(
  { run, resource, seen }: Writing,
  operation: 'update' | 'delete',
  key: Key,
  touched: string[],
): Promise<string[]> {
  if (!seen.behaviour.guard) return []
  const source = sourceOf(seen)
  const masked = [...seen.behaviour.guard.masked]
  const tests = [
    allowedSql(source, operation),
    ...touched.map(
      (name) => sql`${allowedSql(source, 'read', name)} and ${allowedSql(source, operation, name)}`,
    ),
    ...masked.map((name) => allowedSql(source, 'read', name)),
  ]
  const isIt = sql`from ${from(source)} where ${hasKey(source, key)}`
  // The second statement sees what was committed while the first one waited.
  const [, { rows }] = await Promise.all([
    run(sql`select ${isIt} ${lockOf(resource)}`),
    run(sql`select ${join(tests)} ${isIt}`),
  ]).catch(badKeyAsNotFound(resource, key))
  if (!rows[0]) throw notFound(resource, key)
  const [record, ...fields] = rows[0]
  if (record !== 't')
    throw new Refusal(
      'forbidden',
      t('Your role does not allow this for this {thing}.', { thing: inSentence(seen.singular) }),
    )
  refuseFields(
    seen,
    touched.filter((_, index) => fields[index] !== 't'),
  )
  return masked.filter((_, index) => fields[touched.length + index] !== 't')
}

/** Throwing undoes the write, so no record can be moved out of the user's reach or made outside it. */
export async function expectStillAllowed(
  { run, seen }: Writing,
  operation: 'create' | 'update',
  key: Key,
  touched: string[],
  hidden: string[],
): Promise<void> {
  if (!seen.behaviour.guard) return
  const source = sourceOf(seen)
  const names = operation === 'create' ? touched : []
  const tests = [
    allowedSql(source, operation),
    ...names.map((name) => allowedSql(source, operation, name)),
    ...hidden.map((name) => allowedSql(source, 'read', name)),
  ]
  const { rows } = await run(
    sql`select ${join(tests)} from ${from(source)} where ${hasKey(source, key)}`,
  )
  const [record, ...fields] = rows[0] ?? []
  if (record !== 't') throw outOfScope(seen, touched)
  if (fields.slice(names.length).includes('t')) throw wouldReveal()
  refuseFields(
    seen,
    names.filter((_, index) => fields[index] !== 't'),
  )
}

/** Beside the changed fields that the role's conditions are about, if there are any. */
export function outOfScope(seen: ResourceModel, touched: string[]): Refusal {
  const message = t(
    'With these values the {thing} would be outside what your role allows, so nothing was saved.',
    {
      thing: inSentence(seen.singular),
    },
  )
  const used = (seen.behaviour.guard?.grants ?? [])
    .flatMap(({ where }) => (where ? rulesOf(where) : []))
    .flatMap(({ path }) => firstColumnsOf(wholeOf(seen), path))
  const fields = touched.filter((name) => used.includes(name))
  return new Refusal(
    'forbidden',
    message,
    fields.map((field) => ({ field, message })),
  )
}

export function wouldReveal(): Refusal {
  return new Refusal(
    'forbidden',
    t('This change would show you a field that your role hides, so nothing was saved.'),
  )
}

function refuseFields(seen: ResourceModel, names: string[]): void {
  const problems = names.map((name) => {
    const field = named(seen.fields, name)
    const label = field ? labelFor(seen, field) : named(seen.relations, name)?.label
    return { field: name, message: `${label} ${t('is read-only for your role')}.` }
  })
  if (problems.length > 0) throw Refusal.ofFields(problems, 'forbidden')
}

/** Comes before the statement, so a record that is hidden and one that does not exist get the same answer. */
export async function expectReadableParents(
  { run, resource, seen }: Writing,
  changes: Change[],
  record: Values,
): Promise<void> {
  if (!seen.behaviour.guard) return
  const parents = seen.relations.filter(({ kind }) => kind === 'belongsTo')
  const checks = parents.map(async (relation): Promise<FieldProblem[]> => {
    const { columns, targetColumns, variant } = relation
    const values = columns.map((name) => record[name] ?? null)
    const isChanged = [...columns, variant?.column].some((name) => named(changes, name ?? ''))
    if (!isChanged || values.includes(null)) return []
    const target = sourceOf(relation.resource)
    const isOurs = ({ variant: other }: RelationModel): boolean =>
      other?.of === variant?.of && record[other?.column ?? ''] === other?.value
    if (variant && !isOurs(relation) && parents.some(isOurs)) return []
    const fits = targetColumns.every(
      (name, index) => !formatProblem(findField(target.resource, name), values[index] ?? ''),
    )
    const isFound =
      fits &&
      (!variant || isOurs(relation)) &&
      (
        await run(
          sql`select from ${from(target)} where ${hasValues(target, targetColumns, values)} limit 1`,
        )
      ).count > 0
    const field = findField(resource, columns.at(-1) ?? '')
    return isFound ? [] : [problemOn(resource, field, t('must be a record that you can see'))]
  })
  const problems = (await Promise.all(checks)).flat()
  if (problems.length > 0) throw Refusal.ofFields(problems)
}
