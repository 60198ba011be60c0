import { grouped } from '@shared/chunks'
import type { Value } from '@shared/record'
import { named } from '@shared/resource'
import type { Column } from '../../../platform/database/catalog/catalog'
import {
  authored,
  identifier,
  integer,
  join,
  parameter,
  sql,
  type Sql,
} from '../../../platform/database/sql'
import { findField } from '../../workspace/lookup'
import type { FieldModel } from '../../workspace/model'
import { keyMaker } from '../key-formats'
import { tableName } from '../source'
import { timestampsOf } from '../timestamps'
import type { Batch, PendingRecord } from './batch'
import { isExempt } from './causes'
import { hashPasswords } from './passwords'
import type { Writing } from './writing'

/** What each column of a new record gets: its value, what Backdesk's conventions give it, or the database's default. */

/** New rows that leave the same columns to their defaults, and so can share a statement. */
export interface Shape {
  writing: Writing
  records: PendingRecord[]
  columns: Column[]
  rows: Value[][]
  /** For a single row, the timestamps, which then cost no statement of their own. */
  expressions: [string, Sql][]
}

export async function shapesOf(batch: Batch, isSingle: boolean): Promise<Shape[]> {
  const { writing, records } = batch
  const { resource, permittedResource, cause } = writing
  const { table } = resource
  const isConventional = !isExempt(cause, 'conventions') && cause.kind !== 'undo'
  const stamps = isConventional ? timestampsOf(resource, 'create') : []
  const usual = new Map<string, Value>([
    // The policy may pin down a column that the login can set and not read.
    ...(permittedResource.behaviour.guard?.presets ?? []).map(
      ({ name, value }) => [name, value] as const,
    ),
    ...(isSingle || stamps.length === 0 ? [] : await momentsOf(writing, stamps)),
    ...resource.fields.flatMap(({ name, default: given }) =>
      isConventional && given?.kind === 'value' && given.isPreset
        ? [[name, given.value] as const]
        : [],
    ),
  ])
  const generated = isConventional
    ? resource.fields.filter(({ behaviour }) => behaviour.generated)
    : []
  const names = new Set([
    ...usual.keys(),
    ...[...keyToDraw(writing), ...generated].map(({ name }) => name),
  ])
  for (const { changes } of records) for (const { name } of changes) names.add(name)
  const columns = [...names].map(
    (name) => named(table.columns, name) ?? findField(resource, name).column,
  )
  const places = new Map(columns.map(({ name }, place) => [name, place]))
  // NULL stands in where there is no default, so that fewer rows differ. A view does not show its table's defaults.
  const blank = columns.map(({ name, default: fallback, identity }) =>
    usual.has(name)
      ? usual.get(name)
      : fallback === null && !identity && table.kind !== 'v'
        ? null
        : undefined,
  )
  const given = records.map(({ changes }) => {
    const row = blank.slice()
    for (const { name, value } of changes) row[places.get(name) ?? -1] = value
    return row
  })
  const fields = columns.map(({ name }) => named(resource.fields, name))
  const rows = await hashPasswords(batch, fields, given)
  await drawKeys(writing, places, rows)
  for (const field of generated) await generate(writing, field, places.get(field.name) ?? -1, rows)

  const expressions = isSingle ? stamps.filter(([name]) => !names.has(name)) : []
  const isWhole = (row: (Value | undefined)[]): row is Value[] => !row.includes(undefined)
  if (rows.every(isWhole)) return [{ writing, records, columns, rows, expressions }]
  const all = records.map((record, index) => ({ record, row: rows[index] ?? [] }))
  return grouped(all, ({ row }) => row.map((value) => Number(value === undefined)).join('')).map(
    (group) => ({
      ...{ writing, expressions },
      records: group.map(({ record }) => record),
      columns: columns.filter((_, place) => group[0]?.row[place] !== undefined),
      rows: group.map(({ row }) => row.filter((value) => value !== undefined)),
    }),
  )
}

/** COPY takes no expressions. */
async function momentsOf({ run }: Writing, stamps: [string, Sql][]): Promise<[string, Value][]> {
  const { rows } = await run(sql`select ${join(stamps.map(([, now]) => now))}`)
  return stamps.map(([name], index) => [name, rows[0]?.[index] ?? null])
}

const SAMPLED_KEYS = 20

/** The catalog does not say which kind of key the application makes, so the stored ones are looked at. */
async function generate(
  { run, resource }: Writing,
  { name, behaviour }: FieldModel,
  place: number,
  rows: (Value | undefined)[][],
): Promise<void> {
  const lacking = rows.filter((row) => (row[place] ?? null) === null)
  if (lacking.length === 0 || !behaviour.generated) return
  const stored = await run(
    sql`select left(${identifier(name)}::text, 40) from ${tableName(resource.table)} limit ${integer(SAMPLED_KEYS)}`,
  )
  const make = keyMaker(
    stored.rows.map(([key]) => key ?? ''),
    behaviour.generated,
  )
  for (const row of lacking) row[place] = make()
}

/** RETURNING gives nothing for a row that a trigger or a rule routes elsewhere, so its key is drawn from the sequence first. */
function keyToDraw({ resource: { table, key } }: Writing): Column[] {
  const { triggers, inheritingTables, kind } = table
  const isRouted =
    triggers.create === 'diverts' && (inheritingTables.length > 0 || triggers.hasRules)
  return isRouted && kind !== 'v'
    ? table.columns.filter(
        (column) =>
          key.includes(column.name) &&
          column.insertable &&
          (column.identity || (column.default !== null && !column.defaultDenied)),
      )
    : []
}

async function drawKeys(
  writing: Writing,
  places: Map<string, number>,
  rows: (Value | undefined)[][],
): Promise<void> {
  for (const { name, default: fallback } of keyToDraw(writing)) {
    const place = places.get(name) ?? -1
    const lacking = rows.filter((row) => row[place] === undefined)
    if (lacking.length === 0) continue
    const sequence = sql`pg_get_serial_sequence(${parameter(writing.resource.table.id)}::oid::regclass::text, ${parameter(name)})`
    const next = fallback
      ? authored(fallback)
      : sql`case when has_sequence_privilege(${sequence}, 'usage, update') then nextval(${sequence}) end`
    const drawn = await writing.run(
      sql`select ${next} from generate_series(1, ${integer(lacking.length)})`,
    )
    for (const [index, row] of lacking.entries()) row[place] = drawn.rows[index]?.[0] ?? undefined
  }
}
