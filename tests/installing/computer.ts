import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, vi } from 'vitest'

/** A user's computer: a folder outside the checkout, a display, and programs run as from a shell. */

export const ROOT = join(import.meta.dirname, '../..')
export const MANIFEST = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
export const IS_ROOT = process.getuid() === 0

export const electronPath = () =>
  process.env.ELECTRON_EXEC_PATH || createRequire(import.meta.url)('electron')

const scratch = mkdtempSync(join(tmpdir(), 'backdesk-installing-'))
// Under root, PostgreSQL runs as another user, who must be able to get here.
chmodSync(scratch, 0o755)

const started = []
afterAll(async () => {
  for (const { stop } of started.reverse()) await stop()
  rmSync(scratch, { recursive: true, force: true })
})

export function folder(name) {
  mkdirSync(join(scratch, name), { recursive: true })
  return join(scratch, name)
}

export const HOME = folder('home')

/** Nothing that `npm run` or the test runner adds may lead back to the checkout. */
function environment(env) {
  const isAdded = (name) =>
    /^(npm_(package|lifecycle|command|config_(local_prefix|prefix))|NODE_(ENV|PATH)$|ELECTRON_|GIT_|(WAYLAND_)?DISPLAY$)/.test(
      name,
    )
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isAdded(name))),
    PATH: process.env.PATH.replace(/[^:]*node_modules\/\.bin:/g, ''),
    BACKDESK_HOME: HOME,
    ...env,
  }
}

export function run(program, args, { env, ...options } = {}) {
  return new Promise((resolve) => {
    execFile(
      program,
      args,
      { cwd: scratch, maxBuffer: 1e8, ...options, env: environment(env) },
      (error, stdout, stderr) =>
        resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    )
  })
}

/** What a program prints, which must succeed. */
export async function output(program, args, options) {
  const { code, stdout, stderr } = await run(program, args, options)
  expect(code, `${program} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0)
  return stdout
}

/** Starts a program that keeps running, at most until the test file has finished. */
export function start(program, args, { env, ...options } = {}) {
  const child = spawn(program, args, { cwd: scratch, ...options, env: environment(env) })
  const exited = once(child, 'exit').then(([code]) => code)
  const printed = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (printed[name] += text))

  /** Waits for `found` to give something, and fails with the program's own words if it ends first. */
  async function until(found) {
    const hasEnded = () => child.exitCode !== null || child.signalCode !== null
    await vi.waitUntil(() => found() || hasEnded(), 60_000)
    expect(found(), `${program} ended: ${printed.stderr}`).toBeTruthy()
    return found()
  }
  const running = {
    child,
    printed,
    until,
    firstLine: () => until(() => /^(.*)\n/.exec(printed.stdout)?.[1]),
    stop: (signal = 'SIGTERM') => (child.kill(signal), exited),
  }
  started.push(running)
  return running
}

export async function startDisplay() {
  const xvfb = start('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1280x900x24'])
  return { DISPLAY: `:${await xvfb.firstLine()}` }
}

/** The fuses shut Node's inspector out, so the page is reached through Chromium's own port. */
export const DEBUGGING = '--remote-debugging-port=0'

/** The window of an app that was started with DEBUGGING. */
export async function windowOf(app) {
  const file = join(HOME, 'chromium/DevToolsActivePort')
  const port = await app.until(() => existsSync(file) && parseInt(readFileSync(file, 'utf8')))
  rmSync(file)
  const { chromium, expect: see } = await import('@playwright/test')
  const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`, { noDefaults: true })
  const [context] = browser.contexts()
  const page = context.pages()[0] ?? (await context.waitForEvent('page'))
  const heading = (text) =>
    see(page.getByRole('heading', { level: 1 })).toHaveText(text, { timeout: 60_000 })
  return { page, heading }
}
