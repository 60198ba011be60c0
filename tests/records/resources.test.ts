import { beforeAll, describe, expect, test } from 'vitest'
import { createDatabase, fixture, refusalOf } from '../support/database'

const relationsOf = (resource) =>
  resource.relations.map(({ kind, name, target }) => `${kind} ${name} -> ${target}`)

describe('the awkward schema', () => {
  let db, app
  beforeAll(async () => {
    db = await createDatabase(fixture('awkward.sql'))
    app = await db.open()
  })

  test('every schema is read, and a partitioned table is one resource', async () => {
    const names = (await app.call('resources.list', {})).map(({ name }) => name)
    expect(names).toEqual([
      ...[
        'Order Items',
        'accounts',
        'event_counts',
        'events',
        'every_type',
        'log_lines',
        'never_refreshed',
      ],
      ...[
        'only_key',
        'open_events',
        'pages',
        'shipments',
        'tokens',
        'billing.accounts',
        'billing.invoices',
      ],
    ])
    expect(await app.call('records.count', { resource: 'events' })).toEqual({
      count: 300,
      accuracy: 'exact',
    })
  })

  test('every table lists all its rows, and every row opens with its related tables', async () => {
    for (const resource of await app.call('resources.list', {})) {
      if (resource.name === 'never_refreshed') continue
      const { rows } = await app.list(resource.name, { limit: 1000 })
      const table = `"${resource.schema}"."${resource.name.replace('billing.', '')}"`
      expect(String(rows.length), resource.name).toBe(
        await db.sql.value(`select count(*) from ${table}`),
      )

      for (const row of rows.slice(0, 10)) {
        const shown = await app.call('records.show', { resource: resource.name, key: row.key })
        expect(shown).toMatchObject({ key: row.key, title: row.title, cells: row.cells })
      }
    }
  })

  test('an unpopulated view says why it cannot be read', async () => {
    expect((await refusalOf(app.list('never_refreshed'))).message).toMatch(/has not been populated/)
  })

  test('each column gets its field type', async () => {
    const { fields } = await app.resource('every_type')
    expect(Object.fromEntries(fields.map(({ name, type }) => [name, type]))).toEqual({
      ...{
        id: 'integer',
        label: 'string',
        big: 'integer',
        exact: 'decimal',
        ratio: 'decimal',
        share: 'decimal',
      },
      ...{
        price: 'money',
        flag: 'boolean',
        day: 'date',
        local_at: 'timestamp',
        at: 'timestamp',
        clock: 'time',
      },
      ...{
        span: 'other',
        doc: 'json',
        raw: 'json',
        tags: 'array',
        moods: 'array',
        grid: 'array',
        mood: 'enum',
      },
      ...{
        pair: 'other',
        ident: 'uuid',
        addr: 'other',
        period: 'other',
        code: 'string',
        bits: 'other',
      },
      ...{ words: 'other', spot: 'other', blob: 'binary', markup: 'other', doubled: 'integer' },
    })
  })

  test('foreign keys may be composite, cross schemas, loop, or skip the primary key', async () => {
    expect(relationsOf(await app.resource('accounts'))).toEqual([
      'belongsTo parent -> accounts',
      'hasMany accounts_by_parent -> accounts',
      'hasMany invoices -> billing.invoices',
    ])
    const linksOf = async (resource) =>
      (await app.call('records.show', { resource, key: ['1'] })).links
    expect(await linksOf('shipments')).toEqual([
      { name: 'order_item', key: ['1', '2'], title: 'Order item #1, 2' },
    ])
    // The invoice's owner has the code '1', and that is the account whose id is 2.
    expect(await linksOf('billing.invoices')).toEqual([
      { name: 'account', key: ['1'], title: 'Account #1' },
      { name: 'owner_code', key: ['2'], title: 'Branch' },
    ])

    const invoicesOf = (id) =>
      app.titles('billing.invoices', {
        within: { resource: 'accounts', key: [id], relation: 'invoices' },
      })
    expect([await invoicesOf('1'), await invoicesOf('2')]).toEqual([[], ['Invoice #1 · Branch']])
    const { options } = await app.call('records.options', {
      resource: 'billing.invoices',
      relation: 'owner_code',
      search: 'head',
    })
    expect(options).toMatchObject([{ title: 'Head office', key: ['1'], values: ['2'] }])
  })

  test('views and tables without a key are read-only, and say why', async () => {
    for (const [name, reason] of [
      ['log_lines', /no primary key/],
      ['open_events', /view/],
      ['event_counts', /view/],
    ]) {
      expect(await app.resource(name)).toMatchObject({
        can: { create: false, update: false, delete: false },
        readOnlyReason: expect.stringMatching(reason),
      })
      const [{ key }] = (await app.list(name)).rows
      expect(
        (await refusalOf(app.call('records.delete', { resource: name, key }))).message,
      ).toMatch(reason)
    }
    expect(await db.sql.value('select count(*) from log_lines')).toBe('2')
  })

  test('a misspelt name is answered with the nearest one', async () => {
    expect((await refusalOf(app.list('acounts'))).message).toBe(
      'There is no resource "acounts". Did you mean "accounts"?',
    )
    const refusal = await refusalOf(
      app.list('accounts', { filter: { 'parent.nmae': { eq: 'x' } } }),
    )
    expect(refusal.message).toBe('accounts has no field or relation "nmae". Did you mean "name"?')
  })
})

describe('what the catalog implies', () => {
  let db, app
  beforeAll(async () => {
    db = await createDatabase(`
      create extension citext;
      create table people (
        id serial primary key, title text, first_name text, last_name text, email citext, home_url text, bio text,
        api_token text, token_count int, password_changed_at date, salary numeric(9, 2) default 0,
        "billingCountry" text not null default 'it''s', joined date default current_date,
        level text check (level in ('junior', 'senior, staff'))
      );
      comment on column people.bio is 'Shown on the website';
      create table passports (number text not null unique, person_id int not null unique references people);
      create table teams (id serial primary key, name text);
      create table people_teams (person_id int references people, team_id int references teams);
      create table shifts (id serial primary key, person_id int references people, team_id int references teams, hours int);
      create table messages (id serial primary key, sender_id int references people, recipient_id int references people);
      create schema a; create table a.b (id int primary key); create table "a.b" (id int primary key);
      insert into people (title, first_name, last_name) values ('Manager', 'Ann', 'Lee'), (null, null, null);
      insert into passports values ('P1', 1);`)
    app = await db.open()
  })

  test('all four kinds of relation', async () => {
    expect(relationsOf(await app.resource('people'))).toEqual([
      'hasMany messages_by_sender -> messages',
      'hasMany messages_by_recipient -> messages',
      'hasOne passport -> passports',
      'hasMany people_teams -> people_teams',
      'manyToMany teams -> teams',
      'hasMany shifts -> shifts',
    ])
    expect(relationsOf(await app.resource('shifts'))).toEqual([
      'belongsTo person -> people',
      'belongsTo team -> teams',
    ])
    expect((await app.call('records.show', { resource: 'people', key: ['1'] })).links).toEqual([
      { name: 'passport', key: ['P1'], title: 'P1' },
    ])
  })

  test('labels, hints, defaults and types that follow from names', async () => {
    const people = await app.resource('people')
    expect(people).toMatchObject({ label: 'People', singular: 'Person' })
    expect(Object.fromEntries(people.fields.map((field) => [field.name, field]))).toMatchObject({
      email: { type: 'email' },
      home_url: { type: 'url', label: 'Home URL' },
      bio: { type: 'text', hint: 'Shown on the website' },
      api_token: { type: 'password', label: 'API token' },
      token_count: { type: 'integer' },
      password_changed_at: { type: 'date' },
      salary: { type: 'money', default: { kind: 'value', value: '0' } },
      billingCountry: {
        label: 'Billing country',
        required: false,
        default: { kind: 'value', value: "it's" },
      },
      joined: { default: { kind: 'expression' } },
      level: { type: 'enum', choices: ['junior', 'senior, staff'] },
    })
  })

  test('a person is titled by name, not by job, and by key if they have none', async () => {
    expect(await app.titles('people')).toEqual(['Person #2', 'Ann Lee'])
  })

  test('a unique NOT NULL column stands in for a missing primary key', async () => {
    expect(await app.resource('passports')).toMatchObject({ key: ['number'], readOnlyReason: null })
    expect((await app.update('passports', ['P1'], { number: 'P2' })).key).toEqual(['P2'])
  })

  test('a table named like schema.table stays apart from that table', async () => {
    await app.create('public.a.b', { id: '1' })
    await app.create('a.b', { id: '2' })
    expect(await db.sql.rows('select * from "a.b", a.b')).toEqual([['1', '2']])
  })

  test('a reload finds a new column', async () => {
    await db.sql.run('alter table teams add column motto text')
    await app.call('resources.list', { reload: true })
    expect((await app.resource('teams')).fields.map(({ name }) => name)).toContain('motto')
  })
})
