import { beforeAll, describe, expect, test } from 'vitest'
import { createDatabase, fixture, refusalOf, workspaceFile } from './support/database'

let db, app
const statements = (desk = app) => desk.call('inspector.statements', { since: 0 })

beforeAll(async () => {
  db = await createDatabase(`
    create table "Events" as select n as id, n % 50000 as "User id", md5(n::text) as note, n * 1.5 as size, 'x' as api_token from generate_series(1, 100000) n;
    alter table "Events" add primary key (id); analyze;
    create view slow as select 1 as id, pg_sleep(25)::text as nap`)
  app = await db.open()
})

async function explained(options) {
  await app.list('Events', options)
  return app.call('inspector.explain', { statement: (await statements()).at(-1).id })
}

test('a read shows with its parameters, time and rows, and a write does not', async () => {
  await app.update('Events', ['1'], { api_token: 'sesame' })
  await app.list('Events', { filter: { 'User id': 7 } })
  const [statement, other] = await statements()
  expect([statement, other]).toMatchObject([
    { procedure: 'records.list', parameters: ['7'], rows: 2, milliseconds: expect.any(Number) },
    undefined,
  ])
  expect(await db.sql.rows(statement.text, statement.parameters)).toHaveLength(2)
  expect(await app.call('inspector.statements', { since: Date.now() + 1000 })).toEqual([])
})

test('a statement runs as it is copied', async () => {
  await app.list('Events', {
    filter: { 'User id': { in: [7, 8] }, note: { not_cont: `it's \\ $1` } },
  })
  const { text, parameters, runnable } = (await statements()).at(-1)
  const rows = await db.sql.rows(runnable)
  expect([rows.length, rows]).toEqual([4, await db.sql.rows(text, parameters)])
})

test.each([
  [{ filter: { 'User id': 7 } }, /\("User id"(, "id")?\);$/],
  [{ sort: { path: 'size', descending: true } }, /\("size"\);$/],
  [{ filter: { note: { cont: 'abcde1' } } }, /using gin \("note" gin_trgm_ops\);$/],
])('for %j, the index that it suggests ends the scan', async (options, index) => {
  const { plan, advice } = await explained(options)
  expect([plan, advice]).toMatchObject([
    expect.stringContaining('on "Events"'),
    [{ table: 'public.Events', index: expect.stringMatching(index) }],
  ])
  for (const line of advice[0].index.split('\n')) await db.sql.run(line)
  await app.call('resources.list', { reload: true })
  expect((await explained(options)).advice).toEqual([])
})

test('a slow read is stopped on the server, alone or with all the others', async () => {
  const sleeping = () =>
    db.sql.value(
      `select count(*) from pg_stat_activity where wait_event = 'PgSleep' and datname = current_database()`,
    )
  const readings = [1, 2].map((limit) => refusalOf(app.list('slow', { limit })))
  await expect.poll(sleeping).toBe('2')
  await app.call('records.cancel', {
    statement: (await statements()).find(({ milliseconds }) => milliseconds === undefined).id,
  })
  await expect.poll(sleeping).toBe('1')
  await app.call('records.cancel', {})
  expect([await Promise.all(readings), await sleeping()]).toMatchObject([
    [{ kind: 'cancelled' }, { kind: 'cancelled' }],
    '0',
  ])
  expect((await refusalOf(app.list('slow', { isBrief: true }))).message).toMatch(
    /stopped before it finished/,
  )
})

test('it is granted by role, and keeps to the role', async () => {
  const workspace = workspaceFile(`roles:
    staff: { '*': { can: [manage] } }
    developer: { Events: { can: [read], hidden: [note] }, page:inspector: { can: [read] } }`)
  const [staff, developer] = [
    await db.open({ workspace, as: 'staff' }),
    await db.open({ workspace, as: 'developer' }),
  ]
  const record = { resource: 'Events', key: ['2'] }
  expect([
    (await refusalOf(statements(staff))).kind,
    (await refusalOf(staff.call('inspector.raw', record))).kind,
  ]).toEqual(['forbidden', 'forbidden'])
  const { json, columns } = await developer.call('inspector.raw', record)
  expect([JSON.parse(json), columns.at(-1)]).toMatchObject([
    { id: '2', 'User id': '2', size: '3.0' },
    { name: 'api_token', value: null, isWithheld: true },
  ])
  expect(json).not.toMatch(/note|api_token/)
})

describe('a raw record', () => {
  test('copied as INSERT makes the same row again, for every table of the awkward schema', async () => {
    const awkward = await createDatabase(fixture('awkward.sql'))
    const desk = await awkward.open()
    await awkward.sql.run('set session_replication_role = replica')
    let copied = 0
    for (const { name, can, fields } of await desk.call('resources.list', {})) {
      if (!can.delete || fields.some(({ type }) => type === 'password')) continue
      for (const { key } of (await desk.list(name)).rows) {
        const raw = await desk.call('inspector.raw', { resource: name, key })
        if (raw.columns.some(({ isWithheld }) => isWithheld)) continue
        const table = /^insert into (.*?) \("/s.exec(raw.insert)[1]
        const contents = () => awkward.sql.rows(`select t::text from ${table} t order by 1`)
        const before = await contents()
        await awkward.sql.run(`begin; delete from ${table}; ${raw.insert}`)
        expect(before).toContainEqual((await contents())[0])
        await awkward.sql.run('rollback')
        copied++
      }
    }
    expect(copied).toBeGreaterThan(10)
  })
})
