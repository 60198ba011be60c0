import { beforeAll, describe, expect, test } from 'vitest'
import { openDesk, workspaceFile } from '../support/database'
import { EVERYTHING, renamingRoles } from '../support/roles'
import { contentsOf, migrated } from '../support/shop'
import { transferring } from '../support/transfer'

/** Every kind of rule, through every way in. Each way must accept the good value and refuse the bad one. */

const SCHEMA = `
  create type priority as enum ('low', 'medium', 'high');
  create table people (id int primary key, name text, active boolean not null, team text not null);
  create table posts (id int primary key, title text);
  create table videos (id int primary key, title text);
  create table boxes (id int primary key, name text);
  create table crates (id int primary key, items_count int, changed_at timestamptz);
  create table items (
    id serial primary key, box_id int references boxes, kind text not null default 'open', amount int, extra text,
    priority priority, owner text, code text, email text, word text, size int check (size > 0), fixed text,
    region text not null default 'north', cost int, status text not null default 'new', phase text not null default 'a',
    helper_id int references people, lead_id int references people, subject_type text, subject_id int,
    login text, crate_id int references crates
  );
  create table tags (id int primary key, name text);
  create table box_tags (box_id int references boxes, tag_id int references tags, primary key (box_id, tag_id));
  insert into people values (1, 'Ann', true, 'ours'), (2, 'Bo', false, 'ours'), (3, 'Cy', true, 'theirs');
  insert into posts values (1, 'p1'), (2, 'p2'); insert into videos values (1, 'v1'), (2, 'v2');
  insert into crates values (1);
  insert into boxes values (1, 'Box'); insert into tags values (1, 'fine'), (2, 'banned')`

const RESET = `
  truncate items restart identity; delete from box_tags;
  insert into items (box_id, subject_type, subject_id) values (1, 'Post', 2), (1, 'Post', 2), (1, 'Post', 2);
  update crates set items_count = 0, changed_at = null;
  update items set email = 'Taken@example.test', login = 'Taken' where id = 3`

// For each kind of rule: values that pass, values that do not, and what the refusal says.
const RULES = {
  'a locked field': [
    { kind: 'open', amount: '5' },
    { kind: 'shut', amount: '5' },
    /Amount cannot be changed/,
  ],
  'a hidden field': [
    { kind: 'open', extra: 'x' },
    { kind: 'bare', extra: 'x' },
    /Extra cannot be changed/,
  ],
  'a required field': [{ priority: 'low' }, { priority: 'high' }, /Owner is required/],
  'a validation': [{ code: 'abc' }, { code: 'abcdef' }, /Code must be at most 3/],
  'a validation that queries': [
    { email: 'free' },
    { email: 'taken@example.test' },
    /That email is taken/,
  ],
  'a unique value': [{ code: 'a' }, { login: 'taken' }, /Another item already has this login/],
  'a hook': [{ word: 'fine' }, { word: 'rude' }, /Mind your words/],
  'a constraint': [{ size: '1' }, { size: '0' }, /Size must be/],
  'a read-only field': [{ code: 'a' }, { fixed: 'x' }, /Fixed is read-only|permission/],
  'a state': [{ code: 'a' }, { status: 'done' }, /changes only through its events|permission/],
  'a select’s scope': [
    { helper_id: '1' },
    { helper_id: '2' },
    /one of the records that its list offers/,
  ],
  'the role’s records': [{ code: 'a' }, { region: 'south' }, /outside what your role allows/],
  'the role’s fields': [{ code: 'a' }, { cost: '1' }, /read-only for your role|permission/],
  'a parent that the role cannot read': [
    { lead_id: '1' },
    { lead_id: '3' },
    /a record that you can see/,
  ],
  'a polymorphic parent that it cannot read': [
    { subject_type: 'Video', subject_id: '1' },
    { subject_type: 'Video', subject_id: '2' },
    /a record that you can see/,
  ],
}

// What a workspace's author sets is not the user's choice, so what binds only the user does not bind it.
const USERS_OWN = [
  'a locked field',
  'a hidden field',
  'a read-only field',
  'the role’s fields',
  'a parent that the role cannot read',
  'a polymorphic parent that it cannot read',
]
// A value that was stored may come back, although it would not be accepted as a new one.
const AS_IT_WAS = ['a required field', 'a validation', 'a select’s scope']

const slug = (rule, which) => `${which}_${Object.keys(RULES).indexOf(rule)}`
const settings = Object.fromEntries(
  Object.entries(RULES)
    .filter(([rule]) => rule !== 'a state')
    .flatMap(([rule, [good, bad]]) => [
      [slug(rule, 'good'), good],
      [slug(rule, 'bad'), bad],
    ])
    .concat([['crated', { crate_id: '1' }]]),
)
const declared = (prefix, more) =>
  JSON.stringify(
    Object.fromEntries(
      Object.entries(settings).map(([name, set]) => [prefix + name, { set, ...more }]),
    ),
  )

const roles = renamingRoles('clerk')
const WORKSPACE = `defineWorkspace({
  resources: {
    boxes: { fields: { items: { nested: true } }, actions: { relay: {
      input: { values: { type: 'string' } },
      run: ({ input, update }) => update('items', ['1'], JSON.parse(input.values)).then(() => undefined),
    } } },
    box_tags: { hooks: { beforeCreate: ({ values, refuse }) => values.tag_id === '2' && refuse('That tag is banned.') } },
    items: {
      fields: {
        amount: { disabled: { kind: 'shut' } },
        extra: { visible: { kind: { not_eq: 'bare' } } },
        owner: { required: { priority: { gteq: 'medium' } } },
        code: { validate: { length: { max: 3 } } },
        email: { validate: { async with(email, record, { query }) {
          if (email === null || email === 'free') return
          const [other] = await query('select from items where lower(email) = lower($1) and id is distinct from $2', [email, record.id ?? null])
          return other ? 'That email is taken.' : undefined
        } } },
        login: { validate: { unique: { caseSensitive: false } } },
        crate: { counterCache: true, touch: 'changed_at' },
        fixed: { readonly: true },
        helper: { select: { where: { active: true } } },
        subject: { polymorphic: { Post: 'posts', Video: 'videos' } },
      },
      states: { field: 'status', states: ['new', 'done'], events: ${declared('fire_', { from: 'new', to: 'done' })} },
      actions: ${declared('set_')},
      hooks: HOOKS,
    },
  },
  roles: {
    ${roles.role('clerk')}: {
      items: { can: ['manage'], where: { region: 'north' }, readonly: ['cost'] },
      crates: { can: ['read'] }, boxes: { can: ['manage'] }, box_tags: { can: ['manage'] }, tags: { can: ['read'] }, posts: { can: ['read'] },
      people: { can: ['read'], where: { team: 'ours' } },
      videos: { can: ['read'], where: { title: 'v1' } },
    },
  },
})`
const HOOK = `({ values, refuse }) => values.word === 'rude' && refuse('Mind your words.')`
const DECLARED_HOOK = `{ when: { word: 'rude' }, refuse: 'Mind your words.' }`

const changesOf = (values) => Object.entries(values).map(([name, value]) => ({ name, value }))
const csv = (...rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n')
const nestedSave = (app, record) =>
  app.call('records.update', {
    ...{ resource: 'boxes', key: ['1'], changes: [] },
    nested: [{ relation: 'items', records: [record] }],
  })
async function imported(app, content, options) {
  const { errors, outcome } = await app.load('items', content, options)
  if (outcome !== 'imported') throw new Error(errors.map(({ message }) => message).join(' '))
}

/** An edit away from the values is on record, so that undoing it writes them. */
async function undone({ db, app, admin }, values) {
  const { rows } = await db.sql.run('select * from items where id = 1')
  const usual = Object.fromEntries(Object.keys(values).map((name) => [name, rows[0][name]]))
  const { entry } = await admin.update('items', ['1'], { word: 'placeholder' })
  await db.sql.run(`update items set word = null where id = 1`)
  await db.sql.rows(
    'update backdesk.changes set before = $1, after = $2, fields = $3 where entry = $4 and operation = $5',
    [values, usual, Object.keys(values), entry, 'update'],
  )
  return app.call('history.undo', { entry })
}

const WAYS = {
  'a new record’s form': { write: ({ app }, values) => app.create('items', values) },
  'a form or an inline edit': { write: ({ app }, values) => app.update('items', ['1'], values) },
  'a new nested record': {
    write: ({ app }, values) => nestedSave(app, { changes: changesOf(values) }),
  },
  'a nested record': {
    write: ({ app }, values) => nestedSave(app, { key: ['1'], changes: changesOf(values) }),
  },
  'a batch edit': { write: ({ app }, values) => app.run('items', 'edit', [1, 2], values) },
  'an import of one row': { write: ({ app }, values) => imported(app, csv(values)) },
  'an import of several': {
    write: ({ app }, values) => imported(app, csv(values, values, values)),
  },
  'an import that updates': {
    write: ({ app }, values) =>
      imported(app, csv({ id: 1, ...values }, { id: 2, ...values }), { onDuplicate: 'update' }),
  },
  'an action': {
    write: ({ app }, _, name) => app.run('items', `set_${name}`, [1, 2]),
    exempt: USERS_OWN,
    lacks: ['a state'],
  },
  'an event': {
    write: ({ app }, _, name) => app.run('items', `fire_${name}`, [1, 2]),
    exempt: USERS_OWN,
    lacks: ['a state'],
  },
  'a function’s write': {
    write: ({ app }, values) => app.run('boxes', 'relay', [1], { values: JSON.stringify(values) }),
    exempt: [...USERS_OWN, 'the role’s records'],
  },
  'an undo': { write: undone, exempt: AS_IT_WAS },
}

// With a function the records go one by one, and otherwise together.
describe.each([
  ['with hooks', `{ beforeCreate: ${HOOK}, beforeUpdate: ${HOOK} }`],
  ['with hooks as data', `{ beforeCreate: ${DECLARED_HOOK}, beforeUpdate: ${DECLARED_HOOK} }`],
  ['without hooks', 'undefined'],
])('%s', (_, hooks) => {
  let desks
  beforeAll(async () => {
    const db = await migrated(SCHEMA)
    const workspace = workspaceFile(WORKSPACE.replace('HOOKS', hooks))
    const { url } = await roles.login(db, ['clerk'], EVERYTHING)
    desks = {
      db,
      app: transferring(await openDesk(url, { workspace })),
      admin: await db.open({ workspace }),
    }
    expect((await desks.app.call('workspace.status', {})).problems).toEqual([])
  })

  test.each(Object.keys(WAYS))('%s gives every rule its one verdict', async (way) => {
    const { write, exempt = [], lacks = [] } = WAYS[way]
    const [verdicts, wanted] = [{}, {}]
    for (const [rule, [good, bad, message]] of Object.entries(RULES)) {
      // The other rules have been through every way with both sizes of batch.
      if (hooks.includes('when') && rule !== 'a hook') continue
      if (lacks.includes(rule) || (rule === 'a hook' && hooks === 'undefined')) continue
      const verdictOn = async (values, which) => {
        await desks.db.sql.run(RESET)
        const before = await contentsOf(desks.db)
        const said = await write(desks, values, slug(rule, which)).then(
          () => 'accepted',
          (error) => (message.test(error.message) ? 'refused' : error.message),
        )
        const isChanged = JSON.stringify(await contentsOf(desks.db)) !== JSON.stringify(before)
        return isChanged === (said === 'accepted') ? said : `${said}, but changed: ${isChanged}`
      }
      verdicts[rule] = [await verdictOn(good, 'good'), await verdictOn(bad, 'bad')]
      wanted[rule] = ['accepted', exempt.includes(rule) ? 'accepted' : 'refused']
    }
    expect(verdicts).toEqual(wanted)
  })

  test.each(Object.keys(WAYS))('%s counts and touches the parent', async (way) => {
    await desks.db.sql.run(RESET)
    await WAYS[way].write(desks, { crate_id: '1' }, 'crated')
    const count = await desks.db.sql.value('select count(crate_id) from items')
    expect(Number(count)).toBeGreaterThan(0)
    expect(await desks.db.sql.rows('select items_count, changed_at is null from crates')).toEqual([
      [count, 'f'],
    ])
  })

  test('a link goes through its table’s own steps', async () => {
    const link = (tag) =>
      desks.app.call('records.update', {
        ...{ resource: 'boxes', key: ['1'], changes: [] },
        links: [{ relation: 'tags', add: [[tag]], remove: [] }],
      })
    await link('1')
    await expect(link('2')).rejects.toMatchObject({
      problems: [{ field: 'tags', message: 'That tag is banned.' }],
    })
  })

  test('one import cannot bring a taken email twice', async () => {
    await desks.db.sql.run(RESET)
    const { errors } = await desks.app.load('items', 'email\na@example.test\nA@example.test')
    expect(errors).toMatchObject([{ line: 3, message: 'That email is taken.' }])
  })
})

test('an undo does not change what a rule has locked since, and an import makes no record without its required file', async () => {
  const db = await migrated(`
    create table invoices (id serial primary key, amount numeric(10, 2), status text not null default 'draft');
    create table expenses (id serial primary key, title text);
    insert into invoices (amount) values (10)`)
  const app = transferring(
    await db.shaped(`
resources:
  invoices:
    fields: { amount: { disabled: { status: paid } } }
    states: { field: status, events: { pay: { from: draft, to: paid } } }
  expenses: { fields: { receipt: { attachment: true, required: true } } }`),
  )
  const edit = await app.update('invoices', ['1'], { amount: '20' })
  const paid = await app.run('invoices', 'pay', [1])
  await expect(app.undo(edit)).rejects.toThrow(/Amount cannot be changed/)
  await app.undo(paid)
  await app.undo(edit)
  expect(await db.sql.rows('select amount, status from invoices')).toEqual([['10.00', 'draft']])

  expect((await app.inspect('expenses', 'title\nTaxi')).warnings).toEqual([
    'A file cannot bring Receipt, so a new record that needs them is refused.',
  ])
  expect((await app.load('expenses', 'title\nTaxi\nTram')).errors).toMatchObject([
    { line: 2, message: 'Receipt is required.' },
    { line: 3, message: 'Receipt is required.' },
  ])
})
