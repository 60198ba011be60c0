import { beforeAll, expect, test } from 'vitest'
import { recognise, tablesByFramework } from '../../src/main/core/workspace/defaults/frameworks'
import { menuItemsOf } from '../../src/shared/menu-folders'
import { createDatabase, openDesk, workspaceFile } from '../support/database'
import { MEMBERS } from '../support/members'

let db, app
beforeAll(async () => {
  db = await createDatabase(MEMBERS)
  app = await db.open()
})

test('a list starts with the name and the status, and leaves out what is empty or bookkeeping', async () => {
  const { listColumns, arrangement, titleColumns } = await app.resource('members')
  expect(titleColumns).toEqual(['name'])
  expect(listColumns).toEqual([
    'id',
    'name',
    'status',
    'city',
    'state',
    'email',
    'team',
    'created_at',
  ])
  expect(arrangement).toEqual({
    leading: ['id', 'name', 'status'],
    rare: ['display_name', 'fax', 'motto', 'settings'],
    bookkeeping: ['created_at', 'updated_at', 'reset_password_token', 'sign_in_count'],
  })
})

test('a small table keeps its order', async () => {
  const { listColumns, arrangement } = await app.resource('payouts')
  expect([listColumns, arrangement]).toEqual([['id', 'team', 'member', 'amount'], undefined])
})

test('a record with no name goes by its parent’s, and is found by it', async () => {
  expect(await app.titles('sellers')).toEqual(['Member 3', 'Member 7'])
  expect(await app.titles('payouts')).toEqual(['Payout #2 · Member 3', 'Payout #1 · Member 7'])
  const { options } = await app.call('records.options', {
    resource: 'payout_fees',
    relation: 'seller',
    search: 'ber 7',
  })
  expect(options.map(({ title }) => title)).toEqual(['Member 7'])
})

test('a role learns neither a hidden parent’s name nor the statistics of rows it cannot read', async () => {
  const workspace = workspaceFile(`roles:
  some: { members: { can: [read], where: { id: 3 } }, sellers: { can: [read] }, payouts: { can: [read], hidden: [member] } }
  masked: { members: { can: [read], hidden: [motto, { fields: [fax], when: { id: 2 } }] } }`)
  const some = await openDesk(db.url, { workspace, as: 'some' })
  expect(await some.titles('sellers')).toEqual(['Member 3', 'Seller #1'])
  expect(await some.titles('payouts')).toEqual(['Payout #2', 'Payout #1'])
  expect((await some.resource('members')).arrangement.rare).toEqual([])
  const masked = await openDesk(db.url, { workspace, as: 'masked' })
  expect((await masked.resource('members')).arrangement.rare).toEqual(['display_name', 'settings'])
})

test('a login that may not read pg_stats still opens the database', async () => {
  const limited = await db.openAs(
    'revoke select on pg_stats from public; grant select on members to $role',
  )
  expect((await limited.resource('members')).arrangement.rare).toEqual([])
})

test('recognition looks at each table a fixed number of times', async () => {
  async function looksAt(count) {
    let looks = 0
    const column = (name) => ({ name, type: { name: 'int4' } })
    const tables = Array.from({ length: count }, (_, id) => ({
      ...{ id, schema: 'public', kind: 'r', readable: true, foreignKeys: [] },
      columns: [column('nobody_id')],
      get name() {
        looks++
        return id === 0 ? 'ar_internal_metadata' : `things_${id}`
      },
    }))
    for (const [framework, own] of tablesByFramework(tables, recognise(tables)))
      await framework.addKeys(own, tables)
    return looks
  }
  expect(await looksAt(400)).toBeLessThan((await looksAt(100)) * 5)
})

test('a long menu has folders, past the word that most names start with', () => {
  const named = (start, count) => Array.from({ length: count }, (_, n) => `${start} n${n}`)
  const labelsOf = (names) =>
    menuItemsOf(names.map((name) => ({ name, label: name, singular: name }))).map(
      ({ label, children }) => (children ? `${label}: ${children.length}` : label),
    )
  expect(labelsOf(named('Order', 3))).toEqual(named('Order', 3))
  expect(
    labelsOf([
      ...named('Spree order', 14),
      ...named('Spree tax', 14),
      'Spree zone',
      ...named('Blog', 3),
      'User',
    ]),
  ).toEqual(['Spree order: 14', 'Spree tax: 14', 'Spree zone', 'Blog: 3', 'User'])
})
