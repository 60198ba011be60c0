import { lstat, mkdir, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { Refusal } from '@shared/refusal'
import { describeCounts, describeUntranslated } from '@shared/translation'
import { editorSchema } from '../../core/workspace/authoring/json-schema'
import { SCHEMA_FILE } from '../../core/workspace/authoring/starter'
import { UsageError } from './arguments'
import type { Context } from './context'
import { printJson, printTable, tell } from './output'

/** Refuses before a database is opened, and before any file is written. */
export async function expectRoom(file: string, force: boolean): Promise<void> {
  if (!/\.ya?ml$/i.test(file))
    throw new UsageError('--from writes YAML. Name a .yaml file with --workspace, or none.')
  if (!force && (await lstat(file).catch(() => undefined)))
    throw new Refusal(
      'invalid',
      `${file} exists, and was left as it is. Name another with --workspace, or replace it with --force.`,
    )
}

export async function initFrom(
  { call, resources, json }: Context,
  folder: string,
  file: string,
  force: boolean,
): Promise<void> {
  const { text, ...report } = await call('workspace.translate', { folder })
  const described = join(dirname(file), SCHEMA_FILE)
  await mkdir(dirname(file), { recursive: true })
  await writeFile(file, text, { flag: force ? 'w' : 'wx' })
  await writeFile(described, `${JSON.stringify(editorSchema(resources), null, 2)}\n`)
  if (json) return printJson({ written: [file, described], ...report })

  const { untranslated, kinds, counts } = report
  // What matters most comes last, where a terminal leaves it in view.
  const order = Object.keys(kinds).reverse()
  for (const one of [...untranslated].sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind)))
    printTable([[describeUntranslated(one)]])
  if (untranslated.length > 0) printTable([['']])
  printTable(
    [
      ['kind', 'found', 'translated', 'in part', 'left out'],
      ...Object.entries(kinds).map(([kind, { total, written, implied, partly, left }]) => [
        kind,
        ...[total, written + implied, partly, left].map(String),
      ]),
    ],
    [false, true, true, true, true],
  )
  tell(describeCounts(counts))
  tell(`Wrote ${file} and ${described}. Open it with --workspace ${file}.`)
}
