import { beforeAll, expect, test } from 'vitest'
import { backdesk, serve } from '../support/command'
import { enter, send } from '../support/http'

const STATUS = JSON.stringify({ name: 'app.status', input: {} })

let server, session
beforeAll(async () => {
  server = await serve(['--browser'])
  expect((await send(server.url.replace(/.$/, '!'))).status).toBe(401)
  session = await enter(server)
})

test('the token works once, and the cookie is out of reach of scripts and other sites', async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{43}$/)
  expect(session.cookie).toMatch(/HttpOnly; SameSite=Strict/)
  const again = await send(server.url)
  expect([again.status, again.headers['set-cookie']]).toEqual([401, undefined])
})

test('a call needs the session, our Host and our Origin', async () => {
  const status = async (headers) => (await session.post(STATUS, headers)).status
  expect(await status({})).toBe(200)
  expect(await status({ cookie: '' })).toBe(401)
  expect(await status({ host: 'evil.example' })).toBe(403)
  expect(await status({ origin: 'http://127.0.0.1:1' })).toBe(403)
  expect(
    (
      await send(`${session.origin}/api`, {
        method: 'POST',
        body: STATUS,
        headers: { cookie: session.cookie },
      })
    ).status,
  ).toBe(403)
})

test.runIf(process.platform === 'linux')('it listens on 127.0.0.1 alone', async () => {
  await expect(send(server.url.replace('127.0.0.1', '127.0.0.2'))).rejects.toMatchObject({
    code: 'ECONNREFUSED',
  })
})

test('the page has a strict policy, and no other file is served', async () => {
  const get = (path) => send(session.origin, { path, headers: { cookie: session.cookie } })
  expect((await get('/')).headers['content-security-policy']).toMatch(
    /default-src 'none'; script-src 'self';/,
  )
  for (const path of [
    '/../main/cli.js',
    '/assets/../../main/cli.js',
    '/assets/..%2f..%2fmain%2fcli.js',
  ]) {
    expect((await get(path)).status, path).toBe(404)
  }
})

test.each([
  ['{', /JSON/],
  ['{"name":"constructor","input":{}}', /names no procedure/],
  ['{"name":"records.show","input":{"resource":1}}', /resource: Invalid input/],
  [
    `{"name":"records.list","input":${'['.repeat(100_000)}${']'.repeat(100_000)}}`,
    /nested at most 32 deep/,
  ],
  ['{"name":"records.list","input":{"resource":"a","limit":10001}}', /at most 10000 records/],
  ['{"name":"records.list","input":{"resource":"a"}}', /No database is open/],
])('bad request %# is refused', async (body, message) => {
  expect(JSON.parse((await session.post(body)).body).refusal.message).toMatch(message)
})

test('an oversized request is refused before it is read', async () => {
  expect((await session.post('', { 'content-length': '24000001' })).status).toBe(413)
})

test('a port in use is named', async () => {
  const { port } = new URL(server.url)
  expect(await backdesk(['--browser', '--port', port])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`Port ${port} cannot be opened: it is in use`),
  })
})

test.each([
  ["Electron's binary is missing", { DISPLAY: ':77', ELECTRON_EXEC_PATH: '/nonexistent' }],
  ['Electron could not open a window', { DISPLAY: ':77', ELECTRON_EXEC_PATH: '/usr/bin/false' }],
  ...(process.platform === 'linux'
    ? [['There is no display for a window', { DISPLAY: '', WAYLAND_DISPLAY: '' }]]
    : []),
])('"%s" is said in one line, and the app is served instead', async (reason, env) => {
  const fallback = await serve([], env)
  await expect
    .poll(fallback.stderr)
    .toBe(`${reason}, so Backdesk is served to your browser instead (--browser).\n`)
  expect(await (await enter(fallback)).call('app.status')).toMatchObject({ connection: null })
  expect(await fallback.stop()).toBe(0)
})
