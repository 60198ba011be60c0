import { randomUUID } from 'node:crypto'
import { describe, expect, test } from 'vitest'
import {
  createDatabase,
  openDesk,
  plainClient,
  refusalOf,
  workspaceFile,
} from '../support/database'
import { EVERYTHING, renamingRoles } from '../support/roles'
import { acting, contentsOf, migrated, SHOP, told } from '../support/shop'

async function shop(workspace, schema) {
  const db = await migrated(schema)
  return { db, sql: db.sql, app: acting(await db.shaped(workspace)) }
}

describe('declared actions', () => {
  test('sets fields from literals, its form, the user and the clock', async () => {
    const { sql, app } = await shop(`
resources:
  orders:
    fields: { shipped_by: { readonly: true } }
    actions:
      dispatch:
        input:
          packer: { select: { where: { active: true } } }
          note: {}
          service: { type: string, options: [Post, Courier], required: true }
        set: { carrier: $input.service, shipped_by: $user.login, shipped_at: $now, total: 5 }`)
    await sql.run(`update orders set note = 'keep' where id = 2`)

    const refused = await refusalOf(app.run('orders', 'dispatch', [2], { service: 'Pigeon' }))
    expect(refused.problems).toEqual([
      { field: 'service', message: 'Service must be one of: Post, Courier.' },
    ])
    expect((await refusalOf(app.run('orders', 'dispatch', [2]))).message).toBe(
      'Service is required.',
    )
    expect(
      (await refusalOf(app.run('orders', 'dispatch', [2], { service: 'Post', packer_id: '2' })))
        .message,
    ).toMatch(/Packer must be one of the records/)
    expect(
      (
        await app.call('records.options', { resource: 'orders#dispatch', relation: 'packer' })
      ).options.map(({ title }) => title),
    ).toEqual(['Pat'])

    expect(
      await app.run('orders', 'dispatch', [2], { service: 'Post', packer_id: '1' }),
    ).toMatchObject({ count: 1, isUndoable: true })
    expect(
      await sql.rows(
        `select carrier, shipped_by, now() - shipped_at < '1 min', total, packer_id, note from orders where id = 2`,
      ),
    ).toEqual([['Post', 'postgres', 't', '5.00', '1', 'keep']])
  })

  test('runs SQL with its values as parameters, on records and on the collection', async () => {
    const { sql, app } = await shop(`
resources:
  orders:
    actions:
      discount:
        input: { percent: { type: integer, default: 10 }, why: { type: text } }
        sql:
          - update orders set total = total * (100 - $input.percent) / 100 where id = any($keys)
          - insert into ledger (order_id, line) values ($record.id, $input.why)
      tidy: { on: collection, sql: "delete from ledger where line <> '$keys'" }`)
    const hostile = `'); drop table orders; -- $keys`
    const result = await app.run('orders', 'discount', [1, 3], { why: hostile })
    expect(await sql.rows('select total from orders order by id')).toEqual([
      ['9.00'],
      ['0.00'],
      ['27.00'],
      ['40.00'],
    ])
    expect(await sql.rows('select order_id, line from ledger order by 1')).toEqual([
      ['1', hostile],
      ['3', hostile],
    ])

    const [entry] = await app.timeline('orders', '1')
    expect([entry.label, entry.input, told(entry.changes[0])]).toEqual([
      'Discount',
      [{ name: 'why', value: hostile }],
      ['total: 10.00 -> 9.00'],
    ])
    await app.undo(result)
    expect(await sql.value('select sum(total) from orders')).toBe('80.00')

    expect((await refusalOf(app.run('orders', 'tidy', [1]))).message).toMatch(/takes no records/)
    expect(
      (await app.call('actions.preview', { resource: 'orders', action: 'tidy' })).caveats
        .isUndoable,
    ).toBe(false)
    expect(await app.run('orders', 'tidy')).toMatchObject({ isUndoable: false })
    expect(await sql.value('select count(*) from ledger')).toBe('0')
    expect((await app.log())[0]).toMatchObject({ action: 'tidy', mayUndo: false })
  })

  test('calls functions inside the transaction, and says beforehand what undo cannot take back', async () => {
    const { db, sql, app } = await shop(`defineWorkspace({ resources: { orders: { actions: {
      book: {
        when: (order) => order.total !== '0.00',
        async run({ record, create, query, refuse }) {
          await create('ledger', { order_id: record.id, line: record.reference })
          await query("update orders set note = 'booked' where id = $1", [record.id])
          if (record.reference === 'D') refuse('D is disputed.')
          return 'Booked ' + record.reference
        },
      },
      add: { on: 'batch', runAll: ({ records }) => records.map((one) => one.reference).join('+') },
    } } } })`)
    const before = await contentsOf(db)
    expect((await app.list('orders')).rows.map(({ actions }) => actions)).toEqual([
      ['book'],
      ['book'],
      [],
      ['book'],
    ])
    expect(
      (await app.call('actions.preview', { resource: 'orders', action: 'book', keys: [['1']] }))
        .caveats.notes,
    ).toEqual([expect.stringMatching(/what a function does outside/)])
    expect((await refusalOf(app.run('orders', 'book', [1, 4]))).message).toBe(
      'Nothing was changed. D: D is disputed.',
    )
    expect(await contentsOf(db)).toEqual(before)

    const result = await app.run('orders', 'book', [1])
    expect([result.message, await sql.value('select line from ledger')]).toEqual(['Booked A', 'A'])
    await app.undo(result)
    expect(await contentsOf(db)).toEqual(before)
    expect((await app.run('orders', 'add', [3, 1])).message).toBe('A+C')
  })

  test('orders by priority, translates, and reports a mistake by its line while the rest works', async () => {
    const db = await createDatabase(SHOP)
    const app = await db.open({
      workspace: workspaceFile(`resources:
  orders:
    actions:
      late: { set: { note: b }, priority: 200 }
      early: { set: { note: a }, priority: 1, label: First }
      typo: { set: { nite: a } }
      aimless: { sql: delete from orders }
      escape: { sql: commit, on: collection }
      nothing: {}
      delete: false
translations: { en: { First: Premier } }`),
    })
    const orders = await app.resource('orders')
    expect(orders.actions.map(({ label }) => label)).toEqual(['Premier', 'Edit', 'Late'])
    expect(orders.can.delete).toBe(false)
    expect(
      (await app.call('workspace.status', {})).problems.map(
        ({ line, message }) => `${line} ${message}`,
      ),
    ).toEqual([
      expect.stringMatching(/^6 .*Did you mean "note"/),
      expect.stringMatching(/^7 .*neither \$keys nor \$record/),
      expect.stringMatching(/^8 .*cannot COMMIT/),
      expect.stringMatching(/^9 An action needs set/),
    ])
    // With no history it still runs, and says so.
    expect(
      (await app.call('actions.preview', { resource: 'orders', action: 'early', keys: [['1']] }))
        .caveats,
    ).toEqual({ isUndoable: false, notes: [expect.stringMatching(/keeps no history/)] })
    expect((await acting(app).run('orders', 'early', [1])).count).toBe(1)
  })

  test('a read-only connection offers none, and calls no function', async () => {
    const db = await createDatabase(SHOP)
    const workspace = workspaceFile(
      `defineWorkspace({ resources: { orders: { actions: { mail: { run() { throw new Error('sent') } } } } } })`,
    )
    const app = acting(await db.open({ workspace, readOnly: true }))
    expect((await app.resource('orders')).actions).toEqual([])
    expect((await refusalOf(app.run('orders', 'mail', [1]))).message).toMatch(/read-only/)
  })
})

describe('batches', () => {
  test('all matching records are the list’s own, and the count that was confirmed must still hold', async () => {
    const { sql, app } = await shop(
      `resources: { orders: { scopes: { paid: { where: { status: paid }, default: true } } } }`,
    )
    const target = {
      resource: 'orders',
      action: 'edit',
      matching: { filter: { total: { gt: '0' } } },
    }
    const input = [{ name: 'note', value: 'x' }]
    expect((await app.call('actions.preview', target)).count).toBe(2)
    await sql.run('update orders set total = 1 where id = 2')
    expect(
      await refusalOf(app.call('actions.run', { ...target, input, expected: 2 })),
    ).toMatchObject({
      kind: 'conflict',
      message: expect.stringMatching(/now 3 orders instead of 2/),
    })
    await app.call('actions.run', { ...target, input, expected: 3 })
    expect(
      (await sql.rows(`select reference from orders where note = 'x' order by 1`)).join(),
    ).toBe('A,B,D')
  })

  test('is all or nothing and names the record at fault, unless it is declared partial', async () => {
    const charge = 'sql: "update customers set credit = credit - 5 where id = any($keys)"'
    const { sql, app } = await shop(
      `resources: { customers: { actions: { charge: { ${charge} }, try: { ${charge}, partial: true } } } }`,
    )
    const credits = async () => (await sql.rows('select credit from customers order by id')).join()
    expect((await refusalOf(app.run('customers', 'charge', [1, 2, 3]))).message).toBe(
      'Nothing was changed. Bo: Credit must be at least 0.',
    )
    expect([await credits(), await app.log()]).toEqual(['10,0,5', []])

    const result = await app.run('customers', 'try', [1, 2, 3, 9])
    expect([
      result.count,
      result.skipped.records.map(({ title, why }) => `${title}: ${why}`),
    ]).toEqual([
      2,
      [
        expect.stringMatching(/^Customer #9: There is no customer/),
        'Bo: Credit must be at least 0.',
      ],
    ])
    expect(await credits()).toBe('5,0,0')
    await app.undo(result)
    expect(await credits()).toBe('10,0,5')
  })

  test('batch edit holds to validations, rules and hooks as a form does', async () => {
    const { sql, app } = await shop(`defineWorkspace({ resources: {
      orders: { fields: { note: { validate: { length: { max: 3 } } }, carrier: { disabled: { status: 'new' } } },
        rules: [{ when: { note: 'big', total: { gt: 20 } }, then: { set: { shipped_by: 'freight' } } }] },
      lines: { hooks: { beforeUpdate({ values, record }) { values.item = record.item + '!' } } },
    } })`)
    expect(
      (await refusalOf(app.run('orders', 'edit', [1, 2], { note: 'long' }))).problems[0].field,
    ).toBe('note')
    expect((await refusalOf(app.run('orders', 'edit', [1, 2], { id: '7' }))).message).toMatch(
      /cannot be changed in a batch/,
    )
    expect(
      (await refusalOf(app.run('orders', 'edit', [1, 3, 4], { carrier: 'Post' }))).message,
    ).toMatch(/C: Carrier cannot be changed/)
    expect(
      (await refusalOf(app.run('orders', 'edit', [1, 2], { reference: 'Z' }))).message,
    ).toMatch(/B: Another order already has this reference/)
    await app.run('orders', 'edit', [1, 3], { note: 'big' })
    expect(
      await sql.rows(`select note, shipped_by from orders where id in (1, 3) order by id`),
    ).toEqual([
      ['big', null],
      ['big', 'freight'],
    ])
    await app.run('lines', 'edit', [1, 2], { amount: '3' })
    expect((await sql.rows('select item from lines where amount = 3 order by id')).join()).toBe(
      'Tea!,Mug!',
    )
  })

  test('batch delete says what goes with the records, and one undo brings it all back', async () => {
    const { db, sql, app } = await shop('{}')
    const before = await contentsOf(db)
    const { effects } = await app.call('actions.preview', {
      resource: 'orders',
      action: 'delete',
      keys: [['1'], ['4']],
    })
    expect(effects.map(({ description }) => description).sort()).toEqual([
      '2 order tags',
      '3 lines',
    ])
    const result = await app.run('orders', 'delete', [1, 4])
    expect(await sql.value('select count(*) from lines')).toBe('0')
    await app.undo(result)
    expect(await contentsOf(db)).toEqual(before)
  })

  test('the built-in batches are switched and replaced for the app, a namespace or a resource', async () => {
    const { sql, app } = await shop(`
batch: { delete: false }
namespaces: { people: { menu: [staff, customers], batch: false } }
resources:
  customers: { batch: { edit: true } }
  orders: { batch: { delete: { label: Archive, set: { note: archived } } } }`)
    const labels = async (name) => (await app.resource(name)).actions.map(({ label }) => label)
    expect(await Promise.all(['lines', 'staff', 'customers', 'orders'].map(labels))).toEqual([
      ['Edit'],
      [],
      ['Edit'],
      ['Edit', 'Archive'],
    ])
    expect((await refusalOf(app.run('lines', 'delete', [1]))).kind).toBe('not-found')
    await app.run('orders', 'delete', [1, 2])
    expect(await sql.value(`select count(*) from orders where note = 'archived'`)).toBe('2')
  })

  test('the policy is checked for each record, and none can be moved out of the role’s reach', async () => {
    const roles = renamingRoles('support')
    const db = await migrated()
    const { url } = await roles.login(db, ['support'], EVERYTHING)
    const workspace = workspaceFile(
      roles.workspace(`
resources:
  customers:
    actions:
      promote: { set: { vip: true, phone: gold } }
      emigrate: { set: { country: Peru } }
      other: { set: { credit: 1 } }
roles:
  support:
    customers:
      - { can: [read], where: { country: Canada }, hidden: [phone] }
      - { can: [update, promote, emigrate], where: { country: Canada, credit: { gt: 0 } }, hidden: [phone], readonly: [vip] }`),
    )
    const app = acting(await openDesk(url, { workspace }))
    expect((await app.list('customers')).rows.map(({ actions }) => actions)).toEqual([
      [],
      ['promote', 'emigrate'],
    ])
    expect((await refusalOf(app.run('customers', 'other', [1]))).kind).toBe('forbidden')
    expect((await refusalOf(app.run('customers', 'delete', [1]))).kind).toBe('forbidden')
    expect((await refusalOf(app.run('customers', 'promote', [1, 2]))).message).toMatch(
      /Bo: Your role does not allow/,
    )
    expect((await refusalOf(app.run('customers', 'promote', [3]))).kind).toBe('not-found')
    expect((await refusalOf(app.run('customers', 'emigrate', [1]))).message).toMatch(
      /outside what your role allows/,
    )
    expect(
      (await refusalOf(app.run('customers', 'edit', [1], { country: 'Peru' }))).message,
    ).toMatch(/outside what your role allows/)
    expect((await refusalOf(app.run('customers', 'edit', [1], { vip: 't' }))).message).toMatch(
      /read-only for your role/,
    )

    const result = await app.run(
      'customers',
      'promote',
      undefined,
      {},
      { matching: {}, skip: true },
    )
    expect([result.count, result.skipped.records.map(({ title }) => title)]).toEqual([1, ['Bo']])
    expect((await db.sql.rows('select name, phone from customers where vip')).join()).toBe(
      'Ann,gold',
    )
    await app.undo(result)
    expect(await db.sql.value('select phone from customers where id = 1')).toBe('SECRET-1')
  })

  test('shows its progress, and a cancel leaves nothing', async () => {
    const { db, sql, app } = await shop(
      '{}',
      `
      create table items (id int primary key, flag boolean not null default false);
      insert into items select generate_series(1, 5000);
      create function wait() returns trigger language plpgsql as 'begin perform pg_advisory_xact_lock(1); return new; end';
      create trigger wait before update on items for each row when (old.id = 4500) execute function wait()`,
    )
    await (await plainClient(db.url)).run('select pg_advisory_lock(1)')
    const id = randomUUID()
    const running = refusalOf(
      app.run('items', 'edit', undefined, { flag: 't' }, { matching: {}, id }),
    )
    await expect.poll(() => app.call('jobs.progress', { id })).toEqual({ done: 4000, total: 5000 })
    await app.call('jobs.cancel', { id })
    expect((await running).kind).toBe('cancelled')
    expect([await sql.value('select count(*) from items where flag'), await app.log()]).toEqual([
      '0',
      [],
    ])
  })

  test('100,000 records are changed, recorded and undone in a few statements for each thousand', async () => {
    const { sql, app } = await shop(
      `resources: { items: { actions: { flag: { set: { flag: true } } } } }`,
      `
      create table items (id int primary key, flag boolean not null default false);
      insert into items select generate_series(1, 100000);
      analyze items;
      create sequence statements;
      create function tally() returns trigger language plpgsql as $$begin perform nextval('public.statements'); return null; end$$;
      create trigger tally after update on items execute function tally()`,
    )
    await sql.run('create trigger tally after insert on backdesk.changes execute function tally()')
    const result = await app.run('items', 'flag', undefined, {}, { matching: {} })
    expect(
      await sql.rows(
        'select (select count(*) from items where flag), count(*), count(distinct entry) from backdesk.changes',
      ),
    ).toEqual([['100000', '100000', '1']])
    expect(Number(await sql.value('select last_value from statements'))).toBeLessThanOrEqual(100)
    expect(told((await app.timeline('items', '77777'))[0].changes[0])).toEqual(['flag: f -> t'])
    await app.undo(result)
    expect(await sql.value('select count(*) from items where flag')).toBe('0')
    expect(Number(await sql.value('select last_value from statements'))).toBeLessThanOrEqual(200)
  })
})
