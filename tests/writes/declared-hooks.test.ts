import { expect, test } from 'vitest'
import { blog, problemsIn } from '../support/blog'
import { workspaceFile } from '../support/database'
import { askToDelete } from '../support/deleting'
import { errorsOf } from '../support/transfer'

const HOOKS = `
resources:
  posts:
    hooks:
      beforeCreate:
        - { when: { slug: { blank: true } }, set: { slug: $record.title } }
        - { when: { slug: admin }, refuse: That address is ours. }
      afterCreate: { set: { note: $record.id } }
      beforeUpdate:
        - { when: { $previous.status: archived }, refuse: It is archived. }
        - { when: { fee_cents: { gt: 0 }, user.name: Bo }, refuse: Bo writes for free. }
        - when: { status: { changed: true, eq: live } }
          set: { published_at: $now, note: $user.login }
      afterUpdate:
        when: { status: { changed: true } }
        sql: "insert into audits (line) values ($previous.status || ' to ' || $record.status)"
      beforeDelete: { when: { comments: { present: true } }, refuse: It has comments. }
      afterDelete: { when: { user.name: Bo }, sql: "insert into audits (line) values ($record.title)" }`

test('steps set values in order, and a later one sees them', async () => {
  const { db, app } = await blog(HOOKS)
  await app.load('posts', `title,slug\nit's; --,\nNamed,given`)
  expect(await db.sql.rows('select slug, note from posts where id > 3 order by id')).toEqual([
    ["it's; --", '4'],
    ['given', '5'],
  ])
  expect(errorsOf(await app.load('posts', 'title\nFine\nadmin'))).toEqual([
    expect.stringMatching(/^3 .*That address is ours.$/),
  ])
})

test('a condition sees the record as it will be, as it was, what changed, and its relations', async () => {
  const { db, app, column } = await blog(HOOKS)
  await expect(app.update('posts', ['1'], { user_id: '2' })).rejects.toMatchObject({
    problems: [{ field: 'user_id', message: 'Bo writes for free.' }],
  })
  await expect(app.update('posts', ['3'], { fee_cents: 'many' })).rejects.toThrow(
    'Fee cents must be a whole number.',
  )
  await app.update('posts', ['1'], { status: 'live' })
  await db.sql.run(`update posts set note = 'Kept' where id = 1`)
  await app.run('posts', 'edit', [1, 2], { status: 'live' })
  expect([await column('note', 'posts'), await column('published_at is null', 'posts')]).toEqual([
    'Kept postgres ',
    'f f t',
  ])
  await app.update('posts', ['1'], { status: 'archived' })
  await expect(app.update('posts', ['1'], { status: 'live' })).rejects.toThrow('It is archived.')
  expect(await column('line', 'audits')).toBe('draft to live draft to live live to archived')
})

test('a delete’s preview has the hook’s refusal, and what its SQL does that undo will not take back', async () => {
  const { app, column } = await blog(HOOKS)
  expect((await askToDelete(app, 'posts', '1')).refusal).toBe('It has comments.')
  const asked = await askToDelete(app, 'posts', '3')
  expect([asked.notes, await column('line', 'audits')]).toEqual([
    ['The database also adds 1 audit, which undo does not remove.'],
    '',
  ])
  await asked.confirm()
  expect(await column('line', 'audits')).toBe('Third')
})

test('an undo takes back what a hook set, and sets nothing anew', async () => {
  const { app, column } = await blog(HOOKS)
  await app.undo(await app.update('posts', ['1'], { status: 'live' }))
  await app.undo(await app.create('posts', { title: 'Brief' }))
  expect(await column('coalesce(note, published_at::text, status)', 'posts')).toBe(
    'draft draft draft',
  )
})

test('SQL with $keys alone runs once for a batch, and a delete hook sets a soft-deleted record’s fields', async () => {
  const { app, column } = await blog(`
resources:
  posts:
    softDelete: deleted_at
    hooks:
      beforeDelete: { set: { note: $user.login } }
      afterDelete: { sql: "insert into audits (line) select count(deleted_at) from posts where id = any($keys)" }`)
  const deleted = await app.run('posts', 'delete', [1, 2])
  expect([await column('line', 'audits'), await column('note', 'posts')]).toEqual([
    '2',
    'postgres postgres ',
  ])
  await app.undo(deleted)
  expect(await column('num_nulls(note, deleted_at)', 'posts')).toBe('2 2 2')
})

test('they hold from a published workspace', async () => {
  const { db, app } = await blog(HOOKS)
  await app.call('workspace.publish', {})
  const other = await db.open()
  await db.sql.run('truncate backdesk.workspaces')
  await expect(other.create('posts', { title: 'admin' })).rejects.toThrow('That address is ours.')
})

test('each mistake has its line, and stops that operation alone', async () => {
  const { db } = await blog()
  const { app, problems } = await problemsIn(
    db,
    workspaceFile(`resources:
  posts:
    hooks:
      beforeCreate:
        - when: { stauts: live }
          refuse: No.
        - set:
            fee_cents: many
        - sql: update audits set line = 'x' where id = any($keys)
        - { when: { $previous.status: live }, refuse: No. }
        - { when: { status: live } }
        - { set: { note: $record.id } }
      afterCreate:
        sql:
          - update audits set lin = $record.title
          - commit
          - select $input.x
          - updat audits
      afterDelete: { set: { note: Gone } }`),
  )
  expect(problems).toEqual([
    '5: posts has no field or relation "stauts". Did you mean "status"?',
    '8: The value for fee_cents must be a whole number.',
    '9: A record has no key before it is created. Use afterCreate.',
    '10: $previous is for beforeUpdate and afterUpdate.',
    '11: A hook needs set, sql or refuse.',
    '12: id has no value before the record is created. Use afterCreate.',
    '15: PostgreSQL refuses this SQL: column "lin" of relation "audits" does not exist.',
    "16: A hook runs inside Backdesk's transaction, so it cannot COMMIT.",
    expect.stringMatching(/^17: A hook has no \$input.x/),
    expect.stringMatching(/^18: PostgreSQL refuses this SQL: syntax error/),
    expect.stringMatching(/^19: A record that is deleted keeps no values/),
  ])
  await expect(app.create('posts', { title: 'New' })).rejects.toThrow(
    /beforeCreate for Posts has a mistake/,
  )
  await app.update('posts', ['1'], { note: 'Fine' })
})
