import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fixture, refusalOf } from '../support/database'
import { acting, contentsOf, migrated, SHOP } from '../support/shop'

async function shop(workspace = '{}', schema = SHOP) {
  const db = await migrated(schema)
  return { db, sql: db.sql, app: acting(await db.shaped(workspace)), before: await contentsOf(db) }
}

test('an edit is undone as a new entry, leaving later changes to other fields alone', async () => {
  const { app } = await shop()
  const edit = await app.update('orders', ['1'], { note: 'oops', total: '99' })
  await app.update('orders', ['1'], { carrier: 'Post' })
  const undone = await app.undo(edit)
  expect(await app.show('orders', '1')).toMatchObject({
    note: null,
    total: '10.00',
    carrier: 'Post',
  })
  expect(await app.timeline('orders', '1')).toMatchObject([
    { action: 'undo', undoes: '1', mayUndo: true },
    { id: '2' },
    { undoneBy: '3', mayUndo: false },
  ])
  expect((await refusalOf(app.undo(edit))).message).toMatch(/undone already, by entry 3/)
  await app.undo(undone)
  expect((await app.show('orders', '1')).note).toBe('oops')
})

test('a delete comes back with what cascaded from it and what was unlinked, and can be redone', async () => {
  const { db, app, before } = await shop()
  for (const [resource, id] of [
    ['customers', '1'],
    ['staff', '1'],
  ]) {
    const deleted = await app.remove(resource, id)
    const without = await contentsOf(db)
    const undone = await app.undo(deleted)
    expect(await contentsOf(db)).toEqual(before)
    const redone = await app.undo(undone)
    expect(await contentsOf(db)).toEqual(without)
    await app.undo(redone)
    expect(await contentsOf(db)).toEqual(before)
  }
})

test('a form’s nested records, links and hooks are undone with it', async () => {
  const { db, app, before } = await shop(`defineWorkspace({ resources: {
    orders: { fields: { lines: { nested: true } } },
    lines: { hooks: {
      afterCreate: ({ record, query, create }) => Promise.all([query('update orders set total = total + $2 where id = $1', [record.order_id, record.amount]), create('ledger', { line: record.item })]),
      afterDelete: ({ record, query }) => query('update orders set total = total - $2 where id = $1', [record.order_id, record.amount]),
    } },
  } })`)
  const line = (item) => ({ changes: [{ name: 'item', value: item }] })
  const edited = await app.call('records.update', {
    resource: 'orders',
    key: ['1'],
    changes: [],
    links: [{ relation: 'tags', add: [['2']], remove: [['1']] }],
    nested: [
      {
        relation: 'lines',
        records: [
          line('Jug'),
          line('Cup'),
          { key: ['1'], changes: [], remove: true },
          { key: ['2'], ...line('Big mug') },
        ],
      },
    ],
  })
  const created = await app.call('records.create', {
    resource: 'orders',
    changes: [
      { name: 'reference', value: 'E' },
      { name: 'customer_id', value: '1' },
    ],
    links: [{ relation: 'tags', add: [['2']], remove: [] }],
    nested: [{ relation: 'lines', records: [line('Tin')] }],
  })
  await app.undo(created)
  await app.undo(edited)
  expect(await contentsOf(db)).toEqual(before)
})

test.each([
  [
    'a field has changed',
    (app) => app.run('orders', 'edit', [1, 2, 3], { note: 'a' }),
    `update orders set note = 'b' where id = 2`,
    'B: Note has since been changed to “b”.',
  ],
  [
    'the record has gone',
    (app) => app.update('orders', ['2'], { note: 'a' }),
    'delete from orders where id = 2',
    'Order #2: It has been deleted since.',
  ],
  [
    'a new record has been edited',
    (app) => app.create('tags', { id: '3', name: 'a' }),
    'update tags set name = null where id = 3',
    'Tag #3: Name has since been emptied.',
  ],
  [
    'a new record has gained children',
    (app) => app.create('customers', { name: 'Di' }),
    `insert into orders (reference, customer_id) values ('E', 4)`,
    'Di: Orders have come to refer to it since.',
  ],
  [
    'the key is taken again',
    (app) => app.remove('lines', '1'),
    `insert into lines values (1, 2, 'New')`,
    'Line #1 · B: A record with its key exists again.',
  ],
  [
    'a unique value is taken',
    (app) => app.remove('orders', '1'),
    `update orders set reference = 'A' where id = 2`,
    'Another order already has this reference.',
  ],
  [
    'the parent has gone',
    (app) => app.remove('lines', '3'),
    'delete from orders where id = 4',
    'Order must be an existing order; this one was not found.',
  ],
])(
  'where %s, undo shows the conflict and changes nothing',
  async (_, write, meanwhile, message) => {
    const { db, sql, app } = await shop()
    const written = await write(app)
    await sql.run(meanwhile)
    const now = await contentsOf(db)
    expect(await refusalOf(app.undo(written))).toMatchObject({
      kind: 'conflict',
      message: `The data has changed since, so nothing was undone. ${message}`,
    })
    expect([await contentsOf(db), (await app.log()).length]).toEqual([now, 1])
  },
)

test('a timestamp that every write moves is no conflict, and moves on', async () => {
  const { sql, app } = await shop(
    'resources: { notes: { timestamps: true } }',
    `
    create table notes (id int primary key, a text, b text, updated_at timestamptz); insert into notes values (1, 'a', 'b', '2020-01-01')`,
  )
  const first = await app.update('notes', ['1'], { a: 'x' })
  await app.update('notes', ['1'], { b: 'y' })
  await app.undo(first)
  expect(await sql.rows(`select a, b, updated_at > '2021-01-01' from notes`)).toEqual([
    ['a', 'y', 't'],
  ])
})

test('of two undos of one entry at once, one succeeds', async () => {
  const { db, app, before } = await shop()
  const deleted = await app.remove('orders', '1')
  const outcomes = await Promise.allSettled([app.undo(deleted), app.undo(deleted)])
  expect([outcomes.map(({ status }) => status).sort(), await contentsOf(db)]).toEqual([
    ['fulfilled', 'rejected'],
    before,
  ])
})

test('random writes on awkward tables, undone in reverse, leave the database as it was', async () => {
  // A secret's old value is never recorded, so these accounts have none.
  const { db, sql, app, before } = await shop(
    '{}',
    `${fixture('awkward.sql')}; update accounts set encrypted_password = null`,
  )
  const resources = (await app.call('resources.list', {})).filter(({ can }) => can.delete)
  const TEXTS = ['', 'x', '7', '-1', 'two\r\nlines 🚚', `it's "so" \\`, 't', '2026-02-03', '\\x00']
  // Besides those, whatever the column holds now is a value that it can take.
  const pools = new Map()
  for (const { name, fields } of resources) {
    const { rows } = await app.list(name)
    for (const field of fields)
      pools.set(
        field,
        [
          ...(field.nullable ? [null] : []),
          ...(field.type === 'binary' ? ['\\x01', '\\x'] : []),
          ...rows.map(({ cells }) => cells.find((cell) => cell.name === field.name).value),
          ...(field.type === 'string' ? TEXTS : []),
        ].concat(field.type === 'integer' ? ['7', '8', '9'] : []),
      )
  }
  const pick = (items, number) => items[number % items.length]
  const done = new Set()

  async function write({ kind: wanted, numbers: [which, row, ...rest] }) {
    const resource = pick(resources, which)
    const { rows } = await app.list(resource.name, { columns: [] })
    const [key, other] = [pick(rows, row)?.key, pick(rows, row + 1)?.key]
    const kind = key && (wanted !== 'edit' || resource.actions.length > 1) ? wanted : 'create'
    const open = resource.fields.filter((field) => field.updatable && field.type !== 'password')
    const fields = kind === 'create' ? open : [...new Set(rest.map((number) => pick(open, number)))]
    const changes = fields.map((field, index) => ({
      name: field.name,
      value: pick(pools.get(field), pick(rest, index) + index * row),
    }))
    const input = { resource: resource.name, key, changes }
    if (kind === 'edit' || kind === 'delete')
      return app.call('actions.run', {
        ...input,
        action: kind,
        keys: [key, other],
        input: kind === 'edit' ? changes.slice(0, 1) : [],
      })
    return app.call(`records.${kind === 'remove' ? 'delete' : kind}`, input)
  }

  const step = fc.record({
    kind: fc.constantFrom('create', 'update', 'update', 'remove', 'edit', 'delete'),
    numbers: fc.array(fc.noBias(fc.nat(9999)), { minLength: 5, maxLength: 5 }),
  })
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 25, maxLength: 25 }), async (steps) => {
      const written = []
      for (const one of steps) {
        // A random write may well break a constraint. Any other failure is a fault.
        const result = await write(one).catch((error) =>
          ['invalid', 'not-found'].includes(error.kind) ? {} : Promise.reject(error),
        )
        if (result.entry) written.unshift(result)
      }
      for (const entry of written) await app.undo(entry)
      expect(await contentsOf(db)).toEqual(before)
    }),
    { seed: 20261221, numRuns: 16, endOnFailure: true },
  )
  for (const [what] of await sql.rows(
    `select distinct operation || ' ' || resource from backdesk.changes`,
  ))
    done.add(what)
  const wanted = [
    'every_type',
    'Order Items',
    'pages',
    'tokens',
    'accounts',
    'billing.invoices',
    'events',
  ].flatMap((name) => ['create', 'update', 'delete'].map((operation) => `${operation} ${name}`))
  expect(wanted.filter((one) => !done.has(one))).toEqual([])
})

test('rows come back as they were, whatever triggers make of a new one', async () => {
  const { db, app, before } = await shop(
    '{}',
    `
    create table posts (id int primary key, number serial, replies int not null default 0);
    create table replies (id int primary key, post_id int references posts on delete cascade);
    create table stats (post_id int primary key references posts on delete cascade, views int not null default 0);
    create function renumber() returns trigger language plpgsql as $$begin new.number = nextval('posts_number_seq'); return new; end$$;
    create function start() returns trigger language plpgsql as 'begin insert into stats values (new.id); return null; end';
    create function tally() returns trigger language plpgsql as 'begin update posts set replies = replies + 1 where id = new.post_id; return null; end';
    create trigger renumber before insert on posts for each row execute function renumber();
    create trigger start after insert on posts for each row execute function start();
    create trigger tally after insert on replies for each row execute function tally();
    insert into posts (id) values (1); insert into replies values (1, 1), (2, 1); update stats set views = 9`,
  )
  await app.undo(await app.remove('posts', '1'))
  expect(await contentsOf(db)).toEqual(before)
})

test('a hook’s SQL on its own record is recorded, and undone once', async () => {
  const { db, app, before } = await shop(`defineWorkspace({ resources: { customers: { hooks: {
    afterUpdate: ({ record, query }) => query('update customers set credit = credit + $2 where id = $1', [record.id, record.vip === 't' ? '100' : '-1']),
    afterCreate: ({ record, query }) => query("update customers set phone = 'none' where id = $1", [record.id]),
  } } } })`)
  await app.undo(await app.update('customers', ['1'], { vip: 't' }))
  await app.undo(await app.create('customers', { name: 'Di' }))
  expect(await contentsOf(db)).toEqual(before)
})

test('undo leaves alone another record with the same key, and one that a relation with no foreign key needs', async () => {
  const { sql, app } = await shop(
    'resources: { ledger: { fields: { order: { belongsTo: orders } } } }',
  )
  const edit = await app.update('staff', ['2'], { active: 't' })
  await app.remove('staff', '2')
  await app.create('staff', { id: '2', name: 'Other' })
  expect((await refusalOf(app.undo(edit))).message).toMatch(/deleted since/)
  const created = await app.create('orders', { reference: 'E', customer_id: '1' })
  await sql.run('insert into ledger (order_id) values (5)')
  expect((await refusalOf(app.undo(created))).message).toMatch(/have come to refer to it/)
})

test('a delete of columns that the login cannot read is not undone with made-up values', async () => {
  const db = await migrated()
  const app = acting(
    await db.openAs(
      'grant all on customers, orders, order_tags to $role; grant select (id, order_id, item), insert, delete on lines to $role; grant all on all sequences in schema public to $role',
    ),
  )
  expect(await app.call('records.caveats', { resource: 'orders' })).toEqual({
    isUndoable: false,
    losses: [expect.stringMatching(/^unreadable/)],
    notes: [expect.stringMatching(/cannot read all that this deletes/)],
  })
  expect((await refusalOf(app.undo(await app.remove('orders', '1')))).kind).toBe('forbidden')
})
