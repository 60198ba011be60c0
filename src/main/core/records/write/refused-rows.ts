import { z } from 'zod'
import type { Value } from '@shared/record'
import type { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { caughtFailure } from '../../../platform/database/caught-failure'
import {
  authored,
  identifier,
  inlined,
  integer,
  join,
  literal,
  parameter,
  sql,
  type Sql,
} from '../../../platform/database/sql'
import { StatementError } from '../../../platform/database/statement-error'
import { fromText, tableName } from '../source'
import { timestampsOf } from '../timestamps'
import type { Batch, PendingRecord } from './batch'
import type { RecordChange } from './change-set'
import { explainFailure, isFatal, withSavepoint, type AtFault } from './isolation'
import type { Shape } from './new-rows'

/**
 * Finds the new rows that PostgreSQL refuses. One statement tries them in their order on the server,
 * where a failure costs no round trip, and is rolled back.
 */

/** Rows are tried this many at a time, and singly where that fails. */
const TOGETHER = 8
const SLOT = sql`'backdesk.tried_rows'`

const text = z.string().transform((given) => given || undefined)
const failuresSchema = z.array(
  z.object({
    place: z.int(),
    message: z.string(),
    ...{ code: text, detail: text, where: text, constraint: text },
    ...{ schema: text, table: text, column: text, dataType: text },
  }),
)
type Failure = z.infer<typeof failuresSchema>[number]

interface NewRow {
  record: PendingRecord
  shape: Shape
  values: Value[]
}

/** Finds nothing where it cannot tell. */
export async function findRefusedRows(
  { writing, records }: Batch,
  shapes: Shape[],
): Promise<AtFault<RecordChange>> {
  const byRecord = new Map<PendingRecord, NewRow>()
  for (const shape of shapes)
    for (const [index, record] of shape.records.entries())
      byRecord.set(record, { record, shape, values: shape.rows[index] ?? [] })
  const rows = records.flatMap((record) => byRecord.get(record) ?? [])

  async function tryAll(): Promise<Failure[]> {
    const { run } = writing
    const given = parameter(JSON.stringify(groupsOf(rows, shapes)))
    const { count } =
      await run(sql`select set_config(${SLOT}, ${given}, true) is null from pg_language
      where lanname = 'plpgsql' and has_language_privilege(oid, 'usage')`)
    if (count === 0) return []
    const [, found] = await Promise.all([
      run(sql`do ${authored(literal(inlined(programOf(shapes))))}`),
      run(sql`select current_setting(${SLOT})`),
    ])
    return failuresSchema.parse(JSON.parse(found.rows[0]?.[0] ?? ''))
  }
  const failures = await withSavepoint(writing, tryAll, () => false).catch((error: unknown) => {
    if (isFatal(error) || !(error instanceof StatementError)) throw error
    return []
  })
  return new Map(
    failures.flatMap(({ place, ...failure }) => {
      const row = rows[place]
      return row ? [[row.record.request, refusalOf(row, failure)]] : []
    }),
  )
}

/** Neighbours of one shape. Each row is its place, and then its values. */
function groupsOf(rows: NewRow[], shapes: Shape[]): { shape: number; rows: unknown[] }[] {
  const groups: { shape: number; rows: unknown[] }[] = []
  for (const [place, row] of rows.entries()) {
    const [last, shape, values] = [groups.at(-1), shapes.indexOf(row.shape), [place, ...row.values]]
    if (last?.shape === shape && last.rows.length < TOGETHER) last.rows.push(values)
    else groups.push({ shape, rows: [values] })
  }
  return groups
}

function programOf(shapes: Shape[]): Sql {
  const inserts = shapes.map(({ writing: { resource }, columns }, index) => {
    const values = columns.map((column, place) =>
      fromText(sql`(f.value ->> ${integer(place + 1)})`, resource.table, column),
    )
    const names = sql`(${join(columns.map(({ name }) => identifier(name)))}) overriding system value`
    return sql`when ${integer(index)} then insert into ${tableName(resource.table)} ${columns.length > 0 ? names : sql``}
      select ${join(values)} from jsonb_array_elements(tried) as f;`
  })
  const insert = sql`case shape ${join(inserts, sql` `)} end case;`
  // Any other failure, such as a lock's time-out, says nothing about a row.
  const refused = sql`data_exception or integrity_constraint_violation or plpgsql_error or insufficient_privilege`
  return sql`declare shape int; together jsonb; tried jsonb; failures jsonb[] := '{}';
      said text; detail text; context text; broken text; in_schema text; in_table text; in_column text; in_type text;
    begin
      for shape, together in
        select g.value -> 'shape', g.value -> 'rows' from jsonb_array_elements(current_setting(${SLOT})::jsonb) as g
      loop
        begin
          tried := together; ${insert}
        exception when ${refused} then
          for place in 0 .. jsonb_array_length(together) - 1 loop
            begin
              tried := jsonb_build_array(together -> place); ${insert}
            exception when ${refused} then
              get stacked diagnostics said = message_text, detail = pg_exception_detail, context = pg_exception_context,
                broken = constraint_name, in_schema = schema_name, in_table = table_name, in_column = column_name,
                in_type = pg_datatype_name;
              failures := array_append(failures, jsonb_build_object('place', tried -> 0 -> 0, 'code', sqlstate,
                'message', said, 'detail', detail, 'where', context, 'constraint', broken, 'schema', in_schema,
                'table', in_table, 'column', in_column, 'dataType', in_type));
            end;
          end loop;
        end;
      end loop;
      perform set_config(${SLOT}, to_jsonb(failures)::text, true);
    end`
}

/** In the words that the row's own statement would get. Only that can say which value is not of its type. */
function refusalOf(
  { record, shape: { writing, columns }, values }: NewRow,
  { message, ...failure }: Omit<Failure, 'place'>,
): Refusal | undefined {
  const { resource } = writing
  const { code = '', dataType, constraint } = failure
  const sharing = resource.table.checks.filter(({ name }) => name === constraint)
  if (!/^(23|P0)/.test(code) || (dataType !== undefined && sharing.length !== 1)) return undefined
  // Alone, it would have neither the timestamps nor the NULLs that fill it up to its neighbours' shape.
  const stamps = timestampsOf(resource, 'create').map(([name]) => name)
  const written = columns.flatMap(({ name }, place) =>
    named(record.changes, name) || (values[place] !== null && !stamps.includes(name))
      ? (named(resource.fields, name) ?? [])
      : [],
  )
  return explainFailure([{ ...writing, written }], caughtFailure(message, failure))
}
