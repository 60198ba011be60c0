import { columnsOf } from '@shared/attribute'
import { grouped } from '@shared/chunks'
import type { Change } from '@shared/contract'
import { t } from '@shared/language'
import type { Key, Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { join, parameter, sql } from '../database/sql'
import { valuesOf } from '../records/context'
import { hasKeyAmong, keyFrom, keyParts } from '../records/identity'
import { into, sourceOf } from '../records/source'
import { refusalIn } from '../records/write/attempt'
import { describeBulkTable, insertRows } from '../records/write/bulk'
import { checkDeclared } from '../records/write/declared-validations'
import { fileFieldsOf, hasFiles, removeAllFiles } from '../records/write/files'
import type { Writing } from '../records/write/pipeline'
import { applyRules, missingFields } from '../records/write/rules'
import { save } from '../records/write/save'
import { expectNoSecond } from '../records/write/site-wide'
import { insertRow, timestampsOf } from '../records/write/statements'
import { problemOn, startingValues } from '../records/write/validate'
import { findField } from '../workspace/lookup'
import type { FieldModel } from '../workspace/model'
import { expectWithinRole, lockOn, rejectFor, sifting, type Loading } from './loading'
import { checkParents } from './lookups'
import { changesIn, isGood, type ImportRow } from './rows'
import { Sequences } from './sequences'

/** Writes the rows that are new records: the steps of a save, with those that can be done for many at once. */

export interface Creating {
  create(rows: ImportRow[], onSent: () => void): Promise<Key[]>
  /** Once every row is in. */
  finish(): Promise<void>
}

export async function startCreating(loading: Loading, isDryRun: boolean): Promise<Creating> {
  const { writing, places, plan } = loading
  const { run, resource, seen } = writing
  const { fields } = places
  const table = await describeBulkTable(writing)
  const sequences = new Sequences(loading, table, isDryRun)
  const isSingly = loading.isSingly('create')
  const locks = fields.map((field) => lockOn(loading, field, 'create'))
  const usual = await usualValues(writing, fields)
  /** The policy may pin down a column that the login can set and not read. */
  const pinned = (seen.behaviour.guard?.presets ?? []).filter(
    ({ name }) => places.placeOf(name) < 0,
  )
  const isValidated = resource.hasRules || fields.some(({ behaviour }) => behaviour.validate)
  const touched = plan.filled.filter(
    (name) =>
      named(seen.fields, name) && !loading.trusted.includes(name) && !locks[places.placeOf(name)],
  )
  const starting = { ...startingValues(resource), ...valuesOf(seen.behaviour.guard?.presets ?? []) }

  /** A blank takes the default where NULL cannot stand. A locked field may only repeat what it would be anyway. */
  function complete(row: ImportRow): void {
    for (let place = 0; place < fields.length; place++) {
      const field = fields[place]
      const lock =
        row.fromHook?.includes(field?.name ?? '') && !field?.behaviour.isState
          ? undefined
          : locks[place]
      let value = row.values[place]
      if (!field) continue
      if (value === null && (!field.nullable || lock || field.automatic)) value = undefined
      if (value !== undefined && lock && value !== starting[field.name])
        places.reject(row, field.name, lock)
      row.values[place] = lock ? undefined : value
    }
  }

  async function check(row: ImportRow): Promise<void> {
    const typed = changesIn(places, row)
    const ruling = await applyRules(resource, true, starting, typed, {
      changes: typed.filter(({ value }) => value !== null),
    })
    const record = { ...starting, ...valuesOf(ruling.changes) }
    const problems = [
      ...(await checkDeclared(writing, 'create', ruling.changes, record)),
      ...missingFields(ruling, record),
    ]
    // A row can bring no children, and the save says so in the form's own words.
    const children = ruling.required.filter(
      (attribute) => columnsOf(attribute).length === 0 && attribute.kind === 'relation',
    )
    for (const { name, label } of children)
      problems.push({
        field: name,
        message: t('{field} needs at least one record.', { field: label }),
      })
    if (problems.length > 0) throw Refusal.ofFields(problems)
    for (const { name, value } of ruling.changes) row.values[places.placeOf(name)] = value
  }

  async function insert(rows: ImportRow[], onSent: () => void): Promise<Key[]> {
    const [first] = rows
    if (!first) return []
    const given = fields.flatMap((field, place) =>
      first.values[place] === undefined ? [] : { field, place },
    )
    writing.written.splice(0, Infinity, ...given.map(({ field }) => field))
    const columns = [
      ...given.map(({ field }) => field.column),
      ...pinned.flatMap(({ name }) => named(resource.table.columns, name) ?? []),
    ]
    // The statement for one row can say which of its values was at fault.
    const keys =
      rows.length === 1
        ? [
            await insertRow(
              writing,
              given.map(({ field, place }) => ({ field, value: first.values[place] ?? null })),
            ),
          ]
        : await insertRows(
            writing,
            table,
            columns,
            rows.map(({ values }) => {
              const row = given.map(({ place }) => values[place] ?? null)
              return pinned.length > 0 ? [...row, ...pinned.map(({ value }) => value)] : row
            }),
            onSent,
          )
    await expectNoSecond(writing, resource.table)
    await expectWithinRole(writing, keys, 'create', touched)
    return keys
  }

  async function saveOne(rows: ImportRow[]): Promise<Key[]> {
    const changes = rows.flatMap((row) => changesIn(places, row))
    const isTyped = ({ name }: Change): boolean =>
      touched.includes(name) && named(seen.fields, name)?.creatable === true
    const key = await save(
      writing,
      undefined,
      { changes: changes.filter((change) => isTyped(change) && change.value !== null) },
      changes.filter((change) => !isTyped(change) || change.value === null),
    )
    await expectWithinRole(writing, [key], 'create', touched)
    return [key]
  }

  async function write(rows: ImportRow[], onSent: () => void): Promise<Key[]> {
    const keys: Key[] = []
    if (isSingly) for (const row of rows) keys.push(...(await sifting(loading, [row], saveOne)))
    // Rows that leave the same columns to their defaults go together.
    else
      for (const group of grouped(rows, ({ values }) =>
        values.reduce(
          (blank: string, value, place) => (value === undefined ? `${blank} ${place}` : blank),
          '',
        ),
      ))
        for (const key of await sifting(loading, group, (some) => insert(some, onSent)))
          keys.push(key)
    return keys
  }

  return {
    async create(all, onSent) {
      if (!seen.can.create)
        for (const row of all)
          places.reject(
            row,
            undefined,
            t('This would be a new record, and you cannot create {things}.', {
              things: inSentence(seen.label),
            }),
          )
      all.forEach(complete)
      if (!isSingly) {
        for (const row of isValidated ? all.filter(isGood) : [])
          await check(row).catch((error: unknown) =>
            rejectFor(loading, row, refusalIn(writing, error)),
          )
        await checkParents(writing, places, all.filter(isGood))
        for (const row of all.filter(isGood)) fillIn(loading, row, usual)
      }
      const rows = all.filter(isGood)
      const [withIds, without] = [
        rows.filter((row) => sequences.bringsId(row)),
        rows.filter((row) => !sequences.bringsId(row)),
      ]
      const keys = await write(withIds, onSent)
      sequences.note(withIds.filter(isGood))
      await (isSingly && !isDryRun
        ? without.length > 0 && sequences.advance()
        : sequences.fill(without))
      const made = [...keys, ...(await write(without, onSent))]
      if (fileFieldsOf(writing).length > 0) await dropStrayFiles(made)
      return made
    },
    finish: () => sequences.advance(),
  }

  /** An earlier record with the same key may have left files behind. */
  async function dropStrayFiles(keys: Key[]): Promise<void> {
    const source = sourceOf(resource)
    const { rows } = await run(
      sql`select ${join(keyParts(source))} from ${into(source)} where ${hasKeyAmong(source, keys)} and ${hasFiles(writing)}`,
    )
    for (const key of rows) await removeAllFiles(writing, keyFrom(key), 'backdesk')
  }
}

/** What Backdesk itself gives a field that a row leaves out. NULL stands in for no default, so that fewer rows differ. */
async function usualValues(
  { run, resource, seen }: Writing,
  fields: FieldModel[],
): Promise<(Value | undefined)[]> {
  const stamps = timestampsOf(resource, 'create')
  const moments =
    stamps.length === 0
      ? []
      : (
          await run(
            sql`select ${join(stamps.map(([name, now]) => sql`date_trunc(${parameter((findField(resource, name).column.type.secondDigits ?? 6) < 6 ? 'second' : 'microsecond')}, ${now})`))}`,
          )
        ).rows[0]
  const given = [
    ...(seen.behaviour.guard?.presets ?? []),
    ...stamps.map(([name], index) => ({ name, value: moments?.[index] ?? null })),
  ]
  return fields.map(({ name, default: fallback, column }) => {
    const preset =
      named(given, name)?.value ??
      (fallback?.kind === 'value' && fallback.isPreset ? fallback.value : undefined)
    return (
      preset ??
      (column.default === null && !column.identity && !column.notNull && column.insertable
        ? null
        : undefined)
    )
  })
}

function fillIn(
  { places, writing: { resource } }: Loading,
  row: ImportRow,
  usual: (Value | undefined)[],
): void {
  for (const [place, field] of places.fields.entries()) {
    if (row.values[place] === undefined) row.values[place] = usual[place]
    const value = row.values[place]
    if (value === undefined ? field.required : value === null && !field.nullable)
      places.reject(row, field.name, problemOn(resource, field, t('is required')).message)
  }
}
