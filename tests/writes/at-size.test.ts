import { randomUUID } from 'node:crypto'
import { expect, test } from 'vitest'
import { direct, openDesk, plainClient, refusalOf } from '../support/database'
import { acting, contentsOf, migrated } from '../support/shop'

/** Work is measured by the server's own statistics, never by the clock. */

const items = (
  count,
  body = `''`,
) => `create table items (id int primary key, size int not null default 0, body text);
  alter table items alter body set storage external;
  insert into items (id, body) select n, ${body} from generate_series(1, ${count}) n; analyze items`

/** How much `work` adds to a statistic. A connection reports as it ends, so it has a desk of its own, past any pooler. */
async function cost(db, statistic, work) {
  async function read() {
    const others = `select count(*) from pg_stat_activity where datname = current_database() and application_name = 'Backdesk' and usename <> 'postgres'`
    await expect.poll(() => db.sql.value(others)).toBe('0')
    await db.sql.run('select pg_stat_force_next_flush()')
    return Number(await db.sql.value(statistic))
  }
  const before = await read()
  const app = acting(await openDesk(direct(await db.login('alter role $role superuser'))))
  await work(app)
  await app.desk.close()
  return (await read()) - before
}
const ROWS_READ = `select (select sum(seq_tup_read) from pg_stat_user_tables) + (select sum(idx_tup_read) from pg_stat_user_indexes)`
const editAll = (app) => app.run('items', 'edit', undefined, { size: '1' }, { matching: {} })

test('undoing a batch reads a few rows for each record, also after ANALYZE', async () => {
  const count = 12_000
  const db = await migrated(items(count))
  await cost(db, ROWS_READ, editAll)
  await db.sql.run('analyze')
  const read = await cost(db, ROWS_READ, (app) => app.undo({ entry: '1' }))
  expect(await db.sql.value('select sum(size) from items')).toBe('0')
  expect(read).toBeGreaterThan(count)
  expect(read).toBeLessThan(count * 50)
})

test('an edit and its undo do not read the wide values that they leave alone', async () => {
  const db = await migrated(items(300, `repeat(md5(n::text), 1600)`))
  const TOAST = `select toast_blks_read + toast_blks_hit from pg_statio_user_tables where relname = 'items'`
  const whole = await cost(db, TOAST, (app) => app.list('items', { search: 'nowhere' }))
  const used = await cost(db, TOAST, async (app) => app.undo(await editAll(app)))
  expect(whole).toBeGreaterThan(1500)
  expect(used).toBeLessThan(whole / 10)
})

test('an undo shows its progress, and Cancel leaves everything as it was', async () => {
  const db = await migrated(items(12_000))
  const app = acting(await db.open())
  const { entry } = await editAll(app)
  const before = await contentsOf(db)
  const holder = await plainClient(db.url)
  await holder.run('begin; select from items where id = 9999 for update')

  const id = randomUUID()
  const undoing = refusalOf(app.call('history.undo', { entry, id }))
  await expect.poll(async () => (await app.call('jobs.progress', { id })).done).toBeGreaterThan(0)
  expect((await app.call('jobs.progress', { id })).total).toBe(12_000)
  await app.call('jobs.cancel', { id })
  expect((await undoing).kind).toBe('cancelled')
  await holder.run('rollback')
  expect(await contentsOf(db)).toEqual(before)
  expect(await app.log()).toMatchObject([{ id: entry, mayUndo: true }])
})
