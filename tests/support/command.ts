import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { atEnd, plainClient, scratchFolder } from './database'
import { perFile } from './file-scope'

export const ROOT = join(import.meta.dirname, '../..')
const BIN = join(ROOT, JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).bin.backdesk)

const defaultHome = perFile(() => scratchFolder())
const environment = (env) => ({
  ...process.env,
  BACKDESK_HOME: defaultHome(),
  ...env,
})

/** Runs the built `backdesk` command to its end, perhaps `under` another program. */
export function backdesk(args, env, under = [], cwd = undefined) {
  const [program, ...rest] = [...under, process.execPath, BIN, ...args]
  return new Promise((resolve) => {
    execFile(
      program,
      rest,
      { env: environment(env), cwd, maxBuffer: 1e8 },
      (error, stdout, stderr) =>
        resolve({
          code: error?.code ?? error?.signal ?? 0,
          stdout,
          stderr,
          json: () => JSON.parse(stdout),
        }),
    )
  })
}

/** Runs it on a terminal, which util-linux's `script` provides, and types `keys` a `pause` after it asks `question`. */
export async function atTerminal(args, { question, keys, pause = 0, env }) {
  const command = [process.execPath, BIN, ...args]
    .map((word) => `'${word.replaceAll("'", `'\\''`)}'`)
    .join(' ')
  const child = spawn('script', ['-qefc', command, '/dev/null'], { env: environment(env) })
  atEnd(() => child.kill())
  let screen = ''
  child.stdout.on('data', (chunk) => {
    const wasAsked = screen.includes(question)
    screen += chunk
    if (!wasAsked && screen.includes(question)) setTimeout(() => child.stdin.write(keys), pause)
  })
  const [code] = await once(child, 'close')
  return { code, screen }
}

/** Starts `backdesk` with no command, to open the app. */
export function start(args, env) {
  const child = spawn(process.execPath, [BIN, '--no-open', ...args], { env: environment(env) })
  const exited = once(child, 'exit')
  const stop = async (signal = 'SIGTERM') => {
    child.kill(signal)
    return (await exited)[0]
  }
  atEnd(stop)

  let stderr = ''
  child.stderr.on('data', (chunk) => (stderr += chunk))
  return { child, exited, stop, stderr: () => stderr }
}

/** Starts the app, and waits for the URL that the browser host prints. */
export async function serve(args, env) {
  const { child, exited, stop, stderr } = start(args, env)
  const [url] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    exited.then(() => Promise.reject(new Error(`backdesk ended: ${stderr()}`))),
  ])
  return { url, stop, stderr, pid: child.pid }
}

/** The running demo's process id and port, as PostgreSQL itself records them. */
export function demoServer(home) {
  const folder = readdirSync(home).find((name) => /^demo-\w+$/.test(name))
  const file = folder && join(home, folder, 'data/postmaster.pid')
  if (!file || !existsSync(file)) return undefined
  const lines = readFileSync(file, 'utf8').split('\n')
  return { pid: Number(lines[0]), port: Number(lines[3]), isReady: lines[7]?.startsWith('ready') }
}

export function demoSql(home) {
  const { password } = JSON.parse(readFileSync(join(home, 'demo.json'), 'utf8'))
  return plainClient(`postgres://postgres:${password}@127.0.0.1:${demoServer(home).port}/shop`)
}
