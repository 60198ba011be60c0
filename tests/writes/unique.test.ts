import { expect, test } from 'vitest'
import { blog, problemsIn } from '../support/blog'
import { workspaceFile } from '../support/database'
import { errorsOf } from '../support/transfer'

const UNIQUE = `
resources:
  posts:
    fields:
      slug: { validate: { unique: true, message: That address is in use. } }
      title: { validate: { unique: { scope: [user], caseSensitive: false } } }`
const TAKEN = 'Another post already has this title and user.'

test('a value is unique within its scope, whichever of the two changes', async () => {
  const { db, app } = await blog(UNIQUE)
  await expect(
    app.create('posts', { title: 'FIRST', user_id: '1', slug: 'third' }),
  ).rejects.toMatchObject({
    problems: [
      { field: 'slug', message: 'That address is in use.' },
      { field: 'title', message: TAKEN },
    ],
  })
  const { key } = await app.create('posts', { title: 'FIRST', user_id: '2', slug: 'THIRD' })
  await expect(app.update('posts', key, { user_id: '1' })).rejects.toThrow(TAKEN)
  await app.update('posts', ['1'], { title: 'first' })
  // No slug is no value, but no user is a scope like any other.
  await app.create('posts', { title: 'Alone' })
  await app.create('posts', { title: 'Apart' })
  await expect(app.create('posts', { title: 'alone' })).rejects.toThrow(TAKEN)
  await db.sql.run(`update posts set slug = 'twin'`)
  await app.update('posts', ['1'], { slug: 'twin', note: 'Twins from before can be edited' })
})

test('within one batch the first keeps the value, and one that is given up can be taken', async () => {
  const { app, column } = await blog(UNIQUE)
  const loaded = await app.load('posts', 'title,slug\nA,a\nB,a\na,c\nD,d', { skipBad: true })
  expect(errorsOf(loaded)).toEqual(['3 slug: That address is in use.', `4 title: ${TAKEN}`])
  await expect(app.run('posts', 'edit', [1, 2], { slug: 'same' })).rejects.toThrow(
    /Second: That address is in use/,
  )
  await app.load('posts', 'id,slug\n1,moved\n2,first', { onDuplicate: 'update' })
  expect(await column('slug', 'posts')).toBe('moved first third a d')
})

test('of desks that save the same value at once, one succeeds', async () => {
  const { db, app, desk } = await blog(UNIQUE)
  // Each write stays uncommitted for a while, as it does over a slow link.
  await db.sql.run(
    'alter table posts add constraint slow check (pg_sleep(0.1) is not null) not valid',
  )
  const desks = [app, await desk(), await desk()]
  const results = await Promise.allSettled(
    desks.map((one, index) => one.create('posts', { title: `No. ${index}`, slug: 'wanted' })),
  )
  await db.sql.run('alter table posts drop constraint slow')
  expect(results.map(({ reason }) => reason?.message ?? 'Saved.').sort()).toEqual([
    'Saved.',
    'That address is in use.',
    'That address is in use.',
  ])
})

test('mistakes have their lines', async () => {
  const { db } = await blog()
  const { problems } = await problemsIn(
    db,
    workspaceFile(`resources:
  posts:
    fields:
      slug: { validate: { unique: { scope: comments } } }
      fee_cents: { validate: { unique: { caseSensitive: false } } }`),
  )
  expect(problems).toEqual([
    '4: comments has no value on the record, so it cannot be a scope.',
    '5: fee_cents is not text, so it has no upper and lower case.',
  ])
})
