import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { openDesk } from '../tests/support/database'
import { acting } from '../tests/support/shop'
import { atMost, median, report, timed } from './support/measure'
import { copyOf, kept, shop } from './support/scale'

const BACKENDS = `select pid from pg_stat_activity where datname = 'copy' and application_name = 'Backdesk'`
const ROWS_READ = `select (select sum(seq_tup_read) from pg_stat_user_tables) + (select sum(idx_tup_read) from pg_stat_user_indexes)`

/** Runs `work` on a desk of its own, so that the server's statistics and its processes' peak memory are about that alone. */
async function measured({ url, sql }, work) {
  async function rowsRead() {
    await expect.poll(() => sql.rows(BACKENDS)).toEqual([])
    await sql.run('select pg_stat_force_next_flush()')
    return Number(await sql.value(ROWS_READ))
  }
  const before = await rowsRead()
  const app = acting(await openDesk(url))
  const time = await timed(() => work(app))
  const peaks = (await sql.rows(BACKENDS)).map(
    ([pid]) => /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024,
  )
  await app.desk.close()
  return { time, peak: Math.max(...peaks), rows: (await rowsRead()) - before }
}

const editAll = (resource, values) => (app) =>
  app.run(resource, 'edit', undefined, values, { matching: {} })

test('undoing a batch', async () => {
  const rows = []
  for (const [orders, isAnalyzed] of [
    [25_000, true],
    [100_000, false],
    [100_000, true],
  ]) {
    const [source, runs] = [await shop(orders), []]
    for (let round = 0; round < 3; round++) {
      const db = await copyOf(source, { history: true })
      const digest = () => db.sql.value('select sum(hashtext(o::text)) from orders o')
      const before = await digest()
      const batch = await measured(db, editAll('orders', { note: 'Edited' }))
      if (isAnalyzed) await db.sql.run('analyze')
      const undo = await measured(db, (app) => app.undo({ entry: '1' }))
      expect(await digest()).toBe(before)
      runs.push({ batch: batch.time, undo: undo.time, rows: undo.rows / orders })
    }
    const usual = (name) => median(runs.map((run) => run[name]))
    rows.push({
      ...{ records: String(orders), ANALYZE: isAnalyzed ? 'yes' : 'no' },
      ...{ batch: usual('batch'), undo: usual('undo') },
      ratio: atMost(usual('undo') / usual('batch'), 3),
      'rows read for each record': usual('rows'),
    })
  }
  report('A batch edit and its undo, in milliseconds', rows)
})

test.runIf(process.platform === 'linux')('wide rows', async () => {
  const source = await kept('wide_rows', [
    'create table documents (id int primary key, state text, body text)',
    `insert into documents select n, 'new', (select string_agg(md5((n * 10000 + part)::text), '') from generate_series(1, 1600) part)
      from generate_series(1, 3000) n`,
  ])
  const edit = editAll('documents', { state: 'done' })
  const bare = await measured(await copyOf(source, { history: false }), edit)
  const db = await copyOf(source, { history: true })
  const recorded = await measured(db, edit)
  const undone = await measured(db, (app) => app.undo({ entry: '1' }))
  expect(await db.sql.rows('select distinct state from documents')).toEqual([['new']])
  report('One short column of 3,000 rows of 50 kB', [
    { operation: 'edit, no history', time: bare.time, 'server MB': bare.peak },
    { operation: 'edit', time: recorded.time, 'server MB': atMost(recorded.peak, 150) },
    { operation: 'undo', time: undone.time, 'server MB': atMost(undone.peak, 150) },
  ])
})
