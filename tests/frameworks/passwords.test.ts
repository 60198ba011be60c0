import { pbkdf2Sync } from 'node:crypto'
import { compareSync, hashSync } from 'bcryptjs'
import { beforeAll, expect, test } from 'vitest'
import { backdesk } from '../support/command'
import { createDatabase, refusalOf } from '../support/database'
import { errorsOf, transferring } from '../support/transfer'

const BCRYPT = hashSync('old', 4)
const ARGON = `$argon2id$v=19$m=65536,t=3,p=4$${'s'.repeat(22)}$${'h'.repeat(43)}`

/** A framework to a schema, and one schema with none of their tables. */
let db, app
beforeAll(async () => {
  const table = (
    name,
    columns,
    stored,
  ) => `create table ${name} (id serial primary key, email text, ${columns});
    ${stored ? `insert into ${name} (${columns.split(' ')[0]}) values ('${stored}');` : ''}`
  db = await createDatabase(`
    create table schema_migrations (version varchar primary key);
    ${table('users', 'encrypted_password varchar not null', `$2a$10$${'x'.repeat(53)}`)}
    ${table('admins', 'password_digest varchar', BCRYPT)}
    ${table('salted', 'encrypted_password varchar, password_salt varchar', 'f'.repeat(128))}
    ${table('argons', 'password_digest varchar', ARGON)}
    ${table('mailboxes', 'password varchar', 'hunter2')}
    create schema php; create table php.migrations (migration text, batch int);
    ${table('php.users', 'password varchar(255) not null', BCRYPT)}
    ${table('php.guests', 'password varchar(255)')}
    create schema py; create table py.django_migrations (app text, applied timestamptz);
    ${table('py.auth_user', 'password varchar(128) not null, last_login timestamptz', `pbkdf2_sha256$300000$salt$${'h'.repeat(43)}=`)}
    ${table('py.argon_user', 'password varchar(128) not null, last_login timestamptz', `argon2${ARGON}`)}
    create schema auth;
    ${table('auth.users', 'encrypted_password varchar, instance_id uuid, aud text')}
    create schema node; create table node._prisma_migrations (id text);
    ${table('node.members', 'password text', BCRYPT)}
    ${table('node.accounts', 'password text', `${'a'.repeat(32)}:${'b'.repeat(128)}`)}
    ${table('node.fresh', '"passwordHash" text')}
    ${table('node.users', 'password text')}
    ${table('node.packed', 'hashed_password bytea', BCRYPT)}`)
  app = transferring(await db.open())
})

const stored = (table, column, id = 1) =>
  db.sql.value(`select "${column}" from ${table} where id = ${id}`)

test('the command line hashes over Devise’s digest, and warns of a pepper', async () => {
  const args = ['--url', db.url, 'update', 'users', '1', '--set', 'encrypted_password=plain-words']
  expect(await backdesk(args)).toMatchObject({ code: 0, stderr: expect.stringContaining('pepper') })
  const digest = await stored('users', 'encrypted_password')
  expect([digest.slice(0, 7), compareSync('plain-words', digest)]).toEqual(['$2a$10$', true])
})

test.each([
  ['admins', 'password_digest', '$2a$10$'],
  ['php.users', 'password', '$2y$10$'],
  ['auth.users', 'encrypted_password', '$2a$10$'],
])('%s.%s gets a digest that starts with %s', async (table, column, start) => {
  // A password manager's hex is a password, though it looks like a digest.
  const password = 'ab'.repeat(16)
  const { key } = await app.create(table, { [column]: password })
  const digest = await stored(table, column, key[0])
  expect([digest.slice(0, 7), compareSync(password, digest)]).toEqual([start, true])
})

test('Django gets PBKDF2, with as many rounds as it uses, and no limit of 72 bytes', async () => {
  const password = 'é'.repeat(40)
  await app.update('py.auth_user', ['1'], { password })
  const [method, rounds, salt, hash] = (await stored('py.auth_user', 'password')).split('$')
  expect([method, rounds]).toEqual(['pbkdf2_sha256', '300000'])
  expect(hash).toBe(pbkdf2Sync(password, salt, 300000, 32, 'sha256').toString('base64'))
})

test.each([
  ['salted', 'encrypted_password'],
  ['argons', 'password_digest'],
  ['py.argon_user', 'password'],
  ['node.members', 'password'],
  ['node.accounts', 'password'],
  ['node.fresh', 'passwordHash'],
  ['node.users', 'password'],
  ['node.packed', 'hashed_password'],
])('%s.%s is made in an unknown way, so plain text is refused', async (table, column) => {
  const count = () => db.sql.value(`select count(*) from ${table}`)
  const before = await count()
  expect((await refusalOf(app.create(table, { [column]: 'plain-words' }))).problems).toEqual([
    { field: column, message: expect.stringContaining('hash: bcrypt') },
  ])
  expect(await count()).toBe(before)
})

test('a password that is kept to be used, and not to be checked, is stored as typed', async () => {
  await app.update('mailboxes', ['1'], { password: 'hunter3' })
  expect(await stored('mailboxes', 'password')).toBe('hunter3')
})

test.each([{}, { restore: true }])(
  'an import %j keeps digests and locks, and hashes the rest',
  async (options) => {
    await db.sql.run(`delete from admins where id > 100`)
    const file = `id,password_digest\n101,${BCRYPT}\n102,"${ARGON}"\n103,!\n104,""\n105,typed\n`
    expect(errorsOf(await app.load('admins', file, options))).toEqual([])
    const digests = (
      await db.sql.rows('select password_digest from admins where id > 100 order by id')
    ).flat()
    expect(digests.slice(0, 4)).toEqual([BCRYPT, ARGON, '!', ''])
    expect(compareSync('typed', digests[4])).toBe(true)
  },
)

test('an import and the grid name the row whose password is refused', async () => {
  const like = `${'c'.repeat(32)}:${'d'.repeat(128)}`
  const result = await app.load('node.accounts', `password\n${like}\nplain\n`, { skipBad: true })
  expect(result).toMatchObject({ created: 1, errors: [{ line: 3, column: 'password' }] })
  const records = [BCRYPT, 'plain'].map((value) => ({ changes: [{ name: 'password', value }] }))
  const { problems } = await refusalOf(app.call('grid.save', { resource: 'node.members', records }))
  expect(problems).toMatchObject([{ row: 1, field: 'password' }])
})

test('a digest beyond the sampled rows is still not overwritten', async () => {
  await db.sql.run(`insert into php.guests (password) select null from generate_series(1, 1500);
    insert into php.guests (id, password) values (9000, '${ARGON}')`)
  await refusalOf(app.update('php.guests', ['9000'], { password: 'plain' }))
  expect(await stored('php.guests', 'password', 9000)).toBe(ARGON)
})

test('a workspace has the last word, for its actions too', async () => {
  const shaped = transferring(
    await db.shaped(`resources:
  users: { fields: { encrypted_password: { hash: refuse } } }
  salted: { fields: { encrypted_password: { hash: none } } }
  php.guests: { fields: { password: { hash: bcrypt } } }
  node.members: { actions: { reset: { set: { password: welcome } } } }`),
  )
  const refused = await refusalOf(shaped.update('users', ['1'], { encrypted_password: 'plain' }))
  expect(refused.message).toContain('takes only a finished digest')
  await shaped.update('salted', ['1'], { encrypted_password: 'as typed' })
  expect(await stored('salted', 'encrypted_password')).toBe('as typed')
  await shaped.update('php.guests', ['1'], { password: 'plain' })
  expect(await stored('php.guests', 'password')).toMatch(/^\$2y\$12\$/)
  expect((await refusalOf(shaped.run('node.members', 'reset', [1]))).message).toContain(
    'holds digests',
  )
})
