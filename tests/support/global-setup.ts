import { spawnSync } from 'node:child_process'
import {
  appendFileSync,
  chmodSync,
  chownSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { generate } from 'selfsigned'
import { dataFolder } from '../../src/main/features/demo/cluster'
import { leaseServer } from '../../src/main/features/demo/server'
import { electronPath } from '../../src/main/hosts/cli/open-app'
import { startPgBouncer } from './pgbouncer'
import { installationIn } from './programs'

const PASSWORD = 'p@ss/word?#%'

/** Starts one real PostgreSQL, with TLS, and finds out which other real parts this computer has. */
export default async function setup({ provide }) {
  const scratch = mkdtempSync(join(tmpdir(), 'backdesk-tests-'))
  // Under root, PostgreSQL runs as another user, who must be able to get here.
  chmodSync(scratch, 0o755)

  const parts = {
    browser: await findBrowser(scratch),
    desktop: findDesktop(),
    keyring: findKeyring(),
    rails:
      spawnSync('ruby', [
        '-e',
        '%w[railties activestorage pg jwt webrick].each { |name| gem name }',
      ]).status === 0,
    chinook: process.env.CHINOOK_SQL,
  }
  for (const [name, found] of Object.entries(parts)) {
    if (found) continue
    if (process.env.BACKDESK_REQUIRE?.split(',').includes(name))
      throw new Error(`The ${name} tests are required, but cannot run here.`)
    console.warn(`Skipping the ${name} tests: see docs/development.md for what they need.`)
  }

  const installation = await installationIn(join(scratch, 'server'))
  await (await leaseServer(installation, PASSWORD)).release()
  const certificates = await configure(installation)
  const { port, release } = await leaseServer(installation, PASSWORD)

  const pooler =
    process.env.BACKDESK_PGBOUNCER && (await startPgBouncer(installation, port, PASSWORD))

  provide('setup', {
    ...{ ...parts, ...certificates, scratch, password: PASSWORD },
    port: pooler ? pooler.port : port,
    directPort: port,
  })
  return async () => {
    if (pooler) await pooler.stop()
    await release()
    for (const folder of [installation.folder, scratch])
      rmSync(folder, { recursive: true, force: true })
  }
}

async function configure(installation) {
  const options = { algorithm: 'sha256', keyType: 'rsa' }
  const ca = await generate([{ name: 'commonName', value: 'Test CA' }], {
    ...options,
    extensions: [{ name: 'basicConstraints', cA: true }],
  })
  const server = await generate([{ name: 'commonName', value: 'localhost' }], {
    ...options,
    ca: { key: ca.private, cert: ca.cert },
    extensions: [{ name: 'subjectAltName', altNames: [{ type: 2, value: 'localhost' }] }],
  })

  const client = await generate([{ name: 'commonName', value: 'by_certificate' }], {
    ...options,
    ca: { key: ca.private, cert: ca.cert },
    extensions: [{ name: 'extKeyUsage', clientAuth: true }],
  })
  const file = (name) => join(dataFolder(installation), name)
  for (const [name, text] of [
    ['server.crt', server.cert],
    ['server.key', server.private],
    ['root.crt', ca.cert],
  ]) {
    writeFileSync(file(name), text, { mode: 0o600 })
    if (installation.user) chownSync(file(name), installation.user.uid, installation.user.gid)
  }
  appendFileSync(
    file('postgresql.conf'),
    "ssl = on\nssl_ca_file = 'root.crt'\nmax_connections = 300\nfsync = off\nautovacuum = off\ntimezone = 'UTC'\n",
  )
  const rules =
    'hostnossl all tls_only all reject\nhostssl all plain_only all reject\nhostssl all by_certificate all cert\n'
  writeFileSync(file('pg_hba.conf'), rules + readFileSync(file('pg_hba.conf'), 'utf8'))
  return { ca: ca.cert, client: { cert: client.cert, key: client.private } }
}

function onPath(name) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync)
}

async function findBrowser(scratch) {
  const installed = [
    process.env.BROWSER_PATH,
    // Ubuntu's chromium-browser may be a stub that only asks for a snap.
    ...['chromium', 'google-chrome', 'chromium-browser', 'microsoft-edge']
      .map(onPath)
      .filter((path) => path && spawnSync(path, ['--version']).status === 0),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
  ].find((path) => path && existsSync(path))
  if (installed || process.platform !== 'linux' || process.arch !== 'x64')
    return installed && { path: installed }

  // The packaged Chromium unpacks its own libraries and fonts when it believes it is on Lambda.
  const before = { ...process.env }
  process.env.AWS_EXECUTION_ENV = 'AWS_Lambda_nodejs20.x'
  // It goes into the temporary folder, where another user's copy may already be.
  process.env.TMPDIR = scratch
  const { default: chromium } = await import('@sparticuz/chromium')
  const path = await chromium.executablePath()
  const { LD_LIBRARY_PATH } = process.env
  const FONTCONFIG_PATH = join(scratch, 'fonts')
  const fonts = join(FONTCONFIG_PATH, 'fonts.conf')
  writeFileSync(fonts, readFileSync(fonts, 'utf8').replaceAll('/tmp/', `${scratch}/`))
  for (const name of Object.keys(process.env))
    if (!(name in before)) Reflect.deleteProperty(process.env, name)
  Object.assign(process.env, before)
  return { path, env: { LD_LIBRARY_PATH, FONTCONFIG_PATH } }
}

function findDesktop() {
  const xvfb = process.platform === 'linux' ? onPath('Xvfb') : undefined
  const hasDisplay = process.platform !== 'linux' || xvfb || process.env.DISPLAY
  const path = hasDisplay && electronPath()
  return path ? { path, xvfb } : undefined
}

function findKeyring() {
  return (
    process.platform === 'linux' &&
    Boolean(onPath('dbus-daemon') && onPath('gnome-keyring-daemon') && onPath('dbus-send'))
  )
}
