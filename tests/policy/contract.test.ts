import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { CONTRACT } from '../../src/shared/contract'
import { createDatabase, openDesk, scratchFolder, setup, workspaceFile } from '../support/database'
import { OFFICE, OFFICE_WORKSPACE } from '../support/office'
import { EVERYTHING, renamingRoles } from '../support/roles'
import { withFiles } from '../support/files'

/** Calls every procedure as a restricted role, with all that an administrator could name. */

const roles = renamingRoles('support', 'peru', 'manager')
const PLANTED = /SECRET|\b77123\b|\b(7000|9000|9030|16030)\.00/i
const KEYS = ['1', '2', '3', '4'].map((id) => [id])
const WIDGETS = [
  '{ type: metric, resource: invoices, field: total }',
  '{ type: metric, resource: invoices, field: total, aggregate: max }',
  ...['reference', 'customer', 'customer.note', 'customer.phone', 'customer.referrer'].map(
    (by) => `{ type: ranking, resource: invoices, by: ${by} }`,
  ),
  '{ type: records, resource: customers, columns: [phone, note, rep, contact] }',
  '{ type: sql, sql: select phone from customers }',
]
const WORKSPACE = `pages: { board: { widgets: [${WIDGETS}] } }${OFFICE_WORKSPACE}`
  .replace('      lines: { nested', '      scans: { attachment: { many: true } }\n$&')
  .replace(
    '    visits:',
    '    page:board: { can: [read] }\n    page:inspector: { can: [read] }\n$&',
  )
  .replace(
    '  peruvians:',
    '  site: { table: backdesk.settings, settings: { fields: { motto: {}, plan: {} } } }\n$&',
  )
  .replace(
    '    search: [name, phone',
    '    actions: { flag: { when: { country: Canada, vip: false }, set: { phone: SECRET-4 } } }\n$&',
  )
  .replace('[read, create, update, delete]', '[read, create, update, delete, flag, import, export]')
  .replace(
    '{ can: [read], where: { customer.country',
    '{ can: [read, export], where: { customer.country',
  )
  .replace('    contacts:', '    site: { can: [read, update], where: { key: motto } }\n$&')
const ID = '00000000-0000-4000-8000-000000000000'
const VIEW = {
  id: ID,
  resource: 'customers',
  name: 'SECRET view',
  isPinned: true,
  sort: { path: 'phone', descending: true },
}
let db, url, workspace, all, planted

beforeAll(async () => {
  db = await createDatabase(OFFICE)
  workspace = workspaceFile(roles.workspace(WORKSPACE))
  const admin = await db.open({ workspace: workspaceFile('title: SECRET draft') })
  await admin.call('schema.migrate', {})
  await admin.call('workspace.publish', { note: 'SECRET note' })
  await admin.call('views.save', { view: VIEW, isShared: true })
  const shaped = withFiles(await db.open({ workspace }))
  ;[planted] = await shaped.at('invoices', '3', 'scans').add('SECRET.txt', Buffer.from('SECRET'))
  for (const key of KEYS) await shaped.update('customers', key, { phone: 'SECRET-5', rating: '9' })
  await shaped.update('customers', ['2'], { note: 'SECRET new note' })
  await shaped.update('lines', ['1'], { item: 'Green tea', cost: '5' })
  await shaped.update('lines', ['1'], { cost: '77123' })
  await shaped.call('records.delete', { resource: 'lines', key: ['2'] })
  await shaped.call('comments.add', { resource: 'customers', key: ['3'], body: 'SECRET remark' })
  await shaped.call('settings.save', {
    resource: 'site',
    changes: [{ name: 'plan', value: 'SECRET plan' }],
  })
  all = await shaped.call('resources.list', {})
  ;({ url } = await roles.login(db, ['support'], EVERYTHING))
})

const each = (make) => all.flatMap((resource) => make(resource, resource.name))
const eachRecord = (make = () => [{}]) =>
  each((resource, name) =>
    KEYS.flatMap((key) => make(resource).map((more) => ({ resource: name, key, ...more }))),
  )
const eachRelation = (make) =>
  each(({ relations }, name) =>
    relations.flatMap((relation) => make({ resource: name, relation: relation.name }, relation)),
  )
const pathsOf = ({ fields, relations }) => [
  ...fields.map(({ name }) => name),
  ...relations.flatMap(({ name, target }) => [
    name,
    `${name}._title`,
    ...all.find((one) => one.name === target).fields.map((field) => `${name}.${field.name}`),
  ]),
]
const selections = () => [
  ...each(({ scopes = [] }, resource) => [
    { resource },
    ...scopes.map(({ name }) => ({ resource, scope: name })),
  ]),
  ...eachRelation((owner, { target }) =>
    KEYS.map((key) => ({ resource: target, within: { ...owner, key } })),
  ),
]
const eachChange = ({ fields }) =>
  fields.flatMap(({ name }) =>
    ['3', 'ann@example.com'].map((value) => ({ changes: [{ name, value, was: 'a guess' }] })),
  )
const eachFile = () =>
  KEYS.map((key) => ({ resource: 'invoices', key, field: 'scans', id: planted.id }))
const FILES = [
  'id,name,note,phone,rating\n1,a,b,c,4\n2,a,b,c,4\n3,a,b,c,4',
  'id,referrer\n1,3\n4,1',
  'id,note\n1,x\n2,x\n3,x',
]
let uploads
let walked
const eachImport = () =>
  (uploads ??= FILES.map((text) => {
    const path = join(scratchFolder(), 'a.csv')
    writeFileSync(path, text)
    return walked.desk.session.files.uploads.adopt(path, 'a.csv', text.length)
  })).map((upload) => ({
    resource: 'customers',
    upload,
    options: { onDuplicate: 'update', skipUnknown: true },
  }))
const eachSummary = () =>
  each((model, resource) =>
    pathsOf(model).flatMap((path) => [
      { resource, by: [{ path }] },
      { resource, figures: [{ aggregate: 'max', path }] },
    ]),
  )
const eachEntry = () => Array.from({ length: 12 }, (_, n) => ({ entry: String(n + 1) }))
const eachAction = (names) =>
  each((_, resource) =>
    names.flatMap((action) =>
      [{ keys: KEYS }, { matching: {} }, ...KEYS.map((key) => ({ keys: [key] }))].map((target) => ({
        resource,
        action,
        ...target,
      })),
    ),
  )
const address = () => ({
  host: '127.0.0.1',
  port: setup.port,
  database: db.name,
  user: 'nobody',
  tls: { mode: 'disable' },
})
const once =
  (input = {}) =>
  () => [input]

/** In this order: those that change or close things come last. */
const CALLS = {
  'app.status': once(),
  'app.language': once(),
  'app.setTheme': once({ theme: 'dark' }),
  'app.setLanguage': once({ language: 'en' }),
  'resources.list': once({ reload: true }),
  'resources.open': once(),
  'resources.describe': () => [{ names: all.map(({ name }) => name) }],
  'resources.reload': once(),
  'workspace.status': once(),
  'preferences.save': once({ resource: 'customers', list: {} }),
  'preferences.list': once(),
  'tenants.list': once(),
  'tenants.choose': once({ schema: 'public' }),
  'records.list': () => [
    ...selections(),
    ...each((model, resource) => [
      { resource, editable: true },
      ...pathsOf(model).map((path) => ({ resource, columns: [path] })),
      ...pathsOf(model).flatMap((path) =>
        [false, true].map((descending) => ({ resource, sort: { path, descending }, limit: 1 })),
      ),
    ]),
  ],
  'records.count': selections,
  'records.summary': () => [...selections(), ...eachSummary()],
  'exports.summary': () => eachSummary().map((input) => ({ ...input, format: 'csv' })),
  'records.commonValues': () =>
    each((model, resource) => pathsOf(model).map((path) => ({ resource, path }))),
  'records.jsonKeys': () =>
    each(({ fields }, resource) => fields.map(({ name }) => ({ resource, path: name }))),
  'grid.match': () => eachRelation((select) => ({ ...select, texts: ['1', '2', '3', '4'] })),
  'grid.carried': () => eachRelation((select) => ({ ...select, records: [['1'], ['2'], ['3']] })),
  'records.show': () => eachRecord(() => [{}, { unclipped: true }]),
  'records.options': () =>
    eachRelation((select) => [
      select,
      { ...select, level: 0 },
      { ...select, form: [] },
      ...KEYS.map((values) => ({ ...select, values })),
    ]),
  'records.levels': () => eachRelation((select) => KEYS.map((values) => ({ ...select, values }))),
  'records.formState': () => each((_, resource) => ({ resource, values: [], changed: [] })),
  'records.previewDelete': eachRecord,
  'records.cancel': once(),
  'app.takeLink': once(),
  'pages.widget': () =>
    ['board', 'home'].flatMap((page) =>
      WIDGETS.map((_, id) => ({
        page,
        id,
        range: { from: '2026-01-01', to: '2026-01-02' },
        timeZone: 'UTC',
      })),
    ),
  'views.list': once(),
  'views.save': once({ view: { ...VIEW, name: 'Mine', sort: undefined }, isShared: true }),
  'views.remove': once({ id: ID }),
  'inspector.raw': eachRecord,
  'inspector.statements': once({ since: 0 }),
  'inspector.explain': () =>
    walked.desk.activity.trace.since(0).map(({ id }) => ({ statement: id })),
  'files.open': eachFile,
  'files.save': eachFile,
  'uploads.start': once({ resource: 'invoices', field: 'scans', name: 'a', bytes: 0 }),
  'uploads.finish': once({ resource: 'invoices', field: 'scans', id: ID }),
  'uploads.progress': once({ ids: [ID] }),
  'uploads.discard': once({ id: ID }),
  'records.caveats': () => each((_, resource) => ({ resource })),
  'records.singleton': () => each((_, resource) => ({ resource })),
  'history.list': () => [
    {},
    { search: 'SECRET' },
    ...each((_, resource) => ({ resource })),
    ...eachRecord(() => [{ unclipped: true }]),
  ],
  'history.show': eachEntry,
  'history.previewPruning': once({ olderThan: '1day' }),
  'history.prune': once({ olderThan: '1day' }),
  'history.previewErasing': eachRecord,
  'history.erase': eachRecord,
  'comments.list': eachRecord,
  'comments.add': () => eachRecord(() => [{ body: 'Seen' }]),
  'comments.remove': () => eachRecord(() => [{ id: '1' }]),
  'settings.list': once({ resource: 'site' }),
  'settings.save': () =>
    ['motto', 'plan'].map((name) => ({
      resource: 'site',
      changes: [{ name, value: 'x', was: 'a guess' }],
    })),
  'actions.offered': () => [...selections(), ...each((_, resource) => [{ resource, keys: KEYS }])],
  'actions.preview': () => eachAction(['flag', 'edit', 'delete']),
  'actions.sample': () => [
    ...eachAction(['flag']).map((target) => ({ ...target, input: [] })),
    ...eachAction(['edit']).map((target) => ({ ...target, input: [{ name: 'name', value: 'x' }] })),
  ],
  'actions.run': () => [
    ...eachAction(['flag']),
    ...eachAction(['edit']).map((target) => ({ ...target, input: [{ name: 'name', value: 'x' }] })),
  ],
  'services.options': () =>
    each(({ fields }, resource) => fields.map(({ name }) => ({ resource, field: name }))),
  'outbox.list': () => [{}, { isAll: true }],
  'outbox.retry': once(),
  'outbox.discard': once({ ids: ['1'] }),
  'imports.template': () => each((_, resource) => ({ resource })),
  'imports.start': once({ resource: 'customers', name: 'a.csv', bytes: 0 }),
  'imports.inspect': eachImport,
  'imports.run': () => eachImport().map((input) => ({ ...input, dryRun: true })),
  'imports.saveRejected': () => eachImport().map(({ upload }) => ({ upload })),
  'exports.run': () => [
    ...selections().map((selection) => ({ ...selection, format: 'csv' })),
    ...each((model, resource) =>
      pathsOf(model).map((name) => ({
        resource,
        format: 'json',
        columns: [name],
        keys: KEYS,
      })),
    ),
  ],
  'jobs.progress': once({ id: ID }),
  'jobs.cancel': once({ id: ID }),
  'draft.keep': once({ text: '{}' }),
  'draft.take': once({}),
  'connection.check': once({}),
  'history.undo': eachEntry,
  'records.create': () =>
    each((model, resource) => eachChange(model).map((input) => ({ resource, ...input }))),
  'records.update': () => eachRecord((model) => [{ changes: [] }, ...eachChange(model)]),
  'grid.save': () =>
    each((model, resource) =>
      eachChange(model).map(({ changes }) => ({
        resource,
        records: KEYS.map((key) => ({ key, changes })),
      })),
    ),
  'grid.move': () =>
    each((_, resource) => ({ resource, key: ['1'], target: ['3'], side: 'after' })),
  'records.delete': eachRecord,
  'connection.viewAs': () =>
    ['manager', 'peru', 'support'].map((role) => ({ role: roles.role(role) })),
  'connection.unlockWriting': once({ reason: 'curious' }),
  'connection.lockWriting': once(),
  'administration.overview': once(),
  'workspace.published': once(),
  'workspace.publish': () => [{}, { restore: 1 }],
  'schema.migrate': once(),
  'policy.sql': once(),
  'policy.check': () => [{}, { logins: ['postgres'] }],
  'signIn.touch': once(),
  'signIn.lock': once(),
  'profiles.save': () => [{ profile: { ...address(), name: 'Own', readOnly: false } }],
  'profiles.list': once(),
  'profiles.test': () => [{ address: address() }],
  'signIn.start': once({ profile: 'Own' }),
  'signIn.finish': once({ profile: 'Own' }),
  'signIn.signOut': once({ profile: 'Own' }),
  'connection.openProfile': once({ name: 'Own' }),
  'profiles.remove': once({ name: 'Own' }),
  'connection.close': once(),
  'connection.openDemo': once(),
  'connection.resetDemo': once(),
}

/** A cursor is base64, and holds the values that a page was sorted by. */
const decoded = (reply) =>
  reply.replace(/"(?:next|previous)":"([\w-]+)"/g, (_, cursor) =>
    Buffer.from(cursor, 'base64url').toString(),
  )

async function walk(desk, names) {
  walked = desk
  const leaks = []
  const answered = new Set()
  for (const name of names) {
    for (const input of CALLS[name]()) {
      expect(CONTRACT[name].input.safeParse(input).error).toBeUndefined()
      const answer = await desk.answer(JSON.stringify({ name, input }))
      const download = JSON.parse(answer).output?.download
      const reply =
        decoded(answer) +
        (download ? await (await desk.file(new Request(`http://localhost${download}`))).text() : '')
      if (reply.startsWith('{"output"')) answered.add(name)
      if (PLANTED.test(reply)) leaks.push({ name, input, reply })
    }
  }
  return { leaks, answered }
}

const namesWhere = (isLocal) =>
  Object.keys(CONTRACT).filter((name) => Boolean(CONTRACT[name].isLocal) === isLocal)

test('every procedure that a page can call is walked', () => {
  expect(Object.keys(CALLS).sort()).toEqual(namesWhere(false).sort())
})

test('a page cannot call the procedures that name files and addresses, even as an administrator', async () => {
  const desk = await db.open({ workspace })
  expect(namesWhere(true)).toContain('imports.adopt')
  for (const name of [...namesWhere(true), 'constructor']) {
    const { refusal } = JSON.parse(await desk.answer(JSON.stringify({ name, input: {} })))
    expect(refusal.message, name).toBe('The request names no procedure that Backdesk has.')
  }
})

test('the walk finds the planted values where nothing hides them', async () => {
  const revealing = [
    'records.list',
    'records.show',
    'records.options',
    'records.summary',
    'records.commonValues',
    'exports.summary',
    'pages.widget',
    'views.list',
    'inspector.raw',
    'history.list',
    'history.show',
    'comments.list',
    'settings.list',
    'actions.preview',
    'actions.sample',
    'exports.run',
    'administration.overview',
    'workspace.published',
  ]
  const { leaks } = await walk(await db.open({ workspace }), revealing)
  expect([...new Set(leaks.map(({ name }) => name))]).toEqual(revealing)
})

test('no procedure gives a restricted role a planted value', async () => {
  const handed = []
  const outside = {
    openFile: async (path) => handed.push(path),
  }
  const { leaks, answered } = await walk(
    await openDesk(url, { workspace, outside }),
    Object.keys(CALLS),
  )
  expect([leaks, handed]).toEqual([[], []])
  expect([...answered]).toEqual(
    expect.arrayContaining([
      'pages.widget',
      'inspector.raw',
      'inspector.explain',
      'history.list',
      'history.show',
      'history.undo',
      'comments.list',
      'settings.list',
      'actions.preview',
      'actions.sample',
      'actions.run',
      'imports.run',
      'exports.run',
    ]),
  )
  // A walk that was refused throughout would prove nothing.
  expect([...answered]).toEqual(
    expect.arrayContaining(
      [
        'list',
        'count',
        'show',
        'options',
        'levels',
        'previewDelete',
        'create',
        'update',
        'delete',
      ].map((name) => `records.${name}`),
    ),
  )
})
