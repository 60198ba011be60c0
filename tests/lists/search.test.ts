import { beforeAll, expect, test } from 'vitest'
import { backdesk } from '../support/command'
import { createDatabase, openDesk, plainClient, urlOf } from '../support/database'

const NAMES = [
  'Crème brûlée',
  'ΟΔΟΣ',
  'Straße',
  'Łódź',
  'İSTANBUL',
  'Nguyễn',
  'Cafe\u0301 noir',
  'Ærø',
  'ПЁТР',
  'שָׁלוֹם',
  'がっこう',
  'かっこ',
  '서울',
  'a.c (50%)',
  'abc',
]
const FINDS = [
  ['creme', 'Crème brûlée'],
  ['BRULÉE crème', 'Crème brûlée'],
  ['οδος', 'ΟΔΟΣ'],
  ['οδός', 'ΟΔΟΣ'],
  ['strasse', 'Straße'],
  ['STRAẞE', 'Straße'],
  ['lodz', 'Łódź'],
  ['istanbul', 'İSTANBUL'],
  ['nguyen', 'Nguyễn'],
  ['café', 'Cafe\u0301 noir'],
  ['aero', 'Ærø'],
  ['петр', 'ПЁТР'],
  ['שלום', 'שָׁלוֹם'],
  ['がっ', 'がっこう'],
  ['서울', '서울'],
  ['a.c', 'a.c (50%)'],
  ['(50%', 'a.c (50%)'],
]

async function databaseWith(options, schema) {
  const { name, sql } = await createDatabase('')
  const hasProviders =
    (await sql.value(`select current_setting('server_version_num')::int >= 150000`)) === 't'
  const provider = hasProviders ? 'locale_provider libc' : ''
  await sql.run(`create database ${name}_own template template0 ${options} ${provider}`)
  const url = urlOf(`${name}_own`)
  const own = await plainClient(url)
  await own.run(schema)
  return { url, sql: own }
}

let app
beforeAll(async () => {
  // In the C locale, PostgreSQL's own lower() knows only ASCII.
  const { url, sql } = await databaseWith(
    `encoding 'UTF8' locale 'C'`,
    'create table words (id serial primary key, name text)',
  )
  await sql.rows('insert into words (name) select unnest($1::text[])', [NAMES])
  app = await openDesk(url)
})

test.each(FINDS)('%s finds %s, and nothing else', async (search, name) => {
  expect(await app.titles('words', { search })).toEqual([name])
})

test.each([
  ['LATIN1', { CREME: 'Crème', strasse: 'Straße', aero: 'Ærø' }],
  ['WIN1252', { oeuvre: 'Œuvre', skoda: 'Škoda', café: 'CAFE' }],
  ['LATIN2', { lodz: 'Łódź', dvorak: 'Dvořák' }],
  ['WIN1251', { петр: 'ПЁТР' }],
  ['SQL_ASCII', { creme: 'Crème', 'cafe!': 'Cafe\u0301!', οδός: 'ΟΔΟΣ' }],
])('in the encoding %s, a search finds %j', async (encoding, finds) => {
  const { url, sql } = await databaseWith(
    `encoding '${encoding}' locale 'C'`,
    'create table words (id serial primary key, name text)',
  )
  await sql.run(`set client_encoding = 'UTF8'`)
  await sql.rows('insert into words (name) select unnest($1::text[])', [Object.values(finds)])
  const desk = await openDesk(url)
  for (const [search, name] of Object.entries(finds))
    expect(await desk.titles('words', { search })).toEqual([name])
  expect(await desk.titles('words', { search: '서울' })).toEqual([])
})

test.each([
  ['C.UTF-8', ['creme', 'nguyen', 'hauptstrasse']],
  // Its index knows no accented letters, so there they must be typed.
  ['C', ['crème', 'nguyễn', 'hauptstraße']],
])('in the locale %s, a large table’s trigram index finds %j', async (locale, searches) => {
  const names = ['Crème brûlée', 'Nguyễn Văn', 'Hauptstraße']
  const { url, sql } = await databaseWith(
    `encoding 'UTF8' locale '${locale}'`,
    `create extension pg_trgm;
    create table people (id serial primary key, name text); create table places (id serial primary key, name text);
    insert into people (name) select md5(n::text) from generate_series(1, 30000) n union all select unnest('{${names}}'::text[]);
    insert into places (name) select name from people;
    create index on people using gin (name gin_trgm_ops); create index on places using gin (lower(name) gin_trgm_ops); analyze`,
  )
  const large = await openDesk(url)
  for (const resource of ['people', 'places'])
    for (const [index, search] of searches.entries()) {
      expect(await large.titles(resource, { search })).toEqual([names[index]])
      const { runnable } = (await large.call('inspector.statements', { since: 0 })).at(-1)
      const plan = (await sql.rows(`explain ${runnable}`)).join('\n')
      expect(plan, `${resource} ${search}`).toMatch(/Bitmap Index Scan/)
    }
})

test('a long text is never cut inside a character, whatever the encoding', async () => {
  const family = '👨‍👩‍👧'
  for (const options of [`encoding 'SQL_ASCII' locale 'C'`, `encoding 'UTF8' locale 'C'`]) {
    const { url, sql } = await databaseWith(
      options,
      'create table notes (id serial primary key, body text)',
    )
    const texts = [
      '€'.repeat(3000),
      `ab${'😀'.repeat(3000)}`,
      'x'.repeat(998) + family + 'y',
      '€'.repeat(900),
    ]
    await sql.rows('insert into notes (body) select unnest($1::text[])', [texts])
    const { rows } = await (
      await openDesk(url)
    ).list('notes', { columns: ['body'], sort: { path: 'id', descending: false } })
    expect(rows.map(({ cells: [{ value, clipped }] }) => [value, clipped])).toEqual([
      ['€'.repeat(1000), true],
      [`ab${'😀'.repeat(998)}`, true],
      ['x'.repeat(998), true],
      ['€'.repeat(900), undefined],
    ])
  }
})

test('an empty list says when row security applies, and an extension’s own views are not offered', async () => {
  const db =
    await createDatabase(`create extension pg_buffercache; create table orders (id serial primary key, name text);
    insert into orders (name) values ('a'); alter table orders enable row level security`)
  const url = await db.login('grant select on orders to $role')
  expect((await backdesk(['--url', url, 'list', 'orders'])).stderr).toMatch(
    /Row security applies to this login/,
  )
  expect(
    (await backdesk(['--url', db.url, 'list', 'orders', '--search', 'zz'])).stderr,
  ).not.toMatch(/Row security/)
  const { stdout } = await backdesk(['--url', db.url, 'resources', '--json'])
  expect(JSON.parse(stdout).map(({ name }) => name)).toEqual(['orders'])
})

// Debian's PostgreSQL, on which `test:pooled` runs, has the extension.
test('a PostGIS geometry is shown as text, and keeps its value', async ({ skip }) => {
  const db = await createDatabase('')
  skip(!(await db.sql.value(`select name from pg_available_extensions where name = 'postgis'`)))
  await db.sql
    .run(`create extension postgis; create table sites (id serial primary key, name text, spot geometry(point, 4326), area geography);
    insert into sites (name, spot) values ('pier', 'SRID=4326;POINT(10 50)')`)
  const run = async (...args) => (await backdesk(['--url', db.url, ...args])).stdout
  expect(await run('show', 'sites', '1')).toMatch(/spot +POINT\(10 50\)\narea +NULL/)
  expect(await run('list', 'sites')).toMatch(/pier +POINT\(10 50\)/)
  expect(JSON.parse(await run('show', 'sites', '1', '--json')).values.spot).toBe(
    await db.sql.value('select spot from sites'),
  )
  expect(JSON.parse(await run('resources', '--json')).map(({ name }) => name)).toEqual(['sites'])
  await db.sql.run(`create table visits (id serial primary key, site_id int references sites);
    insert into visits (site_id) values (1)`)
  expect(await run('list', 'visits', '--columns', 'site.spot')).toContain('POINT(10 50)')
})
