import { execSync, spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { Agent } from 'node:http'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { serve } from '../../tests/support/command'
import { atEnd } from '../../tests/support/database'
import { enter, send } from '../../tests/support/http'

/** Backdesk and its peer, each in a process of its own and asked over a kept HTTP connection. */

function keeping() {
  const agent = new Agent({ keepAlive: true })
  atEnd(() => agent.destroy())
  return agent
}

export async function backdeskOn(url, args = []) {
  const host = await serve(['--browser', '--url', url, ...args])
  const session = await enter(host, keeping())
  const { launchFailure } = await session.call('app.status')
  if (launchFailure) throw new Error(launchFailure)
  return { ...host, ...session }
}

/** Gives a statement's rows, as `sql.rows` does, but over HTTP. */
export async function bareServerOn(url) {
  const authorization = randomUUID()
  const child = spawn(process.execPath, [join(import.meta.dirname, 'bare.mjs'), url], {
    env: { ...process.env, BARE_SECRET: authorization },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  atEnd(() => child.kill())
  const [port] = await once(createInterface(child.stdout), 'line')
  const options = { agent: keeping(), method: 'POST', headers: { authorization } }
  return async (text, values) => {
    const body = JSON.stringify({ text, values })
    return JSON.parse((await send(`http://127.0.0.1:${port}`, { ...options, body })).body)
  }
}

export async function adminJsOn(url) {
  const cwd = join(import.meta.dirname, '../adminjs')
  if (!existsSync(join(cwd, 'node_modules')))
    execSync('npm ci --no-audit --no-fund', { cwd, stdio: 'inherit' })
  const child = spawn(process.execPath, ['server.mjs', url], {
    cwd,
    env: { ...process.env, NODE_ENV: 'production', ADMIN_JS_SKIP_BUNDLE: 'true' },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  atEnd(() => child.kill())
  const [port] = await once(createInterface(child.stdout), 'line')
  const agent = keeping()
  return async (path) =>
    JSON.parse((await send(`http://127.0.0.1:${port}/admin/api/resources/${path}`, { agent })).body)
}
