import { beforeAll, expect, test } from 'vitest'
import { createDatabase, fixture, refusalOf } from '../support/database'

let db
beforeAll(async () => {
  db = await createDatabase(fixture('awkward.sql'))
})

const NOTHING = { create: false, update: false, delete: false }

test('a login with only SELECT sees keys and relations, and is offered no change', async () => {
  const app = await db.openAs('grant select on all tables in schema public to $role')
  const shipments = await app.resource('shipments')
  expect(shipments).toMatchObject({
    key: ['id'],
    can: NOTHING,
    relations: [{ target: 'Order Items' }],
  })
  expect(await app.resource('billing.invoices')).toBeUndefined()
  expect((await refusalOf(app.create('pages', { path: 'x' }))).message).toBe(
    'Your database login can only read this table.',
  )
})

test('a login with some columns sees those, and can change only the ones it was given', async () => {
  const app = await db.openAs(
    'grant select (id, name, parent_id), update (name) on accounts to $role',
  )
  expect((await app.call('resources.list', {})).map(({ name }) => name)).toEqual(['accounts'])
  expect(await app.resource('accounts')).toMatchObject({
    can: { ...NOTHING, update: true },
    fields: [
      { name: 'id', updatable: false },
      { name: 'name', updatable: true },
      { name: 'parent_id' },
    ],
  })
  expect(await app.titles('accounts', { search: 'bran', columns: ['parent'] })).toEqual(['Branch'])
  expect((await app.update('accounts', ['2'], { name: 'Annex' }, { name: 'Branch' })).title).toBe(
    'Annex',
  )
  expect((await refusalOf(app.update('accounts', ['2'], { parent_id: null }))).message).toMatch(
    /cannot be changed by your/,
  )
})

test('without its key columns a table still lists and opens', async () => {
  const app = await db.openAs('grant select (title) on pages to $role')
  const { rows } = await app.list('pages')
  expect(rows).toHaveLength(4)
  expect(await app.show('pages', ...rows[0].key)).toEqual({ title: rows[0].title })
})

test('creating is not offered where the sequence or a required column is withheld', async () => {
  const canCreate = async (grants, name) =>
    (await (await db.openAs(grants)).resource(name)).can.create
  expect(await canCreate('grant all on only_key to $role', 'only_key')).toBe(false)
  expect(await canCreate('grant all on only_key, only_key_id_seq to $role', 'only_key')).toBe(true)
  expect(await canCreate('grant select, insert (title) on pages to $role', 'pages')).toBe(false)
})

test('a write that row security stops is an error, not a success', async () => {
  const app = await db.openAs(`
    grant all on tokens to $role; alter table tokens enable row level security;
    create policy look on tokens for select using (true)`)
  const key = ['\\xdeadbeef']
  expect((await refusalOf(app.update('tokens', key, { note: 'x' }))).message).toMatch(
    /Nothing was changed: a row security/,
  )
  expect(
    (await refusalOf(app.call('records.delete', { resource: 'tokens', key }))).message,
  ).toMatch(/Nothing was changed/)
})

test('read-only is enforced by PostgreSQL, for writes and for reads that would write', async () => {
  await db.sql.run(`
    create function sneak() returns int language sql as 'insert into only_key default values returning id';
    create view sneaky as select sneak()`)
  const app = await db.open({ readOnly: true })
  expect(await app.resource('pages')).toMatchObject({
    can: NOTHING,
    readOnlyReason: 'This connection is read-only.',
  })

  for (const attempt of [
    () => app.create('pages', { path: 'x' }),
    () => app.update('pages', ['new'], { title: 'x' }),
    () => app.call('records.delete', { resource: 'pages', key: ['new'] }),
    () => app.list('sneaky'),
  ]) {
    // 25006 is the server's read_only_sql_transaction.
    await expect(attempt()).rejects.toMatchObject({ kind: 'forbidden', reason: { code: '25006' } })
  }
  expect(
    await db.sql.rows('select (select count(*) from pages), (select count(*) from only_key)'),
  ).toEqual([['4', '0']])
})
