import { isSecret, typeOf } from '@shared/field-types'
import { MASK, type Value } from '@shared/record'
import { identifier, join, sql } from '../../../platform/database/sql'
import type { HookCondition, HookTest } from '../../workspace/declared'
import type { Values } from '../../workspace/format/parts'
import { findField } from '../../workspace/lookup'
import type { FieldModel } from '../../workspace/model'
import { valuePasses } from '../form-conditions'
import { byPlace, givenRows, givenValue } from '../given-rows'
import { filterSql } from '../read/filter'
import { sourceOf } from '../source-of'
import type { PendingRecord } from './batch'
import type { Writing } from './writing'

/** A hook's `when`, for many records at once. It is a filter's own SQL, on values that need not be stored yet, or any longer. */

/** A record as a hook sees it. */
export interface Hooked {
  record: PendingRecord
  values: Values
  previous: Values
}

export async function meeting(
  writing: Writing,
  condition: HookCondition | undefined,
  all: Hooked[],
): Promise<Hooked[]> {
  if (!condition || all.length === 0) return all
  const verdicts = await verdictsOn(writing, condition, all)
  return all.filter((_, place) => verdicts[place])
}

async function verdictsOn(
  writing: Writing,
  condition: HookCondition,
  all: Hooked[],
): Promise<boolean[]> {
  if (!('parts' in condition))
    return condition.kind === 'sql'
      ? askDatabase(writing, condition, all)
      : askForm(writing, condition, all)
  const parts = await Promise.all(condition.parts.map((part) => verdictsOn(writing, part, all)))
  return all.map((_, place) =>
    parts[condition.kind === 'and' ? 'every' : 'some']((verdicts) => verdicts[place]),
  )
}

async function askDatabase(
  { run, resource }: Writing,
  { clause, columns, isPrevious }: Extract<HookTest, { kind: 'sql' }>,
  all: Hooked[],
): Promise<boolean[]> {
  const source = sourceOf(resource)
  const fields = columns.map((name) => findField(resource, name))
  const rows = all.map(({ values, previous }) =>
    fields.map((field) => {
      const value = (isPrevious ? previous : values)[field.name] ?? null
      // A password that was typed does not go to the server.
      return isSecret(field) && value ? MASK : value
    }),
  )
  const record = fields.map(
    ({ name, column }, index) => sql`${givenValue(resource, column, index)} as ${identifier(name)}`,
  )
  const result = await run(sql`select f.place from ${givenRows([...fields, 'filler'], rows)},
    lateral (select ${join(record)}) as ${identifier(source.alias)} where ${filterSql(source, clause)}`)
  const passing = byPlace(result.rows)
  return all.map((_, place) => passing.has(place))
}

function askForm(
  { run, resource }: Writing,
  { rule, isPrevious }: Extract<HookTest, { kind: 'form' }>,
  all: Hooked[],
): Promise<boolean[]> {
  const field = findField(resource, rule.path)
  return Promise.all(
    all.map(async ({ record, values, previous }) => {
      const [now, before] = [values[field.name] ?? null, previous[field.name] ?? null]
      // Both are the mask, whatever was stored.
      const changed = isSecret(field)
        ? record.changes.some(({ name }) => name === field.name)
        : differs(field, now, before)
      return valuePasses(run, resource, field, rule, { value: isPrevious ? before : now, changed })
    }),
  )
}

function differs(field: FieldModel, a: Value, b: Value): boolean {
  const { compare } = typeOf(field)
  return compare && a !== null && b !== null ? compare(a, b) !== 0 : a !== b
}
