import { beforeAll, beforeEach, expect, test } from 'vitest'
import { backdesk } from '../support/command'
import { createDatabase, refusalOf } from '../support/database'
import { errorsOf, fileWith, transferring } from '../support/transfer'

let db, app
beforeAll(async () => {
  db = await createDatabase(`
    create table accounts (id serial primary key, email text not null, name text, place text, deleted_at date);
    create unique index on accounts (email) where deleted_at is null;
    create table people (id serial primary key, team int, "E-Mail" varchar(50), name text, note text, state text default 'state');
    create unique index on people (team, lower(trim("E-Mail"))) where state in ('state', 'new');
    create table visits (id serial primary key, at timestamp, name text);
    create unique index on visits ((at::date))`)
  app = transferring(await db.open())
})
beforeEach(() =>
  db.sql.run(`truncate accounts, people restart identity;
    insert into accounts (email, name, deleted_at) values ('a@x.test', 'gone', '2020-01-01'), ('a@x.test', 'old', null), ('b@x.test', 'gone', '2020-01-01');
    insert into people (team, "E-Mail", name, note) values (1, 'Ann@x.test', 'old', 'kept'), (2, 'ann@x.test', 'other', 'kept')`),
)

const UPDATE = { onDuplicate: 'update' }
const names = async (table) => (await db.sql.rows(`select name from ${table} order by id`)).flat()

test('a partial index tells a duplicate among the records that it holds', async () => {
  const result = await app.load('accounts', 'email,name\na@x.test,new\nb@x.test,back', UPDATE)
  expect([result.updated, result.created]).toEqual([1, 1])
  expect(await names('accounts')).toEqual(['gone', 'new', 'gone', 'back'])
})

test('a row that the index would not hold is no duplicate', async () => {
  await app.load(
    'accounts',
    'email,name,deleted_at\na@x.test,older,2019-01-01\na@x.test,new,',
    UPDATE,
  )
  expect(await names('accounts')).toEqual(['gone', 'new', 'gone', 'older'])
})

test('an index that folds case tells one too, within the file as well', async () => {
  const content = 'team,E-Mail,name\n1,ANN@x.test,new\n1,bo@x.test,first\n1,BO@x.test,second'
  expect(errorsOf(await app.load('people', content, UPDATE))).toEqual([])
  expect(await names('people')).toEqual(['new', 'other', 'second'])
  expect((await app.load('people', content, { onDuplicate: 'ignore' })).skipped).toBe(3)
})

test('an index on any other expression is not taken for its column', async () => {
  const refusal = await refusalOf(app.load('visits', 'at,name\n2024-01-01,A', UPDATE))
  expect(refusal.message).toMatch(/unique key: id\./)
})

test('an update can be limited to some fields, while a new record takes them all', async () => {
  const file = fileWith('team,E-Mail,name,note\n1,ann@x.test,new,lost\n3,cy@x.test,Cy,given')
  const run = (...flags) => backdesk(['--url', db.url, 'import', 'people', file, ...flags])
  expect((await run('--update-only', 'name')).stderr).toMatch(/needs --on-duplicate update/)
  expect((await run('--on-duplicate', 'update', '--update-only', 'name')).code).toBe(0)
  expect(await db.sql.rows('select name, note from people order by id')).toEqual([
    ['new', 'kept'],
    ['other', 'kept'],
    ['Cy', 'given'],
  ])
  const refusal = await refusalOf(
    app.load('people', 'id,name\n1,x', { ...UPDATE, updateOnly: ['note'] }),
  )
  expect(refusal.message).toMatch(/“note” is to be updated, but no column/)
})

test('a workspace can name such a key, and the fields to update', async () => {
  const shaped = transferring(
    await db.shaped(
      `{ resources: { accounts: { import: { onDuplicate: 'update', key: ['email'], updateOnly: ['place'] } } } }`,
    ),
  )
  await shaped.load('accounts', 'email,name,place\na@x.test,new,Oslo')
  expect(await db.sql.rows('select name, place from accounts where id = 2')).toEqual([
    ['old', 'Oslo'],
  ])
})
