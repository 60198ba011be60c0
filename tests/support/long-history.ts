import { plainClient } from './database'
import { statementsOf } from './statements'

/** Adds `entries` entries of `each` new records to a table's history, as imports and saves would have. */
export function growHistory({ sql }, table, { entries, each }) {
  return sql.run(`with made as (
      insert into backdesk.history (action) select 'import' from generate_series(1, ${entries}) returning id)
    insert into backdesk.changes (entry, step, table_schema, table_name, key_columns, key, resource, operation,
      permission, fields, had_hooks, after)
    select id, 1, 'public', '${table}', '{id}', format('["%s"]', id * 250000 + n), '${table}', 'create',
      'delete', '{}', false, jsonb_build_object('id', (id * 250000 + n)::text)
    from made, generate_series(1, ${each}) as n`)
}

/** Counts the buffers that a call's statements touch when its login runs them again, with those of policies and functions. */
export async function bufferCounter(url) {
  const sql = await plainClient(url)
  return async (work) => {
    const { result, statements } = await statementsOf(work)
    let buffers = 0
    await sql.run('begin; set local jit = off')
    for (const { text, bound } of statements) {
      if (text.startsWith('set local')) await sql.run(text)
      if (!text.startsWith('select')) continue
      const values = bound.map(({ value }) => value)
      // The first run fills the connection's caches.
      await sql.rows(text, values)
      const [{ Plan }] = JSON.parse(
        await sql.value(`explain (analyze, buffers, timing off, format json) ${text}`, values),
      )
      buffers += Plan['Shared Hit Blocks'] + Plan['Shared Read Blocks']
    }
    await sql.run('rollback')
    return { result, buffers }
  }
}
