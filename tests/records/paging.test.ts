import fc from 'fast-check'
import { beforeAll, expect, test } from 'vitest'
import { createDatabase, fixture, refusalOf, valuesOf } from '../support/database'

const COLUMNS =
  'n int, word text, ratio float8, at timestamptz, size sized, flag boolean, owner_id int references owners'

let db, app
beforeAll(async () => {
  db = await createDatabase(`${fixture('awkward.sql')};
    create type size as enum ('small', 'large'); create domain sized as size;
    create table owners (id int primary key, first_name text, last_name text);
    insert into owners values (1, 'Zoe', 'A'), (2, 'ann', 'B'), (3, 'ann', 'B'), (4, null, null);
    create table plain (id int primary key, ${COLUMNS});
    create table indexed (id int, part text, ${COLUMNS}, primary key (part, id));
    create index on indexed (n); create index on indexed (word); create index on indexed (at); create index on indexed (size);
    create table keyless (${COLUMNS});
    create view viewed as select n, word, size, flag from plain;`)
  app = await db.open()
})

/** Walks a list from one end to the other. `between` runs between two pages. */
async function walk(resource, options, backwards, between) {
  const rows = []
  for (let page = backwards ? 'last' : undefined; ; await between?.()) {
    const found = await app.list(resource, { ...options, page })
    expect(found.rows.length).toBeLessThanOrEqual(options.limit)
    rows[backwards ? 'unshift' : 'push'](...found.rows)
    expect(rows.length).toBeLessThan(1000)
    const cursor = backwards ? found.previous : found.next
    if (!cursor) return rows
    page = backwards ? { before: cursor } : { after: cursor }
  }
}

const among = (...values) => fc.constantFrom(null, ...values)
const record = fc.record({
  n: among(1, 2, -3),
  word: among('', 'a', 'A', 'b', 'é'),
  ratio: among('0.1', '0.30000000000000004', '0.3', 'NaN', '-Infinity'),
  at: among('2026-01-01 00:00:00.000001Z', '2026-01-01 00:00:00.000002Z', 'infinity'),
  size: among('small', 'large'),
  flag: among(true, false),
  owner_id: among(1, 2, 3, 4),
})

async function fill(records) {
  const json = JSON.stringify(records.map((values, id) => ({ ...values, id, part: `p${id % 3}` })))
  await db.sql.run('truncate plain, indexed, keyless')
  for (const table of ['plain', 'indexed', 'keyless']) {
    await db.sql.rows(
      `insert into ${table} select * from json_populate_recordset(null::${table}, $1)`,
      [json],
    )
  }
}

const SORTS = {
  ...Object.fromEntries(
    ['n', 'word', 'ratio', 'at', 'size', 'flag'].map((name) => [name, `t.${name}`]),
  ),
  owner: `o.first_name || ' ' || o.last_name`,
  'owner.last_name': 'o.last_name',
}

test.each([
  ['plain', ['t.id']],
  ['indexed', ['t.part', 't.id']],
  ['keyless', ['t.tableoid', 't.ctid']],
])('paging %s equals the full sorted list, in both directions', async (table, key) => {
  const property = fc.asyncProperty(
    fc.array(record, { maxLength: 25, size: 'max' }),
    fc.constantFrom(...Object.keys(SORTS)),
    fc.boolean(),
    fc.integer({ min: 1, max: 7 }),
    async (records, path, descending, limit) => {
      await fill(records)
      const order = [SORTS[path], ...key].map(
        (term) => `${term} ${descending ? 'desc' : 'asc'} nulls last`,
      )
      const expected = await db.sql.rows(
        `select ${key} from ${table} t left join owners o on o.id = owner_id order by ${order}`,
      )
      for (const backwards of [false, true]) {
        const rows = await walk(table, { sort: { path, descending }, limit }, backwards)
        expect(rows.map((row) => row.key)).toEqual(expected)
      }
    },
  )
  await fc.assert(property, { seed: 20261221, numRuns: 50 })
})

test('paging a view keeps its identical rows, and turns round anywhere', async () => {
  const repeated = fc.array(fc.tuple(record, fc.integer({ min: 1, max: 6 })), { maxLength: 6 })
  const property = fc.asyncProperty(
    repeated,
    fc.constantFrom('n', 'word', 'flag'),
    fc.boolean(),
    fc.integer({ min: 1, max: 4 }),
    async (groups, path, descending, limit) => {
      await fill(groups.flatMap(([values, times]) => Array(times).fill(values)))
      const options = { sort: { path, descending }, limit }
      const { rows: all } = await app.list('viewed', { ...options, limit: 100 })
      const expected = await db.sql.rows(
        `select ${path} from viewed order by 1 ${descending ? 'desc' : 'asc'} nulls last`,
      )
      expect(all.map((row) => [valuesOf(row)[path]])).toEqual(expected)
      expect(await walk('viewed', options, false)).toEqual(all)
      expect(await walk('viewed', options, true)).toEqual(all)

      for (let page = await app.list('viewed', options); page.next;) {
        const following = await app.list('viewed', { ...options, page: { after: page.next } })
        const back = await app.list('viewed', { ...options, page: { before: following.previous } })
        expect(back).toEqual(page)
        page = following
      }
    },
  )
  await fc.assert(property, { seed: 20261221, numRuns: 40 })
})

test.each([false, true])(
  'rows added between pages cause no repeat and no skip (backwards: %s)',
  async (backwards) => {
    await fill(fc.sample(record, { seed: 1, numRuns: 40 }))
    let id = 100
    const add = () => db.sql.rows('insert into plain (id, n) values ($1, 1), (-$1, null)', [id++])
    const ids = (
      await walk('plain', { sort: { path: 'n', descending: false }, limit: 5 }, backwards, add)
    ).map((row) => Number(row.key[0]))
    expect(new Set(ids).size).toBe(ids.length)
    expect(ids.filter((seen) => seen >= 0 && seen < 40)).toHaveLength(40)
  },
)

test('only types that have an order offer sorting, and each of those pages', async () => {
  const { fields } = await app.resource('every_type')
  expect(fields.filter((field) => !field.sortable).map(({ name }) => name)).toEqual([
    'raw',
    'pair',
    'spot',
    'blob',
    'markup',
  ])
  for (const { name, sortable } of fields) {
    const options = { sort: { path: name, descending: false }, limit: 1 }
    if (!sortable) {
      expect((await refusalOf(app.list('every_type', options))).message).toMatch(/has no order/)
      continue
    }
    const expected = await db.sql.rows(`select id from every_type order by ${name}, id`)
    expect(
      (await walk('every_type', options, false)).map(({ key }) => key),
      name,
    ).toEqual(expected)
  }
})

test('a cursor from another sort, or a made-up one, is refused', async () => {
  const { next } = await app.list('events')
  for (const after of [next, 'nonsense']) {
    const refusal = await refusalOf(
      app.list('events', { sort: { path: 'kind', descending: false }, page: { after } }),
    )
    expect(refusal.message).toMatch(/does not belong to this list/)
  }
})
