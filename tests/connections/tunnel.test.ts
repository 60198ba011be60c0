import { createHash, createHmac, generateKeyPairSync, randomBytes, verify } from 'node:crypto'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { connect } from 'node:net'
import { join } from 'node:path'
import ssh2 from 'ssh2'
import { beforeAll, expect, onTestFinished, test } from 'vitest'
import { backdesk } from '../support/command'
import {
  atEnd,
  createDatabase,
  openDesk,
  refusalOf,
  scratchFolder,
  setup,
} from '../support/database'
import { homeWith, profileOf } from '../support/sign-in'

const newKey = (options) => ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256, ...options })
const [hostKey, userKey, otherKey] = [newKey(), newKey(), newKey()]
const rsaHostKey = ssh2.utils.generateKeyPairSync('rsa', { bits: 2048 })
const blobOf = (key) => Buffer.from(key.public.split(' ')[1], 'base64')
const fingerprintOf = (key) =>
  `SHA256:${createHash('sha256').update(blobOf(key)).digest('base64').slice(0, -1)}`
const fileOf = (text) => {
  const file = join(scratchFolder(), 'file')
  writeFileSync(file, text)
  return file
}

/** The database is at port 1 as seen from the SSH server, so nothing can reach it any other way. */
const INSIDE = 1
const links = new Set()
/** Keys whose signatures are checked, as PKCS#8 has no SSH form to compare. */
const signers = []
let db,
  port,
  logins = 0

beforeAll(async () => {
  db =
    await createDatabase(`create table notes (id int primary key, body text); insert into notes values (1, repeat(md5('x'), 20000));
    create view slow as select 1 as id, pg_sleep(25)::text as nap`)
  const server = new ssh2.Server({ hostKeys: [hostKey.private, rsaHostKey.private] }, (link) => {
    links.add(link)
    link.on('error', () => undefined).on('close', () => links.delete(link))
    link.on('authentication', (attempt) => {
      logins++
      const isOurs =
        attempt.method === 'publickey' &&
        attempt.username === 'desk' &&
        attempt.key.data.equals(blobOf(userKey))
      const isSigner =
        attempt.method === 'publickey' &&
        signers.some(
          ({ type, check }) => attempt.key.algo === type && (!attempt.signature || check(attempt)),
        )
      return isOurs || isSigner ? attempt.accept() : attempt.reject(['publickey'])
    })
    link.on('tcpip', (accept, reject, { destPort }) => {
      if (destPort !== INSIDE) return reject()
      const [channel, socket] = [accept(), connect(setup.port, '127.0.0.1')]
      socket.on('error', () => channel.close())
      channel
        .on('close', () => socket.destroy())
        .pipe(socket)
        .pipe(channel)
    })
  }).listen(0, '127.0.0.1')
  atEnd(() => server.close())
  await once(server, 'listening')
  port = server.address().port
})

function pkcs8(type, size, more) {
  const { privateKey, publicKey } = generateKeyPairSync(type, size)
  return { publicKey, pem: privateKey.export({ type: 'pkcs8', format: 'pem', ...more }) }
}

test.each([
  ['ed25519', {}, 'ssh-ed25519'],
  ['ec', { namedCurve: 'P-256' }, 'ecdsa-sha2-nistp256'],
  ['rsa', { modulusLength: 2048 }, 'ssh-rsa'],
])('an %s key in PKCS#8 logs in', async (kind, size, type) => {
  const { pem, publicKey } = pkcs8(kind, size)
  const check = ({ hashAlgo, blob, signature }) =>
    verify(hashAlgo ?? null, blob, publicKey, signature)
  signers.push({ type, check })
  onTestFinished(() => signers.pop())
  expect((await (await through({ keyFile: fileOf(pem) })).list('notes')).rows).toHaveLength(1)
})

function home(ssh, more) {
  const tunnel = {
    host: '127.0.0.1',
    port,
    user: 'desk',
    keyFile: fileOf(userKey.private),
    hostKeys: [fingerprintOf(hostKey)],
    ...ssh,
  }
  return homeWith(
    profileOf(db, {
      host: 'localhost',
      port: INSIDE,
      tls: { mode: 'verify-full', caFile: fileOf(setup.ca) },
      ssh: tunnel,
      ...more,
    }),
  )
}
async function through(ssh, more) {
  const app = await openDesk(undefined, { home: home(ssh, more) })
  onTestFinished(() => app.desk.close())
  await app.call('connection.openProfile', { name: 'Work' })
  return app
}
const knowing = (lines) => ({ hostKeys: undefined, knownHostsFile: fileOf(lines) })

test('reads, writes and migrations go through the tunnel, with TLS checked end to end', async () => {
  const app = await through()
  expect((await app.show('notes', '1')).body).toHaveLength(640_000)
  await app.create('notes', { id: '2', body: 'x'.repeat(3_000_000) })
  expect((await app.call('schema.migrate', {})).ran).toContain('0001-schema')
  await app.desk.close()
  await expect.poll(() => links.size).toBe(0)
  expect((await refusalOf(through({}, { host: '127.0.0.1' }))).message).toMatch(/not made out to/)
  expect(
    (await backdesk(['--profile', 'Work', 'list', 'notes'], { BACKDESK_HOME: home() })).code,
  ).toBe(0)
})

test('a tunnel that drops is opened again, and a cancel goes through it too', async () => {
  const app = await through()
  for (const link of links) link.end()
  await expect.poll(() => links.size).toBe(0)
  expect(await app.titles('notes')).not.toEqual([])

  const sleeping = () =>
    db.sql.value(
      `select count(*) from pg_stat_activity where wait_event = 'PgSleep' and datname = current_database()`,
    )
  const leaving = new AbortController()
  const reading = refusalOf(app.call('records.list', { resource: 'slow' }, leaving.signal))
  await expect.poll(sleeping).toBe('1')
  leaving.abort()
  await expect.poll(sleeping).toBe('0')
  expect((await reading).kind).toBe('cancelled')
})

test('known_hosts is honoured: plain, hashed, and with a key of another kind', async () => {
  const name = `[127.0.0.1]:${port}`
  const salt = randomBytes(20)
  const hashed = `|1|${salt.toString('base64')}|${createHmac('sha1', salt).update(name).digest('base64')}`
  for (const line of [
    `# a comment\nother,${name} ${hostKey.public}`,
    `${hashed} ${hostKey.public}`,
    `${name} ${rsaHostKey.public}`,
  ])
    expect(await (await through(knowing(line))).titles('notes')).not.toEqual([])
})

test.each([
  ['another pinned key', () => ({ hostKeys: [fingerprintOf(otherKey)] }), /not the expected one/],
  [
    'another known key',
    () => knowing(`[127.0.0.1]:${port} ${otherKey.public}`),
    /not the expected one/,
  ],
  ['the key known for another port', () => knowing(`127.0.0.1 ${hostKey.public}`), /is not known/],
  [
    'a revoked key',
    () => knowing(`* ${hostKey.public}\n@revoked * ${hostKey.public}`),
    /is not known/,
  ],
])('with %s, no login is tried', async (_, ssh, reason) => {
  const before = logins
  const { message } = await refusalOf(through(ssh()))
  expect([message, message, logins]).toEqual([
    expect.stringMatching(reason),
    expect.stringContaining(fingerprintOf(hostKey)),
    before,
  ])
})

test.each([
  [() => through({ keyFile: fileOf(otherKey.private) }), /did not accept the key for desk/],
  [
    () => through({ keyFile: fileOf(newKey({ passphrase: 'x', cipher: 'aes256-cbc' }).private) }),
    /has a passphrase/,
  ],
  [
    () =>
      through({
        keyFile: fileOf(pkcs8('ed25519', {}, { cipher: 'aes-128-cbc', passphrase: 'x' }).pem),
      }),
    /has a passphrase/,
  ],
  [() => through({ keyFile: fileOf(pkcs8('ed448').pem) }), /not an RSA, ECDSA or Ed25519 key/],
  [() => through({ keyFile: fileOf(userKey.public) }), /is a public key/],
  [
    () => through({ keyFile: fileOf('ssh-ed25519-cert-v01@openssh.com AAAA') }),
    /is an SSH certificate.*ssh -L/,
  ],
  [
    () => {
      const keyFile = fileOf(otherKey.private)
      writeFileSync(`${keyFile}-cert.pub`, '')
      return through({ keyFile })
    },
    /did not accept the key.*user certificates/,
  ],
  [() => through({ keyFile: '/no/such/key' }), /cannot be read \(ENOENT\)/],
  [() => through({ port: 1 }), /could not be opened: connect ECONNREFUSED/],
  [() => through({}, { port: 2 }), /cannot reach localhost on port 2/],
])('failure %# names its cause', async (open, reason) => {
  expect(await refusalOf(open())).toMatchObject({
    kind: 'connection',
    message: expect.stringMatching(reason),
  })
})
