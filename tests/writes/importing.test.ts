import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { ROOT } from '../support/command'
import { openDesk, refusalOf, workspaceFile } from '../support/database'
import { EVERYTHING, renamingRoles } from '../support/roles'
import { contentsOf, migrated } from '../support/shop'
import { transferring } from '../support/transfer'

/** An import that replaces a list, and one that restores an export. */

describe('replacing', () => {
  const TAGS = `create table tags (id int primary key, name text not null);
    insert into tags select n, 'tag ' || n from generate_series(1, 50) n`

  test('deletes only what the list is narrowed to', async () => {
    const db = await migrated(TAGS)
    const app = transferring(await db.open())
    const result = await app.call('imports.run', {
      ...app.request('tags', 'id,name\n1,new', { replace: true }),
      matching: { filter: { id: { lteq: '3' } } },
    })
    expect(result).toMatchObject({ deleted: 3, created: 1 })
    expect(await db.sql.value('select count(*) from tags')).toBe('48')
  })

  test('does not go ahead with a bad row, whose record would be lost', async () => {
    const db = await migrated(TAGS)
    const [app, before] = [transferring(await db.open()), await contentsOf(db)]
    const result = await app.load('tags', 'id,name\n1,new\n2,', { replace: true, skipBad: true })
    expect(result).toMatchObject({ outcome: 'refused', rejected: 1 })
    expect(await contentsOf(db)).toEqual(before)
  })
})

describe('the demo’s shop', () => {
  const demo = (name) => readFileSync(join(ROOT, 'demo', name), 'utf8')
  async function shop() {
    const db = await migrated(['schema.sql', 'data.sql', 'site.sql'].map(demo).join('\n'))
    const workspace = join(ROOT, 'demo/workspace.ts')
    return { db, app: transferring(await db.open({ workspace })) }
  }

  test('has its orders restored as they were, where an ordinary import says what it cannot take', async () => {
    const { db, app } = await shop()
    const before = await contentsOf(db)
    const [orders, lines] = [await app.dump('orders', 'csv'), await app.dump('order_lines', 'csv')]
    await db.sql.run('truncate orders, order_lines restart identity')

    const { columns, warnings } = await app.inspect('orders', orders)
    expect(columns.flatMap(({ target, warning }) => (warning ? target : []))).toEqual([
      'status',
      'total',
    ])
    expect(warnings).toEqual([expect.stringContaining('A file cannot bring Lines')])

    for (const [resource, file] of [
      ['orders', orders],
      ['order_lines', lines],
    ])
      expect((await app.load(resource, file, { restore: true })).errors).toEqual([])
    expect(await contentsOf(db)).toEqual(before)
    expect(await db.sql.value(`select nextval('orders_id_seq') > max(id) from orders`)).toBe('t')
  })

  test('keeps its own rules: its customers come back through an ordinary import', async () => {
    const { db, app } = await shop()
    const customers = await app.dump('customers', 'csv')
    await db.sql.run('truncate customers cascade')
    expect(await app.load('customers', customers)).toMatchObject({ errors: [], created: 800 })
  })
})

test('restoring takes a permission of its own', async () => {
  const db = await migrated('create table tags (id int primary key, name text)')
  const roles = renamingRoles('clerk', 'keeper')
  const workspace = workspaceFile(
    roles.workspace(`roles:
  clerk: { tags: { can: [read, create, import] } }
  keeper: { tags: { can: [read, create, import, import_restore] } }`),
  )
  async function restoreAs(role) {
    const { url } = await roles.login(db, [role], EVERYTHING)
    const app = transferring(await openDesk(url, { workspace }))
    return app.load('tags', 'id,name\n1,a', { restore: true })
  }
  expect((await refusalOf(restoreAs('clerk'))).kind).toBe('forbidden')
  expect((await restoreAs('keeper')).created).toBe(1)
})
