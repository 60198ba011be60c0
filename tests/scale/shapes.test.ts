import { beforeAll, expect, test } from 'vitest'
import { createDatabase, refusalOf } from '../support/database'
import { measured } from '../support/rows-read'

let db, app
beforeAll(async () => {
  db = await createDatabase(`create extension pg_trgm;
    create table events (id bigserial primary key, created_at timestamptz not null, name text);
    insert into events (created_at, name) select timestamptz '2024-01-01' + i * interval '5 min', 'e' || i from generate_series(1, 25000) i;
    create view events_v as select * from events;
    create table nokey as select id, name from events;
    delete from nokey where id between 30 and 5000 or id between 20000 and 24960;
    insert into nokey select id, name from events limit 9000;
    create table uu (id uuid primary key default gen_random_uuid(), created_at timestamptz, name text);
    insert into uu (created_at, name) select created_at, name from events; create index on uu (created_at desc nulls last);
    create table posts (id int primary key, title text, body text, author text, slug text, note text);
    insert into posts select i, md5(i::text), md5('b' || i), 'who' || i % 5000, 'Slug-' || i, 'n' from generate_series(1, 25000) i;
    insert into posts values (-1, 'A kumquat', '', '', 'k', ''), (-2, '', 'Many kumquats', '', 'l', ''), (-3, '', '', '', 'm', 'kumquat');
    create index on posts using gin (title gin_trgm_ops); create index on posts using gin (to_tsvector('english', body));
    create index on posts (lower(author)); create unique index on posts (lower(slug));
    analyze`)
  app = await db.open()
})

const list = (resource, options) => measured(app, db.sql, () => app.list(resource, options))

test.each([
  ['events', 60],
  ['events_v', 60],
  ['uu', 60],
])('the first, second and last page of %s read at most %i rows', async (resource, most) => {
  const { next } = await app.list(resource)
  for (const page of [undefined, { after: next }, 'last']) {
    const { result, read } = await list(resource, { page })
    expect(result.rows).toHaveLength(25)
    expect(read).toBeLessThanOrEqual(most)
  }
})

test('a table with no key is read a block at a time, and paged whole across its gaps', async () => {
  expect((await list('nokey')).read).toBeLessThan(250)
  expect((await list('nokey', { page: 'last' })).read).toBeLessThan(500)
  const stored = (await db.sql.rows('select id from nokey order by ctid')).flat()
  const idsOf = ({ rows }) => rows.map(({ cells }) => cells[0].value)
  const [onwards, backwards] = [[], []]
  for (let page; page !== null;) {
    const found = await app.list('nokey', { page, limit: 1500 })
    onwards.push(...idsOf(found))
    page = found.next && { after: found.next }
  }
  for (let page = 'last'; page !== null;) {
    const found = await app.list('nokey', { page, limit: 1500 })
    backwards.unshift(...idsOf(found))
    page = found.previous && { before: found.previous }
  }
  expect([onwards, backwards]).toEqual([stored, stored])
})

test.each([
  ['kumquat', 'indexed', ['-1', '-2']],
  ['WHO4999', 'indexed', ['24999', '19999', '14999', '9999', '4999']],
  ['WHO4999', 'exact', []],
  ['slug-77', 'exact', ['77']],
])('%s is found at once, by what is %s', async (search, quickly, ids) => {
  const { result, read } = await list('posts', { search, quickly })
  expect(result.rows.map(({ key }) => key[0])).toEqual(ids)
  expect(read).toBeLessThan(30)
})

test('a page is read ahead only where its plan is cheap', async () => {
  const ahead = (options) => app.list('events', { ...options, budget: 'ahead' })
  expect((await ahead({})).rows).toHaveLength(25)
  for (const options of [{ sort: { path: 'name', descending: false } }, { search: 'e1' }])
    expect((await refusalOf(ahead(options))).kind).toBe('costly')
})
