import type { z } from 'zod'
import { identifier, integer, sql, type Sql } from '../sql'
import type { Run } from '../transaction'

/** An ordinary database's fit in one batch, and so in one round trip. */
const BATCH = 2000

/** Reads a statement's JSON rows a batch at a time, so that a large catalog's text is never in memory at once. */
export async function readRows<Row, Kept>(
  run: Run,
  name: string,
  statement: Sql,
  schema: z.ZodType<Row>,
  keep: (rows: Row[]) => Kept[] | Promise<Kept[]>,
): Promise<Kept[]> {
  const cursor = identifier(`backdesk_${name}`)
  const next = sql`fetch ${integer(BATCH)} from ${cursor}`
  // The planner would otherwise favour the first rows, at the cost of the whole.
  const declared = Promise.all([
    run(sql`set local cursor_tuple_fraction = 1`),
    run(sql`declare ${cursor} no scroll cursor for ${statement}`),
  ])
  const kept: Kept[] = []
  for (;;) {
    const [, { rows }] = await Promise.all([declared, run(next)])
    kept.push(...(await keep(rows.map(([text]) => schema.parse(JSON.parse(text ?? ''))))))
    if (rows.length < BATCH) return kept
  }
}
