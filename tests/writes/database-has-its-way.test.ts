import { describe, expect, test } from 'vitest'
import { plainClient, refusalOf, urlOf } from '../support/database'
import { askToDelete } from '../support/deleting'
import { contentsOf, migrated } from '../support/shop'
import { transferring } from '../support/transfer'

/** Triggers, rules, views and constraints do with a write what they do with psql's. */

async function opened(schema, workspace = '{}') {
  const db = await migrated(schema)
  const app = transferring(await db.shaped(workspace))
  return { db, sql: db.sql, app, before: await contentsOf(db) }
}
const trigger = (when, table, body) => `
  create function ${table}_f() returns trigger language plpgsql as $$begin ${body}; end$$;
  create trigger f ${when} on ${table} for each row execute function ${table}_f();`
const NOTES = `create table notes (id serial primary key, name text, deleted_at timestamptz); insert into notes (name) values ('a');`
const SOFTEN = 'update notes set deleted_at = now() where id = old.id'

test('a NOT NULL column that a trigger fills can be left out, and one that it does not fill is named', async () => {
  const { app, sql } =
    await opened(`create table tickets (id serial primary key, name text not null, ref text not null);
    ${trigger('before insert', 'tickets', `new.ref := coalesce(new.ref, 'T-' || new.id); return new`)}`)
  await app.create('tickets', { name: 'first' })
  expect((await app.load('tickets', 'name\nsecond')).created).toBe(1)
  expect((await sql.rows('select ref from tickets order by id')).flat()).toEqual(['T-1', 'T-2'])
  expect((await refusalOf(app.create('tickets', { ref: 'x' }))).problems).toEqual([
    { field: 'name', message: 'Name is required.' },
  ])
})

test.each([
  ['trigger', trigger('before delete', 'notes', `${SOFTEN}; return null`)],
  ['rule', `create rule soften as on delete to notes do instead ${SOFTEN}`],
])('a %s that soft-deletes is foretold, succeeds, and is undone', async (_, code) => {
  const { db, sql, app, before } = await opened(NOTES + code)
  const asked = await askToDelete(app, 'notes', '1')
  const instead = ['Instead of deleting, the database keeps and changes 1 note.']
  expect(asked.instead).toEqual(instead)
  const deleted = await asked.confirm()
  expect(deleted.report).toMatchObject({ instead, effect: [{ updated: 1, deleted: 0 }] })
  expect(await sql.value('select deleted_at is not null from notes')).toBe('t')
  await app.undo(deleted)
  expect(await contentsOf(db)).toEqual(before)
})

test('an insert that a trigger routes is a success, and says where it went', async () => {
  const { app, sql } =
    await opened(`create table events (id serial primary key, name text not null);
    create table events_2026 () inherits (events);
    ${trigger('before insert', 'events', 'insert into events_2026 values (new.*); return null')}`)
  expect((await app.create('events', { name: 'one' })).report.instead).toEqual([
    'The database stores 1 event in events_2026.',
  ])
  expect((await app.load('events', 'name\ntwo\nthree')).created).toBe(2)
  expect(await sql.value('select count(*) from only events_2026')).toBe('3')
})

test('a row that a trigger skips as unchanged does not fail its batch', async () => {
  const { app, sql } =
    await opened(`create table flags (id serial primary key, name text); insert into flags (name) values ('x'), ('y');
    create trigger quiet before update on flags for each row execute function suppress_redundant_updates_trigger()`)
  const { report } = await app.run('flags', 'edit', [1, 2], { name: 'x' })
  expect(report).toMatchObject({
    instead: ['1 flag had these values already.'],
    effect: [{ updated: 1 }],
  })
  expect(await sql.rows('select distinct name from flags')).toEqual([['x']])
})

test('a write that did nothing is an error', async () => {
  const { db, app, before } = await opened(
    NOTES + trigger('before insert or update or delete', 'notes', 'return null'),
  )
  for (const write of [
    () => app.create('notes', { name: 'b' }),
    () => app.update('notes', ['1'], { name: 'b' }),
    () => app.remove('notes', '1'),
    () => app.run('notes', 'edit', [1], { name: 'b' }),
  ])
    expect((await refusalOf(write())).message).toMatch(/Nothing was changed/)
  expect([await contentsOf(db), await app.log()]).toEqual([before, []])
})

test('what a trigger writes elsewhere is asked about, and is kept on the entry', async () => {
  const { app } = await opened(`${NOTES} create table audits (line text);
    ${trigger('after update', 'notes', 'insert into audits values (new.name); return null')}`)
  const save = (losses) =>
    app.call('records.update', {
      ...{ resource: 'notes', key: ['1'], changes: [{ name: 'name', value: 'b' }] },
      agreed: { consequences: [], losses },
    })
  const note = 'The database also adds 1 audit, which undo does not remove.'
  const { kind, report } = await refusalOf(save([]))
  expect([kind, report.undo.notes]).toEqual(['unconfirmed', [note]])
  expect((await app.undo(await save(report.losses))).notes).toEqual([note])
})

test.each([
  [
    'moves its row to another partition',
    `create table items (id int, zone text, primary key (id, zone)) partition by list (zone);
    create table items_a partition of items for values in ('a'); create table items_b partition of items default;
    insert into items values (1, 'a')`,
    ['1', 'a'],
    [{ resource: 'items', created: 0, updated: 1, deleted: 0 }],
  ],
  [
    'cascades to the rows that refer to it',
    `create table items (id int primary key, zone text unique); insert into items values (1, 'a');
    create table parts (id int primary key, zone text references items (zone) on update cascade); insert into parts values (1, 'a')`,
    ['1'],
    [
      { resource: 'items', updated: 1 },
      { resource: 'parts', updated: 1 },
    ],
  ],
])('an update that %s is counted as it is, and undone whole', async (_, schema, key, effect) => {
  const { db, app, before } = await opened(schema)
  const saved = await app.update('items', key, { zone: 'b' })
  expect(saved.report).toMatchObject({ effect, undo: { whole: true } })
  expect((await app.undo(saved)).notes).toEqual([])
  expect(await contentsOf(db)).toEqual(before)
})

describe('a view', () => {
  const OPEN = `${NOTES} create view open_notes as select id, name from notes where deleted_at is null;`
  const keyed = (name) => `resources: { ${name}: { key: [id] } }`

  test('is read-only until a workspace names its key', async () => {
    const { app } = await opened(OPEN)
    expect((await refusalOf(app.update('open_notes', ['1'], { name: 'b' }))).message).toMatch(
      /read-only/,
    )
  })

  test('that PostgreSQL can update takes every write, and each is undone', async () => {
    const { db, app, before } = await opened(OPEN, keyed('open_notes'))
    const saved = await app.update('open_notes', ['1'], { name: 'b' })
    const created = await app.create('open_notes', { name: 'c' })
    expect(await app.titles('open_notes')).toEqual(['c', 'b'])
    await app.undo(created)
    await app.undo(saved)
    expect(await contentsOf(db)).toEqual(before)
    expect((await askToDelete(app, 'open_notes', '1')).notes).toEqual([
      'Open notes are a view, so undo can take back only what that shows.',
    ])
  })

  test('takes only the writes that its INSTEAD OF triggers do', async () => {
    const { db, sql, app, before } = await opened(
      `${NOTES} create view loud_notes as select distinct id, upper(name) as name from notes;
      ${trigger('instead of update', 'loud_notes', 'update notes set name = lower(new.name) where id = old.id; return new')}`,
      keyed('loud_notes'),
    )
    expect((await app.resource('loud_notes')).can).toMatchObject({
      update: true,
      create: false,
      delete: false,
    })
    const saved = await app.update('loud_notes', ['1'], { name: 'B' })
    expect(await sql.value('select name from notes')).toBe('b')
    await app.undo(saved)
    expect(await contentsOf(db)).toEqual(before)
  })

  test('whose key names two rows changes neither', async () => {
    const { db, app, before } = await opened(
      `${NOTES} insert into notes (name) values ('a'); create view names as select 1 as id, name from notes`,
      keyed('names'),
    )
    expect((await refusalOf(app.update('names', ['1'], { name: 'b' }))).message).toMatch(
      /matches 2 records/,
    )
    expect(await contentsOf(db)).toEqual(before)
  })
})

const server = await plainClient(urlOf('postgres'))
describe.runIf((await server.value('show server_version_num')) >= 180_000)('PostgreSQL 18', () => {
  test('a NOT NULL that is NOT VALID may hold nulls, and takes no new one', async () => {
    const { app } = await opened(`create table people (id int primary key, rank int);
      insert into people select g, case when g <= 4 then g end from generate_series(1, 8) g;
      alter table people add constraint rank_nn not null rank not valid`)
    const keys = []
    for (let page, more = true; more;) {
      const sort = { path: 'rank', descending: false }
      const { rows, next } = await app.list('people', { sort, limit: 3, page })
      keys.push(...rows.map(({ key }) => key[0]))
      ;[more, page] = [next, { after: next }]
    }
    expect(keys.join('')).toBe('12345678')
    expect((await refusalOf(app.create('people', { id: '9' }))).message).toBe('Rank is required.')
  })

  test('a key that is NOT ENFORCED neither cascades nor blocks', async () => {
    const { db, app, before } =
      await opened(`create table parents (id int primary key); insert into parents values (1);
      create table kids (id int primary key, parent_id int references parents on delete cascade not enforced);
      create table pets (id int primary key, parent_id int references parents not enforced, kind text check (kind in ('cat')) not enforced);
      insert into kids values (1, 1), (2, 1); insert into pets values (1, 1, 'dog')`)
    const asked = await askToDelete(app, 'parents', '1')
    expect(asked.effects).toEqual([
      'Leaves 2 kids pointing at nothing',
      'Leaves 1 pet pointing at nothing',
    ])
    await app.undo(await asked.confirm())
    expect(await contentsOf(db)).toEqual(before)
    await app.update('pets', ['1'], { kind: 'newt' })
  })

  test('a temporal key links to the row of its period, and blocks only that', async () => {
    const { app } = await opened(`
      create table prices (id int4range, valid daterange, name text, primary key (id, valid without overlaps));
      create table offers (id int primary key, price_id int4range, valid daterange, foreign key (price_id, period valid) references prices (id, period valid));
      insert into prices values ('[1,2)', '[2020-01-01,2021-01-01)', 'old'), ('[1,2)', '[2021-01-01,)', 'new');
      insert into offers values (1, '[1,2)', '[2020-03-01,2020-06-01)')`)
    const { links } = await app.call('records.show', { resource: 'offers', key: ['1'] })
    expect(links).toMatchObject([{ title: 'old' }])
    const effectsOf = async (valid) => (await askToDelete(app, 'prices', '[1,2)', valid)).effects
    expect(await effectsOf('[2020-01-01,2021-01-01)')).toEqual(['Blocked by 1 offer'])
    expect(await effectsOf('[2021-01-01,)')).toEqual([])
  })
})
