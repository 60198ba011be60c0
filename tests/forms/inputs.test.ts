import { expect, test } from 'vitest'
import { createDatabase, refusalOf, workspaceFile } from '../support/database'
import { acting, SHOP } from '../support/shop'

test('the problems of a record and all its nested records come with one save', async () => {
  const db = await createDatabase(SHOP)
  const app = await db.shaped('resources: { orders: { fields: { lines: { nested: true } } } }')
  const records = [
    { key: ['1'], changes: [{ name: 'amount', value: 'many' }] },
    { changes: [{ name: 'item', value: 'Jug' }] },
    { changes: [] },
  ]
  const save = {
    resource: 'orders',
    key: ['1'],
    changes: [],
    nested: [{ relation: 'lines', records }],
  }
  expect((await refusalOf(app.call('records.update', save))).problems).toMatchObject([
    { field: 'amount', within: { index: 0 } },
    { field: 'item', within: { index: 2 } },
  ])
  const changes = [{ name: 'total', value: 'much' }]
  expect(
    (await refusalOf(app.call('records.update', { ...save, changes }))).problems,
  ).toMatchObject([
    { field: 'total' },
    { field: 'amount', within: { index: 0 } },
    { field: 'item', within: { index: 2 } },
  ])
  expect(await db.sql.value('select count(*) from lines')).toBe('3')
})

test('an input’s default can be a field of the record, or the user', async () => {
  const db = await createDatabase(SHOP)
  const app = acting(
    await db.shaped(`resources:
  orders:
    actions:
      sign:
        input: { text: { type: string, default: $record.reference }, by: { type: string, default: $user.login } }
        set: { note: $input.text, shipped_by: $input.by }`),
  )
  await app.run('orders', 'sign', [3])
  expect(await app.show('orders', '3')).toMatchObject({ note: 'C', shipped_by: 'postgres' })
})

test('a mistake in a TypeScript workspace has its own line', async () => {
  const db = await createDatabase(SHOP)
  const workspace = workspaceFile(`defineWorkspace({
  resources: {
    customers: {
      // orders: { fields: {
      hooks: { async beforeCreate({ values }) { values.name = String(values.name).replace(/['{]/g, '}') } },
      fields: { orders: { label: 'nope: 1' } },
    },
    'orders': {
      list: { columns: [
        'reference',
        'missing',
      ] },
      fields: {
        nope: { label: 'Nope' },
      },
    },
  },
})`)
  const { problems } = await (await db.open({ workspace })).call('workspace.status', {})
  expect(problems.map(({ line }) => line).sort()).toEqual([12, 15])
})
