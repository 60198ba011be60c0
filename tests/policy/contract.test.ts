import { beforeAll, expect, test } from 'vitest'
import { inputs } from '../../src/shared/contract'
import { createDatabase, openDesk, setup, workspaceFile } from '../support/database'
import { OFFICE, OFFICE_WORKSPACE } from '../support/office'
import { EVERYTHING, renamingRoles } from '../support/roles'

/** Calls every procedure as a restricted role, with all that an administrator could name. */

const roles = renamingRoles('support', 'peru', 'manager')
const PLANTED = /SECRET|77123|[79]000|9030/i
const KEYS = ['1', '2', '3', '4'].map((id) => [id])
let db, url, workspace, all

beforeAll(async () => {
  db = await createDatabase(OFFICE)
  workspace = workspaceFile(roles.workspace(OFFICE_WORKSPACE))
  const admin = await db.open({ workspace: workspaceFile('title: SECRET draft') })
  await admin.call('schema.migrate', {})
  await admin.call('workspace.publish', { note: 'SECRET note' })
  all = await (await db.open({ workspace })).call('resources.list', {})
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
  'workspace.status': once(),
  'preferences.save': once({ resource: 'customers', list: {} }),
  'preferences.list': once(),
  'records.list': () => [
    ...selections(),
    ...each((model, resource) => [
      { resource, editable: true },
      ...[...model.fields, ...model.relations].map(({ name }) => ({ resource, columns: [name] })),
      ...pathsOf(model).flatMap((path) =>
        [false, true].map((descending) => ({ resource, sort: { path, descending }, limit: 1 })),
      ),
    ]),
  ],
  'records.count': selections,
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
  'records.create': () =>
    each((model, resource) => eachChange(model).map((input) => ({ resource, ...input }))),
  'records.update': () => eachRecord((model) => [{ changes: [] }, ...eachChange(model)]),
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
  const leaks = []
  const answered = new Set()
  for (const name of names) {
    for (const input of CALLS[name]()) {
      expect(inputs[name].safeParse(input).error).toBeUndefined()
      const reply = decoded(await desk.answer(JSON.stringify({ name, input })))
      if (reply.startsWith('{"output"')) answered.add(name)
      // The server's port is in the address, and may have any digits.
      if (
        PLANTED.test(
          reply
            .replaceAll(String(setup.port), '')
            .replace(/(user|test|support|peru|manager)_[\da-f]+/g, ''),
        )
      )
        leaks.push({ name, input, reply })
    }
  }
  return { leaks, answered }
}

test('every procedure of the contract is walked', () => {
  expect(Object.keys(CALLS).sort()).toEqual(Object.keys(inputs).sort())
})

test('the walk finds the planted values where nothing hides them', async () => {
  const revealing = [
    'records.list',
    'records.show',
    'records.options',
    'administration.overview',
    'workspace.published',
  ]
  const { leaks } = await walk(await db.open({ workspace }), revealing)
  expect([...new Set(leaks.map(({ name }) => name))]).toEqual(revealing)
})

test('no procedure gives a restricted role a planted value', async () => {
  const { leaks, answered } = await walk(await openDesk(url, { workspace }), Object.keys(CALLS))
  expect(leaks).toEqual([])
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
