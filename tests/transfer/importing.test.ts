import { randomUUID } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { backdesk, start } from '../support/command'
import {
  createDatabase,
  openDesk,
  plainClient,
  refusalOf,
  workspaceFile,
} from '../support/database'
import { EVERYTHING, renamingRoles } from '../support/roles'
import { contentsOf, migrated, SHOP, STATES } from '../support/shop'
import { errorsOf, fileWith, transferring } from '../support/transfer'

async function shop(workspace = '{}', schema = SHOP) {
  const db = await migrated(schema)
  return {
    db,
    sql: db.sql,
    app: transferring(await db.shaped(workspace)),
    before: await contentsOf(db),
  }
}

test('a relation is given by key or name, and no match or several is that row’s error', async () => {
  const { sql, app } = await shop()
  await sql.run(`insert into customers (name) values ('Bo'), ('ann')`)
  const result = await app.load(
    'orders',
    'Reference,Customer,Total\nE,Ann,1\nF,3,\nG,CY,2\nH,Bo,3\nI,Zed,4',
    { skipBad: true },
  )
  expect(errorsOf(result)).toEqual([
    '5 Customer: Customer “Bo” matches several customers.',
    '6 Customer: Customer “Zed” matches none of the customers.',
  ])
  await app.load('orders', 'J,ann@example.com', {
    headers: ['reference', 'customer.email'],
    set: [{ name: 'note', value: 'fixed' }],
  })
  expect(
    await sql.rows(
      'select reference, customer_id, total, note from orders where id > 4 order by id',
    ),
  ).toEqual([
    ['E', '1', '1.00', null],
    ['F', '3', '0.00', null],
    ['G', '3', '2.00', null],
    ['J', '1', '0.00', 'fixed'],
  ])
})

test('a dry run finds what only the database knows, and leaves nothing; the rejected rows can be mended and imported', async () => {
  const { db, sql, app, before } = await shop()
  const request = app.request(
    'customers',
    'name;email;credit\nAnne;ann@example.com;10\nDi;di@example.com;-1\nEd;ed@example.com;x\nFay;;2\nEd;ann@example.com;10',
    { onDuplicate: 'update' },
  )
  const tried = await app.call('imports.run', { ...request, dryRun: true })
  expect(tried).toMatchObject({ outcome: 'refused', created: 1, updated: 2, rejected: 2 })
  expect(tried.updates[0]).toEqual({
    line: 2,
    key: ['1'],
    fields: [{ name: 'name', before: 'Ann', after: 'Anne' }],
  })
  expect(errorsOf(tried)).toEqual([
    '3 credit: Credit must be at least 0.',
    expect.stringMatching(/^4 credit: Credit must be a number/),
  ])
  expect((await app.call('imports.run', request)).outcome).toBe('refused')
  expect([await contentsOf(db), await app.log()]).toEqual([before, []])

  const rejected = String(await app.fetched(await app.call('imports.saveRejected', request)))
  expect(rejected).toMatch(
    /^\ufeffname;email;credit;backdesk_error\r\nDi;di@example.com;-1;Line 3: Credit must be at least 0.\r\nEd;/,
  )
  await app.load('customers', rejected.replace(';-1;', ';1;').replace(';x;', ';2;'))
  expect((await sql.rows('select name from customers where id > 3 order by id')).join()).toBe(
    'Di,Ed',
  )
})

test('duplicates are an error, are ignored, or update only the columns in the file', async () => {
  const { db, sql, app, before } = await shop()
  const content = 'id,reference,total\n1,A,10\n2,B,7.5\n3,C2,30'
  const fixed = { set: [{ name: 'customer', value: '1' }] }
  expect((await app.load('orders', content, fixed)).rejected).toBe(3)
  expect(await app.load('orders', content, { ...fixed, onDuplicate: 'ignore' })).toMatchObject({
    skipped: 3,
    created: 0,
  })
  const updated = await app.load('orders', content, { onDuplicate: 'update' })
  expect(updated).toMatchObject({ skipped: 1, updated: 2 })
  expect(
    await sql.rows(
      'select reference, total, customer_id, packer_id from orders where id in (2, 3) order by id',
    ),
  ).toEqual([
    ['B', '7.50', '1', null],
    ['C2', '30.00', '2', '1'],
  ])
  await app.undo(updated)
  await app.undo(await app.load('orders', 'reference,note\nA,x\nB,y', { onDuplicate: 'update' }))
  expect(await contentsOf(db)).toEqual(before)
  expect(
    errorsOf(
      await app.load('orders', 'id,reference\n9,A', { onDuplicate: 'update', key: ['reference'] }),
    ),
  ).toEqual([expect.stringMatching(/is the key, which an import cannot change/)])
})

test('after importing ids the next record does not collide, and a dry run moves no sequence to them', async () => {
  const { app } = await shop(
    '{}',
    'create table things (id int generated always as identity primary key, parent_id int references things, name text); insert into things (name) values (null)',
  )
  expect((await app.load('things', 'id,name\n2000000000,a\n,b', { dryRun: true })).created).toBe(2)
  expect((await app.load('things', 'id,name\n,b\n50,a')).keys).toEqual([['50'], ['51']])
  expect((await app.create('things', {})).key).toEqual(['52'])
})

test('a row may come before its parent', async () => {
  const { sql, app } = await shop(
    'resources: { things: { import: { batchSize: 2 } } }',
    'create table things (id serial primary key, parent_id int references things, name text)',
  )
  expect(
    errorsOf(await app.load('things', 'name,parent\nc,b\nb,a\nx,nobody\na,', { skipBad: true })),
  ).toEqual([expect.stringMatching(/^4 parent: Parent “nobody” matches none/)])
  expect((await app.load('things', 'id,parent_id\n20,23\n21,\n22,\n23,')).created).toBe(4)
  expect(
    await sql.value(
      `select p.name from things t join things p on p.id = t.parent_id where t.name = 'c'`,
    ),
  ).toBe('b')
})

test('replacing is one entry, and undoing it brings back the old records with what cascaded', async () => {
  const { db, app, before } = await shop()
  const result = await app.load('customers', 'id,name\n1,New\n7,Other', {
    replace: true,
    name: 'new.csv',
  })
  expect([result.deleted, result.effects.map(({ description }) => description)]).toEqual([
    3,
    expect.arrayContaining(['4 orders', '3 lines']),
  ])
  expect(await app.log()).toMatchObject([
    { action: 'import', input: [{ name: 'file', value: 'new.csv' }] },
  ])
  await app.undo(result)
  expect(await contentsOf(db)).toEqual(before)
  expect((await refusalOf(app.load('customers', 'name\n', { replace: true }))).message).toMatch(
    /nothing was replaced/,
  )
})

test('validations, rules, states, selects and hooks hold as on a form, unless the workspace says otherwise', async () => {
  const fields = `fields: { note: { validate: { length: { max: 3 } } }, carrier: { required: { total: { gt: 50 } } }, packer: { select: { where: { active: true } } } }`
  const { sql, app } = await shop(
    `resources:\n  lax: { table: orders, import: { validate: false } }\n  orders:\n    ${fields}${STATES}`,
  )
  const content =
    'reference,customer_id,status,note,total,packer_id\nE,1,paid,,,\nF,1,new,long,,\nG,1,,,60,\nH,1,,,,2\nI,1,new,ok,1,1'
  expect(errorsOf(await app.load('orders', content))).toEqual([
    expect.stringMatching(/^2 status: Status changes only through its events/),
    '3 note: Note must be at most 3 characters long.',
    '4 null: Carrier is required.',
    '5 packer_id: Packer must be one of the records that its list offers.',
  ])
  expect((await app.load('lax', content, { skipBad: true })).created).toBe(3)

  const hooked = await shop(
    `defineWorkspace({ resources: { staff: { hooks: { beforeCreate({ values, refuse }) { if (values.name === 'x') refuse('Not x.', 'name'); values.name += '!' } } } } })`,
  )
  expect(errorsOf(await hooked.app.load('staff', 'id,name\n3,x\n4,y', { skipBad: true }))).toEqual([
    '2 name: Not x.',
  ])
  expect([
    await hooked.sql.value('select name from staff where id = 4'),
    await sql.value('select count(*) from orders'),
  ]).toEqual(['y!', '7'])
})

test('the workspace gives headers, rewrites, context values, timestamps, an error limit and hooks', async () => {
  const { sql, app } = await shop(
    `defineWorkspace({ resources: { lines: { parent: 'order', import: {
    hint: 'From the supplier', headers: ['Artikel', 'Menge', 'Rest'], rewrites: { Artikel: 'item', Menge: 'amount', Rest: null },
    csv: { separator: '/' }, batchSize: 2, errorLimit: 2, timestamps: true, values: { by: '$user.login', label: '$parent.reference' },
    beforeImport: ({ create, parent }) => create('ledger', { line: 'start ' + parent.reference }),
    beforeBatch({ rows }) { for (const row of rows) row.item = row.item.toUpperCase() },
    afterBatch: ({ create, keys }) => create('ledger', { line: 'batch ' + keys }),
    afterImport: ({ create, keys, counts }) => create('ledger', { line: counts.created + ' ' + keys }),
  } } } })`,
    `${SHOP}; alter table lines add by text, add label text, add created_at timestamp(0) not null default '2000-01-01'`,
  )
  const within = { resource: 'orders', key: ['2'], relation: 'lines' }
  expect((await app.resource('lines')).importing).toEqual({
    hint: 'From the supplier',
    mayRestore: true,
  })
  expect((await app.load('lines', 'a/1/x\nb/2/x\nc/3/x', { within })).keys).toEqual([
    ['4'],
    ['5'],
    ['6'],
  ])
  expect(
    await sql.rows(
      `select item, order_id, by, label, created_at > '2020-01-01' from lines where id = 6`,
    ),
  ).toEqual([['C', '2', 'postgres', 'B', 't']])
  expect((await sql.rows('select line from ledger order by id')).flat()).toEqual([
    'start B',
    'batch 4,5',
    'batch 6',
    '3 4,5,6',
  ])
  expect(
    await app.load('lines', 'a/x/\nb/x/\nc/x/\nd/1/', { within, skipBad: true }),
  ).toMatchObject({ outcome: 'refused', isCut: true, rejected: 2 })
})

test('a staging table takes the rows, and the workspace’s SQL moves them on', async () => {
  const { sql, app } = await shop(
    `
resources:
  staff:
    import:
      staging: arrivals
      sql: [ "insert into staff (id, name) select 100 + id, first || ' ' || last from arrivals", delete from arrivals ]`,
    `${SHOP}; create table arrivals (id serial primary key, first text, last text)`,
  )
  await app.load('staff', 'First,Last\nRae,Su')
  expect(
    await sql.rows('select name, (select count(*) from arrivals) from staff where id > 100'),
  ).toEqual([['Rae Su', '0']])
})

test('it needs the import permission, and obeys the field and row policy, with row security too', async () => {
  const roles = renamingRoles('support', 'clerk')
  const db = await migrated()
  const workspace = workspaceFile(
    roles.workspace(`
roles:
  support:
    customers: { can: [read, create, update, import], where: { country: Canada }, hidden: [phone], readonly: [credit] }
    orders: { can: [read, create, import], where: { customer.country: Canada } }
  clerk: { customers: { can: [read, create, update] } }`),
  )
  const clerk = transferring(
    await openDesk((await roles.login(db, ['clerk'], EVERYTHING)).url, { workspace }),
  )
  expect([
    (await clerk.resource('customers')).importing,
    (await refusalOf(clerk.load('customers', 'name\nA'))).kind,
  ]).toEqual([undefined, 'forbidden'])

  async function check(url) {
    const app = transferring(await openDesk(url, { workspace }))
    expect((await refusalOf(app.load('customers', 'name,phone\nA,1'))).message).toMatch(
      /match no field: “phone”/,
    )
    const result = await app.load(
      'customers',
      'id,name,country,credit\n1,Anne,Canada,10\n2,Bo,Peru,0\n3,Mine,Canada,\n,Far,Peru,\n,Rich,Canada,9\n,Near,,',
      { onDuplicate: 'update', skipBad: true, dryRun: true },
    )
    expect([result.created, result.updated, result.errors.map(({ line }) => line)]).toEqual([
      1,
      1,
      [3, 4, 5, 6],
    ])
    expect(
      (
        await app.load('orders', 'reference,customer_id\nX,3\nY,1\nZ,2', {
          skipBad: true,
          dryRun: true,
        })
      ).errors.map(({ line }) => line),
    ).toEqual([2])
    expect((await refusalOf(app.load('customers', 'name\nA', { replace: true }))).kind).toBe(
      'forbidden',
    )
  }
  await check((await roles.login(db, ['support'], EVERYTHING)).url)
  await db.sql.run((await (await db.open({ workspace })).call('policy.sql', {})).sql)
  await check(
    (await roles.login(db, ['support'], 'grant update on all sequences in schema public to $role'))
      .url,
  )
})

test('no second record of a singleton comes in through another resource', async () => {
  const { app } = await shop(
    'resources: { site: { singleton: true }, sites: { table: site } }',
    'create table site (id serial primary key, name text); insert into site (name) values (null)',
  )
  expect((await refusalOf(app.load('site', 'name\nA'))).kind).toBe('forbidden')
  expect(errorsOf(await app.load('sites', 'name\nA'))).toEqual([
    expect.stringMatching(/has exactly one record/),
  ])
})

test('a cancel, a lost connection and a killed process each leave nothing half imported', async () => {
  const db = await createDatabase(`
    create table items (id int primary key);
    create function wait() returns trigger language plpgsql as 'begin perform pg_advisory_xact_lock(1); return new; end';
    create trigger wait after insert on items for each row when (new.id = 12000) execute function wait()`)
  await (await plainClient(db.url)).run('select pg_advisory_lock(1)')
  const content = `id\n${Array.from({ length: 15_000 }, (_, n) => n).join('\n')}`
  const waiting = `from pg_stat_activity where wait_event = 'advisory' and datname = current_database() and query like 'copy %'`
  const untilStuck = () => expect.poll(() => db.sql.value(`select count(*) ${waiting}`)).toBe('1')
  const app = transferring(await db.open())

  const id = randomUUID()
  const cancelled = refusalOf(app.load('items', content, { id }))
  await untilStuck()
  expect((await app.call('jobs.progress', { id })).done).toBeGreaterThan(50)
  await app.call('jobs.cancel', { id })
  expect((await cancelled).kind).toBe('cancelled')

  const lost = refusalOf(app.load('items', content))
  await untilStuck()
  await db.sql.run(`select pg_terminate_backend(pid, 5000) ${waiting}`)
  expect((await lost).kind).toBe('connection')

  const command = start(['--url', db.url, 'import', 'items', fileWith(content)])
  await untilStuck()
  await command.stop('SIGKILL')
  expect([
    await db.sql.value('select count(*) from items'),
    (await app.load('items', 'id\n20000')).created,
  ]).toEqual(['0', 1])
})

test('the command line names the cause and the flag', async () => {
  const db = await migrated(`${SHOP}; alter table customers add born date`)
  const file = fileWith('Full name,Born,Mood\nDi,01/02/2024,x\n,01/03/2024,y')
  const cli = (...args) => backdesk(['--url', db.url, 'import', 'customers', file, ...args])
  expect(await cli()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(
      /“01\/02\/2024” in “Born” on line 2 .* --date-order dmy \(day first: 2024-02-01\) or --date-order mdy/,
    ),
  })
  const flags = ['--date-order', 'dmy', '--map', 'full name=name']
  expect(await cli(...flags)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/match no field: “Mood”.*\n.*--skip-unknown/),
  })
  flags.push('--skip-unknown')
  expect(await cli(...flags, '--dry-run', '--rejected', `${file}.bad`)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Line 3, column "Full name": Name is required/),
  })
  expect(readFileSync(`${file}.bad`, 'utf8')).toMatch(/01\/03\/2024,y,Line 3/)
  expect((await cli(...flags, '--skip-bad', '--replace')).code).toBe(2)
  expect((await cli(...flags, '--skip-bad', '--json')).json()).toMatchObject({
    outcome: 'imported',
    created: 1,
    rejected: 1,
    deleted: 0,
  })
  expect(await db.sql.rows('select name, born from customers where id > 3')).toEqual([
    ['Di', '2024-02-01'],
  ])

  expect((await cli(...flags, '--dry-run')).stderr).toMatch(
    /Read with .*--separator , .*--encoding utf-8/,
  )
  expect(await cli(...flags, '--skip-bad', '--rejected', `${file}.none/bad.csv`)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/1 created, 1 rejected[^]*could not be stored/),
  })
  expect(
    await backdesk(['--url', db.url, 'export', 'customers', '--out', `${file}.xls`]),
  ).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/no export as xls/),
  })
})
