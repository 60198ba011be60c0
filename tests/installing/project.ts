import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { expect } from 'vitest'
import { folder, output } from './computer'

/** A project of someone else's that depends on Backdesk. */

export const PROJECT = folder('project')
export const BACKDESK = join(PROJECT, 'node_modules/.bin/backdesk')

export function write(name, text) {
  writeFileSync(join(PROJECT, name), text)
}

export async function install(source, flags = [], env = {}) {
  // ssh2 would compile an optional module, and does as well without it.
  write('package.json', JSON.stringify({ allowScripts: { ssh2: false, 'cpu-features': false } }))
  await output(
    'npm',
    ['install', '--prefer-offline', '--no-audit', '--no-fund', ...flags, source],
    {
      cwd: PROJECT,
      env,
    },
  )
}

const parsed = new Map()

/** Writes the files, compiles them together as the project's `tsc` would, and gives each one's errors. */
export function compile(files, module = 'NodeNext') {
  for (const [name, text] of Object.entries(files)) write(name, text)
  const { options } = ts.convertCompilerOptionsFromJson(
    { strict: true, module, types: [], lib: ['es2022'], skipDefaultLibCheck: true },
    PROJECT,
  )
  const host = ts.createCompilerHost(options)
  const { getSourceFile } = host
  host.getSourceFile = (name, ...rest) => {
    if (name.startsWith(PROJECT)) return getSourceFile(name, ...rest)
    if (!parsed.has(name)) parsed.set(name, getSourceFile(name, ...rest))
    return parsed.get(name)
  }
  const roots = Object.keys(files).map((name) => join(PROJECT, name))
  const errors = {}
  for (const { file, messageText } of ts.getPreEmitDiagnostics(
    ts.createProgram(roots, options, host),
  )) {
    const name = file?.fileName.replace(`${PROJECT}/`, '')
    errors[name] = `${errors[name] ?? ''}${ts.flattenDiagnosticMessageText(messageText, ' ')}\n`
  }
  return errors
}

export const workspace = (text) =>
  `import { defineWorkspace } from 'backdesk'\nexport default defineWorkspace(${text})\n`

export async function expectImportable() {
  const use = "console.log(JSON.stringify(defineWorkspace({ title: 'Mine' })))"
  write('use.mjs', `import { defineWorkspace } from 'backdesk'\n${use}`)
  write('use.cjs', `const { defineWorkspace } = require('backdesk')\n${use}`)
  for (const file of ['use.mjs', 'use.cjs'])
    expect(await output(process.execPath, [file], { cwd: PROJECT })).toBe('{"title":"Mine"}\n')
}

export function expectTyped() {
  expect(
    compile({
      'good.mts': workspace(`{ title: 'Mine' }`),
      'good.cts': workspace(`{ title: 'Mine' }`),
      'bad.mts': workspace(`{ titel: 'Mine' }`),
      'bad.cts': workspace(`{ title: 5 }`),
    }),
  ).toEqual({
    'bad.mts': expect.stringContaining("'titel' does not exist"),
    'bad.cts': expect.stringContaining("'number' is not assignable to type 'string'"),
  })
}
