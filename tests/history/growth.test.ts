import { expect, test } from 'vitest'
import { createDatabase, fixture, openDesk } from '../support/database'
import { bufferCounter, growHistory } from '../support/long-history'
import { acting, migrated, SHOP } from '../support/shop'

test('a table’s history, its search and a timeline cost the same however long other tables’ history is', async () => {
  const db = await migrated(`${SHOP};
    alter table customers enable row level security;
    create policy canadian on customers using (country = 'Canada');
    alter table ledger enable row level security`)
  await db.sql.run('alter table backdesk.changes set (autovacuum_enabled = off)')
  const clerk = await db.login('grant select on customers, ledger to $role')
  const owner = acting(await db.open())
  await owner.update('customers', ['1'], { name: 'Anna' })
  await owner.update('customers', ['3'], { name: 'Cyan' })
  await owner.undo(await owner.update('customers', ['1'], { credit: '3' }))
  await owner.call('comments.add', { resource: 'customers', key: ['1'], body: 'Rang her' })

  const readings = []
  for (const url of [db.url, clerk]) {
    const app = acting(await openDesk(url))
    const count = await bufferCounter(url)
    const ids = async (options) =>
      (await app.log({ resource: 'customers', ...options })).map(({ id }) => id)
    const range = { from: '2000-01-01', to: '2100-01-01' }
    const comments = async () =>
      (await app.call('comments.list', { resource: 'customers', key: ['1'] })).comments.length
    for (const options of [
      {},
      { search: 'anna' },
      { search: 'nothing' },
      { range },
      { key: ['1'] },
    ])
      readings.push(() => count(() => ids(options)))
    readings.push(() => count(comments))
  }
  async function readAll() {
    const all = []
    for (const read of readings) all.push(await read())
    return all
  }
  const before = await readAll()
  const [all, ann] = [
    ['4', '3', '2', '1'],
    ['4', '3', '1'],
  ]
  expect(before.map(({ result }) => result)).toEqual([
    ...[all, ann, [], all, ann, 1],
    ...[ann, ann, [], ann, ann, 1],
  ])

  await growHistory(db, 'ledger', { entries: 1, each: 15_000 })
  await growHistory(db, 'tags', { entries: 3000, each: 1 })
  for (const statistics of ['select', 'analyze']) {
    await db.sql.run(statistics)
    for (const [place, { result, buffers }] of (await readAll()).entries()) {
      expect(result).toEqual(before[place].result)
      expect(buffers).toBeGreaterThan(0)
      // The indexes have gained a level.
      expect(buffers, `reading ${place} after ${statistics}`).toBeLessThan(
        before[place].buffers * 1.6 + 10,
      )
    }
  }

  const first = await owner.call('history.list', { resource: 'tags' })
  const second = await owner.call('history.list', { resource: 'tags', after: first.next })
  expect([...first.entries, ...second.entries].map(({ id }) => Number(id))).toEqual(
    Array.from({ length: 50 }, (_, place) => 3005 - place),
  )
  const peeking = await openDesk(clerk)
  expect((await peeking.call('history.list', { resource: 'ledger' })).entries).toEqual([])
})

test('a table’s history is the same before the migration and after it', async () => {
  const db = await createDatabase(fixture('released/database.sql'))
  const app = acting(await db.open())
  const read = () => Promise.all([app.log({ resource: 'orders' }), app.timeline('orders', '2')])
  const { entry } = await app.update('orders', ['2'], { note: 'Before' })
  const before = await read()
  expect(before.map(([{ id }]) => id)).toEqual([entry, entry])
  expect(before[0].length).toBeGreaterThan(before[1].length)
  await app.call('schema.migrate', {})
  expect(await read()).toEqual(before)
})
