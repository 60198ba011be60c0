import { constants } from 'node:fs'
import { copyFile } from 'node:fs/promises'
import { join, parse, resolve } from 'node:path'
import type { ActionResult, Opening } from '@shared/action'
import { conditionOfFilters } from '@shared/preferences'
import { codeOf } from '@shared/refusal'
import type { Context } from './context'

/** What `backdesk run` does with a file, and with where an action leads. */

/** Has the next file saved as `out`, or in a private folder until its name is known. Returns where. */
export async function expectFile(
  { call, saveAs }: Context,
  out: string | undefined,
): Promise<string> {
  const path = out === undefined ? join(await call('files.folder', {}), 'reply') : resolve(out)
  saveAs(path)
  return path
}

/** Saves what the action answered with, which is at `answered`, or the download that it leads to. Returns the file's name. */
export async function keepFile(
  context: Context,
  { file, open }: ActionResult,
  answered: string | undefined,
  out: string | undefined,
): Promise<string | undefined> {
  const isDownload = open?.kind === 'download' && !file
  const path = isDownload ? await expectFile(context, out) : (answered ?? '')
  const { name } = isDownload
    ? await context.call('exports.run', { ...open, filter: conditionOfFilters(open.filters) })
    : (file ?? {})
  if (name === undefined || out !== undefined) return name && out
  // The name is the service's choice, so it replaces no file that is here.
  const { name: stem, ext } = parse(name)
  for (let number = 1; ; number++) {
    const free = number === 1 ? name : `${stem} (${number})${ext}`
    try {
      await copyFile(path, free, constants.COPYFILE_EXCL)
      return free
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error
    }
  }
}

/** A page's URL, or else the resource with a record's key or a list's filter. A command opens nothing. */
export function openingJson(open: Opening): string | object | undefined {
  if (open.kind === 'url') return open.url
  if (open.kind === 'record') return { resource: open.resource, key: open.key }
  const { kind, resource, scope, filters } = open
  return kind === 'list' ? { resource, scope, filter: conditionOfFilters(filters) } : undefined
}
