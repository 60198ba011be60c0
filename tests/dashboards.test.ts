import { beforeAll, describe, expect, test } from 'vitest'
import { conditionOfFilters } from '../src/shared/preferences'
import { createDatabase, refusalOf, workspaceFile } from './support/database'

const SCHEMA = `
  create table shops (id int primary key, name text, secret boolean);
  insert into shops values (1, 'North', false), (2, 'South', false), (3, 'Hidden', true);
  create table sales (
    id serial primary key, shop_id int references shops, at timestamptz, day date, wall timestamp,
    amount numeric(24, 2), kind text, paid boolean
  );
  select setseed(0.5);
  insert into sales (shop_id, at, amount, kind, paid)
  select nullif(n % 4, 0), '2026-02-01Z'::timestamptz + random() * interval '90 days', round((random() * 1e17)::numeric, 0) + 0.01,
    (array['a', 'b', '', null, 'c'])[1 + n % 5], n % 3 > 0 from generate_series(1, 600) n;
  delete from sales where at between '2026-03-10Z' and '2026-03-14Z';
  update sales set day = at::date, wall = at::timestamp;
  create view broken as select 1 / (id - id) as id from shops`

const WORKSPACE = `
resources: { sales: { scopes: { unpaid: { where: { paid: false }, default: true } } } }
pages:
  board:
    widgets:
      - { type: metric, resource: sales, date: at, field: amount, where: { or: [{ paid: true, kind: a }, { shop.name: North }] } }
      - { type: bar, resource: sales, date: at, bucket: day }
      - { type: line, resource: sales, date: at, field: amount, bucket: week }
      - { type: line, resource: sales, date: day, field: amount, aggregate: max, bucket: day }
      - { type: bar, resource: sales, date: wall, bucket: month }
      - { type: ranking, resource: sales, date: at, by: shop, field: amount }
      - { type: donut, resource: sales, by: kind, limit: 2 }
      - { type: bar, resource: sales, by: shop.name }
      - { type: records, resource: sales, date: at, sort: -amount, limit: 3 }
      - { type: sql, sql: "select count(*) as n, '$1' as t from sales where at >= $1 and at < $2;" }
      - { type: sql, sql: 'select nextval(''sales_id_seq'')' }
      - { type: metric, resource: broken, field: id }
  other: { widgets: [{ type: markdown, text: Hello }] }
menu: [{ page: board }, sales]
roles:
  clerk:
    sales: { can: [read], where: { paid: true }, hidden: [kind, { fields: [amount], when: { shop: 2 } }] }
    shops: { can: [read], where: { secret: false } }
    page:board: { can: [read] }
  analyst:
    page:board: { can: [read, sql] }
`
// Berlin's clocks go forward on 29 March.
const RANGE = { from: '2026-03-04', to: '2026-04-02' }
const ZONES = ['Europe/Berlin', 'America/St_Johns', 'Pacific/Kiritimati']
let db, app

const widget = (id, more, desk = app) =>
  desk.call('pages.widget', { page: 'board', id, range: RANGE, timeZone: ZONES[0], ...more })
const pairs = ({ figures }) => figures.map(({ label, value }) => [label, value])
const during = (zone, from = RANGE.from, to = RANGE.to) =>
  `(at at time zone '${zone}')::date between '${from}' and '${to}'`

beforeAll(async () => {
  db = await createDatabase(SCHEMA)
  app = await db.open({ workspace: workspaceFile(WORKSPACE) })
  expect((await app.call('workspace.status', {})).problems).toEqual([])
})

describe.each(ZONES)('in %s', (timeZone) => {
  test('a metric keeps every digit, and is compared with as many days before', async () => {
    const sum = (...days) =>
      db.sql.value(
        `select sum(amount) from sales where (paid and kind = 'a' or shop_id = 1) and ${during(timeZone, ...days)}`,
      )
    const { current, previous } = await widget(0, { timeZone })
    expect([current.value, previous.value]).toEqual([
      await sum(),
      await sum('2026-02-02', '2026-03-03'),
    ])
  })

  test("days are the viewer's, and an empty one is zero", async () => {
    const expected = await db.sql
      .rows(`select d::date, (select count(*) from sales where (at at time zone '${timeZone}')::date = d::date)
      from generate_series('${RANGE.from}'::timestamp, '${RANGE.to}', '1 day') d`)
    expect(pairs(await widget(1, { timeZone }))).toEqual(expected)
    expect(expected).toContainEqual(['2026-03-12', '0'])
  })

  test('weeks start on Monday, and the first is cut to the range', async () => {
    expect(pairs(await widget(2, { timeZone }))).toEqual(
      await db.sql
        .rows(`select greatest(date_trunc('week', at at time zone '${timeZone}')::date, '${RANGE.from}'), sum(amount)
        from sales where ${during(timeZone)} group by 1 order by 1`),
    )
  })

  test('a date and a plain timestamp do not shift, and there is no maximum of nothing', async () => {
    const days = new Map(pairs(await widget(3, { timeZone })))
    expect([days.get('2026-03-12'), days.get('2026-03-20')]).toEqual([
      null,
      await db.sql.value(`select max(amount) from sales where day = '2026-03-20'`),
    ])
    expect(pairs(await widget(4, { timeZone }))[1]).toEqual([
      '2026-04-01',
      await db.sql.value(
        `select count(*) from sales where wall >= '2026-04-01' and wall < '2026-04-03'`,
      ),
    ])
  })

  test('an SQL widget gets the range', async () => {
    expect(await widget(9, { timeZone })).toMatchObject({
      columns: ['n', 't'],
      rows: [[await db.sql.value(`select count(*) from sales where ${during(timeZone)}`), '$1']],
    })
  })
})

test("Rails' zoneless timestamps and an SQL widget's own days are the viewer's too, and a float keeps its digits", async () => {
  const rails = await createDatabase(`create table schema_migrations (version text);
    create table visits (id int primary key, created_at timestamp, size real);
    insert into visits values (1, '2026-03-03 15:30', 1234567), (2, '2026-03-04 15:30', 1), (3, '2026-03-03 14:30', 1)`)
  const desk = await rails.shaped(`pages: { board: { widgets: [
    { type: bar, resource: visits, date: created_at },
    { type: metric, resource: visits, field: size, aggregate: max },
    { type: sql, sql: "-- this month's\\nselect $1::date, $2::date where 'x' <> ''; -- done" } ] } }`)
  const inTokyo = (id) =>
    widget(id, { timeZone: 'Asia/Tokyo', range: { from: '2026-03-04', to: '2026-03-05' } }, desk)
  expect(pairs(await inTokyo(0))).toEqual([
    ['2026-03-04', '1'],
    ['2026-03-05', '1'],
  ])
  expect([(await inTokyo(1)).current.value, (await inTokyo(2)).rows]).toEqual([
    '1234567',
    [['2026-03-04', '2026-03-06']],
  ])
  expect((await widget(2)).figures.map(({ isPartial }) => isPartial)).toEqual([
    true,
    false,
    false,
    false,
    true,
  ])
})

test('groups are ranked and named, and a donut sums up the rest', async () => {
  expect(pairs(await widget(5))).toEqual(
    await db.sql.rows(
      `select coalesce(name, 'Not set'), sum(amount) from sales left join shops on shops.id = shop_id where ${during(ZONES[0])} group by 1 order by 2 desc`,
    ),
  )
  const slices = pairs(await widget(6))
  expect([
    slices.length,
    slices[2][0],
    String(slices.reduce((sum, [, value]) => sum + Number(value), 0)),
  ]).toEqual([3, 'Other', await db.sql.value('select count(*) from sales')])
  expect((await widget(8)).rows.map(({ key }) => key)).toEqual(
    await db.sql.rows(
      `select id from sales where ${during(ZONES[0])} order by amount desc limit 3`,
    ),
  )
})

test.each([[undefined], ['clerk']])(
  'the list behind each count has just that many records (as %s)',
  async (as) => {
    const desk = await db.open({ workspace: workspaceFile(WORKSPACE), as })
    const figures = [...(await widget(1, {}, desk)).figures, ...(await widget(7, {}, desk)).figures]
    expect(figures.length).toBeGreaterThan(32)
    for (const { value, filters } of figures) {
      const { count } = await desk.call('records.count', {
        resource: 'sales',
        scope: 'all',
        filter: conditionOfFilters(filters),
        timeZone: ZONES[0],
      })
      expect(String(count)).toBe(value)
    }
  },
)

test('SQL is read-only, one widget fails alone, and a bad range is named', async () => {
  expect((await refusalOf(widget(10))).message).toMatch(/read-only/)
  expect((await refusalOf(widget(11))).message).toMatch(/Division by zero/)
  expect(
    (await refusalOf(widget(1, { range: { from: RANGE.to, to: RANGE.from } }))).message,
  ).toMatch(/must not end before/)
  expect(
    (await refusalOf(widget(1, { range: { from: '1000-01-01', to: '8999-01-01' } }))).message,
  ).toMatch(/at most 400 years/)
  expect((await refusalOf(widget(1, { timeZone: 'Mars/Olympus' }))).message).toMatch(/no time zone/)
  expect((await widget(1, { range: { from: '2020-01-01', to: '2026-12-31' } })).bucket).toBe('week')
})

test('a role gets its pages and widgets, over its rows and fields', async () => {
  const workspace = workspaceFile(WORKSPACE)
  const [clerk, analyst] = [
    await db.open({ workspace, as: 'clerk' }),
    await db.open({ workspace, as: 'analyst' }),
  ]
  const board = async (desk) =>
    (await desk.call('workspace.status', {})).pages
      .filter(({ name }) => name !== 'home')
      .map(({ name, widgets }) => [name, widgets.map(({ id }) => id)])
  expect([await board(clerk), await board(analyst)]).toEqual([
    [['board', [1, 2, 3, 4, 5, 7, 8]]],
    [['board', [9, 10]]],
  ])
  expect((await refusalOf(widget(9, {}, clerk))).kind).toBe('not-found')
  const sum = (shop) =>
    db.sql.value(
      `select sum(amount) from sales where paid and shop_id = ${shop} and ${during(ZONES[0])}`,
    )
  expect(pairs(await widget(5, {}, clerk))).toEqual(
    expect.arrayContaining([
      ['North', await sum(1)],
      ['South', '0'],
      ['3', await sum(3)],
    ]),
  )
})

test.each([
  ['{ type: line, resource: sales }', /needs a date/],
  ['{ type: metric, resource: sales, field: kind }', /not a number/],
  ['{ type: metric, resource: sales, date: amount }', /not a date/],
  ['{ type: donut, resource: shops, by: sales.kind }', /many values/],
])('%s is reported, and the rest of its page stays', async (text, reason) => {
  const desk = await db.open({
    workspace: workspaceFile(`pages: { p: { widgets: [${text}, { type: markdown, text: Hi }] } }`),
  })
  expect(await desk.call('workspace.status', {})).toMatchObject({
    problems: [{ message: expect.stringMatching(reason) }],
    pages: [{ widgets: [{ id: 1 }] }, {}],
  })
})

test('home needs no workspace, and reads little of a large table unless it is asked to', async () => {
  const large = await createDatabase(`
    create table events as select n as id, '2026-03-05Z'::timestamptz + n * interval '1 second' as created_at from generate_series(1, 300000) n;
    alter table events add primary key (id); create index on events (created_at);
    create table logs as select md5(n::text) as line, now() as created_at from generate_series(1, 300000) n; analyze`)
  async function rowsRead() {
    await expect
      .poll(() =>
        large.sql.value(
          `select count(*) from pg_stat_activity where datname = current_database() and application_name = 'Backdesk'`,
        ),
      )
      .toBe('0')
    await large.sql.run('select pg_stat_force_next_flush()')
    return Number(
      await large.sql.value(
        'select (select sum(seq_tup_read) from pg_stat_user_tables) + (select sum(idx_tup_read) from pg_stat_user_indexes)',
      ),
    )
  }
  const before = await rowsRead()
  const desk = await large.open()
  const [{ widgets }] = (await desk.call('workspace.status', {})).pages
  expect(widgets.map(({ type, resource }) => `${type} ${resource}`)).toEqual([
    'bar events',
    'records events',
  ])
  const [chart, latest] = await Promise.all([0, 1].map((id) => widget(id, { page: 'home' }, desk)))
  expect([chart.kind, latest.rows[0].key]).toEqual(['large', ['300000']])
  await desk.desk.close()
  expect((await rowsRead()) - before).toBeLessThan(21_000)
  expect(pairs(await widget(0, { page: 'home', isAsked: true }, await large.open()))[2]).toEqual([
    '2026-03-06',
    '86400',
  ])
})
