import { existsSync } from 'node:fs'
import { mkdir, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { Refusal } from '@shared/refusal'
import { describeProblem } from '@shared/status'
import { editorSchema } from '../../core/workspace/authoring/json-schema'
import { SCHEMA_FILE, starter, TYPES_FILE } from '../../core/workspace/authoring/starter'
import { typesFor } from '../../core/workspace/authoring/typescript-types'
import { BrokenWorkspace, isCode } from '../../core/workspace/load'
import { UsageError } from './arguments'
import type { Context } from './context'
import { expectRoom, initFrom } from './init-from-command'
import { printJson, tell } from './output'

export const DEFAULT_FILE = 'backdesk.yaml'

export interface InitOptions {
  typescript?: boolean
  from?: string
  force?: boolean
}

/** What `init` is to do once the database is open. */
export async function initWork(
  file: string,
  from: string | undefined,
  force: boolean,
): Promise<(context: Context) => Promise<void>> {
  if (from === undefined) {
    if (force) throw new UsageError('--force goes with --from.')
    return (context) => init(context, file)
  }
  await expectRoom(file, force)
  return (context) => initFrom(context, from, file, force)
}

/** A workspace that exists is never touched. The file that describes the database is always renewed. */
async function init({ resources, json }: Context, file: string): Promise<void> {
  const described = join(dirname(file), isCode(file) ? TYPES_FILE : SCHEMA_FILE)
  const isNew = !existsSync(file)
  await mkdir(dirname(file), { recursive: true })
  await writeFile(
    described,
    isCode(file) ? typesFor(resources) : `${JSON.stringify(editorSchema(resources), null, 2)}\n`,
  )
  if (isNew) await writeFile(file, starter(file, resources), { flag: 'wx' })

  if (json) printJson({ written: isNew ? [file, described] : [described] })
  else
    tell(
      isNew
        ? `Wrote ${file} and ${described}. Open it with --workspace ${file}.`
        : `Renewed ${described}. ${file} exists, and was left as it is.`,
    )
}

export async function check(
  json: boolean,
  connected: (work: (context: Context) => void) => Promise<void>,
): Promise<void> {
  try {
    await connected(({ problems, advice }) => {
      if (json) printJson({ problems, ...(advice.length > 0 && { advice }) })
      else for (const note of advice) tell(describeProblem(note))
      if (problems.length > 0)
        throw new Refusal(
          'invalid',
          `The workspace has ${problems.length} problem${problems.length === 1 ? '' : 's'}.`,
        )
      if (!json) tell('The workspace fits the database.')
    })
  } catch (error) {
    if (json && error instanceof BrokenWorkspace) printJson({ problems: error.found })
    throw error
  }
}
