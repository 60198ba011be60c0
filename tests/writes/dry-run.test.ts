import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { backdesk } from '../support/command'
import { scratchFolder, workspaceFile } from '../support/database'
import { acting, contentsOf, migrated, told } from '../support/shop'
import { fileWith } from '../support/transfer'

/** A rehearsal says what a write would do, and does none of it. */

const sent = join(scratchFolder(), 'sent')
const WORKSPACE = `defineWorkspace({ resources: { orders: { actions: {
  rush: { on: ['record', 'batch'], set: { carrier: 'Courier' }, run: async () => (await import('node:fs')).writeFileSync(${JSON.stringify(sent)}, '') },
} } } })`

let db, run
beforeAll(async () => {
  db = await migrated()
  const workspace = workspaceFile(WORKSPACE)
  run = (...args) => backdesk([...args, '--workspace', workspace], { DATABASE_URL: db.url })
  await run('update', 'staff', '2', '--set', 'name=Quentin')
})

const row = (resource, created, updated, deleted) => ({ resource, created, updated, deleted })
const WHOLE = { whole: true, notes: [] }

test.each([
  [['create', 'tags', '--set', 'id=3'], [row('tags', 1, 0, 0)], WHOLE],
  [['update', 'orders', '1', '--set', 'note=x'], [row('orders', 0, 1, 0)], WHOLE],
  [['delete', 'staff', '1'], [row('staff', 0, 0, 1), row('orders', 0, 2, 0)], WHOLE],
  [
    ['delete', 'orders', '1'],
    [row('orders', 0, 0, 1), row('lines', 0, 0, 2), row('order_tags', 0, 0, 1)],
    WHOLE,
  ],
  [['run', 'orders', 'edit', '1', '2', '--set', 'note=x'], [row('orders', 0, 2, 0)], WHOLE],
  [
    ['run', 'orders', 'rush', '1'],
    [row('orders', 0, 1, 0)],
    { whole: false, notes: [expect.stringContaining('what a function does')] },
  ],
  [['undo', '1'], [row('staff', 0, 1, 0)], WHOLE],
])('%j --dry-run', async (args, effect, undo) => {
  const before = await contentsOf(db)
  const { json, code } = await run(...args, '--dry-run', '--json')
  expect([json(), code]).toEqual([{ effect, undo }, 0])
  expect(await contentsOf(db)).toEqual(before)
  expect(await db.sql.value('select count(*) from backdesk.history')).toBe('1')
  expect(existsSync(sent)).toBe(false)
})

test('an import’s dry run has the same two members', async () => {
  const { json } = await run('import', 'tags', fileWith('id\n8\n9'), '--dry-run', '--json')
  expect(json()).toMatchObject({ effect: [row('tags', 2, 0, 0)], undo: WHOLE })
})

test('a dry run is refused as the write would be', async () => {
  expect(await run('update', 'customers', '1', '--set', 'credit=-1', '--dry-run')).toMatchObject({
    code: 1,
    stderr: 'Credit must be at least 0.\n',
  })
})

test('a batch’s sample has before and after, and calls no function', async () => {
  const app = acting(await db.shaped(WORKSPACE))
  const before = await contentsOf(db)
  const { records } = await app.call('actions.sample', {
    ...{ resource: 'orders', action: 'rush', matching: {}, input: [] },
  })
  expect(records.flatMap(told)).toEqual(Array(4).fill('carrier: null -> Courier'))
  expect([await contentsOf(db), existsSync(sent)]).toEqual([before, false])
})

test('--yes goes ahead with a delete that cannot be undone whole, and it and its undo say so', async () => {
  const other =
    await migrated(`create table notes (id int primary key); create table drafts (id int);
    insert into notes values (1); insert into drafts values (1);
    create rule purge as on delete to notes do also delete from drafts`)
  const command = (...args) => backdesk(args, { DATABASE_URL: other.url })
  const note = 'Undo cannot bring back 1 draft that the history does not hold.'
  expect(await command('delete', 'notes', '1', '--yes')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining(note),
  })
  expect((await command('undo', '1', '--json')).json()).toMatchObject({
    whole: false,
    notes: [note],
  })
})
