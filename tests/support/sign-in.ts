import { spawn, spawnSync } from 'node:child_process'
import { sign } from 'node:crypto'
import { once } from 'node:events'
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { connect } from 'node:net'
import { join } from 'node:path'
import { expect } from 'vitest'
import { startProvider } from '../../demo/provider.mjs'
import { atEnd, scratchFolder, setup } from './database'
import { launchChromium } from './window'
import { perFile } from './file-scope'

export const person = (name, groups, more) => ({
  name,
  email: `${name}@example.com`,
  email_verified: true,
  groups,
  ...more,
})

/**
 * A real provider. `issued` collects every secret that passes through it, and `forge` can rewrite
 * its next ID tokens. `gateway` may answer in its place, and `omitsIdToken` is for refreshes.
 */
export async function provider(people, settings) {
  const started = await startProvider(people, settings)
  atEnd(started.close)
  const state = { ...started, issued: [], requests: [], forge: undefined, isDown: false }
  started.provider.use(async (context, next) => {
    if (state.isDown) return void (context.status = 503)
    if (state.gateway?.(context)) return
    await next()
    const params = { ...context.query, ...context.oidc?.body }
    state.requests.push({ path: context.path, params, authorization: context.get('authorization') })
    const { access_token, refresh_token, id_token } = context.path === '/token' ? context.body : {}
    state.issued.push(
      ...[
        access_token,
        refresh_token,
        id_token,
        params.code,
        params.state,
        params.nonce,
        params.code_verifier,
      ].filter(Boolean),
    )
    if (state.omitsIdToken && params.grant_type === 'refresh_token') delete context.body.id_token
    else if (id_token && state.forge) forgeIn(context)
  })
  function forgeIn(context) {
    const [header, payload] = context.body.id_token.split('.')
    const { key = started.privateKey, ...claims } = state.forge
    const forged = { ...JSON.parse(Buffer.from(payload, 'base64url')), ...claims }
    const signed = `${header}.${Buffer.from(JSON.stringify(forged)).toString('base64url')}`
    context.body.id_token = `${signed}.${sign('sha256', Buffer.from(signed), key).toString('base64url')}`
  }
  state.options = {
    name: 'test',
    issuer: started.issuer,
    clientId: 'backdesk',
    roles: [{ claim: 'groups' }],
  }
  return state
}

const browser = perFile(async () => {
  const launched = await launchChromium()
  atEnd(() => launched.close())
  return launched
})

/** A tab in a browser with no cookies. */
export const newTab = async () => (await (await browser()).newContext()).newPage()
const usualTab = perFile(newTab)

/** Does what a person does in the system's browser. */
export async function signInAt(link, name, tab) {
  // One tab serves them all, since a new one takes longer than a sign-in does.
  const page = tab ?? (await usualTab())
  if (!tab) await page.context().clearCookies()
  await page.goto(link)
  await page.getByRole('button', { name: new RegExp(`^${name}\\b`) }).click()
  await page.getByText('return to Backdesk').waitFor()
}

export function profileOf(db, more) {
  return {
    name: 'Work',
    host: '127.0.0.1',
    port: setup.port,
    database: db.name,
    user: 'postgres',
    tls: { mode: 'disable' },
    password: printing(setup.password),
    ...more,
  }
}

export const printing = (text) => ({
  from: 'command',
  command: [process.execPath, '-p', 'process.argv[1]', text],
})

export function managedFile(profiles, more) {
  const file = join(scratchFolder(), 'profiles.json')
  writeFileSync(file, JSON.stringify({ version: 1, profiles, ...more }, null, 2))
  return file
}

/** A home folder whose user has these profiles. */
export function homeWith(...profiles) {
  const home = scratchFolder()
  writeFileSync(join(home, 'profiles.json'), JSON.stringify({ version: 2, profiles }))
  return home
}

export function everythingIn(folder) {
  return readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile())
    .map((path) => readFileSync(path, 'latin1'))
    .join()
}

/** A session bus and a GNOME keyring of the test's own. */
export async function startKeyring() {
  const folder = scratchFolder()
  const env = { ...process.env, HOME: folder, XDG_DATA_HOME: folder, XDG_RUNTIME_DIR: folder }
  const bus = spawn('dbus-daemon', ['--session', '--nofork', '--print-address'], { env })
  atEnd(() => bus.kill())
  env.DBUS_SESSION_BUS_ADDRESS = String((await once(bus.stdout, 'data'))[0]).trim()
  const send = (...args) =>
    String(spawnSync('dbus-send', ['--session', '--print-reply', ...args], { env }).stdout)
  const secrets = (...args) => send('--dest=org.freedesktop.secrets', ...args)
  const login = '/org/freedesktop/secrets/collection/login'
  const hasService = () =>
    send('--dest=org.freedesktop.DBus', '/', 'org.freedesktop.DBus.ListNames').includes(
      'org.freedesktop.secrets',
    )

  const keyring = spawn(
    'gnome-keyring-daemon',
    ['--foreground', '--unlock', '--components=secrets'],
    { env },
  )
  atEnd(() => keyring.kill())
  keyring.stdin.end('pw')
  await expect.poll(hasService).toBe(true)

  /** As PAM does at login: a zero, then the length, the operation, and the password with its length. */
  const unlock = () =>
    once(
      connect(join(folder, 'keyring/control'))
        .end(Buffer.from('\0\0\0\0\x0e\0\0\0\x01\0\0\0\x02pw', 'latin1'))
        .resume(),
      'close',
    )
  const lock = () =>
    secrets(
      '/org/freedesktop/secrets',
      'org.freedesktop.Secret.Service.Lock',
      `array:objpath:${login}`,
    )
  return { env: { DBUS_SESSION_BUS_ADDRESS: env.DBUS_SESSION_BUS_ADDRESS }, lock, unlock }
}

/** Backdesk's entries in that keyring, read by another process. */
export function keychainEntries(env) {
  const script = `require('keytar').findCredentials('Backdesk').then((all) => console.log(JSON.stringify(all)))`
  return JSON.parse(
    spawnSync(process.execPath, ['-e', script], { env: { ...process.env, ...env } }).stdout,
  )
}
