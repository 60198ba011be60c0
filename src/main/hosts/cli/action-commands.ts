import { traitsOfAction } from '@shared/action-kinds'
import { chunksOf } from '@shared/chunks'
import type { Entry, RecordedValue } from '@shared/history'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { describeCallResult } from '@shared/service'
import { counted, describeCount, shortened } from '@shared/wording'
import { valuesOf } from '../../core/records/context'
import type { Values } from '../../core/workspace/format/parts'
import { findResource } from '../../core/workspace/lookup'
import { expectFile, keepFile, openingJson } from './action-output'
import { parseChanges, UsageError } from './arguments'
import type { Context } from './context'
import { printJson, printTable, tell } from './output'
import { recordNamed, selectionOf, type SelectionOptions } from './read-commands'
import type { ChangeOptions } from './write-commands'
import { foretold, printDryRun, tellOutcome, type WriteOptions } from './write-output'

/** `backdesk run`, `history` and `undo`. */

export interface RunOptions extends ChangeOptions, SelectionOptions {
  all?: boolean
  yes?: boolean
  skip?: boolean
  out?: string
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
  const { reason, skip, dryRun, yes, out } = options
  const isDelete = action !== undefined && traitsOfAction(action).operation === 'delete'
  const isAsking = (isMatching || isDelete) && !yes && !dryRun
  // A delete is rehearsed for its preview, which is only worth it for the question.
  const preview =
    isAsking || !(isDelete || dryRun) ? await call('actions.preview', target) : undefined
  if (isAsking && preview) {
    const { count, skipped } = preview
    throw new UsageError(
      `Nothing was changed. Add --yes to run ${wanted} on ${counted(count, resource)}${skipped.count > 0 ? `, and --skip to leave out ${skipped.count} that it does not apply to` : ''}.${foretold(preview)}`,
    )
  }
  const told = preview?.caveats.notes ?? []
  for (const note of told) tell(note)
  const path = action && traitsOfAction(action).calls ? await expectFile(context, out) : undefined
  const result = await call('actions.run', { ...target, input, reason, skip, dryRun })
  for (const { title, why } of json && !dryRun ? [] : result.skipped.records)
    tell(`Skipped ${title}: ${why}`)
  if (dryRun) return printDryRun(result, json)
  for (const warning of result.warnings ?? []) tell(warning)
  const file = await keepFile(context, result, path, out)
  const open = result.open && openingJson(result.open)
  if (json)
    printJson({
      count: result.count,
      skipped: result.skipped,
      entry: result.entry ?? null,
      message: result.message ?? null,
      open,
      file,
    })
  else if (result.message) tell(result.message)
  if (!json && open) printTable([[typeof open === 'string' ? open : JSON.stringify(open)]])
  if (!json && file) tell(`Saved ${file}.`)
  const left = result.skipped.count > 0 ? `, and skipped ${result.skipped.count}` : ''
  const done = `Ran ${wanted}${isOnRecords ? ` on ${counted(result.count, resource)}` : ''}${left}.`
  tellOutcome(done, result, json, told)
  if (result.isCutShort) throw new Refusal('failed', `${wanted} was done only in part.`)
}

export interface HistoryOptions {
  search?: string
  limit?: number
}

export const HISTORY_LIMIT = 1000

/** A slug names a record that is there. One that has been deleted has only its key. */
export function historyKey(context: Context, name: string, parts: Key): Promise<Key> {
  return recordNamed(context, name, parts).then(
    (row) => row.key,
    () => parts,
  )
}

export async function history(
  context: Context,
  name: string | undefined,
  parts: Key,
  { search, limit = HISTORY_LIMIT }: HistoryOptions,
): Promise<void> {
  const { call, json } = context
  const key =
    name === undefined || parts.length === 0 ? undefined : await historyKey(context, name, parts)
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
  records,
  notes,
  calls,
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
    records,
    notes,
    calls,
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
  records,
  notes,
  calls = [],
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
    ...(hasMore
      ? [`and more: ${describeCount(records, { singular: 'record', label: 'records' })} in all`]
      : []),
    ...calls.map(
      (call) =>
        `${call.service} ${call.request}: ${describeCallResult(call)}${call.records > 1 ? ` for ${call.records} records` : ''}`,
    ),
    ...notes,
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
  { reason, dryRun }: WriteOptions,
): Promise<void> {
  const { notes, ...recorded } = await call('history.undo', { entry: id, reason, dryRun })
  if (dryRun) return printDryRun(recorded, json, notes)
  const { entry } = recorded
  const isWhole = notes.length === 0
  if (json) printJson({ id: entry, undoes: id, ...(!isWhole && { whole: false, notes }) })
  if (!isWhole) tell(`Entry ${id} was undone only in part, as entry ${entry}. ${notes.join(' ')}`)
  else if (!json) tell(`Undid entry ${id}, as entry ${entry}.`)
}
