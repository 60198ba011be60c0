import { beforeAll, expect, test } from 'vitest'
import { createDatabase, fixture } from '../support/database'

/** Work is measured in rows read, by the server's own statistics, never by the clock. */

const ORDERS = Number(process.env.SCALE_ORDERS ?? 300_000)

let db
beforeAll(async () => {
  db = await createDatabase(`${fixture('scale.sql').replaceAll(':orders', ORDERS)}
    alter table orders add column shipped_at timestamptz;
    update orders set shipped_at = created_at where id % 100 = 0;
    create index on orders (shipped_at); analyze orders;`)
  await db.sql.run('vacuum orders')
}, 900_000)

async function rowsRead() {
  // A connection reports its statistics as it ends, before it leaves pg_stat_activity.
  const others = `select count(*) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()`
  await expect.poll(() => db.sql.value(others)).toBe('0')
  await db.sql.run('select pg_stat_force_next_flush()')
  return Number(
    await db.sql.value(
      `select (select sum(seq_tup_read) from pg_stat_user_tables) + (select sum(idx_tup_read) from pg_stat_user_indexes)`,
    ),
  )
}

async function cost(work) {
  const before = await rowsRead()
  const app = await db.open()
  await work(app)
  await app.desk.close()
  return (await rowsRead()) - before
}

test('the measure does see a full scan', async () => {
  expect(
    await cost((app) => app.list('orders', { sort: { path: 'total', descending: true } })),
  ).toBeGreaterThanOrEqual(ORDERS)
})

test.each([undefined, 'created_at', 'shipped_at'])(
  'the first, next, last and previous page and the count (sort: %s)',
  async (path) => {
    const read = await cost(async (app) => {
      const options = {
        columns: (await app.resource('orders')).listColumns,
        sort: path && { path, descending: true },
      }
      const first = await app.list('orders', options)
      const next = await app.list('orders', { ...options, page: { after: first.next } })
      const last = await app.list('orders', { ...options, page: 'last' })
      const previous = await app.list('orders', { ...options, page: { before: last.previous } })
      const rows = [first, next, previous, last].flatMap((page) => page.rows)
      expect(new Set(rows.map(({ key }) => key[0])).size).toBe(100)
      expect([rows[0].key, rows.at(-1).key]).toEqual([[String(ORDERS)], ['1']])
      expect(rows[0].links).toMatchObject([{ name: 'customer' }])

      const { count, accuracy } = await app.call('records.count', { resource: 'orders' })
      expect(accuracy).toBe('estimate')
      expect(count / ORDERS).toBeCloseTo(1, 1)
    })
    expect(read).toBeLessThan(1000)
  },
)

test("the order form, its customer select and a customer's orders", async () => {
  const read = await cost(async (app) => {
    const { customer_id } = await app.show('orders', '1000')
    const select = { resource: 'orders', relation: 'customer' }
    const { options, next } = await app.call('records.options', select)
    expect(options).toHaveLength(30)
    expect(
      (await app.call('records.options', { ...select, after: next })).options,
    ).not.toContainEqual(options[0])
    expect(
      (await app.call('records.options', { ...select, values: [customer_id] })).options,
    ).toMatchObject([{ key: [customer_id] }])

    const within = { resource: 'customers', key: [customer_id], relation: 'orders' }
    expect((await app.list('orders', { within })).rows).toHaveLength(10)
    await app.update('orders', ['1000'], { customer_id: options[0].values[0] }, { customer_id })
  })
  expect(read).toBeLessThan(1000)
})

test('a count says how far it can be trusted', async () => {
  const app = await db.open()
  const count = (options) => app.call('records.count', { resource: 'orders', ...options })
  expect(await count({ filter: { id: { lteq: '1313' } } })).toEqual({
    count: 1313,
    accuracy: 'exact',
  })
  expect((await count({ filter: { status: { eq: 'paid' } } })).accuracy).toBe('estimate')
  expect(await count({ search: 'door' })).toEqual({ count: 20_000, accuracy: 'at-least' })
  expect(await count({ search: 'door', exact: true })).toEqual({
    count: ORDERS / 4,
    accuracy: 'exact',
  })
})
