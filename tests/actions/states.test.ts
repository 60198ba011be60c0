import { expect, test } from 'vitest'
import { backdesk } from '../support/command'
import { openDesk, refusalOf, workspaceFile } from '../support/database'
import { EVERYTHING, renamingRoles } from '../support/roles'
import { acting, contentsOf, migrated, STATES } from '../support/shop'

const WORKSPACE = `
resources:
  everything: { table: orders }
  customers: { fields: { orders: { nested: true } } }
  orders:
    actions:
      sneak: { sql: "update orders set status = 'paid' where id = any($keys)" }${STATES}`

async function shop(workspace = WORKSPACE) {
  const db = await migrated()
  const statuses = async () => (await db.sql.rows('select status from orders order by id')).join()
  return { db, statuses, app: acting(await db.shaped(workspace)) }
}

test('a record offers exactly the events that its state and their guards allow', async () => {
  const { app, statuses } = await shop()
  const offered = async (id) =>
    (await app.call('records.show', { resource: 'orders', key: [id] })).actions.filter(
      (name) => name !== 'sneak',
    )
  expect(await Promise.all(['1', '2', '3'].map(offered))).toEqual([
    ['ship', 'cancel'],
    ['cancel'],
    ['pay', 'cancel'],
  ])
  expect((await app.resource('orders')).scopes.map(({ label }) => label)).toEqual([
    'All',
    'New',
    'Paid',
    'Shipped',
    'Cancelled',
  ])

  expect((await refusalOf(app.run('orders', 'ship', [3]))).message).toBe(
    'C: “Ship” is possible only while it is paid.',
  )
  expect((await refusalOf(app.run('orders', 'ship', [2]))).message).toBe(
    'B: It does not meet the condition of “Ship”.',
  )
  expect((await refusalOf(app.run('orders', 'cancel', [2]))).message).toBe('Give a reason.')
  const result = await app.run('orders', 'ship', [1, 2, 3, 4], {}, { skip: true })
  expect([result.count, result.skipped.count, await statuses()]).toEqual([
    2,
    2,
    'shipped,paid,new,shipped',
  ])
  expect(await app.show('orders', '1')).toMatchObject({ carrier: 'Post', shipped_by: 'postgres' })
  await app.undo(result)
  expect(await statuses()).toBe('paid,paid,new,paid')
})

test('the state changes only through events, whatever the path', async () => {
  const { app, statuses } = await shop()
  const paid = [{ name: 'status', value: 'paid' }]
  const attempts = [
    () => app.update('orders', ['3'], { status: 'paid' }),
    () => app.update('everything', ['3'], { status: 'paid' }),
    () => app.create('orders', { reference: 'E', customer_id: '1', status: 'paid' }),
    () => app.run('orders', 'edit', [3], { status: 'paid' }),
    () => app.run('orders', 'sneak', [3]),
    () =>
      app.call('records.update', {
        resource: 'customers',
        key: ['2'],
        changes: [],
        nested: [{ relation: 'orders', records: [{ key: ['3'], changes: paid }] }],
      }),
  ]
  for (const attempt of attempts)
    expect((await refusalOf(attempt())).message).toMatch(/Status changes only through its events/)
  await app.create('orders', { reference: 'E', customer_id: '1' })
  expect(await statuses()).toBe('paid,paid,new,paid,new')
})

test('hooks run around an event, can stop it, and cannot set the state themselves', async () => {
  const { db, app, statuses } = await shop(`defineWorkspace({ resources: { orders: {
    hooks: { beforeUpdate({ values }) { if (values.note === 'sly') values.status = 'paid' } },
    states: { field: 'status', events: { close: {
      to: 'closed', from: 'paid',
      before({ record, refuse }) { if (record.reference === 'B') refuse('Not B.') },
      after: ({ record, create }) => create('ledger', { line: record.status }),
    } } },
  } } })`)
  expect((await refusalOf(app.update('orders', ['3'], { note: 'sly' }))).message).toMatch(
    /only through its events/,
  )
  expect((await refusalOf(app.run('orders', 'close', [2]))).message).toBe('Not B.')
  await app.run('orders', 'close', [1])
  expect([await statuses(), await db.sql.value('select line from ledger')]).toEqual([
    'closed,paid,new,paid',
    'closed',
  ])
})

test('of several desks that fire the same event at once, exactly one succeeds', async () => {
  const { db, app } = await shop()
  const desks = [app, acting(await db.shaped(WORKSPACE)), acting(await db.shaped(WORKSPACE))]
  for (const [event, id] of [
    ['pay', 3],
    ['ship', 3],
    ['ship', 1],
    ['ship', 4],
  ]) {
    const outcomes = await Promise.allSettled(
      [...desks, ...desks].map((desk) => desk.run('orders', event, [id])),
    )
    expect(outcomes.map(({ reason }) => reason?.kind ?? 'done').sort()).toEqual([
      ...Array(5).fill('conflict'),
      'done',
    ])
  }
  expect(await app.log()).toHaveLength(4)
})

test('an event needs its permission and no right to edit, in Backdesk and in PostgreSQL', async () => {
  const roles = renamingRoles('packer', 'clerk')
  const db = await migrated()
  const workspace = workspaceFile(
    roles.workspace(`
resources:
  orders:${STATES}
roles:
  packer: { orders: { can: [read, ship] } }
  clerk: { orders: { can: [read, update, refund] } }`),
  )
  const admin = await db.open({ workspace })
  await db.sql.run((await admin.call('policy.sql', {})).sql)
  const packer = acting(await openDesk((await roles.login(db, ['packer'])).url, { workspace }))
  expect((await admin.call('policy.check', {})).excesses).toEqual([])
  const clerk = acting(
    await openDesk((await roles.login(db, ['clerk'], EVERYTHING)).url, { workspace }),
  )
  const names = async (app) => (await app.resource('orders')).actions.map(({ name }) => name)
  expect([await names(packer), await names(clerk)]).toEqual([['ship'], ['cancel', 'edit']])

  const shipped = await packer.run('orders', 'ship', [1])
  // Undoing an event would be a way round its permission.
  expect((await refusalOf(clerk.undo(shipped))).kind).toBe('forbidden')
  await packer.undo(shipped)
  expect(await db.sql.value('select status from orders where id = 1')).toBe('paid')
})

test('run, history and undo work from the command line', async () => {
  const { db, statuses } = await shop()
  const before = await contentsOf(db)
  const workspace = workspaceFile(WORKSPACE)
  const cli = (...args) => backdesk(['--url', db.url, '--workspace', workspace, ...args])

  expect(await cli('run', 'orders', 'ship', '3')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/only while it is paid/),
  })
  expect(await cli('run', 'orders', 'shpi', '1')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Did you mean "ship"/),
  })
  expect((await cli('run', 'orders', 'ship')).code).toBe(2)
  const ran = await cli(
    'run',
    'orders',
    'ship',
    '1',
    '--set',
    'carrier=Courier',
    '--reason',
    'asked',
    '--json',
  )
  expect(ran.json()).toEqual({
    count: 1,
    skipped: { count: 0, records: [] },
    entry: '1',
    message: null,
  })

  const batch = ['run', 'orders', 'cancel', '--filter', 'customer=1', '--reason', 'closed']
  expect(await cli(...batch)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/on 1 order, and --skip to leave out 1/),
  })
  expect((await cli(...batch, '--yes', '--skip')).stderr).toMatch(
    /Skipped A: .*\n.*on 1 order, and skipped 1.*backdesk undo 2/,
  )
  expect(await statuses()).toBe('shipped,cancelled,new,paid')

  expect((await cli('delete', 'orders', '1', '--yes')).stderr).toMatch(/backdesk undo 3/)
  const entries = (await cli('history', 'orders', '1', '--json')).json()
  expect(entries).toMatchObject([
    { id: '3', action: 'delete' },
    {
      id: '1',
      action: 'ship',
      login: 'postgres',
      reason: 'asked',
      changes: [
        {
          key: ['1'],
          before: { status: 'paid' },
          after: { status: 'shipped', carrier: 'Courier' },
        },
      ],
    },
  ])
  expect((await cli('history', '--search', 'closed')).stdout).toMatch(
    /2 .* cancel +orders 2: status paid -> cancelled\n +reason: closed/,
  )
  expect(await cli('undo', '1')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/deleted since/),
  })
  for (const id of ['3', '2', '1']) expect((await cli('undo', id)).code).toBe(0)
  expect(await contentsOf(db)).toEqual(before)
})

test('nor can the workspace’s own SQL set a state or move a key', async () => {
  const { app, statuses } = await shop(`
resources:
  staff: { actions: { move: { sql: "update staff set id = id + 100 where id = any($keys)" } } }
  customers: { actions: { close: { sql: "update public.orders o set note = 'x', status = 'cancelled' where customer_id = any($keys)" } } }
  orders:${STATES}`)
  expect((await refusalOf(app.run('customers', 'close', [1]))).message).toMatch(
    /only through its events/,
  )
  expect((await refusalOf(app.run('staff', 'move', [2]))).message).toMatch(/cannot change the key/)
  expect(await statuses()).toBe('paid,paid,new,paid')
})
