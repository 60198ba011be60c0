import { expect, test } from 'vitest'
import { blog, problemsIn } from '../support/blog'
import { plainClient, workspaceFile } from '../support/database'
import { askToDelete } from '../support/deleting'
import { contentsOf } from '../support/shop'

const workspace = ({ post = '', comment = '', likes = 'destroy' } = {}) => `
resources:
  posts:
    fields:
      comments: { dependent: destroy }
      likes: { dependent: ${likes} }
      summary: { dependent: nullify }
    ${post}
  comments:
    actions: []
    fields:
      comments_by_parent: { dependent: destroy }
      likes: { dependent: ${likes} }
    ${comment}`

test('the preview names all that goes, with and without a rehearsal, and an undo brings it all back', async () => {
  const { db, app, column } = await blog(workspace())
  // Replies that refer to each other, one of them on another post.
  await db.sql.run('update comments set parent_id = case id when 1 then 2 else 1 end')
  const before = await contentsOf(db)
  const effects = [
    'Also deletes 3 comments',
    'Also deletes 2 likes',
    'Unlinks 1 summary, which is kept',
  ]

  const other = await plainClient(db.url)
  await other.run('begin; select from posts for update')
  expect((await askToDelete(app, 'posts', '1')).effects).toEqual(effects)
  await other.run('rollback')

  await db.sql.run('update comments set parent_id = case id when 3 then 2 when 2 then 1 end')
  const asked = await askToDelete(app, 'posts', '1')
  expect(asked).toMatchObject({ effects, notes: [], isUndoable: true })
  const deleted = await asked.confirm()
  expect([
    await column('id', 'comments'),
    await column('id', 'likes'),
    await column('post_id is null', 'summaries'),
  ]).toEqual(['', '', 't'])
  await app.undo(deleted)
  await db.sql.run('update comments set parent_id = case id when 1 then 2 else 1 end')
  expect(await contentsOf(db)).toEqual(before)
})

test('records that depend on each other in a circle go together', async () => {
  const { db, app, column } = await blog(workspace())
  await db.sql.run('update comments set parent_id = 3 - id where id < 3')
  const before = await contentsOf(db)
  const deleted = await app.remove('posts', '1')
  expect(await column('id', 'comments')).toBe('3')
  await app.undo(deleted)
  expect(await contentsOf(db)).toEqual(before)
})

test('a child that comes after the preview stops the delete until it is agreed to', async () => {
  const { db, app } = await blog(workspace())
  const asked = await askToDelete(app, 'posts', '2')
  await db.sql.run('insert into comments (post_id) values (2)')
  await expect(asked.confirm()).rejects.toThrow(
    /does more than you were shown. Also deletes 2 comments/,
  )
})

test('restrict blocks where no foreign key does, at any depth and in a batch', async () => {
  const { db, app, column } = await blog(workspace({ likes: 'restrict' }))
  await db.sql.run('delete from likes where id = 1')
  expect((await askToDelete(app, 'posts', '1')).effects).toContain('Blocked by 1 like')
  await expect(app.run('posts', 'delete', [1, 2, 3])).rejects.toThrow(
    /First: This cannot be deleted while likes depend on it/,
  )
  expect(await column('id', 'posts')).toBe('1 2 3')
  await app.run('posts', 'delete', [2, 3])
  expect(await column('id', 'comments')).toBe('1 2')
})

test('nullify clears a polymorphic pair, and a child’s hook can refuse', async () => {
  const comment = 'hooks: { beforeDelete: { when: { body: c }, refuse: It is pinned. } }'
  const { db, app } = await blog(workspace({ likes: 'nullify', comment }))
  await app.remove('posts', '1')
  expect(await db.sql.rows('select distinct likeable_type, likeable_id from likes')).toEqual([
    [null, null],
  ])
  expect((await askToDelete(app, 'posts', '2')).refusal).toBe('Comment: It is pinned.')
})

test('a soft delete takes along what can be restored and leaves the rest, and Restore brings back only those', async () => {
  const { db, app, column } = await blog(
    workspace({ post: 'softDelete: deleted_at', comment: 'softDelete: discarded_at' }),
  )
  await db.sql.run(`update comments set discarded_at = '2020-01-01' where id = 2`)
  const before = await contentsOf(db)
  const asked = await askToDelete(app, 'posts', '1')
  expect(asked.effects).toEqual(['Also deletes 1 comment'])
  await asked.confirm()
  expect([
    await column('discarded_at is null', 'comments'),
    await column('id', 'likes'),
    await column('post_id', 'summaries'),
  ]).toEqual(['f f t', '1 2', '1'])
  await app.run('posts', 'restore', [1])
  await db.sql.run('update posts set updated_at = null')
  expect(await contentsOf(db)).toEqual(before)
})

test('a record that goes for good takes its soft-deleted children along', async () => {
  const { db, app, column } = await blog(workspace({ comment: 'softDelete: discarded_at' }))
  await db.sql.run(`update comments set discarded_at = now() where id = 2`)
  expect((await askToDelete(app, 'posts', '1')).effects).toContain('Also deletes 2 comments')
  await app.remove('posts', '1')
  expect(await column('id', 'comments')).toBe('3')
})

test('with no option the preview says what would point at nothing, and a mistake stops the delete', async () => {
  const { db } = await blog()
  expect((await askToDelete(await db.open(), 'comments', '1')).effects).toEqual([
    'Leaves 1 like pointing at nothing',
  ])
  const { app, problems } = await problemsIn(
    db,
    workspaceFile(`resources:
  posts:
    fields:
      comments: { dependent: nullify }
      user: { dependent: destroy }`),
  )
  expect(problems).toEqual([
    '4: comments.post_id cannot be NULL, so it cannot be nullified.',
    '5: "dependent" is for a has-many or a has-one that does not go through another relation.',
  ])
  await expect(app.remove('posts', '3')).rejects.toThrow(/dependent for Posts has a mistake/)
})
