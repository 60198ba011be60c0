import { expect, test } from 'vitest'
import { blog, problemsIn } from '../support/blog'
import { createDatabase, openDesk, workspaceFile } from '../support/database'
import { askToDelete } from '../support/deleting'
import { renamingRoles } from '../support/roles'
import { contentsOf } from '../support/shop'

const COUNTED = `
resources:
  posts:
    fields:
      user: { touch: true }
      comments: { nested: true, dependent: destroy }
  comments:
    fields:
      post: { counterCache: true, touch: commented_at }
      user: { counterCache: comments_count }
    actions:
      adopt: { sql: "update comments set post_id = 3 where id = any($keys)" }
  remarks: { table: comments }
  likes:
    fields:
      likeable: { polymorphic: { Post: posts, Comment: comments }, counterCache: likes_count }`

const WRONG = `select 'post', id from posts p where comments_count <> (select count(*) from comments where post_id = p.id)
  union all select 'user', id from users u where comments_count <> (select count(*) from comments where user_id = u.id)`

test('a counter follows every way of writing, and its undo and redo', async () => {
  const { db, app, column } = await blog(COUNTED)
  await db.sql.run('truncate likes, summaries')
  const nested = (records) => ({
    changes: [{ name: 'title', value: 'New' }],
    nested: [{ relation: 'comments', records }],
  })
  const child = { changes: [{ name: 'user_id', value: '2' }] }
  const ways = [
    [() => app.create('comments', { post_id: '3', user_id: '2' }), '2 1 1'],
    [() => app.create('remarks', { post_id: '3' }), '2 1 1'],
    [() => app.update('comments', ['1'], { post_id: '2' }), '1 2 0'],
    [() => app.run('comments', 'edit', [1, 2, 3], { post_id: '3' }), '0 0 3'],
    [() => app.run('comments', 'adopt', [1, 3]), '1 0 2'],
    [() => app.run('comments', 'delete', [1, 3]), '1 0 0'],
    [() => app.load('comments', 'post_id,user_id\n1,1\n3,1\n3,2'), '3 1 2'],
    [
      () =>
        app.call('records.update', {
          resource: 'posts',
          key: ['2'],
          ...nested([child, child, { key: ['3'], changes: [], remove: true }]),
        }),
      '2 2 0',
    ],
    [() => app.call('records.create', { resource: 'posts', ...nested([child, child]) }), '2 1 0 2'],
    [() => app.remove('posts', '1'), '1 0'],
  ]
  for (const [write, counts] of ways) {
    const written = await write()
    expect([await column('comments_count', 'posts'), await db.sql.rows(WRONG)]).toEqual([
      counts,
      [],
    ])
    const redone = await app.undo(await app.undo(written))
    expect([await column('comments_count', 'posts'), await db.sql.rows(WRONG)]).toEqual([
      counts,
      [],
    ])
    expect((await app.undo(redone)).notes).toEqual([])
    expect([await column('comments_count', 'posts'), await db.sql.rows(WRONG)]).toEqual([
      '2 1 0',
      [],
    ])
  }
})

test('an undo keeps what has been counted since, and a foreign key’s cascade is counted once', async () => {
  const { db, app, column } = await blog(COUNTED)
  const first = await app.create('comments', { post_id: '3' })
  expect(first.report).toMatchObject({ undo: { whole: true } })
  await app.create('comments', { post_id: '3' })
  await app.undo(first)
  expect(await column('comments_count', 'posts')).toBe('2 1 1')

  await db.sql.run('update posts set user_id = 2')
  const deleted = await app.remove('users', '1')
  expect(await column('comments_count', 'posts')).toBe('1 0 1')
  await app.undo(deleted)
  expect([await column('comments_count', 'users'), await db.sql.rows(WRONG)]).toEqual(['2 1', []])
})

test('a counter starts at 0, cannot be typed into, and is left alone by a dry run and by a rejected row', async () => {
  const { db, app, column } = await blog(COUNTED)
  await app.create('users', { name: 'Cy' })
  expect(await column('comments_count', 'users')).toBe('2 1 0')
  await expect(app.update('posts', ['1'], { comments_count: '9' })).rejects.toThrow(/read-only/)
  const before = await contentsOf(db)
  const { report } = await app.call('records.delete', {
    resource: 'comments',
    key: ['3'],
    dryRun: true,
  })
  expect(report.effect.map(({ resource, updated }) => `${resource} ${updated}`)).toEqual([
    'comments 0',
    'posts 1',
    'users 2',
  ])
  expect(await contentsOf(db)).toEqual(before)
  await app.load('comments', 'post_id\n3\n99\n3', { skipBad: true })
  expect(await column('comments_count', 'posts')).toBe('2 1 2')
})

test('a polymorphic counter moves between types', async () => {
  const { app, column } = await blog(COUNTED)
  await app.update('likes', ['1'], { likeable_type: 'Comment' })
  expect([await column('likes_count', 'posts'), await column('likes_count', 'comments')]).toEqual([
    '0 0 0',
    '2 0 0',
  ])
})

test('a change touches the old and the new parent and theirs, and a save with no change touches none', async () => {
  const { db, app, column } = await blog(COUNTED)
  await app.update('comments', ['1'], {})
  expect(await column('updated_at is null', 'posts')).toBe('t t t')
  await app.update('comments', ['3'], { post_id: '1' })
  const isNow = `coalesce(now() at time zone 'UTC' - updated_at between '0' and '10 minutes', false)`
  expect(await column(`${isNow} and commented_at is not null`, 'posts')).toBe('t t f')
  expect(await column(isNow, 'users')).toBe('t f')
  await db.sql.run('update posts set updated_at = null')
  await app.update('comments', ['1'], { body: 'Edited' })
  expect(await column(isNow, 'posts')).toBe('t f f')
})

test('desks that write parents and children in opposite orders lose no count and never deadlock', async () => {
  const { db, app, desk } = await blog(COUNTED)
  const [second, third] = [await desk(), await desk()]
  const repeat = async (write) => {
    for (let round = 0; round < 12; round++) await write(String(round), String((round % 2) + 2))
  }
  await Promise.all([
    repeat((body) =>
      app.call('records.update', {
        ...{ resource: 'posts', key: ['1'], changes: [{ name: 'note', value: body }] },
        nested: [
          {
            relation: 'comments',
            records: [{ key: ['1'], changes: [{ name: 'body', value: body }] }],
          },
        ],
      }),
    ),
    repeat((body) => second.update('comments', ['1'], { body: `Other ${body}` })),
    repeat((_, post_id) => second.run('comments', 'edit', [2, 3], { post_id })),
    repeat(() => third.load('comments', 'post_id,user_id\n3,2\n2,1\n1,2')),
  ])
  expect([await db.sql.value('select count(*) from comments'), await db.sql.rows(WRONG)]).toEqual([
    '39',
    [],
  ])
})

test('a mistake has its line, and stops the writes that would leave a wrong count', async () => {
  const { db } = await blog()
  const { app, problems } = await problemsIn(
    db,
    workspaceFile(`resources:
  comments:
    fields:
      post: { counterCache: comment_count }
      user: { counterCache: name }
      body: { touch: true }
      parent: { touch: true }
  users:
    fields:
      posts: { counterCache: true }`),
  )
  expect(problems).toEqual([
    '4: posts has no field "comment_count". Did you mean "comments_count"?',
    '5: users.name must be an integer that can be changed.',
    '6: "touch" is for a belongs-to, and body is none.',
    '7: comments has no updated_at. Name the column to set, as in "touch: changed_at".',
    '10: "counterCache" is for a belongs-to, and posts is none.',
  ])
  await expect(app.remove('comments', '3')).rejects.toThrow(
    /counterCache for Comments has a mistake/,
  )
})

test('policy sql grants a role what its writes change besides, and no more', async () => {
  const { db, column } = await blog()
  const roles = renamingRoles('moderator')
  const workspace = workspaceFile(
    roles.workspace(`
resources:
  comments:
    softDelete: discarded_at
    fields: { post: { counterCache: true, touch: true }, user: { counterCache: true } }
roles:
  moderator:
    comments: { can: [read, create, delete] }
    posts: { can: [read] }`),
  )
  const admin = await db.open({ workspace })
  const { url, user } = await roles.login(
    db,
    ['moderator'],
    'grant select, insert, update on comments to $role; grant select on posts, users to $role; grant usage on comments_id_seq to $role',
  )
  await expect(
    (await openDesk(url, { workspace })).create('comments', { post_id: '3' }),
  ).rejects.toThrow(/also changes their post, which your database login cannot update/)
  await db.sql.run(`drop owned by ${user}`)

  const script = await admin.call('policy.sql', {})
  await db.sql.run(script.sql)
  expect(script.inexpressible.join('\n')).toMatch(
    /on posts: for counterCache of comments, the login can update comments_count, updated_at too/,
  )
  const app = await openDesk(url, { workspace })
  await app.create('comments', { post_id: '3' })
  const deleted = await (await askToDelete(app, 'comments', '1')).confirm()
  expect([
    await column('comments_count', 'posts'),
    await column('comments_count', 'users'),
  ]).toEqual(['1 1 1', '1 1'])
  await app.call('history.undo', { entry: deleted.entry })
  expect(await column('comments_count', 'posts')).toBe('2 1 1')
  const may = `select has_table_privilege($1, 'comments', 'delete'), has_column_privilege($1, 'posts', 'title', 'update'), has_column_privilege($1, 'users', 'name', 'select')`
  expect(await db.sql.rows(may, [user])).toEqual([['f', 'f', 'f']])
  expect((await admin.call('policy.check', { logins: [user] })).excesses).toEqual([])
})

test('moving a counter raises its parent’s lock_version, as Rails does', async () => {
  const db = await createDatabase(`
    create table posts (id int primary key, comments_count int not null default 0, lock_version int not null default 0);
    create table comments (id serial primary key, post_id int references posts); insert into posts values (1)`)
  const app = await db.shaped(
    'resources: { comments: { fields: { post: { counterCache: true } } } }',
  )
  await app.create('comments', { post_id: '1' })
  expect(await db.sql.rows('select comments_count, lock_version from posts')).toEqual([['1', '1']])
})
