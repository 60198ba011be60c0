import { beforeAll, expect, test } from 'vitest'
import { createDatabase, openDesk, urlOf } from '../support/database'
import { lockStep } from '../support/lock-step'
import { migrated } from '../support/shop'

let app, proxy
beforeAll(async () => {
  proxy = await lockStep()
  app = await openDesk(urlOf((await migrated()).name, { port: proxy.port }))
  await Promise.all([1, 2, 3].map(() => app.list('orders')))
})

test.each([
  ['a list', 1, () => app.list('orders', { filter: { 'customer.country': { eq: 'Canada' } } })],
  ['a search', 1, () => app.list('customers', { search: 'ann' })],
  ['a record', 1, () => app.show('orders', '1')],
  [
    'an update with its history',
    4,
    () => app.update('orders', ['1'], { note: 'x' }, { note: null }),
  ],
  [
    'a create with its history',
    4,
    () => app.create('orders', { reference: 'E', customer_id: '1' }),
  ],
])('%s takes %i round trips', async (_, trips, work) => {
  expect(await proxy.count(work)).toBe(trips)
})

test('a schema is read in the same number of statements, whatever its size', async () => {
  async function statementsFor(tables) {
    const db = await createDatabase(
      Array.from(
        { length: tables },
        (_, n) =>
          `create table t${n} (id int primary key, name text unique, up int references t${n >> 1})`,
      ).join(';'),
    )
    const before = proxy.statements()
    const { call } = await openDesk(urlOf(db.name, { port: proxy.port }))
    expect(await call('resources.list', {})).toHaveLength(tables)
    await proxy.quiet()
    return proxy.statements() - before
  }
  expect(await statementsFor(200)).toBe(await statementsFor(2))
})
