import type { Command } from 'commander'
import { intervalOf, type Erasable, type Prunable } from '@shared/history'
import type { Key } from '@shared/record'
import { named } from '@shared/resource'
import { counted } from '@shared/wording'
import { historyKey, type HistoryOptions } from './action-commands'
import { UsageError } from './arguments'
import type { Context } from './context'
import { printJson, tell } from './output'
import type { WriteOptions } from './write-output'

/** `backdesk history prune`, and `backdesk history RESOURCE KEY --erase`. */

export interface RemovalOptions extends WriteOptions, HistoryOptions {
  olderThan?: string
  erase?: boolean
  yes?: boolean
}

export function addRemovalOptions(history: Command): Command {
  return history
    .option(
      '--older-than <age>',
      'with prune: remove the entries older than 90days, 6months, 2years…',
    )
    .option('--erase', "erase the record's values from the history, and remove its comments")
    .option('--yes', 'do it; without this, prune and --erase only say what they would remove')
    .addHelpText(
      'after',
      `
Examples:
  backdesk history orders 3200
  backdesk history prune --older-than 2years --yes
  backdesk history customers 7 --erase --reason "Asked to be forgotten" --yes`,
    )
}

/** Returns false where the command only reads. It takes an option to remove, since a resource may be called prune. */
export async function removeIfAsked(
  context: Context,
  name: string | undefined,
  parts: Key,
  options: RemovalOptions,
): Promise<boolean> {
  const { olderThan, erase, yes, dryRun, reason, search, limit } = options
  const isPrune = name === 'prune' && parts.length === 0
  if (olderThan === undefined && !erase) {
    const meansToWrite = (yes ?? dryRun ?? reason) !== undefined
    if (isPrune && (meansToWrite || !named(context.resources, name)))
      throw new UsageError('Say how old, as in: backdesk history prune --older-than 90days')
    if (meansToWrite)
      throw new UsageError('--yes, --dry-run and --reason go with --erase, or with history prune.')
    return false
  }
  if ((search ?? limit) !== undefined)
    throw new UsageError('--search and --limit cannot narrow what is removed.')
  if (olderThan !== undefined && (erase || !isPrune))
    throw new UsageError('--older-than goes with history prune alone, which prunes every resource.')
  if (olderThan !== undefined) await prune(context, olderThan, options)
  else if (name !== undefined && parts.length > 0) await eraseRecord(context, name, parts, options)
  else throw new UsageError('Name the record, as in: backdesk history RESOURCE KEY --erase')
  return true
}

const entriesOf = (count: number): string => counted(count, { singular: 'entry', label: 'entries' })
const commentsOf = (count: number): string =>
  counted(count, { singular: 'comment', label: 'comments' })

/** `what` completes "It would". */
function stopShort(json: boolean, { dryRun }: WriteOptions, preview: object, what: string): void {
  if (!dryRun) throw new UsageError(`Nothing was changed. Add --yes to ${what}, for good.`)
  if (json) printJson(preview)
  else tell(`Dry run, nothing was changed. It would ${what}.`)
}

async function prune(
  { call, json }: Context,
  olderThan: string,
  options: RemovalOptions,
): Promise<void> {
  if (!intervalOf(olderThan))
    throw new UsageError(
      `--older-than takes 1 to 9999 days, weeks, months or years, such as 90days, and not "${olderThan}".`,
    )
  const describe = ({ entries, changes, before }: Prunable): string =>
    `${entriesOf(entries)} with ${counted(changes, { singular: 'change', label: 'changes' })} from before ${before}`
  if (options.dryRun || !options.yes) {
    const preview = await call('history.previewPruning', { olderThan })
    return stopShort(json, options, preview, `remove ${describe(preview)}`)
  }
  const pruned = await call('history.prune', { olderThan, reason: options.reason })
  const { entry, comments, before } = pruned
  const besides = comments > 0 ? `, and ${commentsOf(comments)} on records that are gone` : ''
  if (json) printJson(pruned)
  else if (entry === null) tell(`There is nothing to remove from before ${before}.`)
  else tell(`Removed ${describe(pruned)}${besides}. Entry ${entry} records it.`)
}

async function eraseRecord(
  context: Context,
  resource: string,
  parts: Key,
  options: RemovalOptions,
): Promise<void> {
  const { call, json } = context
  const key = await historyKey(context, resource, parts)
  const record = [resource, ...key].join(' ')
  const describe = ({ entries, comments }: Erasable): string =>
    `the values of ${record} in ${entriesOf(entries)}, and ${commentsOf(comments)}`
  if (options.dryRun || !options.yes) {
    const preview = await call('history.previewErasing', { resource, key })
    return stopShort(json, options, preview, `erase ${describe(preview)}`)
  }
  const erased = await call('history.erase', { resource, key, reason: options.reason })
  if (json) printJson(erased)
  else if (erased.entry === null) tell(`The history holds no values of ${record}.`)
  else tell(`Erased ${describe(erased)}. Entry ${erased.entry} records it.`)
}
