// Opens the demo shop as IT would set it up: one managed profile, a sign-in, and three roles.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { connect, createServer } from 'node:net'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { startProvider } from '../demo/provider.mjs'

const root = fileURLToPath(new URL('..', import.meta.url))
/** @type {typeof import('../src/main/hosts/demo-server')} */
const { homeFolder, openDemo } = createRequire(import.meta.url)(
  join(root, 'out/main/demo-server.js'),
)

const home = join(homeFolder(), 'sso-demo')
mkdirSync(home, { recursive: true })
const { login, release } = await openDemo(home, false)

// Users are filed under the provider's address, and views and links under the database's. So both keep the
// ports of the first run, and a relay stands in for the database, whose own port changes.
const portsFile = join(home, 'ports.json')
/** @type {{ provider: number, database: number }} */
const ports = existsSync(portsFile)
  ? JSON.parse(readFileSync(portsFile, 'utf8'))
  : { provider: 0, database: 0 }

/** @param {Error} error */
async function giveUp({ message }) {
  console.error(
    `The demo cannot have its usual port (${message}). Stop what is using it, or remove ${portsFile}.`,
  )
  await release()
  return process.exit(1)
}

const relay = createServer({ noDelay: true }, (desk) => {
  const server = connect({ port: login.address.port, host: login.address.host, noDelay: true })
  desk.on('error', () => server.destroy())
  server.on('error', () => desk.destroy())
  desk.pipe(server).pipe(desk)
}).listen(ports.database, login.address.host)
await once(relay, 'listening').catch(giveUp)
const relayed = relay.address()
if (relayed && typeof relayed === 'object') ports.database = relayed.port

const person = (/** @type {string} */ role, /** @type {string} */ name, more = {}) => ({
  name,
  email: `${role}@shop.example`,
  email_verified: true,
  groups: [`shop-${role}`],
  ...more,
})
const provider = await startProvider(
  {
    manager: person('manager', 'Demo manager'),
    support: person('support', 'Demo support, France', { country: 'France' }),
    warehouse: person('warehouse', 'Demo warehouse'),
  },
  { port: ports.provider },
).catch(giveUp)
ports.provider = Number(new URL(provider.issuer).port)
writeFileSync(portsFile, JSON.stringify(ports))

const managed = join(home, 'managed.json')
const profile = {
  ...login.address,
  port: ports.database,
  name: 'Demo shop',
  environment: 'staging',
  workspace: join(root, 'demo/workspace.ts'),
  password: { from: 'command', command: [process.execPath, '-p', 'process.env.DEMO_PASSWORD'] },
  oidc: {
    idleMinutes: 15,
    providers: [
      {
        name: 'demo',
        label: 'Sign in as someone from the shop',
        issuer: provider.issuer,
        clientId: 'backdesk',
        prompt: 'login',
        roles: [
          {
            claim: 'groups',
            map: {
              'shop-manager': 'manager',
              'shop-support': 'support',
              'shop-warehouse': 'warehouse',
            },
          },
        ],
      },
    ],
  },
}
const forbid = ['profiles', 'workspace', 'demo']
writeFileSync(managed, JSON.stringify({ version: 1, forbid, profiles: [profile] }, null, 2))
console.error(`The file that IT would install is ${managed}`)

const env = {
  ...process.env,
  DATABASE_URL: '',
  BACKDESK_HOME: home,
  BACKDESK_MANAGED: managed,
  DEMO_PASSWORD: await login.password(),
}
const command = [join(root, 'scripts/backdesk.mjs')]
const app = spawn(process.execPath, [...command, ...process.argv.slice(2)], {
  env,
  stdio: 'inherit',
})
for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM']))
  process.on(signal, () => app.kill(signal))
await once(app, 'exit')

// The provider forgets its tokens when it stops, so the keychain need not keep one.
await once(spawn(process.execPath, [...command, 'logout'], { env, stdio: 'ignore' }), 'exit')
provider.close()
relay.close()
await release()
process.exitCode = app.exitCode ?? 0
