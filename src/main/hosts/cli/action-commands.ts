import { chunksOf } from '@shared/chunks'
import type { Entry, Recorded, RecordedValue } from '@shared/history'
import type { Key } from '@shared/record'
import { named } from '@shared/resource'
import { counted, describeEffect, shortened } from '@shared/wording'
import { valuesOf } from '../../records/context'
import type { Values } from '../../workspace/format/parts'
import { findResource } from '../../workspace/lookup'
import { parseChanges, UsageError } from './arguments'
import type { Context } from './context'
import { printJson, printTable, tell } from './output'
import { recordNamed, selectionOf, type SelectionOptions } from './read-commands'
import type { ChangeOptions } from './write-commands'

/** `backdesk run`, `history` and `undo`. */

export interface RunOptions extends ChangeOptions, SelectionOptions {
  all?: boolean
  yes?: boolean
  skip?: boolean
}

export async function run(
  context: Context,
  name: string,
  wanted: string,
  parts: string[],
  options: RunOptions,
): Promise<void> {
  const { call, resources, json } = context
  const resource = findResource(resources, name)
  const action = named(resource.actions, wanted)
  const isMatching = Boolean(options.all ?? options.filter ?? options.search ?? options.scope)
  if (isMatching && parts.length > 0)
    throw new UsageError('Name the records or give a filter, not both.')
  if (parts.length % (resource.key.length || 1) !== 0)
    throw new UsageError(
      `A key of ${name} has ${resource.key.length} parts: ${resource.key.join(', ')}.`,
    )
  const isOnRecords = action !== undefined && !action.on.includes('collection')
  if (isOnRecords && !isMatching && parts.length === 0 && !resource.singleton)
    throw new UsageError(
      `Say which records ${wanted} is for: their keys, --filter, --search, --scope or --all.`,
    )

  const given = chunksOf(parts, resource.key.length || 1)
  const keys =
    isOnRecords && !isMatching && given.length <= 1
      ? [(await recordNamed(context, name, parts)).key]
      : given
  const target = {
    resource: name,
    action: wanted,
    keys: keys.length > 0 ? keys : undefined,
    matching: isMatching ? selectionOf(resources, resource, options) : undefined,
  }
  const input = parseChanges(action?.input ?? resource, options.set ?? [], options.null ?? [])
  const { count, skipped, effects, caveats } = await call('actions.preview', target)
  if ((isMatching || action?.kind === 'delete') && !options.yes) {
    const said = [...effects.map((effect) => `${describeEffect(effect)}.`), ...caveats.notes]
      .map((line) => ` ${line}`)
      .join('')
    throw new UsageError(
      `Nothing was changed. Add --yes to run ${wanted} on ${counted(count, resource)}${skipped.count > 0 ? `, and --skip to leave out ${skipped.count} that it does not apply to` : ''}.${said}`,
    )
  }
  for (const note of caveats.notes) tell(note)
  const result = await call('actions.run', {
    ...target,
    input,
    reason: options.reason,
    skip: options.skip,
  })
  if (json)
    return printJson({
      count: result.count,
      skipped: result.skipped,
      entry: result.entry ?? null,
      message: result.message ?? null,
    })
  for (const { title, why } of result.skipped.records) tell(`Skipped ${title}: ${why}`)
  if (result.message) tell(result.message)
  const left = result.skipped.count > 0 ? `, and skipped ${result.skipped.count}` : ''
  tell(
    `Ran ${wanted}${isOnRecords ? ` on ${counted(result.count, resource)}` : ''}${left}.${undoHint(result)}`,
  )
}

export function undoHint({ entry, isUndoable }: Recorded): string {
  return isUndoable ? ` To take it back: backdesk undo ${entry}` : ''
}

export interface HistoryOptions {
  search?: string
  limit?: number
}

export const HISTORY_LIMIT = 1000

export async function history(
  context: Context,
  name: string | undefined,
  parts: Key,
  { search, limit = HISTORY_LIMIT }: HistoryOptions,
): Promise<void> {
  const { call, json } = context
  // A slug names a record that is there. One that has been deleted has only its key.
  const key =
    name === undefined || parts.length === 0
      ? undefined
      : await recordNamed(context, name, parts).then(
          (row) => row.key,
          () => parts,
        )
  const entries: Entry[] = []
  let after: string | undefined
  do {
    const page = await call('history.list', { resource: name, key, search, after, unclipped: json })
    entries.push(...page.entries)
    after = page.next ?? undefined
  } while (after !== undefined && entries.length < limit)
  const shown = entries.slice(0, limit)
  if (json) printJson(shown.map(entryJson))
  else printTable([['id', 'at', 'by', 'action', 'what'], ...shown.flatMap(entryLines)])
  if (after !== undefined || entries.length > limit)
    tell(`These are the latest ${limit}. Raise --limit for more.`)
}

/** Scripts depend on this shape, so it is spelt out rather than borrowed from the window's. */
function entryJson({
  id,
  at,
  identity,
  login,
  action,
  reason,
  input,
  undoes,
  undoneBy,
  changes,
  hasMore,
}: Entry): object {
  return {
    ...{ id, at, identity, login, action, reason, undoes, undoneBy },
    input: valuesOf(input),
    changes: changes.map(({ resource, key, operation, fields }) => {
      const side = (which: 'before' | 'after'): Values =>
        Object.fromEntries(
          fields.flatMap(({ name, [which]: one }) =>
            one && !one.withheld ? [[name, one.value]] : [],
          ),
        )
      const withheld = fields
        .filter(({ before, after }) => before?.withheld ?? after?.withheld)
        .map(({ name }) => name)
      return {
        resource,
        key,
        operation,
        before: side('before'),
        after: side('after'),
        ...(withheld.length > 0 && { withheld }),
      }
    }),
    hasMore,
  }
}

function entryLines({
  id,
  at,
  identity,
  login,
  action,
  reason,
  undoes,
  undoneBy,
  changes,
  hasMore,
}: Entry): string[][] {
  const text = (one: RecordedValue | undefined): string =>
    one?.withheld ? `(${one.withheld})` : shortened(one?.value ?? 'NULL', 30)
  const [first = '', ...rest] = [
    ...changes.map(({ resource, key, operation, fields }) => {
      const values = fields
        .map(({ name, before, after }) => `${name} ${text(before)} -> ${text(after)}`)
        .join(', ')
      return `${[resource, ...key].join(' ')}${operation === 'create' ? ' created' : operation === 'delete' ? ' deleted' : values && `: ${values}`}`
    }),
    ...(hasMore ? ['and more'] : []),
    ...(reason === null ? [] : [`reason: ${reason}`]),
    ...(undoneBy === null ? [] : [`undone by ${undoneBy}`]),
  ]
  const by = identity === null ? login : `${identity} (${login})`
  return [
    [id, at.replace(/\.\d+/, ''), by, undoes === null ? action : `undo ${undoes}`, first],
    ...rest.map((line) => ['', '', '', '', line]),
  ]
}

export async function undo(
  { call, json }: Context,
  id: string,
  { reason }: { reason?: string },
): Promise<void> {
  const { caveats } = await call('history.show', { entry: id })
  for (const note of caveats.notes) tell(note)
  const { entry } = await call('history.undo', { entry: id, reason })
  if (json) printJson({ id: entry, undoes: id })
  else tell(`Undid entry ${id}, as entry ${entry}.`)
}
