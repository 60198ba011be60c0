import { beforeAll, describe, expect, test } from 'vitest'
import { backdesk } from '../support/command'
import { createDatabase, fixture } from '../support/database'

let db
beforeAll(async () => {
  db = await createDatabase(fixture('awkward.sql'))
})
const run = (...args) => backdesk(args, { DATABASE_URL: db.url })

test('resources', async () => {
  expect((await run('resources', '--json')).json()).toContainEqual(
    expect.objectContaining({ name: 'billing.invoices', key: ['id'] }),
  )
  expect((await backdesk(['resources', '--url', db.url])).stdout).toMatch(
    /^log_lines +Log lines +table +read$/m,
  )
})

describe('list', () => {
  test('prints the JSON that scripts depend on, and pages by its cursor', async () => {
    const args = ['list', 'pages', '--sort', '-title', '--limit', '3', '--json']
    const first = (await run(...args)).json()
    expect(first).toEqual({
      rows: [
        { key: ['a/b?c#d'], title: 'Slashes', values: { path: 'a/b?c#d', title: 'Slashes' } },
        { key: [''], title: 'Empty key', values: { path: '', title: 'Empty key' } },
        { key: ['1,2'], title: 'Comma', values: { path: '1,2', title: 'Comma' } },
      ],
      total: { count: 4, exact: true },
      next: expect.any(String),
    })
    expect((await run(...args, '--after', first.next)).json()).toMatchObject({
      rows: [{ key: ['new'] }],
      next: null,
    })
  })

  test.each([
    [['accounts', '--filter', 'parent.name:cont=HEAD'], [['2']]],
    [['accounts', '--filter', 'parent:null=true', '--filter', 'name:present'], [['1']]],
    [
      ['pages', '--filter', 'path:in=new,1\\,2'],
      [['1,2'], ['new']],
    ],
    [['pages', '--filter', 'path='], [['']]],
    [['every_type', '--filter', 'label==1+1'], [['6']]],
    [['Order Items', '--filter', 'a.b=third'], [['2', '1']]],
    [['accounts', '--search', 'office'], [['1']]],
  ])('%j', async (args, keys) => {
    expect((await run('list', ...args, '--json')).json().rows.map(({ key }) => key)).toEqual(keys)
  })

  test('prints a table with titles for relations, and its count as a message', async () => {
    expect(await run('list', 'accounts')).toMatchObject({
      stdout: [
        'id  code  name         encrypted_password  parent',
        ' 2  1     Branch       ••••••••            Head office',
        ' 1  2     Head office  ••••••••            NULL',
        '',
      ].join('\n'),
      stderr: 'Showing 2 of 2 accounts.\n',
    })
  })
})

test('create, show, update and delete', async () => {
  const created = await run(
    'create',
    'Order Items',
    '--set',
    'Order No.=-5',
    '--set',
    'Line=1',
    '--set',
    '__proto__=a=b',
    '--json',
  )
  expect(created.json().key).toEqual(['-5', '1'])
  expect(
    Object.entries((await run('show', 'Order Items', '-5', '1', '--json')).json().values),
  ).toContainEqual(['__proto__', 'a=b'])

  expect(
    (await run('update', 'Order Items', '-5', '1', '--null', '__proto__', '--set', 'select=')).code,
  ).toBe(0)
  const stored = () =>
    db.sql.rows('select "__proto__", "select" from "Order Items" where "Order No." = -5')
  expect(await stored()).toEqual([[null, '']])

  expect((await run('delete', 'Order Items', '-5', '1', '--yes')).code).toBe(0)
  expect(await stored()).toEqual([])
})

test('a list leaves a large value out rather than cut it, and show has it whole', async () => {
  const title = 'x'.repeat(100_000)
  await db.sql.rows(`insert into pages values ('long', $1)`, [title])
  const [row] = (await run('list', 'pages', '--filter', 'path=long', '--json')).json().rows
  expect([row.values, row.omitted]).toEqual([{ path: 'long' }, ['title']])
  expect((await run('show', 'pages', 'long', '--json')).json().values.title).toBe(title)
})

test('stored text cannot drive the terminal', async () => {
  const { stdout, stderr } = await run(
    'create',
    'pages',
    '--set',
    'path=esc',
    '--set',
    'title=\u001b[2Ja\nb',
  )
  expect(stdout).toContain('\\u001b[2Ja\\nb')
  expect(stdout + stderr).not.toContain('\u001b')
})

test.each([
  [['show', 'accounts', '9'], 1, 'There is no account with the key "9"'],
  [['list', 'acounts'], 1, 'Did you mean "accounts"?'],
  [['create', 'accounts', '--set', 'code=1'], 1, 'Another account already has this code.'],
  [['update', 'accounts', '1', '--set', 'parent=9'], 1, 'Parent must be an existing account'],
  [['update', 'accounts', '1', '--set', 'name=x', '--read-only'], 1, 'read-only'],
  [['delete', 'accounts', '1', '--yes'], 1, 'Head office cannot be deleted. Blocked by 1 account.'],
  [
    ['resources', '--url', 'postgres://u:sesame@127.0.0.1:1/d'],
    1,
    'refused the connection on port 1',
  ],
  [['resources', '--profile', 'nope'], 1, 'no profile named "nope"'],
  [
    ['delete', 'billing.accounts', '1'],
    2,
    'Add --yes to delete Account #1. Also deletes 1 invoice.',
  ],
  [['update', 'accounts', '1'], 2, '--set or --null'],
  [['update', 'accounts', '1', '--set', 'name'], 2, 'FIELD=VALUE'],
  [['list', 'accounts', '--filter', 'name:like=a'], 2, '"like" is not a predicate'],
  [['list', 'accounts', '--limit', '0'], 2, 'from 1 to 10000'],
  [['list', 'accounts', '--demo', '--url', 'x'], 2, 'cannot be used with'],
  [['list', 'accounts', 'extra'], 2, 'too many arguments'],
  [['show', 'accounts'], 2, 'missing required argument'],
  [['lst'], 2, 'no command "lst"'],
])('%j exits %i', async (args, code, message) => {
  const before = await db.sql.rows('select * from accounts, billing.invoices')
  expect(await run(...args)).toMatchObject({
    code,
    stdout: '',
    stderr: expect.stringContaining(message),
  })
  expect(await db.sql.rows('select * from accounts, billing.invoices')).toEqual(before)
})

test('with no database named, that is wrong usage', async () => {
  expect(await backdesk(['resources'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--demo'),
  })
})

test.each([[[]], [['list']], [['delete']]])('%j --help', async (args) => {
  expect(await backdesk([...args, '--help'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Usage: backdesk.*--read-only/s),
  })
})
