import { describe, expect, test } from 'vitest'
import { backdesk } from '../support/command'
import { createDatabase, openDesk, refusalOf, workspaceFile } from '../support/database'
import { perFile } from '../support/file-scope'
import { EVERYTHING, renamingRoles } from '../support/roles'
import { migrated } from '../support/shop'
import { errorsOf, transferring } from '../support/transfer'

const SCHEMA = `
  create table orders (
    id serial primary key, name text, status text not null default 'open', currency text not null default 'EUR',
    kind text not null default 'retail', is_big boolean not null default false, approver text, terms text, days int
  );
  create table lines (
    id serial primary key, order_id int not null references orders on delete cascade, item text,
    amount int not null default 1, currency text, discount numeric(4, 2), tariff text, rate numeric(4, 2), wrap text
  )`
const WORKSPACE = `
resources:
  orders:
    fields: { lines: { nested: true } }
    rules:
      - { when: {}, then: { set: { lines.currency: $form.currency } } }
      - { when: { kind: trade }, then: { show: [lines.discount], suggest: { terms: net, lines.wrap: plain } } }
      - { when: { kind: export }, then: { suggest: { terms: advance } } }
      - { when: { terms: net }, then: { suggest: { days: 30 } } }
      - { when: { status: shipped }, then: { disable: [lines] } }
      - { when: { status: confirmed }, then: { require: [lines] } }
      - when: { lines.amount: { gt: 100 } }
        then: { set: { is_big: true } }
        else: { set: { is_big: false } }
      - { when: { lines.item: Gold }, then: { require: [approver] } }
  lines:
    rules:
      - when: { order.kind: export }
        then: { require: [tariff], set: { rate: 0 } }
        else: { set: { rate: 0.2 } }
  other_lines: { table: lines }`

const shared = perFile(async () => {
  const db = await migrated(SCHEMA)
  const app = transferring(await openDesk(db.url, { workspace: workspaceFile(WORKSPACE) }))
  expect((await app.call('workspace.status', {})).problems).toEqual([])
  const listOf = (values = {}) => Object.entries(values).map(([name, value]) => ({ name, value }))
  const nestedOf = (rows) =>
    rows && [
      {
        relation: 'lines',
        records: rows.map(({ id, remove, ...values }) => ({
          key: id && [id],
          remove,
          changes: listOf(values),
        })),
      },
    ]
  const save = (key, values, rows) =>
    app.call(key ? 'records.update' : 'records.create', {
      resource: 'orders',
      key,
      changes: listOf(values),
      nested: nestedOf(rows),
    })
  const linesOf = async ([id], columns) =>
    (await db.sql.rows(`select ${columns} from lines where order_id = $1 order by id`, [id])).map(
      (row) => row.join(' '),
    )
  async function order(values, rows) {
    const { key } = await save(undefined, values, rows)
    return { key, id: key[0], lines: await linesOf(key, 'id') }
  }
  const stateOf = (resource, values, more) =>
    app.call('records.formState', { resource, values: listOf(values), changed: [], ...more })
  const valueOf = ([id], column) => db.sql.value(`select ${column} from orders where id = $1`, [id])
  return { db, app, listOf, nestedOf, save, linesOf, order, stateOf, valueOf }
})
const messageOf = async (promise) => (await refusalOf(promise)).message

describe('a suggestion', () => {
  test('fills only open fields, leads to another, and is nothing to a save', async () => {
    const { stateOf, order, valueOf } = await shared()
    const suggested = async (values, open) => (await stateOf('orders', values, { open })).suggested
    expect(await suggested({ kind: 'trade' }, ['terms', 'days'])).toEqual([
      { name: 'terms', value: 'net' },
      { name: 'days', value: '30' },
    ])
    expect(await suggested({ kind: 'trade', terms: 'cash' }, ['days'])).toBeUndefined()
    expect(await valueOf((await order({ kind: 'trade' })).key, 'terms')).toBe(null)
  })

  test('replaces a stored value only if that is blank or the suggestion before it', async () => {
    const { stateOf, listOf } = await shared()
    const terms = async (values, was) =>
      (
        await stateOf('orders', values, {
          key: ['0'],
          open: ['terms'],
          was: listOf(was),
          changed: Object.keys(was),
        })
      ).suggested?.[0].value
    expect(await terms({ kind: 'trade', terms: null }, {})).toBeUndefined()
    expect(await terms({ kind: 'trade', terms: null }, { kind: 'retail' })).toBe('net')
    expect(await terms({ kind: 'export', terms: 'net' }, { kind: 'trade' })).toBe('advance')
    expect(await terms({ kind: 'export', terms: 'cash' }, { kind: 'trade' })).toBeUndefined()
  })
})

describe('a row reads its parent', () => {
  test('as the form has it, or else as it is stored', async () => {
    const { stateOf, order, listOf } = await shared()
    const { id } = await order({ kind: 'export' })
    expect((await stateOf('lines', { order_id: id })).required).toEqual(['tariff'])
    expect((await stateOf('lines', { order_id: 'half typed' })).required).toEqual([])
    const state = { hidden: [], disabled: [], required: [], values: [], texts: [], styles: [] }
    const owner = {
      resource: 'orders',
      relation: 'lines',
      values: listOf({ kind: 'retail' }),
      state,
    }
    expect((await stateOf('lines', { order_id: id }, { owner })).required).toEqual([])
  })

  test('by every way in', async () => {
    const { app, order, save, listOf, linesOf } = await shared()
    const { id, key } = await order({ kind: 'export', currency: 'USD' })
    const line = { order_id: id, item: 'Tea' }
    expect(
      (await refusalOf(save(undefined, { kind: 'export' }, [{ item: 'Tea' }]))).problems,
    ).toMatchObject([{ field: 'tariff', within: { relation: 'lines', index: 0 } }])
    for (const resource of ['lines', 'other_lines'])
      expect(await messageOf(app.create(resource, line))).toBe('Tariff is required.')
    expect(
      (
        await refusalOf(
          app.call('grid.save', { resource: 'lines', records: [{ changes: listOf(line) }] }),
        )
      ).problems,
    ).toMatchObject([{ field: 'tariff', row: 0 }])
    const loaded = await app.load('lines', `order_id,item,tariff\n${id},Tea,09\n${id},Mug,\n`, {
      skipBad: true,
    })
    expect(errorsOf(loaded)).toEqual([expect.stringMatching(/^3 .*Tariff is required/)])
    expect(await linesOf(key, 'item, currency, rate')).toEqual(['Tea USD 0.00'])
  })

  test('and a change of the parent reaches the rows that were left alone, until it is undone', async () => {
    const { app, order, save, linesOf } = await shared()
    const { key, lines } = await order({}, [{ item: 'Tea' }, { item: 'Mug', tariff: '69' }])
    expect((await refusalOf(app.update('orders', key, { kind: 'export' }))).problems).toEqual([
      { field: 'lines', message: 'Tariff is required for every line.' },
    ])
    const saved = await save(key, { kind: 'export', currency: 'USD' }, [
      { id: lines[0], tariff: '09' },
    ])
    expect(await linesOf(key, 'currency, rate')).toEqual(['USD 0.00', 'USD 0.00'])
    await app.undo(saved)
    expect(await linesOf(key, 'currency, rate, tariff')).toEqual(['EUR 0.20 ', 'EUR 0.20 69'])
  })

  test('and a row that was lacking already holds nothing up', async () => {
    const { db, app, order, linesOf } = await shared()
    const { id, key } = await order({ kind: 'export' })
    await db.sql.run(`insert into lines (order_id) values (${id})`)
    await app.update('orders', key, { currency: 'CHF' })
    expect(await linesOf(key, 'currency')).toEqual(['CHF'])
  })
})

describe('a parent acts on its rows', () => {
  test('and their fields are hidden or set for a row on its own too', async () => {
    const { app, order, save, stateOf, linesOf } = await shared()
    const { key, lines } = await order({}, [{ item: 'Tea' }])
    expect((await stateOf('orders', { kind: 'retail', currency: 'EUR' })).rows).toMatchObject([
      {
        name: 'lines',
        state: { hidden: ['discount'], values: [{ name: 'currency', value: 'EUR' }] },
      },
    ])
    for (const change of [{ discount: '0.1' }, { currency: 'USD' }])
      expect(await messageOf(app.update('other_lines', lines, change))).toMatch(/cannot be changed/)
    await save(key, { kind: 'trade' }, [{ id: lines[0], discount: '0.1' }])
    expect(await linesOf(key, 'discount')).toEqual(['0.10'])
  })

  test('and a locked relation takes no row, gives none up and has none changed', async () => {
    const { app, order, stateOf } = await shared()
    const [shipped, open] = [await order({}, [{ item: 'Tea' }]), await order({}, [{ item: 'Mug' }])]
    await app.update('orders', shipped.key, { status: 'shipped' })
    for (const attempt of [
      () => app.create('lines', { order_id: shipped.id }),
      () => app.update('lines', shipped.lines, { item: 'Pot' }),
      () => app.update('lines', shipped.lines, { order_id: open.id }),
      () => app.update('lines', open.lines, { order_id: shipped.id }),
      () => app.remove('lines', ...shipped.lines),
      () => app.run('lines', 'delete', [...open.lines, ...shipped.lines]),
    ])
      expect(await messageOf(attempt())).toMatch(
        'Lines cannot be changed, given the values of their order.',
      )
    expect((await stateOf('lines', { order_id: shipped.id })).disabled).toContain('item')
    await app.undo(await app.remove('orders', shipped.id))
    expect((await app.show('lines', ...shipped.lines)).item).toBe('Tea')
  })

  test('and a row waits for another desk that is locking its parent', async () => {
    const { db, app, order } = await shared()
    const { id, lines } = await order({}, [{ item: 'Tea' }])
    await db.sql.run(`begin; update orders set status = 'shipped' where id = ${id}`)
    const refused = messageOf(app.update('lines', lines, { item: 'Pot' }))
    await expect
      .poll(
        () =>
          db.sql.value(
            'select count(*) from pg_locks where not granted and pg_backend_pid() = any(pg_blocking_pids(pid))',
          ),
        { timeout: 10_000 },
      )
      .toBe('1')
    await db.sql.run('commit')
    expect(await refused).toMatch('Lines cannot be changed')
  })

  test('and the last of its required rows stays, unless its creation is undone', async () => {
    const { app, order, save, linesOf } = await shared()
    const { key, lines } = await order({ status: 'confirmed' }, [{ item: 'Tea' }, { item: 'Mug' }])
    expect(await messageOf(app.run('lines', 'delete', lines))).toMatch(
      'Order: Lines needs at least one record.',
    )
    await app.remove('lines', lines[0])
    expect(await linesOf(key, 'item')).toEqual(['Mug'])
    const made = await save(undefined, { status: 'confirmed' }, [{ amount: '500' }])
    await app.undo(made)
    expect(await linesOf(made.key, 'id')).toEqual([])
  })
})

describe('a parent looks at its rows', () => {
  test('as the form has them', async () => {
    const { order, stateOf, nestedOf } = await shared()
    const { key, lines } = await order({ approver: 'Pat' }, [{ item: 'Gold' }])
    async function required(rows) {
      const nested = nestedOf(rows).map((one) => ({
        ...one,
        records: one.records.map((row) => ({ ...row, suggested: [] })),
      }))
      return (await stateOf('orders', {}, { key, nested })).required
    }
    expect(await required([])).toEqual(['approver'])
    expect(await required([{ id: lines[0], item: 'Tea' }])).toEqual([])
    expect(await required([{ id: lines[0], remove: true }])).toEqual([])
    expect(await required([{ id: lines[0], remove: true }, { item: 'Gold' }])).toEqual(['approver'])
  })

  test('and requires a field, whichever of them is written', async () => {
    const { app, order, save } = await shared()
    const { key, id } = await order({})
    expect((await refusalOf(save(key, {}, [{ item: 'Gold' }]))).problems).toMatchObject([
      { field: 'approver' },
    ])
    expect(await messageOf(app.create('lines', { order_id: id, item: 'Gold' }))).toBe(
      'Order: Approver is required.',
    )
    await save(key, { approver: 'Pat' }, [{ item: 'Gold' }])
    expect(await messageOf(app.update('orders', key, { approver: null }))).toBe(
      'Approver is required.',
    )
  })

  test('and its set value follows each row, through moves and undo', async () => {
    const { app, order, valueOf } = await shared()
    const [a, b] = [await order({}, [{ amount: '1' }, { amount: '1' }]), await order({})]
    const flags = async () => (await valueOf(a.key, 'is_big')) + (await valueOf(b.key, 'is_big'))
    const first = await app.update('lines', [a.lines[0]], { amount: '101' })
    expect(await flags()).toBe('tf')
    await app.update('lines', [a.lines[1]], { amount: '200' })
    await app.undo(first)
    expect(await flags()).toBe('tf')
    await app.update('lines', [a.lines[1]], { order_id: b.id })
    expect(await flags()).toBe('ft')
    const removed = await app.remove('lines', a.lines[1])
    expect(await flags()).toBe('ff')
    await app.undo(removed)
    expect(await flags()).toBe('ft')
  })
})

test('a role that cannot see the parent’s fields is held to them, and is not told them', async () => {
  const { db, order, listOf, linesOf, valueOf } = await shared()
  const { workspace, login } = renamingRoles('clerk')
  const roles = `\nroles:\n  clerk: { lines: { can: [manage] }, orders: { can: [read], hidden: [kind, currency] } }`
  const { url } = await login(
    db,
    ['clerk'],
    `${EVERYTHING}; grant usage on schema backdesk to $role`,
  )
  const clerk = await openDesk(url, { workspace: workspaceFile(workspace(WORKSPACE + roles)) })
  const { id, key } = await order({ kind: 'export', currency: 'SECRET' })
  const state = await clerk.call('records.formState', {
    resource: 'lines',
    values: listOf({ order_id: id }),
    changed: [],
  })
  expect([state.values, state.required]).toEqual([[], []])
  expect(await messageOf(clerk.create('lines', { order_id: id }))).toBe('Tariff is required.')
  await clerk.create('lines', { order_id: id, tariff: '1', amount: '101' })
  expect([await linesOf(key, 'rate'), await valueOf(key, 'is_big')]).toEqual([['0.00'], 't'])
})

test('check gives the line of each mistake', async () => {
  const { db } = await shared()
  const file = workspaceFile(`resources:
  orders:
    fields:
      lines: { nested: true, multiselect: true }
      name: { multiselect: true }
      body: { actionText: true }
    show:
      - text: '{nmae}'
      - text: '[Docs](/docs)'
      - { sidebar: Empty }
    rules:
      - { when: { lines.amuont: 1 } }
      - { when: { lines.amount: { changed: true } } }
      - { when: { lines: { gt: 1 } } }
      - { when: {}, then: { set: { name: $form.lines.item } } }
      - { when: {}, then: { suggest: { days: soon } } }
      - { when: {}, then: { set: { lines.order: 1 } } }
  lines:
    rules:
      - { when: {}, then: { hide: [order.name] } }
      - { when: { order.lines.item: x } }
`)
  const { stdout } = await backdesk(['check', '--url', db.url, '--workspace', file, '--json'])
  expect(
    Object.fromEntries(JSON.parse(stdout).problems.map(({ line, message }) => [line, message])),
  ).toEqual({
    4: expect.stringMatching('nested or a multi-select'),
    5: expect.stringMatching('not for a plain field'),
    6: expect.stringMatching('no action_text_rich_texts'),
    8: expect.stringMatching('"name"'),
    9: expect.stringMatching('must start with https://'),
    10: 'A section needs its fields.',
    12: expect.stringMatching('"amount"'),
    13: expect.stringMatching('own fields'),
    14: expect.stringMatching('present or blank'),
    15: expect.stringMatching('no single value'),
    16: expect.stringMatching('whole number'),
    17: expect.stringMatching('ties the nested records'),
    20: expect.stringMatching('cannot act on a parent'),
    21: expect.stringMatching('one relation at most'),
  })
})

test('rules cross a tree, a polymorphic pair, a has-one and a key of two columns', async () => {
  const db = await createDatabase(`
    create table folders (id serial primary key, parent_id int references folders, area text, level text);
    create table notes (id serial primary key, about_type text, about_id text, area text);
    create table covers (id serial primary key, folder_id int unique references folders, color text);
    create table shops (tenant int, id int, is_open boolean, primary key (tenant, id));
    create table tills (id serial primary key, tenant int, shop_id int, cash int, foreign key (tenant, shop_id) references shops);
    insert into folders (parent_id) values (null), (1), (2);
    insert into notes (about_type, about_id) values ('Folder', '3'), ('Other', '3');
    insert into shops values (1, 1, true), (2, 1, false)`)
  const app = await db.shaped(`
resources:
  folders:
    fields: { folders_by_parent: { nested: true }, notes: { nested: true }, cover: { nested: true } }
    rules:
      - { when: {}, then: { set: { folders_by_parent.area: $form.area, notes.area: $form.area } } }
      - { when: { cover.color: red }, then: { set: { level: urgent } } }
  notes: { fields: { about: { polymorphic: { Folder: folders } } } }
  tills: { rules: [{ when: { shop.is_open: true }, then: { require: [cash] } }] }`)
  await app.update('folders', ['1'], { area: 'North' })
  await app.create('covers', { folder_id: '2', color: 'red' })
  expect(await db.sql.rows('select area, level from folders order by id')).toEqual([
    ['North', null],
    ['North', 'urgent'],
    ['North', null],
  ])
  expect((await db.sql.rows('select area from notes order by id')).flat()).toEqual(['North', null])
  await app.create('tills', { tenant: '2', shop_id: '1' })
  expect(await messageOf(app.create('tills', { tenant: '1', shop_id: '1' }))).toBe(
    'Cash is required.',
  )
})
