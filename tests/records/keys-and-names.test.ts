import { beforeAll, expect, test } from 'vitest'
import { createDatabase, fixture, refusalOf, valuesOf } from '../support/database'

let db, app
beforeAll(async () => {
  db = await createDatabase(`${fixture('awkward.sql')};
    create table "a ""b""; ? $1" ("or" text primary key, "and" text);
    create table parents (id int primary key, note text); create table heirs () inherits (parents);
    insert into parents values (1, 'a'); insert into heirs values (1, 'b');`)
  app = await db.open()
})

test.each([
  ['pages', ['a/b?c#d'], 'title'],
  ['pages', [''], 'title'],
  ['pages', ['new'], 'title'],
  ['pages', ['1,2'], 'title'],
  ['tokens', ['\\xdeadbeef'], 'note'],
  ['Order Items', ['1', '1'], 'select'],
  ['events', ['1', '2025-12-02'], 'kind'],
])('%s %j is changed and deleted, and no other record is', async (resource, key, field) => {
  const others = async () =>
    (await app.list(resource, { limit: 1000 })).rows.filter(
      (row) => row.key.join('|') !== key.join('|'),
    )
  const before = await others()

  await app.update(resource, key, { [field]: 'changed' })
  expect((await app.show(resource, ...key))[field]).toBe('changed')
  await app.call('records.delete', { resource, key })
  expect((await refusalOf(app.show(resource, ...key))).kind).toBe('not-found')
  expect(await others()).toEqual(before)
})

test.each(['a.b', 'x as y', 'say "hi"', 'select', '__proto__', 'constructor'])(
  'a column named %s',
  async (name) => {
    const value = `in ${name}`
    const row = await app.update('Order Items', ['2', '1'], { [name]: value })
    expect(row.cells).toContainEqual({ name, value })
    expect(
      await db.sql.value(
        `select "${name.replaceAll('"', '""')}" from "Order Items" where "Order No." = 2`,
      ),
    ).toBe(value)

    // Through JSON, as a window sends it.
    const input = {
      resource: 'Order Items',
      filter: { [name]: { eq: value } },
      sort: { path: name, descending: true },
    }
    const { output } = JSON.parse(await app.answer(JSON.stringify({ name: 'records.list', input })))
    expect(output.rows.map(({ key }) => key)).toEqual([['2', '1']])
  },
)

test('awkward names work in paths, tables and conditions', async () => {
  expect(await app.titles('shipments', { filter: { 'order_item.a.b': { eq: 'second' } } })).toEqual(
    ['Shipment #1'],
  )
  expect(
    valuesOf(
      await app.create('Order Items', { 'Order No.': '7', Line: '1', 'Paid?': 't', größe: '3' }),
    ),
  ).toMatchObject({ 'Paid?': 't', größe: '3' })

  const table = 'a "b"; ? $1'
  await app.create(table, { or: "'; drop table pages; --", and: '$2' })
  expect(
    (await app.list(table, { filter: { or: { cont: 'drop' }, and: [{ and: { eq: '$2' } }] } }))
      .rows,
  ).toHaveLength(1)
})

test('a write must name the whole key', async () => {
  const refusal = await refusalOf(app.update('Order Items', ['1'], { select: 'x' }))
  expect(refusal.message).toBe('The key of Order Items has 2 parts (Order No., Line), not 1.')
})

test.each(['404', 'abc', '99999999999999999999'])(
  'the key %s hits no row, which is an error',
  async (id) => {
    for (const attempt of [
      () => app.show('accounts', id),
      () => app.update('accounts', [id], { name: 'x' }),
      () => app.call('records.previewDelete', { resource: 'accounts', key: [id] }),
      () => app.call('records.delete', { resource: 'accounts', key: [id] }),
    ]) {
      expect(await refusalOf(attempt())).toMatchObject({
        kind: 'not-found',
        message: expect.stringContaining(id),
      })
    }
  },
)

test('a write that hits two rows is undone', async () => {
  expect((await refusalOf(app.update('parents', ['1'], { note: 'c' }))).message).toMatch(
    /matches 2 records/,
  )
  expect(
    (await refusalOf(app.call('records.delete', { resource: 'parents', key: ['1'] }))).message,
  ).toMatch(/matches 2/)
  expect(await db.sql.rows('select note from parents order by 1')).toEqual([['a'], ['b']])
})

test("a view's row still opens after its data has changed", async () => {
  await db.sql.run('create view names as select id, name from accounts')
  await app.call('resources.list', { reload: true })
  const [{ key }] = (await app.list('names')).rows
  await db.sql.run(`update accounts set name = 'Renamed'`)
  expect(await app.show('names', ...key)).toEqual({ id: key[0], name: 'Renamed' })
})

test('a record can be created in a table of nothing but a key, and moved between partitions', async () => {
  expect((await app.create('only_key', {})).key).toEqual(['1'])
  expect((await app.update('events', ['2', '2025-12-03'], { at: '2026-06-01' })).key).toEqual([
    '2',
    '2026-06-01',
  ])
})
