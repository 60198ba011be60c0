import { describe, expect, test } from 'vitest'
import { backdesk } from '../support/command'
import { createDatabase, fixture, openDesk, plainClient, refusalOf } from '../support/database'
import { growHistory } from '../support/long-history'
import { acting, contentsOf, migrated, SHOP, told } from '../support/shop'
import { transferring } from '../support/transfer'

const age = (db, where = 'true') =>
  db.sql.run(`update backdesk.history set at = at - interval '1 year' where ${where};
    update backdesk.comments set at = at - interval '1 year'`)
const comment = (app, id, body) =>
  app.call('comments.add', { resource: 'customers', key: [id], body })
const commentsOn = async (app, id) =>
  (await app.call('comments.list', { resource: 'customers', key: [id] })).comments.map(
    ({ body }) => body,
  )
const OLD = { olderThan: '90days' }

describe('pruning', () => {
  test('goes in steps, is recorded, and leaves no half of an entry to undo', async () => {
    const db = await migrated()
    const app = acting(
      await openDesk(
        await db.login(`alter database ${db.name} owner to $role;
      grant all on all tables in schema public to $role`),
      ),
    )
    await growHistory(db, 'tags', { entries: 1, each: 10_001 })
    await growHistory(db, 'tags', { entries: 1100, each: 1 })
    await age(db)
    const recent = await app.update('customers', ['1'], { name: 'Anna' })
    // It began before the cut-off and ended after a newer one, whose readers depend on it.
    const late = await app.update('customers', ['2'], { name: 'Bob' })
    await age(db, `id = ${late.entry}`)
    const due = { entries: 1101, changes: 11_101 }
    expect(await app.call('history.previewPruning', OLD)).toMatchObject(due)

    await db.sql
      .run(`create function stop() returns trigger language plpgsql as 'begin raise ''no''; end';
      create trigger stop before delete on backdesk.history for each row execute function stop()`)
    expect((await refusalOf(app.call('history.prune', OLD))).message).toMatch(/stopped partway/)
    expect((await refusalOf(app.undo({ entry: '1' }))).message).toMatch(/erased or pruned/)
    await db.sql.run('drop function stop cascade')

    const { entry, ...pruned } = await app.call('history.prune', { ...OLD, reason: 'Yearly' })
    expect(pruned).toMatchObject({ entries: 1101, changes: 1101 })
    expect(await app.log()).toMatchObject([
      { id: entry, action: 'prune-history', reason: 'Yearly', mayUndo: false },
      { input: expect.arrayContaining([{ name: 'changes', value: '10000' }]) },
      { id: late.entry },
      { id: recent.entry },
    ])
    expect(await db.sql.value('select count(*) from backdesk.changes')).toBe('2')
    expect(await app.call('history.prune', OLD)).toMatchObject({ entries: 0, entry: null })
    await app.undo(recent)
  })

  test('leaves each record its own comments, and shows it nobody else’s', async () => {
    const db = await migrated()
    const app = acting(await db.open())
    await comment(app, '2', 'About Bo')
    await app.remove('customers', '2')
    await app.create('customers', { id: '2', name: 'Newcomer' })
    await comment(app, '2', 'About the newcomer')
    const { key } = await app.create('customers', { name: 'Mover' })
    await comment(app, key[0], 'About the mover')
    await app.update('customers', key, { id: '40' })
    await app.create('customers', { id: key[0], name: 'Successor' })
    await comment(app, '3', 'About Cy')
    const deleted = await app.remove('customers', '3')
    await age(db)
    await app.undo(deleted)

    const read = () => Promise.all(['2', '40', key[0], '3'].map((id) => commentsOn(app, id)))
    const expected = [['About the newcomer'], ['About the mover'], [], ['About Cy']]
    expect(await read()).toEqual(expected)
    expect(await app.call('history.prune', OLD)).toMatchObject({ entries: 6, comments: 1 })
    expect(await read()).toEqual(expected)
    expect(await app.timeline('customers', '3')).toMatchObject([{ undoes: deleted.entry }])
  })
})

describe('erasing', () => {
  test('takes a record’s values from everywhere, and nobody else’s', async () => {
    const db = await migrated()
    const app = transferring(
      await db.shaped(`resources: { customers: { actions: { ring: {
        input: { number: { type: string } }, set: { phone: $input.number } } } } }`),
    )
    const imported = await app.load('customers', 'id,name\n10,Di Private\n11,Ed\n', {
      name: 'new.csv',
    })
    await app.run('customers', 'ring', [10], { number: 'private-1' }, { reason: 'Private matter' })
    await comment(app, '10', 'A private word')
    await app.update('customers', ['10'], { id: '20', email: 'private@example.com' })
    const successor = await app.create('customers', { id: '10', name: 'Flo' })
    await comment(app, '10', 'About Flo')
    await app.run('customers', 'ring', [20, 11], { number: 'shared' }, { reason: 'Both moved' })
    await app.undo(await app.remove('customers', '20'))
    const deleted = await app.remove('customers', '20')
    const stored = () =>
      db.sql.value(
        `select concat(${['history', 'changes', 'comments', 'calls', 'outbox'].map(
          (name) => `(select string_agg(t::text, '') from backdesk.${name} t)`,
        )})`,
      )
    const [record, contents] = [{ resource: 'customers', key: ['20'] }, await contentsOf(db)]
    expect(await app.call('history.previewErasing', record)).toEqual({ entries: 7, comments: 1 })
    expect(await stored()).toMatch(/private/i)

    const { entry } = await app.call('history.erase', { ...record, reason: 'Asked' })
    expect(await stored()).not.toMatch(/private/i)
    for (const kept of ['new.csv', 'Both moved', 'About Flo', '""Ed""', '""shared""'])
      expect(await stored()).toContain(kept)
    const [erasure, ...rest] = await app.timeline('customers', '20')
    expect(erasure).toMatchObject({ id: entry, action: 'erase-history', reason: 'Asked' })
    expect(rest).toHaveLength(7)
    for (const one of rest)
      expect(one).toMatchObject({
        mayUndo: false,
        notes: expect.arrayContaining([expect.stringMatching(/erased/)]),
      })
    expect(told(rest[4].changes[0])).toEqual(['id: 10 -> 20', 'email: erased -> erased'])
    for (const one of [deleted, imported])
      expect((await refusalOf(app.undo(one))).message).toMatch(/erased or pruned/)
    expect(await contentsOf(db)).toEqual(contents)
    expect(await app.call('history.erase', record)).toEqual({
      entries: 0,
      comments: 0,
      entry: null,
    })
    await app.undo(successor)
    expect((await refusalOf(app.call('history.erase', { ...record, key: ['99'] }))).kind).toBe(
      'not-found',
    )
  })
})

test('both need the migration, an administrator, and an entry that records them', async () => {
  const db = await createDatabase(fixture('released/database.sql'))
  const app = await db.open()
  const calls = [
    ['history.prune', OLD],
    ['history.erase', { resource: 'orders', key: ['2'] }],
  ]
  for (const call of calls) expect((await refusalOf(app.call(...call))).kind).toBe('schema')
  await app.call('schema.migrate', {})
  const url = await db.login('grant all on all tables in schema public to $role')
  const [clerk, sql] = [await openDesk(url), await plainClient(url)]
  for (const call of calls) expect((await refusalOf(clerk.call(...call))).kind).toBe('forbidden')
  for (const direct of ['prune_step(1, now())', `erase_values('{}', '{}', false)`]) {
    await expect(sql.run(`select backdesk.${direct}`)).rejects.toThrow(/permission denied/)
    await expect(db.sql.run(`select backdesk.${direct}`)).rejects.toThrow(/entry that records it/)
  }
})

test('the command asks first, and still reads a resource called prune', async () => {
  const db = await migrated(`${SHOP}; create table prune (id int primary key, name text)`)
  const app = await db.open()
  await app.create('prune', { id: '1', name: 'Plum' })
  await age(db)
  await app.update('prune', ['1'], { name: 'Damson' })
  const run = (...args) => backdesk(['--url', db.url, 'history', 'prune', ...args])
  const [all, one, unasked, dry, narrowed] = await Promise.all([
    run('--json'),
    run('1', '--json'),
    run('--older-than', '6months'),
    run('--older-than', '6months', '--dry-run', '--yes', '--json'),
    run('1', '--older-than', '6months', '--yes'),
  ])
  expect([all.json().length, one.json().length]).toEqual([2, 2])
  expect(unasked).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/--yes to remove 1 entry with 1 change/),
  })
  expect(dry.json()).toEqual({ before: expect.any(String), entries: 1, changes: 1 })
  expect(narrowed.code).toBe(2)
  expect((await run('--older-than', '6months', '--yes', '--json')).json()).toMatchObject({
    entries: 1,
    entry: '3',
  })
  expect((await run('1', '--erase', '--yes')).stderr).toMatch(
    /Erased the values of prune 1 in 1 entry, and 0 comments/,
  )
})
