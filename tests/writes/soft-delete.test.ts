import { expect, test } from 'vitest'
import { blog, problemsIn } from '../support/blog'
import { backdesk } from '../support/command'
import { createDatabase, openDesk, workspaceFile } from '../support/database'
import { askToDelete } from '../support/deleting'
import { EVERYTHING, renamingRoles } from '../support/roles'
import { acting } from '../support/shop'

const SOFT = `
resources:
  posts:
    softDelete: deleted_at
    search: [title]
    fields:
      slug: { validate: { unique: true } }
    actions:
      feature: { set: { note: Featured } }
      purge: { when: { deleted_at: { null: false } }, sql: "delete from posts where id = any($keys)" }
  comments:
    softDelete: discarded_at
    fields: { post: { counterCache: true } }`

const tabsOf = async (app, name) => (await app.resource(name)).scopes?.map((scope) => scope.name)

test('a recognised column marks records and gives tabs, and changes nothing else', async () => {
  const { db, column } = await blog()
  await db.sql.run('update posts set deleted_at = now() where id = 2')
  const app = acting(await db.open())
  expect(await tabsOf(app, 'posts')).toEqual(['all', 'not_deleted', 'deleted'])
  expect((await app.list('posts')).rows.map(({ title, isDeleted }) => [title, isDeleted])).toEqual([
    ['Third', undefined],
    ['Second', true],
    ['First', undefined],
  ])
  expect([
    await app.titles('posts', { scope: 'deleted' }),
    await app.titles('posts', { scope: 'not_deleted' }),
  ]).toEqual([['Second'], ['Third', 'First']])
  await app.update('posts', ['2'], { note: 'Still editable' })
  await app.remove('posts', '3')
  expect(await column('id', 'posts')).toBe('1 2')
  expect(
    await tabsOf(await db.shaped('resources: { posts: { softDelete: false } }'), 'posts'),
  ).toBeUndefined()
})

test('Prisma’s and boolean columns are recognised, and a boolean can be declared', async () => {
  const db = await createDatabase(`
    create table "Post" (id int primary key, "deletedAt" timestamp(3));
    create table logs (id int primary key, deleted_at timestamp not null);
    create table tasks (id serial primary key, name text, is_deleted boolean not null)`)
  const plain = await db.open()
  expect(
    await Promise.all(
      ['Post', 'logs', 'tasks'].map(async (name) => (await tabsOf(plain, name))?.length),
    ),
  ).toEqual([3, undefined, 3])
  const app = acting(await db.shaped('resources: { tasks: { softDelete: is_deleted } }'))
  await app.create('tasks', { name: 'Sweep' })
  await app.remove('tasks', '1')
  expect([await app.titles('tasks'), await app.titles('tasks', { scope: 'deleted' })]).toEqual([
    [],
    ['Sweep'],
  ])
  await app.run('tasks', 'restore', [1])
  expect(await app.titles('tasks')).toEqual(['Sweep'])
})

test('a deleted record is in no list, count, total, search, select, related table or export but its own tab', async () => {
  const { app, column } = await blog(SOFT)
  await app.remove('posts', '2')
  await app.remove('comments', '1')
  expect(await column('deleted_at is null', 'posts')).toBe('t f t')
  expect(await tabsOf(app, 'posts')).toEqual(['all', 'deleted'])
  expect(await app.titles('posts')).toEqual(['Third', 'First'])
  expect(await app.titles('posts', { scope: 'deleted' })).toEqual(['Second'])
  expect(await app.titles('posts', { search: 'second' })).toEqual([])
  expect((await app.call('records.count', { resource: 'posts' })).count).toBe(2)
  expect(
    await app.titles('posts', { within: { resource: 'users', key: ['1'], relation: 'posts' } }),
  ).toEqual(['First'])
  expect(await app.titles('posts', { filter: { 'comments.body': 'a' } })).toEqual([])
  expect(
    (await app.list('posts', { columns: ['comments'] })).rows.map(({ many }) => many[0].count),
  ).toEqual([0, 1])
  const summary = await app.call('records.summary', {
    resource: 'posts',
    figures: [{ aggregate: 'sum', path: 'fee_cents' }],
  })
  expect(summary.rows[0].figures).toEqual(['1250'])
  const { options } = await app.call('records.options', { resource: 'comments', relation: 'post' })
  expect(options.map(({ title }) => title).sort()).toEqual(['First', 'Third'])
  await expect(app.create('comments', { post_id: '2' })).rejects.toThrow(
    /one of the records that its list offers/,
  )
  expect(String(await app.dump('posts', 'csv', { columns: ['title'] }))).not.toContain('Second')
  // A child still shows its parent, and can still be edited.
  expect((await app.update('comments', ['3'], { body: 'Edited' })).links).toContainEqual({
    name: 'post',
    key: ['2'],
    title: 'Second',
  })
})

test('a deleted record opens with its history, and takes only Restore and the actions that are about it', async () => {
  const { app, column } = await blog(SOFT)
  await app.remove('posts', '3')
  expect(await app.call('records.show', { resource: 'posts', key: ['3'] })).toMatchObject({
    isDeleted: true,
    actions: ['restore', 'purge'],
    denied: { update: true, delete: true },
  })
  expect((await app.timeline('posts', '3'))[0]).toMatchObject({ action: 'delete' })
  await expect(app.update('posts', ['3'], { note: 'x' })).rejects.toThrow(
    'This post is deleted. It can only be restored.',
  )
  await expect(app.remove('posts', '3')).rejects.toThrow(/is deleted/)
  await expect(app.run('posts', 'feature', [3])).rejects.toThrow('Third: It is deleted.')
  await expect(app.run('posts', 'restore', [1])).rejects.toThrow('First: It is not deleted.')
  await expect(app.update('posts', ['1'], { deleted_at: '2020-01-01 00:00' })).rejects.toThrow(
    /read-only/,
  )
  await app.run('posts', 'purge', [3])
  expect(await column('id', 'posts')).toBe('1 2')
})

test('deleting, restoring and undoing either keep the counter, and undoing a create removes the row', async () => {
  const { app, column } = await blog(SOFT)
  const counts = () => column('comments_count', 'posts')
  const deleted = await app.run('comments', 'delete', [1, 2, 3])
  expect([await counts(), deleted.report.undo]).toEqual(['0 0 0', { whole: true, notes: [] }])
  const restored = await app.run(
    'comments',
    'restore',
    undefined,
    {},
    { matching: { scope: 'deleted', filter: { post: '1' } } },
  )
  expect(await counts()).toBe('2 0 0')
  await expect(app.undo(deleted)).rejects.toThrow(/has changed since/)
  await app.undo(restored)
  expect(await counts()).toBe('0 0 0')
  await app.undo(deleted)
  expect(await counts()).toBe('2 1 0')
  await app.undo(await app.create('comments', { post_id: '3' }))
  expect([await counts(), await column('id', 'comments')]).toEqual(['2 1 0', '1 2 3'])
})

test('a deleted record gives up its unique value, and cannot come back once that is taken', async () => {
  const { app } = await blog(SOFT)
  const deleted = await app.remove('posts', '3')
  await app.create('posts', { title: 'Heir', slug: 'third' })
  await expect(app.run('posts', 'restore', [3])).rejects.toThrow(
    'Another post already has this slug.',
  )
  await expect(app.undo(deleted)).rejects.toThrow('Another post already has this slug.')
})

test('the permission to delete is the one to restore and to undo, even with the column hidden', async () => {
  const { db } = await blog()
  const roles = renamingRoles('janitor', 'editor')
  const workspace = workspaceFile(
    roles.workspace(`${SOFT}
roles:
  janitor:
    posts: { can: [read, delete], hidden: [deleted_at] }
  editor:
    posts: { can: [read, update] }`),
  )
  const as = async (role) =>
    acting(await openDesk((await roles.login(db, [role], EVERYTHING)).url, { workspace }))
  const [janitor, editor] = [await as('janitor'), await as('editor')]
  const asked = await askToDelete(janitor, 'posts', '3')
  expect(asked).toMatchObject({ isUndoable: true, notes: [], effects: [] })
  const deleted = await asked.confirm()
  expect([
    await janitor.titles('posts'),
    await janitor.titles('posts', { scope: 'deleted' }),
  ]).toEqual([['Second', 'First'], ['Third']])
  await expect(editor.run('posts', 'restore', [3])).rejects.toThrow(/role does not allow/)
  await expect(editor.undo(deleted)).rejects.toThrow(/permission/)
  await janitor.undo(await janitor.run('posts', 'restore', [3]))
  await janitor.undo(deleted)
  expect(await janitor.titles('posts')).toHaveLength(3)
})

test('the command line deletes, lists and restores', async () => {
  const { db, app, column } = await blog(SOFT)
  const workspace = workspaceFile(SOFT)
  const run = (...args) => backdesk([...args, '--url', db.url, '--workspace', workspace])
  await app.run('posts', 'delete', [1, 2, 3])
  expect((await run('restore', 'posts', '1')).code).toBe(0)
  expect((await run('restore', 'posts', '--all')).stderr).toMatch(
    /Add --yes to run restore on 2 posts/,
  )
  await run('restore', 'posts', '--filter', 'title=Third', '--yes')
  expect(await column('deleted_at is null', 'posts')).toBe('t f t')
  expect((await run('restore', 'users', '1')).stderr).toMatch(/users has no softDelete/)
})

test('a softDelete with a mistake never lets a row be removed', async () => {
  const { db } = await blog()
  const { app, problems } = await problemsIn(
    db,
    workspaceFile('resources:\n  posts:\n    softDelete: title'),
  )
  expect(problems).toEqual(['3: title must be a boolean, or a date or timestamp that can be NULL.'])
  await expect(app.remove('posts', '3')).rejects.toThrow(/softDelete for Posts has a mistake/)
  await expect(app.list('posts')).rejects.toThrow(/cannot be shown/)
})
