import { spawn } from 'node:child_process'
import { generateKeyPairSync, sign } from 'node:crypto'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { inputOf, ORDERS } from '../support/application'
import { ROOT } from '../support/command'
import {
  atEnd,
  createDatabase,
  direct,
  openDesk,
  refusalOf,
  scratchFolder,
  setup,
  workspaceFile,
} from '../support/database'
import { homeWith, person, profileOf, provider, signInAt } from '../support/sign-in'

/** Runs the receiving ends that docs/services.md shows, as they stand there, against its first workspace. */

const DOCS = readFileSync(join(ROOT, 'docs/services.md'), 'utf8')
const snippets = (language) =>
  [...DOCS.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => code)
const AUDIENCE = 'https://shop.example.com'
const PEOPLE = { ann: person('ann', ['support']), bob: person('bob', ['sales']) }
let db, issuer, env, workspace
const urls = {}
const desks = {}
const sentByNode = []

async function start(program, args, more) {
  const child = spawn(program, args, {
    cwd: ROOT,
    env: { ...process.env, ...env, ...more },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  atEnd(() => child.kill())
  const lines = createInterface(child.stdout)
  const [port] = await Promise.race([
    once(lines, 'line'),
    once(child, 'exit').then(() => Promise.reject(new Error(`${program} ended`))),
  ])
  lines.on('line', (line) => sentByNode.push(line))
  return `http://127.0.0.1:${port}`
}

function tokenOf(claims, key = issuer.privateKey) {
  const usual = {
    iss: issuer.issuer,
    aud: AUDIENCE,
    exp: Math.floor(Date.now() / 1000) + 600,
    groups: ['support'],
  }
  const signed = [
    { alg: 'RS256', kid: 'only' },
    { ...usual, ...claims },
  ]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.')
  return `${signed}.${sign('sha256', Buffer.from(signed), key).toString('base64url')}`
}

async function signedIn(name) {
  const secret = { from: 'accessToken' }
  const services = Object.fromEntries(
    Object.entries(urls).map(([service, url]) => [service, { url: `${url}/backdesk`, secret }]),
  )
  const oidc = { providers: [{ ...issuer.options, userInfo: false }] }
  const desk = await openDesk(undefined, {
    home: homeWith(profileOf(db, { workspace, oidc, services })),
  })
  await signInAt((await desk.call('signIn.start', { profile: 'Work' })).link, name)
  await desk.call('signIn.finish', { profile: 'Work' })
  await desk.call('connection.openProfile', { name: 'Work' })
  return desk
}

const resend = (desk, action, to) =>
  desk.call('actions.run', { resource: 'orders', action, keys: [['1']], input: inputOf({ to }) })

describe.runIf(setup.rails && setup.browser)('the documented receivers', () => {
  beforeAll(async () => {
    db = await createDatabase(`${ORDERS};
      create table receipts (id serial primary key, order_id int, "to" text);
      create table backdesk_calls (id serial primary key, key text unique, reply text)`)
    await (await db.open()).call('schema.migrate', {})
    issuer = await provider(PEOPLE, {
      conformIdTokenClaims: false,
      extraTokenClaims: (_, { accountId }) => ({ groups: PEOPLE[accountId].groups }),
      features: {
        devInteractions: { enabled: false },
        resourceIndicators: {
          defaultResource: () => AUDIENCE,
          useGrantedResource: () => true,
          getResourceServerInfo: () => ({
            scope: '',
            audience: AUDIENCE,
            accessTokenFormat: 'jwt',
          }),
        },
      },
    })
    env = {
      OIDC_ISSUER: issuer.issuer,
      OIDC_AUDIENCE: AUDIENCE,
      OIDC_JWKS_URL: `${issuer.issuer}/jwks`,
    }
    const around = `const sendReceipt = async (id, to) => console.log(id, to)
      server.on('listening', () => console.log(server.address().port))`
    ;[urls.app, urls.node] = await Promise.all([
      start('ruby', [join(ROOT, 'tests/fixtures/receiver.rb'), ...snippets('ruby')], {
        ...{ DATABASE_URL: direct(db.url), RAILS_ENV: 'production', ROOT: scratchFolder() },
        BACKDESK_SECRET: 'shared',
      }),
      start(process.execPath, ['--input-type=module', '-e', snippets('js')[0] + around], {
        PORT: '0',
      }),
    ])
    const [yaml] = snippets('yaml')
    const [action] = /^ {6}resend:.*?(?=^ {4}hooks)/ms.exec(yaml)
    workspace = workspaceFile(
      yaml.replace(
        action,
        () => action + action.replace('resend', 'node').replace('service: app', 'service: node'),
      ),
    )
    for (const name of Object.keys(PEOPLE)) desks[name] = await signedIn(name)
  })

  describe.each([
    ['Rails', 'app', 'resend', async () => (await db.sql.rows('select "to" from receipts')).flat()],
    ['Node', 'node', 'node', async () => sentByNode.map((line) => line.slice(2))],
  ])('%s', (_, service, action, sent) => {
    test('takes the signed-in user’s token, and answers with a message or with errors', async () => {
      expect((await resend(desks.ann, action, 'a@example.com')).message).toBe(
        'Sent to a@example.com.',
      )
      expect((await refusalOf(resend(desks.ann, action, 'a@example.org'))).problems).toEqual([
        { field: 'to', message: 'is not one of ours' },
      ])
      expect((await refusalOf(resend(desks.bob, action, 'b@example.com'))).message).toMatch(
        /403|for support/,
      )
    })

    test('turns away every wrong token, and does a repeated call once', async () => {
      const post = async (token, key) =>
        (
          await fetch(`${urls[service]}/backdesk/orders/1/receipt`, {
            method: 'POST',
            headers: {
              Authorization: `Bearer ${token}`,
              'Idempotency-Key': key,
              'Content-Type': 'application/json',
            },
            body: JSON.stringify({ to: `${key}@example.com` }),
          })
        ).status
      const stranger = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey
      const wrong = [{ aud: 'other' }, { iss: 'other' }, { exp: 1 }, { exp: undefined }].map(
        (claims) => tokenOf(claims),
      )
      for (const token of ['', 'x', ...wrong, tokenOf({}, stranger)])
        expect(await post(token, 'wrong')).toBe(401)
      for (const key of ['same', 'same', 'last']) expect(await post(tokenOf({}), key)).toBe(200)
      await expect.poll(sent).toEqual(['a@example.com', 'same@example.com', 'last@example.com'])
    })
  })

  test('a call after a commit goes with its own user’s token, unless someone else retries it', async () => {
    const { ann, bob } = desks
    await bob.update('orders', ['2'], { plan: 'by bob' })
    await ann.update('orders', ['3'], { plan: 'by ann' })
    expect(await ann.call('outbox.deliver', {})).toEqual({ delivered: 1, failures: [] })
    const indexed = async () =>
      (await db.sql.rows(`select id from orders where note = 'indexed' order by 1`)).flat()
    expect(await indexed()).toEqual(['3'])
    const [call] = (await ann.call('outbox.list', { isAll: true })).calls
    expect(call.problem).toBe(
      'It waits for bob@example.com to sign in. Retry sends it in your name.',
    )
    await ann.call('outbox.retry', { ids: [call.id] })
    expect(await indexed()).toEqual(['2', '3'])
  })

  test('Rails checks a shared secret', async () => {
    const desk = await db.open({ workspace, service: [`app=${urls.app}/secret`] })
    onTestFinished(() => vi.unstubAllEnvs())
    vi.stubEnv('BACKDESK_SECRET_APP', 'guessed')
    expect((await refusalOf(resend(desk, 'resend', 'c@example.com'))).message).toContain('401')
    vi.stubEnv('BACKDESK_SECRET_APP', 'shared')
    expect((await resend(desk, 'resend', 'c@example.com')).message).toBe('Sent to c@example.com.')
  })
})
