// Brings a checkout up to date: installs what is missing and rebuilds what is stale.
// It runs before anything is installed, so it uses Node alone.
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

/**
 * Runs `command` unless `stamp` shows that it already ran on the same `inputs`.
 * @param {{ doing: string, command: string, stamp: string, inputs: string[] }} step
 */
function ensure({ doing, command, stamp, inputs }) {
  const file = join(root, stamp)
  const wanted = digest(inputs)
  if (existsSync(file) && readFileSync(file, 'utf8') === wanted) return

  console.error(`${doing}…`)
  const env = { ...process.env, NODE_ENV: 'production' }
  const result = spawnSync(command, { cwd: root, env, shell: true, encoding: 'utf8' })
  if (result.status !== 0) {
    console.error(`${result.stdout}${result.stderr}\n"${command}" failed.`)
    process.exit(1)
  }
  writeFileSync(file, wanted)
}

ensure({
  doing: 'Installing packages',
  command: 'npm ci --include=dev --no-audit --no-fund',
  stamp: 'node_modules/.installed',
  inputs: ['package-lock.json'],
})
ensure({ doing: 'Building', command: 'npm run build', stamp: 'out/.built', inputs: BUILD_INPUTS })
