import { relationsNamed } from '@shared/attribute'
import type { Row, Value } from '@shared/record'
import { named, type Sort } from '@shared/resource'
import { column, from } from '../../core/records/columns'
import type { Projection } from '../../core/records/read/output'
import { inlined, integer, join, sql, type Sql } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import { NO_TITLE } from '../../core/records/read/by-keys'
import { decorate } from '../../core/records/read/decorate'
import { orderBySql, orderOf } from '../../core/records/read/order'
import { outputsOf, readingOf } from '../../core/records/read/projection'
import type { Selected } from '../../core/records/read/selection'
import { findField } from '../../core/workspace/lookup'
import type { FieldModel, ResourceModel } from '../../core/workspace/model'
import { chosenColumn, withAmounts, type ChosenColumn, type ExportColumn } from './choose-columns'

/** What an export has of each record, and how it is read. */

export interface RecordReader {
  columns: ExportColumn[]
  /** Passes every record to `take`, in batches, and waits until each batch is written. */
  read(run: Run, selected: Selected, sort: Sort | null, take: RowSink): Promise<void>
}

interface RowSink {
  rows(rows: Value[][]): Promise<void>
  /** `count` rows in COPY's text format. */
  copied(bytes: Buffer, count: number): Promise<void>
}

const BATCH_BYTES = 1 << 18
const BATCH_ROWS = 1000

export function readerOf(resource: ResourceModel, names: string[]): RecordReader {
  const chosen = names.map((name) => chosenColumn(resource, name))
  const fields = chosen.flatMap(({ attribute }) =>
    attribute?.kind === 'field' ? findField(resource, attribute.name) : [],
  )
  const isPlain =
    fields.length === chosen.length &&
    fields.every(({ computed, divideBy }) => computed !== 'function' && !divideBy)
  return {
    columns: chosen,
    read: (...given) => (isPlain ? copyOut(fields, ...given) : fetchOut(chosen, ...given)),
  }
}

function statementOf({ source, where }: Selected, sort: Sort | null, outputs: Sql[]): Sql {
  const { terms, joins } = orderOf(source, sort)
  return sql`select ${join(outputs)} from ${from(source)} ${join(joins, sql` `)} where ${where} ${orderBySql(terms)}`
}

/** COPY takes no parameters, so the values are written in as literals. */
async function copyOut(
  fields: FieldModel[],
  ...[run, selected, sort, take]: Parameters<RecordReader['read']>
): Promise<void> {
  const statement = statementOf(
    selected,
    sort,
    fields.map(({ name }) => column(selected.source, name)),
  )
  let [buffer, length, count] = [Buffer.allocUnsafe(BATCH_BYTES), 0, 0]
  // A batch's buffer is used again once it has been taken.
  const spare: Buffer<ArrayBuffer>[] = []
  let taking = Promise.resolve()
  const failed = new AbortController()
  function flush(): Promise<void> {
    const [full, bytes, rows] = [buffer, buffer.subarray(0, length), count]
    ;[buffer, length, count] = [spare.pop() ?? Buffer.allocUnsafe(BATCH_BYTES), 0, 0]
    taking = taking.then(() => take.copied(bytes, rows)).then(() => void spare.push(full))
    taking.catch(() => failed.abort())
    return taking
  }
  const copying = run(sql`copy (${{ parts: [inlined(statement)] }}) to stdout`, {
    signal: failed.signal,
    receive(row) {
      const isFull = length > 0 && length + row.length > buffer.length
      // The server goes on filling the socket while a batch is converted, and waits only for the one before.
      const earlier = taking
      if (isFull) void flush().catch(() => undefined)
      if (row.length > buffer.length) buffer = Buffer.allocUnsafe(row.length)
      length += row.copy(buffer, length)
      count++
      return isFull ? earlier : undefined
    },
  })
  await copying.catch(async (error: unknown) => (await taking, Promise.reject(error)))
  await (length > 0 ? flush() : taking)
}

/** Titles and a function's values are worked out as they are for a list, between the fetches of a cursor. */
async function fetchOut(
  chosen: ChosenColumn[],
  ...[run, selected, sort, take]: Parameters<RecordReader['read']>
): Promise<void> {
  const { source } = selected
  const { resource } = source
  const attributes = chosen.flatMap(({ attribute }) => attribute ?? [])
  const projection: Projection = {
    fields: attributes.flatMap(({ kind, name }) =>
      kind === 'field' ? findField(resource, name) : [],
    ),
    relations: attributes.flatMap(({ kind, name }) =>
      kind === 'relation' ? relationsNamed(resource.relations, name) : [],
    ),
    paths: chosen.flatMap(({ name, path }) => (path ? { name, path } : [])),
    permission: 'export',
    clip: null,
    display: NO_TITLE,
  }
  const outputs = outputsOf(source, projection)
  await run(
    sql`declare exported no scroll cursor for ${statementOf(
      selected,
      sort,
      outputs.map((output) => output.sql),
    )}`,
  )
  for (;;) {
    const { rows } = await run(sql`fetch ${integer(BATCH_ROWS)} from exported`)
    if (rows.length === 0) return
    const readings = rows.map((values) => readingOf(outputs, [], values))
    await decorate(run, resource, projection, readings)
    await take.rows(
      withAmounts(
        chosen,
        readings.map(({ row }) => chosen.map((one) => valueIn(row, one))),
      ),
    )
  }
}

function valueIn({ cells, links, many = [] }: Row, { name, attribute }: ChosenColumn): Value {
  if (!attribute) return named(links, name)?.title ?? named(cells, name)?.value ?? null
  if (attribute.kind === 'field') return named(cells, attribute.name)?.value ?? null
  return (
    links.find(({ name }) => named(attribute.variants, name))?.title ??
    named(many, attribute.name)?.count.toString() ??
    null
  )
}
