// Brings a checkout up to date: installs what is missing and rebuilds what is stale.
// It runs before anything is installed, so it uses Node alone. It is also npm's `prepare`, which
// an install from git runs twice: the second time finds nothing to do.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))

const BUILD_INPUTS = [
  'src',
  'demo',
  'migrations',
  'electron.vite.config.ts',
  'scripts/emit-types.ts',
  'package.json',
  'package-lock.json',
]

/** @param {string} path @returns {string[]} */
function filesIn(path) {
  if (!statSync(join(root, path)).isDirectory()) return [path]
  return readdirSync(join(root, path))
    .sort()
    .flatMap((name) => filesIn(join(path, name)))
}

/** @param {string[]} paths @returns {string} */
function digest(paths) {
  const hash = createHash('sha256')
  for (const file of paths.flatMap(filesIn))
    hash.update(file).update(readFileSync(join(root, file)))
  return hash.digest('hex')
}

/** @param {string} path @returns {string | undefined} */
function read(path) {
  return existsSync(join(root, path)) ? readFileSync(join(root, path), 'utf8') : undefined
}

/** Compares the lockfile with npm's own record of what it installed. @returns {boolean} */
function isInstalled() {
  /** @type {Record<string, { version?: string, optional?: boolean }>[]} */
  const [wanted = {}, found = {}] = ['package-lock.json', 'node_modules/.package-lock.json'].map(
    (path) => JSON.parse(read(path) ?? '{}').packages,
  )
  return Object.entries(wanted).every(
    ([path, { version, optional }]) => path === '' || optional || found[path]?.version === version,
  )
}

/** @param {string} doing @param {string} command */
function run(doing, command) {
  console.error(`${doing}…`)
  const env = { ...process.env, NODE_ENV: 'production', BACKDESK_INSTALLED: '1' }
  const result = spawnSync(command, { cwd: root, env, shell: true, encoding: 'utf8' })
  if (result.status === 0) return
  console.error(`${result.stdout}${result.stderr}\n"${command}" failed.`)
  process.exit(1)
}

// `npm ci` comes back here through `prepare`, and must not be started again. The `--global` of an
// install from git reaches this far too, and does not apply to what the build needs.
if (!process.env.BACKDESK_INSTALLED && !isInstalled())
  run('Installing packages', 'npm ci --include=dev --global=false --no-audit --no-fund')

const sources = digest(BUILD_INPUTS)
if (read('out/.built') !== sources) {
  run('Building', 'npm run build')
  writeFileSync(join(root, 'out/.built'), sources)
}
