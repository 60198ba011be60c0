import { expect, test } from 'vitest'
import { createDatabase, openDesk, refusalOf, urlOf } from '../support/database'
import { linkTo } from '../support/link'
import { migrated } from '../support/shop'

const [DESKS, EDITS] = [30, 4]

test('thirty desks that edit the same three records lose no update, and hold few connections', async () => {
  const db =
    await migrated(`create table counters (id int primary key, hits int not null default 0);
    insert into counters (id) values (1), (2), (3)`)
  const desks = await Promise.all(Array.from({ length: DESKS }, () => db.open()))
  let conflicts = 0

  async function addOne(app, id) {
    for (;;) {
      const { hits } = await app.show('counters', id)
      try {
        return await app.update('counters', [id], { hits: String(Number(hits) + 1) }, { hits })
      } catch (error) {
        if (error.kind !== 'conflict') throw error
        conflicts++
      }
    }
  }
  await Promise.all(
    desks.map(async (app, desk) => {
      for (let edit = 0; edit < EDITS; edit++) await addOne(app, String(((desk + edit) % 3) + 1))
    }),
  )

  expect(conflicts).toBeGreaterThan(0)
  expect((await db.sql.rows('select hits from counters')).flat()).toEqual(['40', '40', '40'])
  expect(await db.sql.value('select count(*) from backdesk.changes')).toBe(String(DESKS * EDITS))
  const held = `select count(*) from pg_stat_activity where datname = current_database() and application_name = 'Backdesk'`
  expect(Number(await db.sql.value(held))).toBeLessThanOrEqual(DESKS * 2)

  for (const app of desks.slice(1)) await app.desk.close()
})

test('a desk that is asked a hundred things at once has five connections at most', async () => {
  const [db, link] = [
    await createDatabase('create table notes (id int primary key)'),
    await linkTo(),
  ]
  const { call } = await openDesk(urlOf(db.name, { port: link.port }))
  const names = ['records.list', 'records.count']
  await Promise.all(
    Array.from({ length: 100 }, (_, n) => call(names[n % 2], { resource: 'notes' })),
  )
  expect(link.connections()).toBe(5)
})

test('two desks that enter the same text agree, and two that enter the same number are asked', async () => {
  const db = await createDatabase(`create table items (id int primary key, name text, stock int);
    insert into items values (1, 'Tea', 10)`)
  const app = await db.open()
  await db.sql.run(`update items set name = 'Chai', stock = 9`)
  await app.update('items', ['1'], { name: 'Chai' }, { name: 'Tea' })
  expect(
    await refusalOf(app.update('items', ['1'], { stock: '9' }, { stock: '10' })),
  ).toMatchObject({
    kind: 'conflict',
    problems: [{ field: 'stock', theirs: '9' }],
  })
})
