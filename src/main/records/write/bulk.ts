import type { Key, Value } from '@shared/record'
import type { Column } from '../../database/catalog/catalog'
import { toCopyText } from '../../database/copying'
import { identifier, integer, join, parameter, sql, type Sql } from '../../database/sql'
import type { FieldModel, ResourceModel } from '../../workspace/model'
import { hasKeyAmong, keyFrom, keyParts } from '../identity'
import { hasKeyJson, recordedFields } from '../snapshot'
import { fromText, into, sourceOf, tableName } from '../source'
import { expectRows, type Writing } from './pipeline'
import { noteFor, recordingChanges, recordRows } from './recording'
import { timestampsOf } from './statements'

/** The statements that write many records at once, each with values of its own. */

export interface BulkTable {
  /** COPY is refused under row security, ignores rules, and cannot say what a trigger made of a key. */
  mayCopy: boolean
  /** The columns that draw on a sequence, and what the login may do to it. */
  sequences: { field: FieldModel; name: string; mayDraw: boolean; maySet: boolean }[]
}

export async function describeBulkTable({ run, resource }: Writing): Promise<BulkTable> {
  const table = sql`${parameter(resource.table.id)}::oid`
  const serials = recordedFields(resource).filter(
    ({ column, type }) =>
      type === 'integer' && (column.identity || column.default?.startsWith('nextval(')),
  )
  const [plain, ...sequences] = await Promise.all([
    run(sql`select not row_security_active(oid) and not relhasrules and not exists (
      select from pg_trigger where not tgisinternal and tgtype & 7 = 7 and tgrelid in (select ${table} union select relid from pg_partition_tree(${table})))
      from pg_class where oid = ${table}`),
    ...serials.map(({ name, column }) => {
      const named =
        /^nextval\('(.*)'::regclass\)$/s.exec(column.default ?? '')?.[1]?.replaceAll("''", "'") ??
        null
      return run(sql`select id, has_sequence_privilege(id, 'usage, update'), has_sequence_privilege(id, 'update') from pg_sequence, lateral (select seqrelid::oid as id) as found
        where seqincrement > 0 and seqrelid = to_regclass(coalesce(${parameter(named)}, pg_get_serial_sequence(${table}::regclass::text, ${parameter(name)})))`)
    }),
  ])
  return {
    mayCopy: plain.rows[0]?.[0] === 't',
    sequences: serials.flatMap((field, index) =>
      (sequences[index]?.rows ?? []).map(([name, mayDraw, maySet]) => ({
        field,
        name: name ?? '',
        mayDraw: mayDraw === 't',
        maySet: maySet === 't',
      })),
    ),
  }
}

/** Rows of values as a table `f`, with a column `v0`, `v1`… for each of `columns`, and their `place` from 1. */
export function givenRows(columns: unknown[], rows: Value[][]): Sql {
  const lists = columns.map(
    (_, index) => sql`${parameter(rows.map((row) => row[index] ?? null))}::text[]`,
  )
  return sql`unnest(${join(lists)}) with ordinality as f(${join(columns.map((_, index) => identifier(`v${index}`)))}, place)`
}

export function givenValue({ table }: ResourceModel, column: Column, index: number): Sql {
  return fromText(identifier('f', `v${index}`), table, column)
}

/** Inserts and records rows that have been validated, and returns their keys. `onSent` says that the server is at work. */
export async function insertRows(
  writing: Writing,
  { mayCopy }: BulkTable,
  columns: Column[],
  rows: Value[][],
  onSent: () => void,
): Promise<Key[]> {
  const { run, resource } = writing
  const source = sourceOf(resource)
  const names = join(columns.map(({ name }) => identifier(name)))
  const places = resource.key.map((name) => columns.findIndex((column) => column.name === name))
  let keys: Key[]
  if (mayCopy && !places.includes(-1)) {
    let send = ''
    for (const row of rows) send += `${row.map(toCopyText).join('\t')}\n`
    expectRows(
      await run(sql`copy ${tableName(resource.table)} (${names}) from stdin`, { send, onSent }),
      rows.length,
    )
    keys = rows.map((row) => places.map((place) => row[place] ?? ''))
  } else {
    const values =
      columns.length > 0
        ? sql`(${names}) overriding system value select ${join(columns.map((column, index) => givenValue(resource, column, index)))} from ${givenRows(columns, rows)} order by place`
        : sql`select from generate_series(1, ${integer(rows.length)})`
    const inserting = run(
      sql`insert into ${into(source)} ${values} returning ${join(keyParts(source))}`,
    )
    onSent()
    const result = await inserting
    expectRows(result, rows.length)
    keys = result.rows.map(keyFrom)
  }
  recordRows(writing, noteFor(writing, 'create'), 'create', hasKeyAmong(source, keys))
  return keys
}

/** Gives each locked record its own values for `fields`, none of which is part of the key. */
export async function updateEach(
  writing: Writing,
  fields: FieldModel[],
  rows: { key: Key; values: Value[] }[],
): Promise<void> {
  const { run, resource } = writing
  const source = sourceOf(resource)
  const sets = new Map([
    ...timestampsOf(resource, 'update'),
    ...fields.map(({ name, column }, index): [string, Sql] => [
      name,
      givenValue(resource, column, index + 1),
    ]),
  ])
  const given = givenRows(
    ['key', ...fields],
    rows.map(({ key, values }) => [JSON.stringify(key), ...values]),
  )
  const watch = {
    noted: noteFor(
      writing,
      'update',
      fields.map(({ name }) => name),
    ),
    where: hasKeyAmong(
      source,
      rows.map(({ key }) => key),
    ),
    written: [...sets.keys()],
  }
  const statement = sql`update ${into(source)} set ${join([...sets].map(([name, value]) => sql`${identifier(name)} = ${value}`))} from ${given} where ${hasKeyJson(source, sql`f.v0`)}`
  expectRows(await recordingChanges(writing, watch, () => run(statement)), rows.length)
}
