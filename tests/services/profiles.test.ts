import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { createServer as createSecureServer } from 'node:https'
import { connect } from 'node:net'
import { join } from 'node:path'
import { generate } from 'selfsigned'
import { afterEach, beforeAll, expect, test, vi } from 'vitest'
import { isAllowedPicture } from '../../src/main/features/services/pictures'
import { FILES_PATH } from '../../src/shared/files'
import { ORDERS, startApplication } from '../support/application'
import { backdesk } from '../support/command'
import {
  atEnd,
  createDatabase,
  openDesk,
  refusalOf,
  scratchFolder,
  setup,
  workspaceFile,
} from '../support/database'
import { RED } from '../support/files'
import { managedFile, profileOf } from '../support/sign-in'

const WORKSPACE = `
resources:
  orders:
    fields:
      photo_url: { look: image }
      plan: { optionsFrom: { service: app, path: '/plans?q={$search}', items: data, value: id, label: name } }
    actions:
      ping: { input: { mode: { type: string, optionsFrom: { service: app, path: /modes } } }, http: { service: app, path: /ping } }
`
let db, service, other, workspace
const ping = (desk) =>
  desk.call('actions.run', { resource: 'orders', action: 'ping', keys: [['1']] })

beforeAll(async () => {
  ;[db, service, other] = await Promise.all([
    createDatabase(ORDERS),
    startApplication(),
    startApplication(),
  ])
  workspace = workspaceFile(WORKSPACE)
})
afterEach(() => (vi.unstubAllEnvs(), service.reset(), other.reset()))

test('the form’s services keep their address and secret, and a secret goes to no new address', async () => {
  const home = scratchFolder()
  const desk = await openDesk(undefined, { home, workspace })
  const profile = { ...profileOf(db), password: undefined, readOnly: false }
  const save = (services, more) =>
    desk.call('profiles.save', {
      profile,
      replaces: 'Work',
      password: setup.password,
      services,
      ...more,
    })
  await save([{ name: 'shop', url: service.url, secret: 'hush' }], {
    imageHosts: ['*.example.com'],
  })
  await save([{ name: 'app', was: 'shop' }])
  await save(undefined)
  expect(await desk.call('profiles.list', {})).toMatchObject([
    { services: ['app'], imageHosts: ['*.example.com'], locked: undefined },
  ])
  expect(readFileSync(join(home, 'profiles.json'), 'utf8')).not.toContain('hush')
  await desk.call('connection.openProfile', { name: 'Work' })
  await ping(desk)
  expect(service.calls[0].headers.authorization).toBe('Bearer hush')

  const { problems } = await refusalOf(
    save(
      [
        { name: 'app', was: 'app', url: other.url },
        { name: 'app', url: 'http://shop.example.com' },
        { name: 'a b', url: 'https://me:pw@shop.example.com' },
      ],
      { imageHosts: ['*'] },
    ),
  )
  expect(problems.map(({ field }) => field)).toEqual([
    'services.0.secret',
    'services.1.name',
    'services.1.url',
    'services.2.name',
    'services.2.url',
    'imageHosts',
  ])
  await save([])
  expect((await refusalOf(ping(desk))).message).toContain('The keychain has no secret')
})

test('a managed service takes a secret and no other change, and keeps it from the user’s own profiles', async () => {
  const services = { app: { url: service.url, secret: { from: 'keychain' }, header: 'X-Api-Key' } }
  vi.stubEnv('BACKDESK_MANAGED', managedFile([profileOf(db, { services, workspace })]))
  const desk = await openDesk()
  const set = (more) => desk.call('profiles.setService', { profile: 'Work', name: 'app', ...more })
  expect((await refusalOf(set({ url: other.url }))).kind).toBe('forbidden')
  await set({ secret: 'managed' })
  await desk.call('connection.openProfile', { name: 'Work' })
  await ping(desk)
  expect(service.calls[0].headers).toMatchObject({ 'x-api-key': 'managed' })
  await desk.desk.application.profiles.add({
    ...profileOf(db, { services, workspace }),
    name: 'Own',
    readOnly: false,
  })
  await desk.call('connection.openProfile', { name: 'Own' })
  expect((await refusalOf(ping(desk))).message).toContain('The keychain has no secret')
})

test('the profiles commands add, change and list services', async () => {
  const env = { BACKDESK_HOME: scratchFolder() }
  const profiles = (...args) => backdesk(['profiles', ...args], env)
  await profiles(
    'add',
    'Work',
    '--url',
    db.url.replace(/:[^:@]+@/, '@'),
    '--service',
    `app=${service.url}`,
  )
  await profiles('service', 'Work', 'mail', 'https://mail.example.com/v1')
  const [token, list] = await Promise.all([
    profiles('service', 'Work', 'app', '--access-token'),
    profiles('list', '--json'),
  ])
  expect(token).toMatchObject({ code: 1, stderr: 'An access token needs oidc.\n' })
  expect(list.json()[0].services).toEqual(['app', 'mail'])
})

test('without Electron, a call takes the environment’s proxy and authorities', async () => {
  const altNames = [{ type: 7, ip: '127.0.0.1' }]
  const { cert, private: key } = await generate([{ name: 'commonName', value: 'shop' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [{ name: 'subjectAltName', altNames }],
  })
  const secure = await startApplication(
    (handle) => createSecureServer({ cert, key }, handle),
    'https',
  )
  const tunnels = []
  const proxy = createServer()
    .on('connect', ({ url }, socket) => {
      tunnels.push(url)
      const far = connect(secure.port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'))
      for (const [from, to] of [
        [socket, far],
        [far, socket],
      ])
        from.on('error', () => to.destroy()).pipe(to)
    })
    .listen(0, '127.0.0.1')
  await once(proxy, 'listening')
  atEnd(() => proxy.close())
  for (const name of ['https_proxy', 'no_proxy', 'NO_PROXY']) vi.stubEnv(name, '')
  vi.stubEnv('HTTPS_PROXY', `127.0.0.1:${proxy.address().port}`)

  const desk = await db.open({ workspace, service: [`app=${secure.url}`] })
  expect((await refusalOf(ping(desk))).message).toMatch(/SELF_SIGNED.*so nothing was sent/)
  const authority = join(scratchFolder(), 'ca.pem')
  writeFileSync(authority, cert)
  vi.stubEnv('SSL_CERT_FILE', authority)
  await ping(desk)
  vi.stubEnv('NO_PROXY', 'example.com, 127.0.0.1')
  await ping(desk)
  expect([secure.urls(), tunnels]).toEqual([
    ['/ping', '/ping'],
    [secure.host, secure.host],
  ])
})

test('a picture comes only from an allowed host, at every redirect, and only if it is one', async () => {
  const desk = await db.open({
    workspace,
    imageHost: [service.host],
    service: [`app=${service.url}`],
  })
  vi.stubEnv('BACKDESK_SECRET_APP', 'hush')
  const places = { '/near': '/a.png', '/far': `${other.url}/a.png`, '/loop': '/loop' }
  service.answer = ({ url, response }) =>
    places[url]
      ? response.writeHead(302, { location: places[url] }).end()
      : response
          .writeHead(200, { 'Content-Type': 'image/png' })
          .end(url === '/a.png' ? RED : url === '/huge' ? Buffer.alloc(10_000_001) : '<script>')
  const get = (url) =>
    desk.file(new Request(`http://localhost${FILES_PATH}picture?${new URLSearchParams({ url })}`))

  const picture = await get(`${service.url}/near`)
  expect([picture.headers.get('content-type'), Buffer.from(await picture.arrayBuffer())]).toEqual([
    'image/png',
    RED,
  ])
  const refused = {
    [`${other.url}/a.png`]: 'does not allow pictures from',
    [`${service.url}/far`]: 'has moved',
    [`${service.url}/loop`]: 'has moved',
    [`${service.url}/page`]: 'has no picture',
    [`${service.url}/huge`]: 'at most',
    'file:///a.png': 'https://',
  }
  for (const [url, why] of Object.entries(refused))
    expect(await (await get(url)).text()).toContain(why)
  expect([other.calls, service.calls.filter(({ headers }) => headers.authorization)]).toEqual([
    [],
    [],
  ])
})

test.each([
  ['https://a.cdn.example.com/x', true],
  ['https://img.example.org:443/x', true],
  ['https://cdn.example.com/x', false],
  ['https://acdn.example.com/x', false],
  ['https://a.cdn.example.com:8443/x', false],
  ['https://img.example.org.example.net/x', false],
  ['https://img.example.org@example.net/x', false],
  ['http://img.example.org/x', false],
])('the hosts of pictures allow %s: %s', (url, isAllowed) => {
  expect(isAllowedPicture(new URL(url), ['*.cdn.example.com', 'IMG.example.org'])).toBe(isAllowed)
})

test('a field and an input take their options from a service', async () => {
  const desk = await db.open({ workspace, service: [`app=${service.url}`] })
  const ask = (more) => desk.call('services.options', { resource: 'orders', ...more })
  service.answer = ({ url, json }) =>
    json(200, url === '/modes' ? ['fast', 2, 'fast'] : { data: [{ id: 7, name: 'Gold' }] })
  expect(await ask({ field: 'plan', search: 'a&b' })).toEqual({
    options: [{ value: '7', label: 'Gold' }],
    hasMore: false,
  })
  expect((await ask({ action: 'ping', field: 'mode' })).options.map(({ label }) => label)).toEqual([
    'fast',
    '2',
  ])
  expect(service.calls.map(({ method, url }) => `${method} ${url}`)).toEqual([
    'GET /plans?q=a%26b',
    'GET /modes',
  ])
  service.answer = ({ json }) => json(200, { data: [{ id: 2 ** 60 }] })
  expect((await refusalOf(ask({ field: 'plan' }))).message).toContain('not a list of options')
  expect((await refusalOf(ask({ field: 'note' }))).kind).toBe('not-found')
})
