import { beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest'
import { MIGRATIONS } from '../../migrations'
import { ORDERS, startApplication } from '../support/application'
import { backdesk } from '../support/command'
import {
  createDatabase,
  openDesk,
  plainClient,
  refusalOf,
  workspaceFile,
} from '../support/database'
import { migrated } from '../support/shop'
import { transferring } from '../support/transfer'

const WORKSPACE = `
resources:
  orders:
    actions: { ping: { http: { service: app, path: /ping } } }
    hooks:
      afterCommit:
        - http: { service: app, path: '/orders/{id}/changed' }
        - name: shipped
          when: { status: shipped }
          http: { service: app, path: /shipments, body: { note: $record.note } }
roles:
  support:
    orders: { can: [read, update], hidden: [note] }
`
let db, service, app, options
const deliver = (desk = app) => desk.call('outbox.deliver', {})
const waiting = () => db.sql.rows('select hook, event, key from backdesk.outbox order by id')
const change = (id, desk = app) =>
  desk.update('orders', [String(id)], { plan: String(Math.random()) })
const forge = (values) =>
  `insert into backdesk.outbox (resource, hook, event, table_schema, table_name, key_columns, key) values (${values})`

beforeAll(async () => {
  ;[db, service] = await Promise.all([createDatabase(ORDERS), startApplication()])
  await (await db.open()).call('schema.migrate', {})
  options = { workspace: workspaceFile(WORKSPACE), service: [`app=${service.url}`] }
  app = await db.open(options)
  expect((await app.call('workspace.status', {})).problems).toEqual([])
})
beforeEach(() => (service.reset(), db.sql.run('delete from backdesk.outbox')))

test('a create, a batch, a delete and an undo each leave their calls, and a rehearsal or a refusal none', async () => {
  await app.call('records.update', {
    resource: 'orders',
    key: ['1'],
    changes: [{ name: 'plan', value: 'x' }],
    dryRun: true,
  })
  await refusalOf(app.update('orders', ['1'], { customer_id: '99' }))
  expect(await waiting()).toEqual([])

  await app.create('orders', { reference: 'E-5' })
  await app.call('actions.run', {
    resource: 'orders',
    action: 'edit',
    keys: [['1'], ['2']],
    input: [{ name: 'plan', value: 'gold' }],
  })
  const { entry } = await app.call('records.delete', { resource: 'orders', key: ['5'] })
  await app.call('history.undo', { entry })
  expect(service.calls).toEqual([])
  expect(await deliver()).toEqual({ delivered: 5, failures: [] })
  expect(service.calls.map(({ url, body }) => `${body.event} ${url}`)).toEqual(
    [
      'create /orders/5',
      'update /orders/1',
      'update /orders/2',
      'delete /orders/5',
      'create /orders/5',
    ].map((start) => `${start}/changed`),
  )
  expect(service.calls[0].body).toEqual({
    resource: 'orders',
    event: 'create',
    key: ['5'],
    by: 'postgres',
  })
  expect(await waiting()).toEqual([])
})

test('a row holds no value, and its call carries the record as it is at delivery, with no row locked', async () => {
  await app.update('orders', ['1'], { status: 'shipped' })
  expect(
    await db.sql.value('select string_agg(o::text, $1) from backdesk.outbox o', ['']),
  ).not.toMatch(/SECRET|127\.0/)
  await db.sql.run(`update orders set note = 'newer', status = 'open' where id = 1`)
  service.answer = async ({ json }) => (
    await db.sql.run('select from orders, backdesk.outbox for update nowait'),
    json(200)
  )
  await deliver()
  expect(service.calls[1]).toMatchObject({ url: '/shipments', body: { note: 'newer' } })
})

test('a failure backs off and keeps its key, a refusal waits for Retry, and Retry delivers', async () => {
  const wait = () =>
    db.sql.value('select ceil(extract(epoch from due_at - now()) / 10) * 10 from backdesk.outbox')
  const makeDue = () => db.sql.run('update backdesk.outbox set due_at = now()')
  service.answer = ({ json }) => json(500, { message: 'SECRET stack' })
  await change(1)
  expect((await app.call('outbox.list', {})).calls).toEqual([])
  expect((await deliver()).failures).toEqual(['“app” answered with status 500.'])
  expect([await wait(), await deliver()]).toEqual(['10', { delivered: 0, failures: [] }])
  await makeDue().then(() => deliver())
  expect(await wait()).toBe('30')
  service.answer = ({ json }) => json(404)
  await makeDue().then(() => deliver())

  const { calls } = await app.call('outbox.list', {})
  expect(calls).toMatchObject([
    {
      attempts: 3,
      dueAt: null,
      record: { key: ['1'], exists: true },
      problem: '“app” answered with status 404.',
    },
  ])
  service.answer = undefined
  expect(await app.call('outbox.retry', { ids: [calls[0].id] })).toEqual({
    delivered: 1,
    failures: [],
  })
  const keys = service.calls.map(({ headers }) => headers['idempotency-key'])
  expect(keys).toEqual(Array(4).fill(expect.stringMatching(keys[0])))
})

test('two desks share the calls out, and a service that is down is tried once a round', async () => {
  for (const id of [1, 2, 3, 4]) await change(id)
  service.answer = ({ json }) => json(503)
  await deliver()
  expect(service.calls).toHaveLength(1)
  service.reset()
  await Promise.all([deliver(), deliver(await db.open(options))])
  expect(service.urls().sort()).toEqual([2, 3, 4].map((id) => `/orders/${id}/changed`))
})

test('an open window delivers what another desk left, and a read-only or previewing one does not', async () => {
  await change(1)
  for (const more of [{ readOnly: true }, { as: 'support' }]) {
    const desk = await db.open({ ...options, ...more, isInteractive: true })
    expect((await refusalOf(deliver(desk))).kind).toBe('forbidden')
    expect((await refusalOf(desk.call('outbox.retry', {}))).kind).toBe('forbidden')
    await desk.desk.close()
  }
  expect(service.calls).toEqual([])
  const window = await db.open({ ...options, isInteractive: true })
  await change(2, window)
  await window.desk.close()
  expect(service.urls()).toEqual(['/orders/1/changed', '/orders/2/changed'])
})

test('a row cannot make a desk call what its workspace does not declare', async () => {
  await db.sql.run(
    [
      `'customers', 'app', 'update', 'public', 'customers', '{id}', '["1"]'`,
      `'orders', '/admin/wipe', 'update', 'public', 'orders', '{id}', '["1"]'`,
      `'orders', 'app', 'update', 'public', 'customers', '{id}', '["1"]'`,
      `'orders', 'shipped', 'delete', 'public', 'orders', '{id}', '["1"]'`,
      `'orders', 'app', 'update', 'public', 'orders', '{id}', '["../../admin"]'`,
      `'orders', 'app', 'update', 'public', 'orders', '{id}', '[{"a": 1}, 2]'`,
    ]
      .map(forge)
      .join(';'),
  )
  expect([(await deliver()).delivered, service.calls]).toEqual([0, []])
  const { calls } = await app.call('outbox.list', { isAll: true })
  expect(calls.filter(({ problem }) => problem)).toHaveLength(6)
  expect(await app.call('outbox.discard', { ids: calls.map(({ id }) => id) })).toBe(6)
})

test('PostgreSQL lets a login add, see and remove only calls about what it can change', async () => {
  const [reader, writer] = [
    await plainClient(await db.login('grant select on orders to $role')),
    await plainClient(await db.login('grant select, update on orders to $role')),
  ]
  await change(1)
  await expect(
    reader.run(forge(`'orders', 'app', 'update', 'public', 'orders', '{id}', '["1"]'`)),
  ).rejects.toThrow('row-level security')
  await reader.run('delete from backdesk.outbox')
  const count = (client) => client.value('select count(*) from backdesk.outbox')
  expect([await count(reader), await count(writer)]).toEqual(['0', '1'])
  for (const set of [`key = '["2"]'`, `login = 'x'`])
    await expect(writer.run(`update backdesk.outbox set ${set}`)).rejects.toThrow(
      'permission denied',
    )

  await db.sql.run(
    'alter table orders enable row level security; create policy few on orders using (id > 1)',
  )
  onTestFinished(() => db.sql.run('alter table orders disable row level security'))
  expect(await count(writer)).toBe('0')
})

test('a user whom roles bind sees and discards only their own calls', async () => {
  const role = `support_${db.name}`
  const url = await db.login(
    `create role ${role}; grant ${role} to $role; grant select, update on orders to $role`,
  )
  const staff = await openDesk(url, {
    ...options,
    workspace: workspaceFile(WORKSPACE.replace('support', role)),
  })
  await change(1)
  await change(2, staff)
  const all = (await app.call('outbox.list', { isAll: true })).calls
  expect((await staff.call('outbox.list', { isAll: true })).calls.map(({ id }) => id)).toEqual([
    all[1].id,
  ])
  expect(await staff.call('outbox.discard', { ids: [all[0].id] })).toBe(0)
  expect((await deliver(staff)).delivered).toBe(2)
})

test('a command delivers its own change, succeeds if that fails, and can retry', async () => {
  const command = (...args) =>
    backdesk([
      '--url',
      db.url,
      '--workspace',
      options.workspace,
      '--service',
      ...options.service,
      ...args,
    ])
  service.answer = ({ json }) => json(500)
  const update = await command('update', 'orders', '1', '--set', 'plan=cli')
  expect(update).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('Calls that wait in the outbox: 1.'),
  })
  service.answer = undefined
  expect((await command('outbox', 'retry', '--json')).json()).toEqual({
    delivered: 1,
    failed: 0,
    waiting: 0,
  })
})

test('at the schema before it, only a change that would lose its call is refused', async () => {
  await MIGRATIONS.at(5).down({ raw: (text) => db.sql.run(text) })
  await db.sql.run(`delete from backdesk.migrations where name = '0006-calls'`)
  onTestFinished(() => app.call('schema.migrate', {}))
  const desk = await db.open(options)
  const needs = expect.stringContaining('needs the latest version of Backdesk’s own tables')
  expect(await refusalOf(change(1, desk))).toMatchObject({ kind: 'schema', message: needs })
  expect((await desk.call('workspace.status', {})).advice).toMatchObject([{ message: needs }])
  expect((await desk.call('outbox.list', {})).calls).toEqual([])
  await desk.update('customers', ['1'], { name: 'Anne' })
  await desk.call('actions.run', { resource: 'orders', action: 'ping', keys: [['1']] })
  expect((await desk.call('history.list', {})).entries[0].notes).toContainEqual(needs)
  expect(service.urls()).toEqual(['/ping'])
})

test('an import and a soft delete leave their calls, and a broken hook stops the write', async () => {
  const own = await migrated(`
    create table posts (id serial primary key, title text, deleted_at timestamptz);
    create table notes (id serial primary key, post_id int references posts)`)
  const calling = (name, more = '') =>
    `hooks: { afterCommit: { ${more} http: { service: app, path: /${name} } } }`
  const open = (text) => own.open({ ...options, workspace: workspaceFile(text) })
  const desk = await open(`resources: { posts: { softDelete: deleted_at, ${calling('posts')} },
    notes: { ${calling('notes', 'when: { nothing: 1 },')} } }`)
  await transferring(desk).load('posts', 'title\nOne\nTwo')
  await desk.call('records.delete', { resource: 'posts', key: ['2'] })
  expect(await own.sql.rows('select event, key from backdesk.outbox order by id')).toEqual([
    ['create', '["1"]'],
    ['create', '["2"]'],
    ['delete', '["2"]'],
  ])
  expect((await refusalOf(desk.create('notes', { post_id: '1' }))).message).toContain('afterCommit')
})
