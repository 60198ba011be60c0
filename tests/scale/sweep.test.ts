import { beforeAll, describe, expect, test } from 'vitest'
import { planOf } from '../../src/main/core/records/read/plan'
import { rowsRead } from '../../src/main/core/records/read/rows-read'
import { authored } from '../../src/main/platform/database/sql'
import { createDatabase, fixture } from '../support/database'
import { measured } from '../support/rows-read'

const ORDERS = Number(process.env.SCALE_ORDERS ?? 220_000)
/** A page, and the parents that name its records. */
const PAGE = 26 * 4

let db, app, resources, indexed
beforeAll(async () => {
  db = await createDatabase(fixture('scale.sql').replaceAll(':orders', ORDERS))
  await db.sql.run('set jit = off')
  app = await db.open()
  resources = await app.call('resources.list', {})
  const rows = await db.sql.rows(`select indrelid::regclass || '.' || attname from pg_index
    join pg_attribute on attrelid = indrelid and attnum = indkey[0]`)
  indexed = new Set(rows.flat())
}, 900_000)

const resourceNamed = (name) => resources.find((one) => one.name === name)
const cost = (work) => measured(app, db.sql, work)
const list = (name, options) =>
  cost(() => app.list(name, { columns: resourceNamed(name).listColumns, ...options }))
const count = async (from) => Number(await db.sql.value(`select count(*) from ${from}`))

/** The fewer of the matches, and of the rows that a walk in the usual order passes. */
async function needed(table, where, { rows }) {
  const walk = rows.length < 25 ? 'true' : `id >= ${rows.at(-1).key[0]} - 100`
  return Math.min(await count(`${table} where ${where}`), await count(`${table} where ${walk}`))
}

/** Where no index serves, the estimate by which production asks is not far off, and the inspector says why. */
async function expectForeseen(what, { read, statements }, { hasIndex = false } = {}) {
  if (read < 20_000) return
  const { database, wholeResources } = app.desk.session.snapshot()
  const tables = wholeResources.map(({ table }) => table)
  const { id, runnable } = statements.at(-1)
  const estimate = rowsRead(await database.read((run) => planOf(run, authored(runnable))), tables)
  expect.soft(estimate / read, `${what}: ${estimate} foreseen, ${read} read`).toBeGreaterThan(1 / 3)
  expect.soft(estimate / read, `${what}: ${estimate} foreseen, ${read} read`).toBeLessThan(30)
  if (!hasIndex) return
  const { advice } = await app.call('inspector.explain', { statement: id })
  expect.soft(advice.map(({ index }) => index).join(), what).toContain('create index')
}

describe.each(['orders', 'customers', 'cities'])('%s', (table) => {
  test('every sort, on its first, second and last page', async () => {
    const { fields, relations } = resourceNamed(table)
    for (const { name: path } of [...fields.filter((one) => one.sortable), ...relations])
      for (const descending of [true, false]) {
        const [what, sort] = [`sort by ${path}`, { path, descending }]
        if (!indexed.has(`${table}.${path}`)) {
          const hasIndex = fields.some(({ name, type }) => name === path && type !== 'text')
          if (descending) await expectForeseen(what, await list(table, { sort }), { hasIndex })
          continue
        }
        const first = await list(table, { sort })
        for (const page of [undefined, { after: first.result.next }, 'last'])
          expect.soft((await list(table, { sort, page })).read, what).toBeLessThan(2 * PAGE)
      }
  })

  test('every filter of every field', async () => {
    for (const { name } of resourceNamed(table).fields) {
      const [[early], [late]] = await db.sql.rows(
        `select ${name} from ${table} where id in (4000, 8000) order by 1`,
      )
      const [a, b] = [`'${early}'`, `'${late}'`]
      const filters = [
        [{ eq: early }, `= ${a}`],
        [{ in: [early, late] }, `in (${a}, ${b})`],
        [{ not_eq: early }, `is distinct from ${a}`],
        [{ null: true }, 'is null'],
        [{ null: false }, 'is not null'],
        [{ gteq: early, lteq: late }, `between ${a} and ${b}`],
        [{ lt: early }, `< ${a}`],
        [{ gt: early }, `> ${a}`],
      ]
      for (const [rule, test] of filters) {
        const where = `${name} ${test}`
        const page = await list(table, { filter: { [name]: rule } })
        const expected = await db.sql.rows(
          `select id from ${table} where ${where} order by id desc limit 25`,
        )
        expect(
          page.result.rows.map(({ key }) => key),
          where,
        ).toEqual(expected)
        if (indexed.has(`${table}.${name}`))
          expect
            .soft(page.read, where)
            .toBeLessThan(2 * (PAGE + (await needed(table, where, page.result))))
        else await expectForeseen(where, page, { hasIndex: true })
      }
    }
  })

  test('every filter, select and related table of every relation', async () => {
    for (const { name, kind, target } of resourceNamed(table).relations) {
      const few = async (what, page) =>
        expect.soft((await page).read, `${name}: ${what}`).toBeLessThan(2 * PAGE)
      if (kind !== 'belongsTo') {
        const within = { resource: table, key: ['7'], relation: name }
        await few('related', list(target, { within }))
        await few(
          'count',
          cost(() => app.call('records.count', { resource: target, within })),
        )
        continue
      }
      for (const rule of [
        { eq: '5' },
        { in: ['5', '6'] },
        { not_eq: '5' },
        { blank: true },
        { present: true },
      ])
        await few(JSON.stringify(rule), list(table, { filter: { [name]: rule } }))
      await few('either', list(table, { filter: { or: [{ [name]: '5' }, { [name]: '6' }] } }))

      const options = (more) =>
        cost(() => app.call('records.options', { resource: table, relation: name, ...more }))
      // A small table's options are in the order of their titles.
      if (resourceNamed(target).estimatedCount > 20_000) await few('options', options({}))
      await few('choice', options({ values: ['5'] }))
      await few('exact hit', options({ search: '77', quickly: 'exact' }))
      await expectForeseen(`${name}: search`, await options({ search: 'zzz' }))
    }
  })

  test('searches and totals', async () => {
    await expectForeseen('search', await list(table, { search: 'zzz' }), { hasIndex: true })
    const exact = await list(table, { search: '12345', quickly: 'exact' })
    expect(exact.result.rows.map(({ key }) => key)).toEqual([['12345']])
    expect(exact.read).toBeLessThanOrEqual(2)

    const summary = (more) => cost(() => app.call('records.summary', { resource: table, ...more }))
    for (const { name: path } of resourceNamed(table).fields) {
      const figures = [{ aggregate: 'count', path }]
      await expectForeseen(`count of ${path}`, await summary({ figures }))
      expect((await summary({ figures, filter: { id: { lteq: '100' } } })).read).toBeLessThan(200)
    }
  })
})

test('a whole email is one row, in any case', async () => {
  const { result, read } = await list('customers', {
    search: 'User77@Example.com',
    quickly: 'exact',
  })
  expect(result.rows.map(({ key }) => key)).toEqual([['77']])
  expect(read).toBeLessThanOrEqual(2)
})

test('a month long ago is paged through whole, in both directions, and not walked to', async () => {
  const filter = { created_at: { gteq: '2020-01-10', lteq: '2020-01-11' } }
  const where = `created_at >= '2020-01-10Z' and created_at < '2020-01-12Z'`
  const ids = (await db.sql.rows(`select id from orders where ${where} order by id desc`)).flat()
  const options = { filter, timeZone: 'UTC', limit: 1000 }
  const found = []
  for (let page; page !== null;) {
    const { rows, next } = await app.list('orders', { ...options, columns: [], page })
    found.push(...rows.map(({ key }) => key[0]))
    page = next && { after: next }
  }
  expect(found).toEqual(ids)
  const last = await list('orders', { ...options, limit: 25, page: 'last' })
  expect(last.result.rows.map(({ key }) => key[0])).toEqual(ids.slice(-25))
  expect(last.read).toBeLessThan(2 * ids.length)
})
