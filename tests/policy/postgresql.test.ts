import { beforeAll, describe, expect, test } from 'vitest'
import { backdesk } from '../support/command'
import {
  createDatabase,
  fixture,
  openDesk,
  plainClient,
  refusalOf,
  workspaceFile,
} from '../support/database'
import { OFFICE, OFFICE_WORKSPACE } from '../support/office'
import { EVERYTHING, renamingRoles } from '../support/roles'

const OWN = `  own:
    customers: { can: [manage], where: { owner: $user.login } }
    invoices: { can: [read], where: { customer.owner: $user.login } }
    tags: { can: [read], where: { name: $user.claims.tag } }
`
const roles = renamingRoles('support', 'peru', 'manager', 'own')
const workspace = workspaceFile(roles.workspace(OFFICE_WORKSPACE + OWN))
let db, script, application, before, support

const run = (args, file = workspace, url = db.url) =>
  backdesk(['--url', url, '--workspace', file, ...args])
const as = async (...held) => {
  const login = await roles.login(db, held)
  return { ...login, sql: await plainClient(login.url) }
}
const codeOf = (client, text) =>
  client.run(text).then(
    ({ rowCount }) => rowCount,
    ({ code }) => code,
  )
const excessesOf = async (user) =>
  (await run(['policy', 'check', '--json', '--login', user]))
    .json()
    .excesses.map(({ resource, message }) => `${resource}: ${message}`)

/** All that the application's login can see, and do. */
async function applicationsAccess() {
  const results = []
  await application.run('begin')
  for (const table of ['customers', 'invoices', 'lines', 'tags', 'visits', 'contacts'])
    results.push(await application.rows(`select * from ${table} order by 1, 2`))
  for (const text of [
    `update customers set country = 'Chile'`,
    `insert into invoices values (99, 3, 'x')`,
    'delete from lines',
  ])
    results.push(await codeOf(application, text))
  await application.run('rollback')
  return results
}

beforeAll(async () => {
  db = await createDatabase(`${OFFICE}; alter table lines enable row level security;
    create policy teas on lines using (item = 'Tea')`)
  application = await plainClient(await db.login(EVERYTHING))
  before = await applicationsAccess()
  script = await run(['policy', 'sql'])
  await db.sql.run(script.stdout)
  support = await as('support')
})

test('the SQL is repeatable, and lists what it cannot express', async () => {
  await db.sql.run(script.stdout)
  expect((await run(['policy', 'sql'])).stdout).toBe(script.stdout)
  for (const rule of [
    /on customers: may read note only on some records/,
    /on contacts: .* only for tables/,
    /does not know \$user.claims.tag/,
  ])
    expect([script.stdout, script.stderr]).toEqual([
      expect.stringMatching(rule),
      expect.stringMatching(rule),
    ])
})

test("the application's login keeps exactly its access, its own row security included", async () => {
  expect(before[2]).toHaveLength(1)
  expect(await applicationsAccess()).toEqual(before)
})

describe('with a plain connection, a personal login', () => {
  test('reads only its rows', async () => {
    expect((await support.sql.rows('select name from customers order by id')).flat()).toEqual([
      'Ann',
      'Bea',
      'Dan',
    ])
    expect((await support.sql.rows('select reference from invoices order by id')).flat()).toEqual([
      'A-1',
      'A-2',
    ])
    expect(await (await as('manager')).sql.value('select count(phone) from customers')).toBe('3')
  })

  test.each([
    'select phone from customers',
    'select note from customers',
    'select * from employees',
    'select name from contacts',
    `update customers set email = 'x' where id = 1`,
    `update customers set country = 'Peru' where id = 1`,
    `update customers set country = 'Peru'`,
    `insert into customers (name, country) values ('x', 'Peru')`,
    `insert into invoices (customer_id, reference) values (3, 'x')`,
    `update tags set name = 'x'`,
    'truncate lines',
  ])('is refused: %s', async (text) => {
    expect(await codeOf(support.sql, text)).toBe('42501')
  })

  test('writes only its rows, even with no WHERE', async () => {
    expect(await codeOf(support.sql, 'update customers set rating = 5')).toBe(3)
    expect(await codeOf(support.sql, 'update invoices set total = 10')).toBe(1)
    expect(await codeOf(support.sql, 'delete from invoices where id = 2')).toBe(0)
  })

  test("cannot call a condition's function to ask about a hidden row", async () => {
    const name = await db.sql.value(
      `select oid::regproc from pg_proc where pronamespace = 'backdesk_policy'::regnamespace and proname like 'lines%'`,
    )
    expect(await codeOf(support.sql, `select ${name}(3)`)).toBe('42501')
  })

  test('is $user, whichever role it switches to', async () => {
    const { sql, user } = await as('own')
    await db.sql.run(`update customers set owner = '${user}' where id = 3`)
    await sql.run(`set role ${roles.role('own')}`)
    expect([
      await sql.rows('select id from customers'),
      await sql.rows('select id from invoices'),
    ]).toEqual([[['3']], [['3']]])
  })
})

test('Backdesk works on such a login, with no complaint', async () => {
  const app = await openDesk(support.url, { workspace })
  expect((await app.call('workspace.status', {})).problems).toEqual([])
  expect(await app.titles('invoices')).toEqual(['A-2', 'A-1'])
  const { key } = await app.create('customers', { name: 'Eve' })
  await app.update('customers', key, { name: 'Eva' })
  await app.call('records.delete', { resource: 'customers', key })
  expect((await refusalOf(app.update('customers', ['1'], { country: 'Peru' }))).kind).toBe(
    'forbidden',
  )
})

test('a condition on what the login cannot read is left to PostgreSQL', async () => {
  const other = await createDatabase(OFFICE)
  const file = workspaceFile(
    roles.workspace(
      'roles:\n  own:\n    invoices: { can: [read], where: { customer.country: Peru } }',
    ),
  )
  await other.sql.run((await run(['policy', 'sql'], file, other.url)).stdout)
  const app = await openDesk((await roles.login(other, ['own'])).url, { workspace: file })
  expect(await app.titles('invoices')).toEqual(['SECRET-C'])
})

test("rows that only PostgreSQL can tell apart get every role's limits, and a pinned column need not be readable", async () => {
  const other = await createDatabase(OFFICE)
  const file = workspaceFile(
    roles.workspace(`roles:
  own:
    invoices: { can: [read], where: { customer.country: Canada } }
    customers: { can: [read, create], where: { owner: $user.login }, hidden: [owner] }
  peru:
    invoices: { can: [read], hidden: [total] }`),
  )
  const { url, user } = await roles.login(other, ['own', 'peru'])
  const { stdout, stderr } = await run(['policy', 'sql'], file, other.url)
  expect(stderr).toMatch(new RegExp(`changes what these logins can do.*${user}`))
  await other.sql.run(stdout)
  const app = await openDesk(url, { workspace: file })
  expect(await app.show('invoices', '3')).not.toHaveProperty('total', '7000.00')
  const { key } = await app.create('customers', { name: 'Mine', country: 'Chile' })
  expect(await other.sql.value('select owner from customers where id = $1', key)).toBe(user)
})

test('it says what only Backdesk holds back', async () => {
  const other = await createDatabase(
    'create table users (id int primary key, name text, reset_token text, active boolean)',
  )
  const file =
    workspaceFile(`resources: { users: { where: { active: true }, fields: { name: { readonly: true } } } }
roles: { a: { users: { can: [manage] } }, public: {} }`)
  expect((await run(['policy', 'sql', '--json'], file, other.url)).json().inexpressible).toEqual(
    [/^public cannot/, /base condition/, /masks reset_token/, /keeps name from/].map((note) =>
      expect.stringMatching(note),
    ),
  )
})

describe('policy check', () => {
  test('passes a login that has only its role, for an administrator and for the login itself', async () => {
    expect(await run(['policy', 'check', '--login', support.user])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining(support.user),
    })
    expect((await run(['policy', 'check', '--json'], workspace, support.url)).json()).toEqual({
      logins: [support.user],
      excesses: [],
    })
  })

  test('lets a login name itself, and no other', async () => {
    const check = (user) => run(['policy', 'check', '--login', user], workspace, support.url)
    expect(await check(support.user)).toMatchObject({ code: 0 })
    expect(await check('postgres')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Only an administrator'),
    })
  })

  test.each([
    ['grant select (phone) on customers to $role', /^customers: can read phone, which no role/],
    ['grant select (note) on customers to $role', /^customers: can read note on records where/],
    ['grant delete on employees to $role', /^employees: can delete/],
    ['grant truncate on invoices to $role', /^invoices: can empty it/],
    ['alter role $role bypassrls', /^customers: can read records outside/],
    ['alter role $role createrole', /can get round any policy/],
    [
      'create role side_$role; grant select (name) on customers to side_$role; grant side_$role to $role',
      /no row policy binds them as side_/,
    ],
  ])('reports "%s"', async (grants, message) => {
    const { user } = await roles.login(db, ['support'], grants)
    expect(await excessesOf(user)).toContainEqual(expect.stringMatching(message))
    expect((await run(['policy', 'check'])).code).toBe(1)
  })

  test('reports columns that two roles add up to, and a policy that was altered', async () => {
    expect(await excessesOf((await as('support', 'peru')).user)).toContainEqual(
      expect.stringMatching(/can read phone, note on records/),
    )
    await db.sql.run('alter policy backdesk_read on invoices using (true)')
    expect(await excessesOf(support.user)).toEqual([
      expect.stringMatching(/^invoices: can read .* not the one/),
    ])
    await db.sql.run(script.stdout)
    expect(await excessesOf(support.user)).toEqual([])
  })
})

test('a later run takes back what the workspace no longer grants', async () => {
  const file = workspaceFile(roles.workspace('roles:\n  peru:\n    tags: { can: [read] }'))
  await db.sql.run((await run(['policy', 'sql'], file)).stdout)
  expect(await codeOf(support.sql, 'select name from customers')).toBe('42501')
  expect(await db.sql.rows('select tablename, policyname from pg_policies')).toEqual([
    ['lines', 'teas'],
  ])
  expect(await db.sql.rows('select relname from pg_class where relrowsecurity')).toEqual([
    ['lines'],
  ])
})

test('names and values stay text, on the awkward schema', async () => {
  const awkward = await createDatabase(
    `${fixture('awkward.sql')}; create table "a$$\nb'" (id int primary key, "c""\\" text); insert into "a$$\nb'" values (1, 'it''s $$ \\'), (2, 'no')`,
  )
  const role = roles.role(`it's "$$" \n`)
  const grants = {
    '*': { can: ['manage'] },
    "a$$\nb'": { can: ['read'], where: { 'c"\\': "it's $$ \\" } },
  }
  const file = workspaceFile(JSON.stringify({ roles: { [role]: grants } }))
  await awkward.sql.run((await run(['policy', 'sql'], file, awkward.url)).stdout)
  const { url, user } = await roles.login(awkward, [])
  await awkward.sql.run(`grant "${role.replaceAll('"', '""')}" to ${user}`)
  expect(await (await plainClient(url)).rows(`select id from "a$$\nb'"`)).toEqual([['1']])
  expect((await run(['policy', 'check', '--json'], file, awkward.url)).json()).toEqual({
    logins: [user],
    excesses: [],
  })
})
