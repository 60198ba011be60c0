import { t } from '@shared/language'
import type { Key } from '@shared/record'
import type { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { allOf, sql } from '../database/sql'
import { hasKeyAmong } from '../records/identity'
import { allowedSql } from '../records/policy-sql'
import { into, sourceOf } from '../records/source'
import { attempt } from '../records/write/attempt'
import { isChecked } from '../records/write/choices'
import { isSettingsTable } from '../records/write/conflicts'
import type { Writing } from '../records/write/pipeline'
import { outOfScope } from '../records/write/policy'
import { stateRefusal } from '../records/write/state'
import { problemOn, whyReadOnly } from '../records/write/validate'
import { allowances } from '../workspace/guard'
import type { FieldModel, RelationModel } from '../workspace/model'
import { isPlain } from './lookups'
import type { Plan } from './plan'
import { placesOf, type ImportRow, type Places } from './rows'

/** What the steps that write an import's rows have in common. */
export interface Loading {
  writing: Writing
  plan: Plan
  places: Places
  /** Columns that the workspace or the parent record fills in, whatever the user may set. */
  trusted: string[]
  /** Each record needs a save of its own, for its hooks, a hash, or a choice that depends on other fields. */
  isSingly(operation: 'create' | 'update'): boolean
}

export function loadingOf(writing: Writing, plan: Plan, trusted: string[]): Loading {
  const { session, resource, seen } = writing
  const { hooks } = resource.behaviour
  const isFilled = (name: string | undefined): boolean =>
    plan.filled.includes(name ?? '') || plan.settings.beforeBatch !== undefined
  const isDependent = (relation: RelationModel): boolean =>
    relation.kind === 'belongsTo' &&
    !isPlain(relation) &&
    (isChecked(relation) || seen.behaviour.guard !== undefined) &&
    [...relation.columns, ...(relation.select?.uses ?? [])].some(isFilled)
  const isAlways =
    isSettingsTable(session, resource) ||
    resource.relations.some(isDependent) ||
    resource.fields.some(({ hashed, name }) => hashed && isFilled(name))
  return {
    ...{ writing, plan, trusted },
    places: placesOf(plan, resource),
    isSingly: (operation) =>
      isAlways ||
      Boolean(
        operation === 'create'
          ? (hooks?.beforeCreate ?? hooks?.afterCreate)
          : (hooks?.beforeUpdate ??
              hooks?.afterUpdate ??
              (resource.hasRules ||
                resource.fields.some(({ behaviour }) => behaviour.validate?.with))),
      ),
  }
}

/** Runs `work` on the rows. If it is refused, halving finds the rows at fault, and the others are written. */
export async function sifting<Row extends ImportRow, Result>(
  loading: Loading,
  rows: Row[],
  work: (some: Row[]) => Promise<Result[]>,
): Promise<Result[]> {
  const [first, second] = rows
  if (!first) return []
  let results: Result[] = []
  const refusal = await attempt(loading.writing, async () => (results = await work(rows)))
  if (!refusal) return results
  if (!second) return (rejectFor(loading, first, refusal), [])
  const half = Math.ceil(rows.length / 2)
  return [
    ...(await sifting(loading, rows.slice(0, half), work)),
    ...(await sifting(loading, rows.slice(half), work)),
  ]
}

export function rejectFor(
  { places, writing: { resource } }: Loading,
  row: ImportRow,
  { message, problems }: Refusal,
): void {
  if (problems.length === 0) places.reject(row, undefined, message)
  for (const problem of problems) places.reject(row, problem.field, problem.message)
  row.isWaiting ||= resource.table.foreignKeys.some(
    ({ target, columns }) =>
      target === resource.table && problems.some(({ field }) => columns.includes(field)),
  )
}

/** Why the user may not give this field a value, if so. An import may bring the ids that a form leaves to the database. */
export function lockOn(
  { writing: { resource, seen }, trusted }: Loading,
  field: FieldModel,
  operation: 'create' | 'update',
): string | undefined {
  if (field.behaviour.isState) return stateRefusal(resource, field).message
  if (operation === 'update' && resource.key.includes(field.name))
    return problemOn(resource, field, t('is the key, which an import cannot change')).message
  if (trusted.includes(field.name)) return undefined
  const own = named(seen.fields, field.name)
  const grants = seen.behaviour.guard?.grants
  const isGranted = (action: string): boolean =>
    !grants ||
    allowances(grants, action, field.name, operation === 'create' ? 'new' : 'edit').length > 0
  const isOpen =
    operation === 'update'
      ? own?.updatable
      : own?.creatable ||
        (own && field.column.identity && field.column.insertable && isGranted('create'))
  return isOpen && isGranted('import')
    ? undefined
    : problemOn(
        resource,
        field,
        isOpen ? t('is read-only for your role') : whyReadOnly(seen, field),
      ).message
}

/** Refuses unless the role may read the records, and do `operation` and import to them. */
export async function expectWithinRole(
  { run, seen }: Writing,
  keys: Key[],
  operation: 'create' | 'update',
  touched: string[],
): Promise<void> {
  if (!seen.behaviour.guard) return
  const source = sourceOf(seen)
  const tests = ['read', operation, 'import'].map((action) => allowedSql(source, action))
  const onFields =
    operation === 'create' ? touched.map((name) => allowedSql(source, 'create', name)) : []
  const { count } = await run(
    sql`select from ${into(source)} where ${hasKeyAmong(source, keys)} and not ${allOf([...tests, ...onFields])} limit 1`,
  )
  if (count > 0) throw outOfScope(seen, touched)
}
