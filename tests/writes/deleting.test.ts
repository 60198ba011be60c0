import { describe, expect, onTestFinished, test } from 'vitest'
import { LIMITS } from '../../src/shared/limits'
import { openDesk, refusalOf, workspaceFile } from '../support/database'
import { askToDelete } from '../support/deleting'
import { EVERYTHING, renamingRoles } from '../support/roles'
import { acting, contentsOf, migrated } from '../support/shop'
import { transferring } from '../support/transfer'

/** A delete's preview is true, and its undo is whole or was said not to be. */

const PARENTS = `create table parents (id int primary key, name text); insert into parents values (1, 'Ann'), (2, 'Bo');`
const kids = (onDelete, more = '') => `${PARENTS}
  create table kids (id int primary key, parent_id int ${more} references parents on delete ${onDelete});
  insert into kids values (1, 1), (2, 1);`

async function opened(schema, workspace = '{}') {
  const db = await migrated(schema)
  return { db, app: acting(await db.shaped(workspace)), before: await contentsOf(db) }
}

function lowerLimit(name, value) {
  const usual = LIMITS[name]
  LIMITS[name] = value
  onTestFinished(() => void (LIMITS[name] = usual))
}

test.each([
  [
    'a key that is declared on a partition',
    `${PARENTS} create table payments (id int, at date, parent_id int, primary key (id, at)) partition by range (at);
    create table payments_2025 partition of payments for values from ('2025-01-01') to ('2026-01-01');
    alter table payments_2025 add foreign key (parent_id) references parents on delete cascade;
    insert into payments select i, '2025-05-05', 1 from generate_series(1, 50) i`,
    ['Also deletes 50 payments'],
  ],
  [
    'a row of an inheriting table',
    `create table parents (id int primary key, name text);
    create table trucks (axles int not null, primary key (id)) inherits (parents); insert into trucks values (1, 'tipper', 3)`,
    [],
  ],
  [
    'a value of more than 10 MB',
    `create table parents (id int primary key, body text); insert into parents values (1, repeat('x', 10000001))`,
    [],
  ],
  [
    'SET DEFAULT',
    kids('set default', 'default 2'),
    ['Moves 2 kids to the default that the database has'],
  ],
  [
    'a relation that Rails implies',
    `create table schema_migrations (version varchar primary key); ${PARENTS}
    create table comments (id bigserial primary key, parent_id bigint not null); insert into comments (parent_id) values (1), (1)`,
    ['Leaves 2 comments pointing at nothing'],
  ],
])('%s is foretold, and comes back whole', async (_, schema, effects) => {
  const { db, app, before } = await opened(schema)
  const asked = await askToDelete(app, 'parents', '1')
  expect(asked).toMatchObject({ effects, notes: [], isUndoable: true })
  expect((await app.undo(await asked.confirm())).notes).toEqual([])
  expect(await contentsOf(db)).toEqual(before)
})

test('a relation that a workspace declares is foretold', async () => {
  const { app } = await opened(
    `${PARENTS} create table notes (id int primary key, about int); insert into notes values (1, 1)`,
    'resources: { notes: { fields: { subject: { belongsTo: parents, column: about } } } }',
  )
  expect((await askToDelete(app, 'parents', '1')).effects).toEqual([
    'Leaves 1 note pointing at nothing',
  ])
})

test.each([
  ['SET NULL on a NOT NULL column', kids('set null', 'not null'), 'Blocked by 2 kids'],
  ['SET DEFAULT to a missing record', kids('set default', 'default 9'), 'Blocked by 2 kids'],
  [
    'a path that restricts beside one that cascades',
    `${PARENTS} create table kids (id int primary key, guardian_id int references parents on delete restrict, parent_id int references parents on delete cascade);
    insert into kids values (1, 1, 1)`,
    'Blocked by 1 kid',
  ],
])('%s is foretold to block, as it does', async (_, schema, blocker) => {
  const { db, app, before } = await opened(schema)
  const asked = await askToDelete(app, 'parents', '1')
  expect(asked.effects).toContain(blocker)
  expect((await refusalOf(asked.confirm())).kind).toBe('invalid')
  expect(await contentsOf(db)).toEqual(before)
})

describe('what came after the preview is not taken unasked', () => {
  test('new children', async () => {
    const { db, app } = await opened(kids('cascade'))
    const asked = await askToDelete(app, 'parents', '2')
    expect(asked.effects).toEqual([])
    await db.sql.run('insert into kids values (3, 2)')
    expect(await refusalOf(asked.confirm())).toMatchObject({
      kind: 'unconfirmed',
      message: expect.stringContaining('Also deletes 1 kid.'),
    })
    expect(await db.sql.value('select count(*) from kids')).toBe('3')
    await (await askToDelete(app, 'parents', '2')).confirm()
    expect(await db.sql.value('select count(*) from kids')).toBe('2')
  })

  test('a migration’s new column and table, which the undo then brings back', async () => {
    const { db, app } = await opened(PARENTS)
    const asked = await askToDelete(app, 'parents', '1')
    await db.sql.run(`alter table parents add city text; update parents set city = 'Lima';
      create table pets (id int primary key, parent_id int references parents on delete cascade); insert into pets values (1, 1)`)
    const before = await contentsOf(db)
    expect((await refusalOf(asked.confirm())).message).toContain('Also deletes 1 pet.')
    await app.undo(await (await askToDelete(app, 'parents', '1')).confirm())
    expect(await contentsOf(db)).toEqual(before)
  })
})

describe('what an undo cannot bring back is said before, kept on the entry, and said again', () => {
  async function expectWarned(app, note) {
    const asked = await askToDelete(app, 'parents', '1')
    expect(asked.notes).toEqual([note])
    const blind = { resource: 'parents', key: ['1'], agreed: { consequences: [], losses: [] } }
    expect((await refusalOf(app.call('records.delete', blind))).message).toContain(note)
    const deleted = await asked.confirm()
    expect(deleted.report.undo).toEqual({ whole: false, notes: [note] })
    expect((await app.log())[0].notes).toEqual([note])
    expect((await app.undo(deleted)).notes).toEqual([note])
    return asked
  }

  test('children that row security hides', async () => {
    const db = await migrated(`${kids('cascade')}
      alter table kids enable row level security; create policy first on kids using (id = 1)`)
    const app = acting(await openDesk(await db.login(EVERYTHING)))
    const note = 'Undo cannot bring back 1 kid that the history does not hold.'
    expect((await expectWarned(app, note)).effects).toEqual(['Also deletes 2 kids'])
    expect(await db.sql.rows('select id from kids')).toEqual([['1']])
  })

  test('rows that a trigger deletes', async () => {
    const { app } =
      await opened(`${PARENTS} create table notes (id int primary key); insert into notes values (1), (2);
      create function purge() returns trigger language plpgsql as $$begin delete from notes; return null; end$$;
      create constraint trigger purge after delete on parents initially deferred for each row execute function purge()`)
    await expectWarned(app, 'Undo cannot bring back 2 notes that the history does not hold.')
  })

  test('a value past the limit', async () => {
    lowerLimit('recordedBytes', 1000)
    const { app } = await opened(
      `${PARENTS} alter table parents add body text default repeat('x', 1001)`,
    )
    await expectWarned(
      app,
      'The old value of Body is too large to record, so undo cannot bring it back.',
    )
  })

  test('a cascade past the limit', async () => {
    lowerLimit('recordedCascade', 1)
    const { app } = await opened(`${kids('cascade')} insert into kids values (3, 1), (4, 1)`)
    await expectWarned(app, 'Undo cannot bring back 2 kids that the history does not hold.')
  })
})

test('a server that does not count is not taken to have done nothing', async () => {
  const db = await migrated(kids('cascade'))
  await db.sql.run(`alter database ${db.name} set track_counts = off`)
  // Another login has connections of its own, in a pooler too.
  const app = acting(await openDesk(await db.login(EVERYTHING)))
  expect(await askToDelete(app, 'parents', '1')).toMatchObject({
    effects: ['Also deletes 2 kids'],
    notes: [expect.stringContaining('cannot count what else the database changes')],
  })
})

test('work that a savepoint rolled back is not counted', async () => {
  const { app } = await opened(`create table notes (id int primary key, size int check (size > 0))`)
  const { report } = await transferring(app).load('notes', 'id,size\n1,1\n2,2\n3,0\n4,4', {
    skipBad: true,
  })
  expect(report).toMatchObject({
    effect: [{ resource: 'notes', created: 3, updated: 0, deleted: 0 }],
    undo: { whole: true },
  })
})

test('a role that could not undo its delete is told so, and is offered no undo', async () => {
  const [db, roles] = [await migrated(PARENTS), renamingRoles('cleaner')]
  const workspace = workspaceFile(
    roles.workspace('roles:\n  cleaner: { parents: { can: [read, delete, history] } }'),
  )
  const { url } = await roles.login(db, ['cleaner'], EVERYTHING)
  const app = acting(await openDesk(url, { workspace }))
  const asked = await askToDelete(app, 'parents', '1')
  expect(asked).toMatchObject({
    isUndoable: false,
    notes: ['You cannot create parents, so you cannot undo this.'],
  })
  expect((await asked.confirm()).isUndoable).toBe(false)
  expect(await app.log()).toMatchObject([{ action: 'delete', mayUndo: false }])
})
