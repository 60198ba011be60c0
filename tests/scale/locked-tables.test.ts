import { beforeAll, expect, onTestFinished, test } from 'vitest'
import {
  createDatabase,
  openDesk,
  plainClient,
  refusalOf,
  workspaceFile,
} from '../support/database'

let db
beforeAll(async () => {
  db = await createDatabase(`
    create table schema_migrations (version varchar primary key);
    create table ar_internal_metadata (key varchar primary key, value varchar);
    create table posts (id serial primary key, title text);
    create table tickets (id serial primary key, code text,
      state text not null default 'open' check (state in ('open', 'shut')),
      loud text generated always as (upper(code)) stored);
    create unique index on tickets (lower(code)) where state = 'open';
    create view open_tickets as select * from tickets;
    create table comments (id serial primary key, subject_type varchar, subject_id int);
    create table likes (id serial primary key, subject_type varchar, subject_id int);
    insert into posts (title) values ('First'), ('Second');
    insert into comments (subject_type, subject_id) values ('Post', 1);
    insert into likes (subject_type, subject_id) values ('Post', 1);`)
})

async function alter(table) {
  const migration = await plainClient(db.url)
  await migration.run(`begin; alter table ${table} add column extra int`)
  const end = () => migration.run('rollback')
  onTestFinished(end)
  return end
}

async function open(options, url = db.url) {
  const app = await openDesk(url, options)
  onTestFinished(() => app.desk.close())
  return app
}

const field = async (app, resource, name) =>
  (await app.resource(resource)).fields.find((one) => one.name === name)
const relations = async (app) => (await app.resource('posts')).relations.map(({ name }) => name)

test('the database opens, other tables work, and the locked one is named', async () => {
  await alter('tickets')
  const app = await open()
  expect((await field(app, 'tickets', 'state')).default).toEqual({ kind: 'value', value: 'open' })
  await app.update('posts', ['1'], { title: 'Changed' })
  expect(await app.titles('posts')).toContain('Changed')

  const refusals = await Promise.all([app.list('tickets'), app.list('open_tickets')].map(refusalOf))
  expect(refusals.map(({ message }) => message.split(' by another session')[0])).toEqual([
    'The table tickets is locked',
    'The table open_tickets is locked',
  ])
})

test('a table whose checks were not read is not written until they are', async () => {
  const end = await alter('tickets')
  const app = await open()
  expect((await field(app, 'tickets', 'state')).choices).toBeNull()
  expect((await refusalOf(app.create('tickets', { code: 'a' }))).message).toMatch(
    /^The table tickets is locked/,
  )
  await end()
  await app.create('tickets', { code: 'a' })
  expect((await field(app, 'tickets', 'state')).choices).toEqual(['open', 'shut'])
  expect(await db.sql.rows('select state, loud from tickets')).toEqual([['open', 'A']])
})

test('a table that could not be sampled holds back deletes, and is read when its lock has gone', async () => {
  const end = await alter('comments')
  const app = await open({ isInteractive: true })
  expect(await relations(app)).toEqual(['likes'])
  await app.update('posts', ['2'], { title: 'Still editable' })
  const refusal = await refusalOf(app.call('records.delete', { resource: 'posts', key: ['2'] }))
  expect(refusal.message).toMatch(/^The table comments is locked/)

  const { revision } = await app.call('workspace.status', {})
  await end()
  await app.call('workspace.status', { after: revision })
  expect(await relations(app)).toEqual(['comments', 'likes'])
})

test('a rule on SQL that could not be tried is not skipped, and is no mistake', async () => {
  const end = await alter('tickets')
  const app = await open({
    workspace: workspaceFile(`
resources:
  posts:
    fields:
      tickets: { sql: "(select count(*) from tickets)" }
    rules:
      - when: { tickets: { gteq: 0 } }
        then: { require: [title] }`),
  })
  expect((await app.call('workspace.status', {})).problems).toEqual([])
  const clearing = () => refusalOf(app.update('posts', ['1'], { title: null }))
  await clearing()
  await end()
  await app.call('resources.list', { reload: true })
  expect((await clearing()).problems.map((problem) => problem.field)).toEqual(['title'])
})

test('a locked table that the login cannot read is not named', async () => {
  const url = await db.login('grant select, delete on posts to $role')
  await db.sql.run(
    'create table secrets (id int primary key, post_id int references posts on delete cascade)',
  )
  await alter('secrets')
  const app = await open({}, url)
  const refusal = await refusalOf(app.call('records.delete', { resource: 'posts', key: ['2'] }))
  expect(refusal.message).toBe('Someone else has this data locked. Try again shortly.')
})
