import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { parse } from 'yaml'
import { backdesk } from '../support/command'
import { scratchFolder } from '../support/database'

/** Writes an application's source files, and returns their folder. */
export function application(files) {
  const folder = scratchFolder()
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), text)
  }
  return folder
}

/** Runs `init --from` on these files, from inside their folder. */
export async function translate(url, files) {
  const folder = application(files)
  const args = ['--url', url, '--json', 'init', '--from', '.']
  const result = await backdesk(args, {}, [], folder)
  if (result.code !== 0) throw new Error(result.stderr)
  const file = join(folder, 'backdesk.yaml')
  const text = readFileSync(file, 'utf8')
  const report = result.json()
  return {
    ...{ folder, file, text, report, stderr: result.stderr },
    workspace: parse(text),
    /** What is listed for the line of `file` that holds `snippet`. */
    listed(name, snippet) {
      const line = files[name].split('\n').findIndex((one) => one.includes(snippet)) + 1
      if (line === 0) throw new Error(`${name} has no ${snippet}`)
      return report.untranslated
        .filter((one) => one.file === name && one.line === line)
        .map(({ outcome, text: what, reason }) => `${outcome}: ${what}. ${reason}`)
        .join('\n')
    },
  }
}
