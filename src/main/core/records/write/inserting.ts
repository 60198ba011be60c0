import { z } from 'zod'
import type { Key, Value } from '@shared/record'
import { named } from '@shared/resource'
import { toCopyText } from '../../../platform/database/copying'
import { identifier, integer, join, parameter, sql, type Sql } from '../../../platform/database/sql'
import { StatementError } from '../../../platform/database/statement-error'
import { byKeys, byPlace, givenRows, givenValue } from '../given-rows'
import { keyFrom, keyParts } from '../identity'
import { into, tableName } from '../source'
import { sourceOf } from '../source-of'
import { relinkedBy, severalMatch, stoppedByDatabase, type Batch } from './batch'
import { shapesOf, type Shape } from './new-rows'
import { addToTimelines, changeGroupFor, noteLoss, recordRows } from './recording'

/** Inserts and records the new rows, and gives each record its key. Of batches that belong together, the first does it for all. */
export async function insertRows(batch: Batch, all: Batch[]): Promise<void> {
  if (batch !== all[0]) return
  const isSingle = all.length === 1 && batch.records.length === 1
  const shapes = (await Promise.all(all.map((one) => shapesOf(one, isSingle)))).flat()
  if (batch.isIndivisible && shapes.length > 1) return insertAtOnce(shapes)
  try {
    for (const shape of shapes) await insertShape(shape, batch)
  } catch (error) {
    if (error instanceof StatementError && /[rp]/.test(batch.writing.resource.table.kind))
      refusedShapes.set(batch, shapes)
    throw error
  }
}

/** The rows of a batch that a table of this database refused. */
export const refusedShapes = new WeakMap<Batch, Shape[]>()

function noteWritten({ writing, columns }: Shape): void {
  const fields = columns.flatMap(({ name }) => named(writing.resource.fields, name) ?? [])
  writing.written.splice(0, Infinity, ...fields)
}

/** The statement for one row can say which of its values was at fault. */
function insertSql({ writing: { resource }, columns, rows, expressions }: Shape): Sql {
  const target = sql`${tableName(resource.table)} as ${identifier(sourceOf(resource).alias)}`
  const [only, second] = rows
  const names = [...columns.map(({ name }) => name), ...expressions.map(([name]) => name)]
  if (names.length === 0)
    return sql`insert into ${target} select from generate_series(1, ${integer(rows.length)})`
  const values =
    only && !second
      ? sql`values (${join([
          ...columns.map(({ name }, index) => parameter(only[index] ?? null, name)),
          ...expressions.map(([, expression]) => expression),
        ])})`
      : sql`select ${join(columns.map((column, index) => givenValue(resource, column, index)))}
          from ${givenRows(columns, rows)} order by place`
  return sql`insert into ${target} (${join(names.map((name) => identifier(name)))}) overriding system value ${values}`
}

/** The keys that the rows bring, if every row has a whole one. */
function givenKeys({ writing: { resource }, columns, rows }: Shape): Key[] | undefined {
  const places = resource.key.map((name) => columns.findIndex((column) => column.name === name))
  if (places.length === 0 || places.includes(-1)) return undefined
  const isWhole = (key: Value[]): key is Key => !key.includes(null)
  const keys = rows.map((row) => places.map((place) => row[place] ?? null))
  return keys.every(isWhole) ? keys : undefined
}

async function insertShape(shape: Shape, { onSent }: Batch): Promise<void> {
  const { writing, columns, rows } = shape
  const { run, resource, counters } = writing
  const { table } = resource
  const { create, hasRules } = table.triggers
  const keys = givenKeys(shape)
  noteWritten(shape)
  const isPlain = create !== 'diverts' && !hasRules && table.kind !== 'v'

  // COPY is refused under row security, ignores rules, and cannot say what a trigger made of a key.
  if (isPlain && keys && rows.length > 1 && !table.isSecured && table.kind !== 'f') {
    let send = ''
    for (const row of rows) send += `${row.map(toCopyText).join('\t')}\n`
    const names = join(columns.map(({ name }) => identifier(name)))
    await run(sql`copy ${tableName(table)} (${names}) from stdin`, { send, onSent })
    return record(shape, keys)
  }

  const hasWritten = isPlain ? undefined : counters.since()
  const source = sourceOf(resource)
  const hasNoKey = sql`num_nulls(${join([sql`1`, ...resource.key.map((name) => identifier(source.alias, name))])})`
  const returning = hasRules ? sql`` : sql`returning ${hasNoKey}, ${join(keyParts(source))}`
  const sending = Promise.all([
    // A trigger may turn an insert into an update of the row that has this key, which is then no new record.
    !isPlain && keys ? findRows(shape, keys) : [],
    run(sql`${insertSql(shape)} ${returning}`),
  ])
  onSent?.()
  const [existing, result] = await sending
  const returned =
    result.rows.length === rows.length && result.rows.every(([nulls]) => nulls === '0')
      ? result.rows.map((row) => keyFrom(row.slice(1)))
      : undefined
  if (returned && table.kind !== 'v') return record(shape, returned)
  if (!hasWritten) throw stoppedByDatabase()

  const wanted = returned ?? keys
  const found = wanted ? await findRows(shape, wanted) : []
  const fresh = found.flatMap((key, place) => (key && !existing[place] ? [key] : []))
  if (fresh.length === rows.length) {
    if (!returned && result.count < rows.length)
      writing.facts.push({ kind: 'instead', how: 'routed', resource, count: rows.length })
    return record(shape, fresh)
  }
  await noteElsewhere(shape, result.count > 0, hasWritten)
}

async function findRows({ writing }: Shape, keys: Key[]): Promise<(Key | undefined)[]> {
  const source = sourceOf(writing.resource)
  const { place, rows } = byKeys(source, into(source), keys)
  const result = await writing.run(sql`select ${place}, ${join(keyParts(source))} ${rows}`)
  const found = byPlace(result.rows)
  if (found.size < result.count && keys.length === 1) throw severalMatch(result.count)
  return keys.map((_, at) => found.get(at)?.map((part) => part ?? ''))
}

/** The new record cannot be found. That is no failure if the database wrote something, and nothing needs the record. */
async function noteElsewhere(
  { writing, records }: Shape,
  isInserted: boolean,
  hasWritten: () => Promise<boolean>,
): Promise<void> {
  const { resource, facts } = writing
  // With several records, there is no telling which of them made the trigger write elsewhere.
  const [only, second] = records
  if (
    !only ||
    second ||
    relinkedBy(only.request).length > 0 ||
    !(isInserted || (await hasWritten()))
  )
    throw stoppedByDatabase()
  if (isInserted && resource.kind === 'view')
    noteLoss(writing, { kind: 'view', table: resource.table })
  else facts.push({ kind: 'instead', how: 'elsewhere', resource, count: 1 })
  addToTimelines(writing, [], { permission: null })
}

/** One statement, at whose end PostgreSQL checks the rows' references to each other. */
async function insertAtOnce(shapes: Shape[]): Promise<void> {
  const [first] = shapes
  if (!first) return
  shapes.forEach(noteWritten)
  const name = (index: number): Sql => identifier(`inserted${index}`)
  const inserts = shapes.map(
    (shape, index) =>
      sql`${name(index)} as (${insertSql(shape)} returning json_build_array(${join(keyParts(sourceOf(shape.writing.resource)))}) as key)`,
  )
  const { rows } = await first.writing.run(
    sql`with ${join(inserts)} select ${join(shapes.map((_, index) => sql`(select json_agg(key) from ${name(index)})`))}`,
  )
  const step = first.writing.journal.nextStep()
  for (const [index, shape] of shapes.entries()) {
    const keys = z.array(z.array(z.string())).parse(JSON.parse(rows[0]?.[index] ?? '[]'))
    if (keys.length !== shape.rows.length) throw stoppedByDatabase()
    record(shape, keys, step)
  }
}

function record({ writing, records }: Shape, keys: Key[], step?: number): void {
  const { resource, facts } = writing
  for (const [index, one] of records.entries()) one.key = keys[index] ?? []
  const noted = changeGroupFor(writing, 'create')
  recordRows(writing, { ...noted, step: step ?? noted.step }, 'create', keys)
  const through = noted.permission === null ? undefined : { resource, key: keys[0] ?? [] }
  facts.push({
    kind: 'written',
    table: resource.table,
    operation: 'create',
    count: keys.length,
    through,
  })
}
