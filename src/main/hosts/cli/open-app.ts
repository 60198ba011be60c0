import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { createApi } from '../../api/api'
import { serveToBrowser } from '../browser/server'
import { type LaunchOptions, launchWindow } from '../launch-options'
import { hasDisplay, nodeOutside, openWithSystem } from './browser'
import { tell } from './output'
import { SIGNALS } from './signals'

export interface OpenOptions extends LaunchOptions {
  browser?: boolean
  port?: number
  open: boolean
}

const DOWNLOAD_MS = 180_000
/** An Electron that fails sooner than this never had a window. */
const STARTUP_MS = 5000
/** An installer's `backdesk` command runs in the app's own executable, which needs no folder named. */
const IS_INSTALLED_APP = 'electron' in process.versions

/** Opens the window, or where that cannot be done, serves the same app to a browser. */
export async function openApp(options: OpenOptions): Promise<void> {
  if (!options.browser) {
    const obstacle = await runDesktop(options)
    if (obstacle === undefined) return
    tell(`${obstacle}, so Backdesk is served to your browser instead (--browser).`)
  }

  const window = launchWindow(options, nodeOutside(options.open))
  try {
    const host = await serveToBrowser(createApi(window), options.port ?? 0)
    process.stdout.write(`${host.url}\n`)
    if (options.open && hasDisplay()) void openWithSystem(host.url)
    await new Promise((resolve) => SIGNALS.forEach((signal) => process.on(signal, resolve)))
    host.close()
  } finally {
    await window.close()
  }
}

/** Resolves when the window has closed, or with the reason why there can be none. */
async function runDesktop({
  demo,
  profile,
  url,
  readOnly,
  workspace,
  as,
  storage,
  service = [],
  imageHost = [],
  link,
}: OpenOptions): Promise<string | undefined> {
  if (!hasDisplay()) return 'There is no display for a window'
  const electron = IS_INSTALLED_APP ? process.execPath : electronPath()
  if (!electron) return "Electron's binary is missing"

  const args = [
    // Chromium's sandbox refuses to start as root.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ...(IS_INSTALLED_APP ? [] : [join(__dirname, '../..')]),
    ...(demo ? ['--demo'] : []),
    ...(profile === undefined ? [] : [`--profile=${profile}`]),
    ...(workspace === undefined ? [] : [`--workspace=${workspace}`]),
    ...(as === undefined ? [] : [`--as=${as}`]),
    ...(readOnly ? ['--read-only'] : []),
    ...(storage === undefined ? [] : [`--storage=${storage}`]),
    ...service.map((one) => `--service=${one}`),
    ...imageHost.map((host) => `--image-host=${host}`),
    ...(link === undefined ? [] : [link]),
  ]
  // The URL may hold a password, and Chromium shows its arguments to every process it starts.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, ...(url && { DATABASE_URL: url }) }
  const started = Date.now()
  const child = spawn(electron, args, { env, stdio: 'ignore' })
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal))

  await once(child, 'exit').catch(() => undefined)
  if (child.exitCode === 0 || child.killed) return undefined
  if (Date.now() - started < STARTUP_MS) return 'Electron could not open a window'
  throw new Error(
    `Electron ended unexpectedly (${child.signalCode ?? `exit code ${child.exitCode}`}).`,
  )
}

/** The electron package downloads its binary when first asked, noisily, so another process asks. */
export function electronPath(): string | undefined {
  let path = process.env.ELECTRON_EXEC_PATH
  if (!path) {
    try {
      const entry = createRequire(import.meta.url).resolve('electron')
      if (process.stderr.isTTY && !existsSync(join(entry, '../path.txt')))
        tell('Downloading Electron for the window. --browser needs no download.')
      const script = ['-p', 'require(process.argv[1])', entry]
      const { status, stdout } = spawnSync(process.execPath, script, {
        encoding: 'utf8',
        timeout: DOWNLOAD_MS,
      })
      path = status === 0 ? stdout.trim().split('\n').at(-1) : undefined
    } catch {
      return undefined
    }
  }
  return path && existsSync(path) ? path : undefined
}
