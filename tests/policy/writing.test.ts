import { beforeEach, expect, onTestFinished, test } from 'vitest'
import { createDatabase, refusalOf, workspaceFile } from '../support/database'
import { OFFICE, OFFICE_WORKSPACE } from '../support/office'

let db, app

async function as(role, text) {
  const desk = await db.open({ workspace: workspaceFile(text), as: role })
  onTestFinished(() => desk.desk.close())
  return desk
}
const everything = () =>
  db.sql.rows(
    ['customers', 'invoices', 'lines', 'customer_tags', 'tags']
      .map((table) => `select t::text from ${table} t`)
      .join(' union all ') + ' order by 1',
  )

/** The message that `write` is refused with, having changed nothing. */
async function refused(write) {
  const before = await everything()
  const { message } = await refusalOf(write())
  expect(await everything()).toEqual(before)
  return message
}
const link = (desk, key, change) =>
  desk.call('records.update', {
    resource: 'customers',
    key: [key],
    changes: [],
    links: [{ relation: 'tags', add: [], remove: [], ...change }],
  })
const nest = (key, record) =>
  app.call('records.update', {
    resource: 'invoices',
    key: [key],
    changes: [],
    nested: [{ relation: 'lines', records: [record] }],
  })

beforeEach(async () => {
  db = await createDatabase(OFFICE)
  app = await as('support', OFFICE_WORKSPACE)
})

test('a role changes its own records, and leaves their hidden fields alone', async () => {
  await app.update('customers', ['1'], { name: 'Anne', note: 'likes coffee' })
  expect(await db.sql.rows('select name, phone from customers where id = 1')).toEqual([
    ['Anne', 'SECRET-1'],
  ])
  const { key } = await app.create('customers', { name: 'Eve' })
  expect(await db.sql.value('select country from customers where id = $1', key)).toBe('Canada')
  await app.call('records.delete', { resource: 'customers', key })
  expect(await db.sql.value('select count(*) from customers')).toBe('4')
})

test('an action that is not granted is refused, and not offered', async () => {
  expect(await app.resource('tags')).toMatchObject({
    can: { create: false, update: false, delete: false },
    readOnlyReason: 'Your role can only read this.',
  })
  expect(await refused(() => app.create('tags', { id: '9', internal: 'f' }))).toMatch(
    /role does not allow/,
  )
  expect(await refused(() => app.update('tags', ['1'], { name: 'x' }))).toMatch(
    /role does not allow/,
  )
  expect(await refused(() => app.call('records.delete', { resource: 'tags', key: ['3'] }))).toMatch(
    /role does not allow/,
  )
})

test('a record that is hidden is not found, and one that is only readable is refused', async () => {
  const remove = (resource, key) => () => app.call('records.delete', { resource, key: [key] })
  expect(
    await refused(() => app.update('customers', ['3'], { name: 'x' }, { name: 'guess' })),
  ).toMatch(/^There is no customer/)
  expect(await refused(remove('customers', '3'))).toMatch(/^There is no customer/)
  expect(await refused(() => app.update('invoices', ['2'], { state: 'open' }))).toMatch(
    /for this invoice/,
  )
  expect(await refused(remove('invoices', '2'))).toMatch(/for this invoice/)
})

test('hidden and read-only fields cannot be written, nor guessed at through a conflict', async () => {
  expect(await refused(() => app.update('customers', ['1'], { phone: '1' }))).toMatch(
    /no field "phone"/,
  )
  expect(await refused(() => app.update('customers', ['1'], { email: 'x' }))).toBe(
    'Email is read-only for your role.',
  )
  expect(await refused(() => app.create('customers', { name: 'x', email: 'x' }))).toMatch(
    /read-only/,
  )
  expect(await refusalOf(app.update('customers', ['2'], { note: 'x' }, { note: 'guess' }))).toEqual(
    {
      kind: 'forbidden',
      message: 'Note is read-only for your role.',
      problems: [{ field: 'note', message: 'Note is read-only for your role.' }],
    },
  )
})

test('a write cannot uncover a field that the record hides', async () => {
  expect(await refused(() => app.update('customers', ['2'], { vip: 'f' }))).toMatch(
    /would show you a field/,
  )
  expect((await app.update('customers', ['1'], { vip: 't' })).denied.hidden).toEqual(['note'])
})

test('a write cannot move a record out of scope, nor make one outside it', async () => {
  const { problems } = await refusalOf(
    app.update('customers', ['1'], { name: 'x', country: 'Peru' }),
  )
  expect(problems).toMatchObject([{ field: 'country' }])
  expect(await refused(() => app.update('customers', ['1'], { country: 'Peru' }))).toMatch(
    /outside what your role allows/,
  )
  expect(await refused(() => app.create('customers', { name: 'x', country: 'Peru' }))).toMatch(
    /outside/,
  )
  expect(await refused(() => app.update('invoices', ['1'], { state: 'paid' }))).toMatch(/outside/)
})

test('nor point it at a record that cannot be read, which is answered like one that does not exist', async () => {
  const refer = (id) => refused(() => app.update('customers', ['1'], { referrer_id: id }))
  expect([await refer('3'), await refer('99')]).toEqual(
    Array(2).fill('Referrer must be a record that you can see.'),
  )
  expect(await refused(() => app.create('invoices', { customer_id: '3', reference: 'x' }))).toMatch(
    /that you can see/,
  )
  expect(await refused(() => app.update('customers', ['4'], { rep_id: '1' }))).toMatch(/read-only/)
  // One that already points there can still be edited.
  expect((await app.update('customers', ['4'], { name: 'Daniel' })).title).toBe('Daniel')
})

test('links reach only readable records, and leave the hidden ones in place', async () => {
  expect(await refused(() => link(app, '2', { add: [['2']] }))).toMatch(/could not be added/)
  expect(await refused(() => link(app, '3', { remove: [['1']] }))).toMatch(/^There is no customer/)
  await link(app, '1', { add: [['3']], remove: [['1'], ['2']] })
  expect(
    await db.sql.rows('select tag_id from customer_tags where customer_id = 1 order by 1'),
  ).toEqual([['2'], ['3']])
})

test("links obey the link table's own grant", async () => {
  const desk = await as(
    'r',
    `roles: { r: { '*': { can: [manage] }, customer_tags: [{ can: [read] }, { can: [create], where: { tag.internal: false } }] } }`,
  )
  expect(await refused(() => link(desk, '2', { add: [['2']] }))).toMatch(/role does not allow/)
  expect(await refused(() => link(desk, '1', { remove: [['1']] }))).toMatch(/read-only/)
  await link(desk, '2', { add: [['3']] })
  expect(await db.sql.value('select count(*) from customer_tags')).toBe('4')
})

test("a nested form obeys its own resource's policy, and its owner's", async () => {
  const item = [{ name: 'item', value: 'Cake' }]
  expect(
    await refused(() => nest('1', { changes: [...item, { name: 'cost', value: '1' }] })),
  ).toMatch(/no field "cost"/)
  expect(await refused(() => nest('1', { key: ['2'], changes: item }))).toMatch(/^There is no line/)
  expect(await refused(() => nest('2', { changes: item }))).toMatch(/for this invoice/)
  await nest('1', { changes: item })
  expect(await db.sql.value(`select invoice_id from lines where item = 'Cake'`)).toBe('1')
})

test('a field can be read-only on some records', async () => {
  const desk = await as(
    'r',
    `roles: { r: { invoices: { can: [manage], readonly: [{ fields: [total, state], when: { state: paid } }] } } }`,
  )
  expect(
    (await desk.update('invoices', ['1'], { total: '11', state: 'paid' })).denied.readonly,
  ).toEqual(['total', 'state'])
  expect(await refused(() => desk.update('invoices', ['1'], { total: '12' }))).toMatch(
    /Total is read-only/,
  )
  expect((await desk.update('invoices', ['1'], { reference: 'B' })).title).toBe('B')
})

test('rules and hooks still see hidden fields, and a hook writes where the role cannot', async () => {
  const desk = await as(
    'r',
    `defineWorkspace({
    resources: { customers: {
      fields: { rating: { disabled: { phone: { present: true } } } },
      hooks: { afterUpdate: ({ record, create }) => create('audits', { line: 'changed ' + record.phone }) },
    } },
    roles: { r: { customers: { can: ['manage'], hidden: ['phone'] } } } })`,
  )
  expect(await refused(() => desk.update('customers', ['1'], { rating: '5' }))).toMatch(
    /cannot be changed/,
  )
  expect(JSON.stringify(await desk.update('customers', ['1'], { name: 'Anne' }))).not.toContain(
    'SECRET',
  )
  expect(await db.sql.value('select line from audits order by id desc')).toBe('changed SECRET-1')
})

test('New is not offered where a required field cannot be filled in', async () => {
  const desk = await as(
    'r',
    'roles: { r: { customers: { can: [manage], readonly: [name] }, invoices: { can: [manage] }, lines: { can: [manage] } } }',
  )
  expect((await desk.resource('customers')).can.create).toBe(false)
  expect((await desk.resource('invoices')).can.create).toBe(true)
  const alone = await as('r', 'roles: { r: { invoices: { can: [manage] } } }')
  expect((await alone.resource('invoices')).can.create).toBe(false)
})

test('a record that leaves the scope while the write waits for it is not written', async () => {
  await db.sql.run(`begin; update customers set country = 'Peru' where id = 1`)
  const writing = refusalOf(
    app
      .update('invoices', ['1'], { total: '1' })
      .then(() => app.update('customers', ['1'], { name: 'x' })),
  )
  await expect
    .poll(() =>
      db.sql.value(
        'select count(*) from pg_locks where not granted and pg_backend_pid() = any(pg_blocking_pids(pid))',
      ),
    )
    .toBe('1')
  await db.sql.run('commit')
  expect((await writing).kind).toBe('not-found')
  expect(await db.sql.value('select name from customers where id = 1')).toBe('Ann')
})
