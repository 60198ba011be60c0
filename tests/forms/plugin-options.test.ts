import { describe, expect, test } from 'vitest'
import { openDesk, refusalOf, scratchFolder, workspaceFile } from '../support/database'
import { perFile } from '../support/file-scope'
import { ACTIVE_STORAGE, filesUnder, GREEN, RED, withFiles } from '../support/files'
import { EVERYTHING, renamingRoles } from '../support/roles'
import { acting, migrated } from '../support/shop'

const SCHEMA = `${ACTIVE_STORAGE};
  create table action_text_rich_texts (
    id bigserial primary key, name varchar not null, body text, record_type varchar not null, record_id bigint not null,
    unique (record_type, record_id, name)
  );
  create table teams (id serial primary key, name text, notes text, code text);
  create table people (id serial primary key, name text, team_id int references teams, active boolean not null default true);
  create table desks (id serial primary key, name text, team_id int not null references teams);
  create table slides (id serial primary key, team_id int not null references teams, name text not null, logo bytea);
  create table options (id serial primary key, key text unique, value text, kind text not null, preset text, about text);
  insert into teams (name, code) values ('Red', 'SECRET'), ('Blue', null), ('SECRET team', null);
  insert into people (name, team_id, active) values
    ('Ann', 1, true), ('Bo', 2, true), ('Cy', null, true), ('Di', null, false), ('Ed', 3, true), ('SECRET Flo', null, true);
  insert into desks (name, team_id) values ('North', 1), ('South', 2);
  insert into action_text_rich_texts (record_type, record_id, name, body) values
    ('Team', 1, 'story', '<div>Founded</div>'), ('Team', 2, 'story', 'SECRET story'), ('Team', 1, 'notes', 'SECRET notes'),
    ('Sports::Team', 1, 'anthem', 'Of another model'), ('Person', 1, 'story', 'Of Ann');
  insert into options (key, value, kind, preset, about) values
    ('limit', '5', 'Int', '10', 'Most in a basket'), ('open', null, 'flag', '1', null), ('relay', 'SECRET', 'secret', 'SECRET too', null),
    ('odd', 'x', 'unheard of', null, null), ('retries', '3', 'Int', '1', 'From the table')`
const WORKSPACE = `
resources:
  teams:
    show: [name, story, { sidebar: Links, fields: [{ text: '{code}' }, { text: 'About {name}' }] }]
    fields:
      people: { multiselect: true, select: { where: { active: true } } }
      desks: { multiselect: true }
      slides: { nested: true }
      motto: { actionText: true }
  people: { show: [name, { text: 'With {team.name}' }] }
  slides: { fields: { pictures: { attachment: { many: true, accept: [image/*] } } } }
  options:
    settings:
      type: kind
      types: { flag: boolean }
      default: preset
      description: about
      fields: { retries: { hint: From the workspace, validate: { range: { max: 9 } } }, pages: { type: integer } }
roles:
  lead:
    teams:
      can: [read, update]
      where: { id: { lt: 3 } }
      hidden: [code, motto, rich_text_notes, { fields: [story], when: { name: Blue } }]
    people:
      - { can: [read], where: { name: { not_cont: SECRET } } }
      - { can: [update], where: { name: { in: [Ann, Cy] } } }
    desks: { can: [read] }
    options: { can: [read], hidden: [about] }`

const shared = perFile(async () => {
  const db = await migrated(SCHEMA)
  const { workspace, login } = renamingRoles('lead')
  const [file, storage] = [workspaceFile(workspace(WORKSPACE)), scratchFolder()]
  const app = acting(withFiles(await openDesk(db.url, { workspace: file, storage })))
  expect((await app.call('workspace.status', {})).problems).toEqual([])
  const lead = await openDesk((await login(db, ['lead'], EVERYTHING)).url, { workspace: file })
  return { db, app, lead, storage }
})
const messageOf = async (promise) => (await refusalOf(promise)).message

describe('a has-many as a multi-select', () => {
  const pick = (app, relation, { add = [], remove = [], from }) =>
    app.call('records.update', {
      ...{ resource: 'teams', key: ['1'], changes: [] },
      links: [
        {
          relation,
          add: add.map((id) => [id]),
          remove: remove.map((id) => [id]),
          taken: from && [{ key: add, from: [{ name: 'team_id', value: from }] }],
        },
      ],
    })
  const teams = ({ sql }, table = 'people') =>
    sql.value(`select string_agg(coalesce(team_id, 0)::text, '' order by id) from ${table}`)
  const holders = async (app) =>
    (
      await app.call('records.options', { resource: 'teams', relation: 'people', form: [] })
    ).options.map(({ title, holder }) => `${title} ${holder ? (holder.title ?? '?') : '-'}`)

  test('offers each record with the parent that it has, as far as the role can see', async () => {
    const { app, lead } = await shared()
    expect(await holders(app)).toEqual([
      'Ann Red',
      'Bo Blue',
      'Cy -',
      'Ed SECRET team',
      'SECRET Flo -',
    ])
    expect(await holders(lead)).toEqual(['Ann Red', 'Bo Blue', 'Cy -', 'Ed ?'])
  })

  test('links, takes and unlinks in one entry, which is undone as one', async () => {
    const { db, app } = await shared()
    const saved = await pick(app, 'people', { add: ['2'], from: '2', remove: ['1', '5'] })
    expect(await teams(db)).toBe('010030')
    for (const record of [
      ['teams', '1'],
      ['people', '2'],
    ])
      expect((await app.timeline(...record))[0].id).toBe(saved.entry)
    await app.undo(saved)
    const made = await app.create('teams', { name: 'New' }, [
      { relation: 'people', add: [['3']], remove: [] },
    ])
    expect(await teams(db)).toBe(`12${made.key}030`)
    await app.undo(made)
    expect(await teams(db)).toBe('120030')
  })

  test('takes no record from a parent that the user was not shown', async () => {
    const { db, app } = await shared()
    for (const from of [undefined, '3'])
      expect(
        await refusalOf(pick(app, 'people', { add: ['2'], from, remove: ['1'] })),
      ).toMatchObject({
        kind: 'conflict',
        problems: [{ field: 'people', message: expect.stringMatching(/^Bo was given to another/) }],
      })
    expect(await messageOf(pick(app, 'people', { add: ['4'] }))).toMatch('that its list offers')
    expect(await teams(db)).toBe('120030')
  })

  test('moves a record whose key is NOT NULL, and does not unlink it', async () => {
    const { db, app } = await shared()
    expect(await messageOf(pick(app, 'desks', { remove: ['1'] }))).toMatch('only moved')
    await pick(app, 'desks', { add: ['2'], from: '2' })
    expect(await teams(db, 'desks')).toBe('11')
  })

  test('needs the right to change each record', async () => {
    const { db, lead } = await shared()
    expect(await messageOf(pick(lead, 'people', { add: ['2'], from: '2' }))).toMatch(
      /^Bo: Your role/,
    )
    expect(await messageOf(pick(lead, 'people', { add: ['6'] }))).not.toMatch('SECRET')
    expect(await messageOf(pick(lead, 'desks', { add: ['1'] }))).toBe('Desks is read-only.')
    await pick(lead, 'people', { add: ['3'] })
    expect(await teams(db)).toBe('121030')
  })
})

test('nested records take files, and a refused save leaves none behind', async () => {
  const { db, app, storage } = await shared()
  const stage = async (field, name, bytes) => ({
    field,
    add: [await app.upload('slides', field, name, bytes)],
    remove: [],
  })
  const save = (...records) =>
    app.call('records.update', {
      resource: 'teams',
      key: ['1'],
      changes: [],
      nested: [{ relation: 'slides', records }],
    })
  const files = [await stage('pictures', 'red.png', RED), await stage('logo', 'green.png', GREEN)]
  const first = { changes: [{ name: 'name', value: 'One' }], files }
  expect((await refusalOf(save(first, { changes: [] }))).problems).toMatchObject([
    { field: 'name', within: { index: 1 } },
  ])
  const wrong = {
    field: 'pictures',
    add: (await stage('logo', 'a.txt', Buffer.from('text'))).add,
    remove: [],
  }
  expect((await refusalOf(save({ ...first, files: [wrong] }))).problems).toMatchObject([
    { field: 'pictures', within: { relation: 'slides', index: 0 } },
  ])
  expect(filesUnder(storage)).toEqual([])

  await save(first)
  const id = await db.sql.value('select id from slides')
  const [pictures, logo] = ['pictures', 'logo'].map((field) => app.at('slides', id, field))
  const [red] = await pictures.list()
  expect([await pictures.bytes(red), await logo.bytes((await logo.list())[0])]).toEqual([
    RED,
    GREEN,
  ])
  await save({
    key: [id],
    changes: [],
    files: [{ ...(await stage('pictures', 'green.png', GREEN)), remove: [red.id] }],
  })
  expect([(await pictures.list()).map(({ name }) => name), filesUnder(storage).length]).toEqual([
    ['green.png'],
    1,
  ])
})

test('a text brings its paths with the record, and drops out for a role that lacks one', async () => {
  const { app, lead } = await shared()
  expect((await app.show('people', '5'))['team.name']).toBe('SECRET team')
  expect((await lead.show('people', '5'))['team.name']).toBe(null)
  const { layouts } = await lead.resource('teams')
  expect(layouts.show.at(-1).blocks.map(({ text }) => text.markdown)).toEqual(['About {name}'])
})

describe('Action Text', () => {
  test('is found with no workspace, beside a column of the same name too', async () => {
    const { db } = await shared()
    const app = await db.open()
    const values = await app.show('teams', '1')
    expect(values).toMatchObject({
      story: '<div>Founded</div>',
      notes: null,
      rich_text_notes: 'SECRET notes',
    })
    expect(values).not.toHaveProperty('anthem')
    expect(await app.titles('teams', { filter: { story: { cont: 'found' } } })).toEqual(['Red'])
    expect(await messageOf(app.update('teams', ['1'], { story: 'x' }))).toMatch(/^Story /)
  })

  test('is under its record’s policy', async () => {
    const { lead } = await shared()
    expect((await lead.show('teams', '1')).story).toBe('<div>Founded</div>')
    expect(
      JSON.stringify([
        await lead.show('teams', '1'),
        await lead.show('teams', '2'),
        await lead.list('teams'),
      ]),
    ).not.toMatch('SECRET')
    expect(await lead.titles('teams', { filter: { story: { cont: 'SECRET' } } })).toEqual([])
  })

  test('is left out for a login that cannot read its table', async () => {
    const { db } = await shared()
    expect(
      await (await db.openAs('grant select on teams to $role')).show('teams', '1'),
    ).not.toHaveProperty('story')
  })
})

describe('a settings table’s own columns', () => {
  const listed = async (app) =>
    Object.fromEntries(
      (await app.call('settings.list', { resource: 'options' })).map(({ field, value }) => [
        field.name,
        [field.type, value, field.default?.value, field.hint],
      ]),
    )
  const save = (app, more) => app.call('settings.save', { resource: 'options', ...more })

  test('give each setting its type, default and description, after the workspace’s', async () => {
    const { app, lead } = await shared()
    expect(await listed(app)).toEqual({
      limit: ['integer', '5', '10', 'Most in a basket'],
      open: ['boolean', 't', 't', null],
      relay: ['password', '••••••••', undefined, null],
      odd: ['string', 'x', undefined, null],
      retries: ['integer', '3', '1', 'From the workspace'],
      pages: ['integer', null, undefined, null],
    })
    expect((await listed(lead)).limit).toEqual(['integer', '5', '10', null])
  })

  test('hold every write to the type, and name the type of a new row as the table does', async () => {
    const { db, app } = await shared()
    expect(await messageOf(save(app, { changes: [{ name: 'limit', value: 'many' }] }))).toMatch(
      'whole number',
    )
    expect(await messageOf(save(app, { changes: [{ name: 'retries', value: '10' }] }))).toMatch(
      'at most 9',
    )
    expect(await messageOf(app.update('options', ['1'], { value: 'many' }))).toMatch('whole number')
    await save(app, {
      changes: [
        { name: 'open', value: 'f', was: 't' },
        { name: 'pages', value: '2' },
      ],
    })
    await save(app, { add: { name: 'loud', type: 'boolean', value: 't' } })
    expect(
      await db.sql.rows(`select key, value, kind from options where id = 2 or id > 5 order by id`),
    ).toEqual([
      ['open', '0', 'flag'],
      ['pages', '2', 'Int'],
      ['loud', 'true', 'flag'],
    ])
  })

  test('keep a secret, and its default, out of lists and the history', async () => {
    const { db, app } = await shared()
    expect(JSON.stringify(await app.list('options'))).not.toMatch('SECRET')
    expect(await messageOf(app.update('options', ['3'], { kind: 'string' }))).toMatch(
      'its secret would be shown',
    )
    await save(app, { remove: 'relay' })
    const recorded = await db.sql.value(
      `select string_agg(c::text, '') from backdesk.changes c where c::text like '%relay%'`,
    )
    expect(recorded).toMatch('relay')
    expect(recorded).not.toMatch('SECRET')
  })
})
