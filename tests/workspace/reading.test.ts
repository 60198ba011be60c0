import { beforeAll, describe, expect, test } from 'vitest'
import { backdesk } from '../support/command'
import { createDatabase, refusalOf, valuesOf, workspaceFile } from '../support/database'
import { LIBRARY } from '../support/library'

let db
beforeAll(async () => {
  db = await createDatabase(LIBRARY)
})
const by = (path, descending = false) => ({ sort: { path, descending } })

describe('resources', () => {
  test('are renamed and hidden', async () => {
    const text =
      'resources: { books: { label: Titles, singular: Title }, chapters: { hidden: true } }'
    const books = await (await db.shaped(text)).resource('books')
    expect(books).toMatchObject({ label: 'Titles', singular: 'Title' })
    expect(books.relations.filter(({ hidden }) => hidden).map(({ name }) => name)).toEqual([
      'chapters',
    ])
    const { stdout } = await backdesk([
      'resources',
      '--url',
      db.url,
      '--workspace',
      workspaceFile(text),
    ])
    expect([stdout.includes('Titles'), stdout.includes('chapters')]).toEqual([true, false])
  })

  test('several share a table, each with its base condition and actions', async () => {
    const app = await db.shaped(`
resources:
  live: { table: books, where: { state: published }, actions: [create, update], fields: { title: { label: Name } } }`)
    expect(await app.titles('live')).toEqual(['Cats', 'Alps'])
    expect((await app.resource('books')).fields[1].label).toBe('Title')
    for (const attempt of [
      () => app.show('live', '2'),
      () => app.update('live', ['2'], { pages: '1' }),
    ])
      expect((await refusalOf(attempt())).kind).toBe('not-found')
    expect(
      (await refusalOf(app.call('records.delete', { resource: 'live', key: ['1'] }))).message,
    ).toMatch(/workspace does not allow/)

    const created = await app.create('live', { title: 'Dogs' })
    expect(valuesOf(created).state).toBe('published')
    expect(await app.update('live', created.key, { state: 'draft' })).toMatchObject({ left: true })
    await app.call('records.delete', { resource: 'books', key: created.key })
  })

  test('a slug finds a record, and a key wins over it', async () => {
    const app = await db.shaped('resources: { books: { slug: slug } }')
    expect([(await app.show('books', 'cats')).id, (await app.show('books', '1')).title]).toEqual([
      '3',
      'Alps',
    ])
    expect((await refusalOf(app.show('books', 'nope'))).kind).toBe('not-found')
  })

  test('relations are declared where there is no foreign key, polymorphic ones too', async () => {
    const app = await db.shaped(`
resources:
  authors: { fields: { mentor: { belongsTo: authors, column: mentor_code, references: code } } }
  remarks:
    search: [subject.title, subject.last_name]
    fields: { subject: { polymorphic: { book: books, person: authors } } }`)
    expect(await app.titles('authors', { filter: { 'mentor.first_name': 'Ann' } })).toEqual([
      'Cy Annan',
      'Bob Ray',
    ])
    expect(
      (await refusalOf(app.update('authors', ['2'], { mentor_code: 'Z' }))).problems,
    ).toMatchObject([{ field: 'mentor_code' }])

    const { rows } = await app.list('remarks', { columns: ['subject'] })
    expect(rows.map(({ links }) => links.map(({ title }) => title))).toEqual([
      ['Ann Lee'],
      ['Alps'],
    ])
    expect(
      await app.titles('remarks', {
        within: { resource: 'books', key: ['1'], relation: 'remarks' },
      }),
    ).toEqual(['Remark #1'])
    expect([
      await app.titles('remarks', { search: 'lee' }),
      await app.titles('remarks', { filter: { 'subject.title': { cont: 'alp' } } }),
    ]).toEqual([['Remark #2'], ['Remark #1']])
  })
})

test('a Rails database looks right with no workspace', async () => {
  const stamps = 'created_at timestamp(6) not null, updated_at timestamp(6) not null'
  const rails = await createDatabase(`
    create table schema_migrations (version varchar primary key);
    create table active_storage_blobs (id bigserial primary key);
    create table users (id bigserial primary key, name varchar, ${stamps});
    create table blog_posts (id bigserial primary key, title varchar, user_id bigint, ${stamps});
    create table comments (id bigserial primary key, commentable_type varchar, commentable_id bigint);
    create index on comments (commentable_type, commentable_id);
    create table roles (id bigserial primary key, name varchar);
    create table user_roles (id bigserial primary key, user_id bigint, role_id bigint, ${stamps});
    insert into users values (1, 'Ann', '2020-01-01', '2020-01-01'); insert into roles values (1, 'admin');
    insert into comments values (1, 'Blog::Post', 1), (2, 'User', 1), (3, 'Gone', 1);`)
  await rails.sql.run(`alter database ${rails.name} set timezone = 'Asia/Tokyo'`)
  const app = await rails.open()
  expect(
    (await app.call('resources.list', {})).filter(({ hidden }) => hidden).map(({ name }) => name),
  ).toEqual(['active_storage_blobs', 'schema_migrations'])

  expect((await app.create('blog_posts', { title: 'Hi', user_id: '1' })).links).toMatchObject([
    { name: 'user', title: 'Ann' },
  ])
  await app.call('records.update', {
    resource: 'users',
    key: ['1'],
    changes: [{ name: 'name', value: 'Anna' }],
    links: [{ relation: 'roles', add: [['1']], remove: [] }],
  })
  const isNow = (column) =>
    `${column} at time zone 'UTC' between now() - interval '1 hour' and now()`
  expect(
    await rails.sql.rows(
      `select ${isNow('p.created_at')}, ${isNow('u.created_at')}, ${isNow('u.updated_at')}, ${isNow('r.created_at')} from blog_posts p, users u, user_roles r`,
    ),
  ).toEqual([['t', 'f', 't', 't']])

  const { rows } = await app.list('comments', { columns: ['commentable'] })
  expect(rows.map(({ links }) => links[0]?.title)).toEqual([undefined, 'Anna', 'Hi'])
})

test('timestamps are kept up elsewhere only on request', async () => {
  const other = await createDatabase(
    `create table notes (id int primary key, body text, updated_at timestamptz); insert into notes values (1)`,
  )
  expect(
    valuesOf(await (await other.open()).update('notes', ['1'], { body: 'a' })).updated_at,
  ).toBeNull()
  expect(
    valuesOf(
      await (
        await other.shaped('resources: { notes: { timestamps: true } }')
      ).update('notes', ['1'], { body: 'b' }),
    ).updated_at,
  ).not.toBeNull()
})

test('the menu: order, depth, conditions, namespaces, and what was left out', async () => {
  const app = await db.shaped(`
menu:
  - { label: Shelf, icon: folder, children: [{ resource: books, label: All books }, { label: More, children: [tags] }] }
  - { label: Help, url: "https://example.com" }
  - { resource: log, when: { $user.roles: auditors } }
  - { resource: remarks, when: { $user.admin: true } }
namespaces:
  geo: { label: Places, menu: [countries, regions, cities] }
resources: { chapters: { parent: book }, covers: { hidden: true } }`)
  const outline = (items) =>
    items.map(({ label, children }) => (children ? { [label]: outline(children) } : label))
  expect(
    (await app.call('workspace.status', {})).namespaces.map(({ label, menu }) => [
      label,
      outline(menu),
    ]),
  ).toEqual([
    [
      'Main',
      [{ Shelf: ['All books', { More: ['Tags'] }] }, 'Help', 'Remarks', { Other: ['Authors'] }],
    ],
    ['Places', ['Countries', 'Regions', 'Cities']],
  ])
})

describe('lists', () => {
  test('have a default sort and scope, and other scopes by name', async () => {
    const text = `
resources:
  books:
    list: { sort: price }
    scopes: { live: { where: { state: published }, default: true }, long: { where: { pages: { gt: 200 } } } }`
    const app = await db.shaped(text)
    expect([await app.titles('books'), await app.titles('books', { scope: 'all' })]).toEqual([
      ['Cats', 'Alps'],
      ['Cats', 'Alps', 'Bees'],
    ])
    const run = (scope) =>
      backdesk([
        'list',
        'books',
        '--scope',
        scope,
        '--json',
        '--url',
        db.url,
        '--workspace',
        workspaceFile(text),
      ])
    expect((await run('long')).json()).toMatchObject({
      rows: [{ title: 'Alps' }],
      total: { count: 1 },
    })
    expect(await run('lng')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Did you mean "long"?'),
    })
  })

  test.each([
    ['vip:', ['Ann Lee']],
    ['city:Seville', ['Bob Ray']],
    ['ann city:"Saint Priest"', ['Cy Annan']],
    ['city:$user.login', []],
    ['other:x', []],
  ])('take the named filter %s', async (search, titles) => {
    const app = await db.shaped(
      'resources: { authors: { searchFilters: { vip: { vip: true }, city: { city.name: $value } } } }',
    )
    expect(await app.titles('authors', { search })).toEqual(titles)
  })

  test.each([
    ['ray', ['Cats']],
    ['acme', ['Alps']],
    ['the mountain', ['Alps']],
    ['purr', ['Cats']],
    ['bees', []],
  ])('search chosen, related, JSON and full-text fields for %s', async (search, titles) => {
    const app = await db.shaped(
      'resources: { books: { search: [author.last_name, chapters.heading, meta.print.house, { path: words, language: english }] } }',
    )
    expect(await app.titles('books', { search })).toEqual(titles)
  })

  test("keep a search function's order, under the list's filter, across pages", async () => {
    const app = await db.shaped(
      `defineWorkspace({ resources: { books: { search: async (text) => (text === 'x' ? [2, 99, 3, 1] : []) } } })`,
    )
    const first = await app.list('books', { search: 'x', limit: 2 })
    expect([
      first.rows.map(({ title }) => title),
      await app.titles('books', { search: 'x', limit: 2, page: { after: first.next } }),
    ]).toEqual([['Bees', 'Cats'], ['Alps']])
    expect(await app.titles('books', { search: 'x', filter: { state: 'published' } })).toEqual([
      'Cats',
      'Alps',
    ])
    expect((await app.call('records.count', { resource: 'books', search: 'y' })).count).toBe(0)
  })
})

describe('computed fields', () => {
  test('from SQL are sorted, paged and filtered, through relations too', async () => {
    const app = await db.shaped(`
resources:
  authors:
    fields: { worth: { type: money, sql: "select sum(price) from books where author_id = authors.id -- why not" } }`)
    const page = await app.list('authors', { ...by('worth', true), limit: 1 })
    expect([
      valuesOf(page.rows[0]).worth,
      await app.titles('authors', { ...by('worth', true), page: { after: page.next } }),
    ]).toEqual(['1244.50', ['Bob Ray', 'Cy Annan']])
    expect(await app.titles('books', { filter: { 'author.worth': { lt: '100' } } })).toEqual([
      'Cats',
    ])
    expect((await refusalOf(app.update('authors', ['1'], { worth: '1' }))).problems).toMatchObject([
      { field: 'worth' },
    ])
  })

  test('from a function come in one batch, sort up to a limit, and are never searched', async () => {
    await db.sql.run(`insert into log (line) select i from generate_series(1, 2001) i`)
    const app = await db.shaped(`defineWorkspace({ resources: { log: { fields: {
      batch: { compute: (lines) => lines.map(() => 'of ' + lines.length) },
      gap: { type: 'integer', compute: (lines) => lines.map(({ line }) => Math.abs(line - 12)) },
    } } } })`)
    expect((await app.list('log', { limit: 3 })).rows.map((row) => valuesOf(row).batch)).toEqual([
      'of 3',
      'of 3',
      'of 3',
    ])
    expect(
      await app.titles('log', { ...by('gap', true), filter: { id: { lteq: '20' } }, limit: 3 }),
    ).toEqual(['Log #1', 'Log #2', 'Log #3'])
    expect((await refusalOf(app.list('log', by('gap')))).message).toMatch(
      /at most 2,000 records can be sorted/,
    )
    expect(await app.titles('log', { search: 'of' })).toEqual([])
    expect((await refusalOf(app.list('log', { filter: { gap: '1' } }))).message).toMatch(
      /cannot be filtered/,
    )
  })

  test('a list sorts by a child count or by an expression', async () => {
    const app = await db.shaped(`
resources:
  books: { list: { sort: -chapters }, fields: { title: { sortBy: "right(title, 2)" }, chapters: { look: chips } } }`)
    const { rows } = await app.list('books', { columns: ['chapters'] })
    expect(rows.map(({ many: [{ count, first }] }) => [count, first.length])).toEqual([
      [3, 3],
      [1, 1],
      [0, 0],
    ])
    expect(await app.titles('books', by('title'))).toEqual(['Bees', 'Alps', 'Cats'])
  })
})

describe('decorators', () => {
  test('templates and functions change titles and fields, and never the values', async () => {
    const app = await db.shaped(`defineWorkspace({ resources: {
      authors: { title: (author) => author.last_name.toUpperCase() },
      books: {
        title: '{title}, by {author.first_name}',
        fields: { pages: { template: '{pages} pp.', look: { show: { format: (pages, book) => book.slug + ':' + pages } } } },
      },
    } })`)
    const [row] = (await app.list('books', { columns: ['pages', 'author'], ...by('_title') })).rows
    expect(row).toMatchObject({ title: 'Alps, by Ann', links: [{ title: 'LEE' }] })
    expect(row.cells[0]).toEqual({ name: 'pages', value: '300', text: '300 pp.' })
    expect(
      (await app.call('records.show', { resource: 'books', key: ['1'] })).cells,
    ).toContainEqual({ name: 'pages', value: '300', text: 'alps:300' })
  })

  test('a function that throws is named', async () => {
    const app = await db.shaped(
      `defineWorkspace({ resources: { books: { fields: { note: { format: (note) => note.trim() } } } } })`,
    )
    expect((await refusalOf(app.list('books'))).message).toMatch(/note.format function failed/)
  })

  test('looks and types of your own build on the built-in ones, page by page', async () => {
    const app = await db.shaped(`
looks: { bar: { look: progress, max: 500 }, pages: { look: bar, suffix: " pp." } }
types: { extent: { type: integer, label: Extent, look: { list: pages }, validate: { range: { min: 1 } } } }
resources: { books: { fields: { pages: { type: extent, max: 400 } } } }`)
    expect((await app.resource('books')).fields.find(({ name }) => name === 'pages')).toMatchObject(
      {
        label: 'Extent',
        looks: { list: { name: 'progress', max: 400, suffix: ' pp.' }, show: { name: 'default' } },
      },
    )
    expect((await refusalOf(app.update('books', ['1'], { pages: '0' }))).message).toBe(
      'Extent must be at least 1.',
    )
  })
})

test("children outside their resource's base condition are not counted, even where two conditions meet", async () => {
  const app = await db.shaped(`
resources:
  chapters: { where: { position: { lt: 3 }, book.chapters.heading: { null: false } } }
  books: { where: { chapters: { present: true } } }`)
  expect(
    (await app.list('books', { columns: ['chapters'] })).rows.map(({ many }) => many[0].count),
  ).toEqual([1, 2])
})
