import { expect, test } from 'vitest'
import { openDesk, workspaceFile } from '../support/database'
import { perFile } from '../support/file-scope'
import { EVERYTHING, renamingRoles } from '../support/roles'
import { migrated } from '../support/shop'
import { statementsOf } from '../support/statements'
import { errorsOf, transferring } from '../support/transfer'

const database = perFile(() =>
  migrated(`
    create domain code as text check (value ~ '^[A-Z]');
    create table items (
      id int primary key, name text not null unique, low int, high int, kind text not null default 'plain',
      code code, span int4range, "it's \\ $1" text, check (low <= high), exclude using gist (span with &&));
    create function picky() returns trigger language plpgsql as $$ begin
      if new.name like 'Banned%' then raise 'no % here', new.name; end if; return new; end $$;
    create trigger picky before insert on items for each row execute function picky();
    insert into items (id, name) values (0, 'Taken')`),
)

const HEADER = `id,name,low,high,kind,code,span,it's \\ $1`
const good = (id) => ({
  id,
  name: `Item ${id}`,
  low: 1,
  high: 2,
  kind: id % 30 ? 'odd' : '',
  code: 'A',
  span: `[${id},${id + 1})`,
  other: 'x',
})
const fileOf = (rows) =>
  [HEADER, ...rows.map((row) => Object.values(row).map((value) => value && `"${value}"`))].join(
    '\n',
  )
const FAULTS = [
  () => ({ name: 'Taken' }),
  (id) => ({ name: `Item ${id - 1}` }),
  (id) => ({ id: id - 2 }),
  () => ({ low: 3 }),
  () => ({ code: 'lower' }),
  (id) => ({ span: `[${id - 1},${id})` }),
  (id) => ({ name: `Banned ${id}` }),
]
const rowsOf = (count, every, faults) =>
  Array.from({ length: count }, (_, place) => place + 1).map((id) => ({
    ...good(id),
    ...(id % every === 0 && faults[(id / every) % faults.length](id)),
  }))
const verdictOf = (result) => [result.created, result.rejected, errorsOf(result)]
const OPTIONS = { dryRun: true, skipBad: true }

test('a dry run with 2% bad rows takes at most three times the statements of a clean one', async () => {
  const app = transferring(await (await database()).open())
  async function tried(rows) {
    const { result, statements } = await statementsOf(() =>
      app.load('items', fileOf(rows), OPTIONS),
    )
    return { rejected: result.rejected, statements: statements.length }
  }
  const [clean, bad] = [await tried(rowsOf(6000, Infinity)), await tried(rowsOf(6000, 50, FAULTS))]
  expect([clean.rejected, bad.rejected]).toEqual([0, 120])
  expect(bad.statements).toBeLessThanOrEqual(clean.statements * 3)
})

test('each row gets the verdict and the words that it gets when the rows go one by one', async () => {
  const db = await database()
  const rows = rowsOf(48, 3, [...FAULTS, () => ({ span: '[9,1)' })])
  // The first is refused, so the second is no duplicate. The next two have different shapes.
  rows.push({ ...good(101), name: 'Twin', low: 9 }, { ...good(102), name: 'Twin' })
  rows.push({ ...good(103), name: 'Pair', kind: '' }, { ...good(104), name: 'Pair' })
  const singly = transferring(await db.shaped('resources: { items: { import: { batchSize: 1 } } }'))
  const expected = verdictOf(await singly.load('items', fileOf(rows), OPTIONS))
  expect(expected.slice(0, 2)).toEqual([34, 18])
  const app = transferring(await db.open())
  expect(verdictOf(await app.load('items', fileOf(rows), OPTIONS))).toEqual(expected)

  const imported = await app.load('items', fileOf(rows), { skipBad: true })
  expect(verdictOf(imported)).toEqual(expected)
  expect(imported.notes).toEqual([])
  expect((await app.undo(imported)).notes).toEqual([])
  expect(await db.sql.value('select count(*) from items')).toBe('1')
})

test('a row is no duplicate of one that a later step refuses', async () => {
  const db = await database()
  const roles = renamingRoles('clerk')
  const workspace = workspaceFile(
    roles.workspace(
      'roles:\n  clerk: { items: { can: [read, create, import], where: { low: { lt: 2 } } } }',
    ),
  )
  const { url } = await roles.login(db, ['clerk'], EVERYTHING)
  const app = transferring(await openDesk(url, { workspace }))
  const rows = [{ ...good(1), name: 'Twin', low: 2 }, { ...good(2), name: 'Twin' }, good(3)]
  const { created, errors } = await app.load('items', fileOf(rows), OPTIONS)
  expect([created, errors.map(({ line }) => line)]).toEqual([2, [2]])
})

test('a login that may not use PL/pgSQL gets the same verdicts', async () => {
  const db = await database()
  const file = fileOf(rowsOf(9, 3, FAULTS))
  const expected = verdictOf(await transferring(await db.open()).load('items', file, OPTIONS))
  const app = transferring(
    await db.openAs('grant all on items to $role; revoke usage on language plpgsql from public'),
  )
  expect(verdictOf(await app.load('items', file, OPTIONS))).toEqual(expected)
})
