import { z } from 'zod'
import { chunksOf, grouped } from '@shared/chunks'
import type { Change } from '@shared/contract'
import { t } from '@shared/language'
import { MASK, type Key, type Value } from '@shared/record'
import { named } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { allOf, identifier, join, parameter, sql } from '../database/sql'
import { valuesOf } from '../records/context'
import { hasKeyAmong } from '../records/identity'
import { allowedSql } from '../records/policy-sql'
import { baseSql } from '../records/read/filter'
import { keyJson } from '../records/snapshot'
import { column, comparable, from, printed, sourceOf } from '../records/source'
import { givenRows, givenValue, updateEach } from '../records/write/bulk'
import { checkDeclared } from '../records/write/declared-validations'
import { save } from '../records/write/save'
import { holdingScope } from '../records/write/scope'
import { expectNoSecond } from '../records/write/site-wide'
import { updateRow } from '../records/write/statements'
import { problemOn } from '../records/write/validate'
import { findField } from '../workspace/lookup'
import { expectWithinRole, lockOn, sifting, type Loading } from './loading'
import { checkParents } from './lookups'
import { isGood, type ImportRow } from './rows'

/** Finds the records that rows are duplicates of, and updates what differs. */

export interface Duplicate extends ImportRow {
  key: Key
  /** The values that differ from the record's, which `before` has the start of. */
  changes: (Change & { before: Value })[]
  isAllowed: boolean
}

/** Splits off the rows that repeat an earlier one's key, so that they meet its record once it is there. */
export function rounds({ plan, places }: Loading, rows: ImportRow[]): ImportRow[][] {
  const counts = new Map<string, number>()
  return grouped(rows, ({ values }) => {
    const parts = plan.key.map((name) => values[places.placeOf(name)] ?? null)
    if (parts.length === 0 || parts.includes(null)) return '0'
    const key = JSON.stringify(parts).toLowerCase()
    return String(counts.set(key, (counts.get(key) ?? -1) + 1).get(key))
  })
}

/** A record that the user cannot read is no duplicate of theirs: its unique index refuses the row. */
export async function findDuplicates(
  loading: Loading,
  rows: ImportRow[],
): Promise<Map<ImportRow, Duplicate>> {
  const {
    writing: { run, resource, seen },
    plan,
    places,
  } = loading
  const isUpdate = plan.options.onDuplicate === 'update'
  const source = sourceOf(seen)
  const keyFields = plan.key.map((name) => findField(seen, name))
  const compared = isUpdate
    ? places.fields.filter(
        ({ name }, place) =>
          !plan.key.includes(name) && rows.some(({ values }) => values[place] !== undefined),
      )
    : []
  const fields = [...keyFields, ...compared]
  const outputs = compared.map((field, place) => {
    const own = named(seen.fields, field.name)
    // Comparing a secret would let a file test guesses at it.
    if (own?.type === 'password')
      return sql`json_build_array(case when num_nulls(${column(source, field.name)}) = 0 then ${parameter(MASK)} end)`
    const stored = own ? comparable(source, own) : identifier(source.alias, field.name)
    const { kind, name, ordered } = field.column.type
    const value = givenValue(resource, field.column, keyFields.length + place)
    const differs =
      ordered && (kind === 'plain' || name === 'bpchar') && name !== 'jsonb'
        ? sql`${stored} is distinct from ${value}`
        : sql`${printed(stored)} is distinct from ${printed(value)} collate "C"`
    return sql`case when ${differs} then json_build_array(${own ? sql`left(${printed(stored)}, 200)` : sql`null`}) end`
  })
  const mayChange = compared.map(({ name }) =>
    named(seen.fields, name) && !loading.trusted.includes(name)
      ? allOf([allowedSql(source, 'read', name), allowedSql(source, 'update', name)])
      : sql`true`,
  )
  const mayUpdate = allOf([allowedSql(source, 'update'), allowedSql(source, 'import')])

  const found = await sifting(loading, rows, async (some) => {
    const joined = sql`from ${givenRows(
      fields,
      some.map(({ values }) => fields.map(({ name }) => values[places.placeOf(name)] ?? null)),
    )}
      join ${from(source)} on ${allOf(keyFields.map((field, index) => sql`${comparable(source, field)} = ${givenValue(resource, field.column, index)}`))} where ${baseSql(source)}`
    loading.writing.written.splice(0)
    const [, result] = await Promise.all([
      isUpdate &&
        seen.can.update &&
        run(
          sql`select count(*) from (select ${joined} for no key update of ${identifier(source.alias)}) as locked`,
        ),
      run(
        sql`select place, ${keyJson(source)}, array_to_string(array[${join([mayUpdate, ...mayChange])}], ''), ${join([...outputs, sql`null`])} ${joined}`,
      ),
    ])
    return result.rows.flatMap(([place, key, flags, ...differences]): [ImportRow, Duplicate][] => {
      const row = some[Number(place) - 1]
      if (!row) return []
      let isAllowed = flags?.charAt(0) === 't'
      const changes = compared.flatMap(({ name, type, nullable, automatic }, index) => {
        const [value, difference] = [row.values[places.placeOf(name)], differences[index]]
        // A blank is no way to wipe a password, which no export holds, or an id or a timestamp that is filled in.
        const isLeft =
          value === null &&
          (type === 'password' || automatic || (!nullable && resource.key.includes(name)))
        if (value === undefined || !difference || isLeft) return []
        isAllowed &&= flags?.charAt(index + 1) === 't'
        return {
          name,
          value,
          before: z.tuple([z.string().nullable()]).parse(JSON.parse(difference))[0],
        }
      })
      return [
        [
          row,
          { ...row, key: z.array(z.string()).parse(JSON.parse(key ?? '')), changes, isAllowed },
        ],
      ]
    })
  })
  return new Map(found)
}

/** Returns those that were updated. The others have their errors. */
export async function updateDuplicates(
  loading: Loading,
  duplicates: Duplicate[],
): Promise<Duplicate[]> {
  const { writing, places, trusted } = loading
  const { resource, seen } = writing
  const locks = new Map(
    places.fields.map((field) => [field.name, lockOn(loading, field, 'update')]),
  )
  const isSingly = loading.isSingly('update')
  for (const row of duplicates) {
    if (!row.isAllowed || !seen.can.update)
      places.reject(
        row,
        undefined,
        t('Your role does not allow this for this {thing}.', { thing: inSentence(seen.singular) }),
      )
    row.values = places.fields.map(({ name }) => named(row.changes, name)?.value)
    for (const { name, value } of isGood(row) ? row.changes : []) {
      const field = findField(resource, name)
      const isOwn =
        row.fromHook?.includes(name) && !field.behaviour.isState && !resource.key.includes(name)
      const problem =
        (isOwn ? undefined : locks.get(name)) ??
        (value === null && !field.nullable
          ? problemOn(resource, field, t('is required')).message
          : undefined)
      if (problem) places.reject(row, name, problem)
    }
    if (!isSingly && isGood(row))
      for (const { field, message } of await checkDeclared(
        writing,
        'update',
        row.changes,
        valuesOf(row.changes),
      ))
        places.reject(row, field, message)
  }
  if (!isSingly) await checkParents(writing, places, duplicates.filter(isGood))

  async function update(rows: Duplicate[]): Promise<Duplicate[]> {
    const keys = rows.map(({ key }) => key)
    const [{ changes = [], key = [], fromHook = [] } = {}, second] = rows
    const isGiven = ({ name }: Change): boolean => trusted.includes(name) || fromHook.includes(name)
    const names = changes.map(({ name }) => name)
    const fields = names.map((name) => findField(resource, name))
    writing.written.splice(0, Infinity, ...fields)
    await holdingScope(writing, hasKeyAmong(sourceOf(seen), keys), 'update', async () => {
      if (isSingly)
        await save(
          writing,
          key,
          { changes: changes.filter((change) => !isGiven(change)) },
          changes.filter(isGiven),
        )
      else if (!second)
        await updateRow(
          writing,
          key,
          changes.map(({ name, value }) => ({ field: findField(resource, name), value })),
          names,
          false,
        )
      else
        await updateEach(
          writing,
          fields,
          rows.map((row) => ({ key: row.key, values: row.changes.map(({ value }) => value) })),
        )
    })
    await expectNoSecond(writing, resource.table)
    await expectWithinRole(writing, keys, 'update', names)
    return rows
  }
  const good = duplicates.filter(isGood)
  const updated: Duplicate[] = []
  for (const group of isSingly
    ? chunksOf(good, 1)
    : grouped(good, ({ changes }) => JSON.stringify(changes.map(({ name }) => name))))
    for (const row of await sifting(loading, group, update)) updated.push(row)
  return updated
}
