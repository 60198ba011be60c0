import type { Change } from '@shared/contract'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named, type Resource } from '@shared/resource'
import { describeEffect } from '@shared/wording'
import { Blocked } from '../../core/records/violations'
import { findResource } from '../../core/workspace/lookup'
import { parseChanges, UsageError } from './arguments'
import type { Context } from './context'
import { printJson, printRecord, tell } from './output'
import { recordNamed } from './read-commands'
import { foretold, printDryRun, tellOutcome, type WriteOptions } from './write-output'

export interface ChangeOptions extends WriteOptions {
  set?: string[]
  null?: string[]
}

export async function create(
  { call, resources, json }: Context,
  name: string,
  options: ChangeOptions,
): Promise<void> {
  const resource = findResource(resources, name)
  const changes = parseChanges(resource, options.set ?? [], options.null ?? [])
  const { reason, dryRun } = options
  const row = await call('records.create', { resource: name, changes, reason, dryRun })
  if (dryRun) return printDryRun(row, json)
  printRecord(resource, row, json)
  tellOfPasswords(resource, changes)
  tellOutcome(`Created ${row.title}.`, { ...row, isUndoable: false }, json)
}

export async function update(
  context: Context,
  name: string,
  key: Key,
  options: ChangeOptions,
): Promise<void> {
  const { call, resources, json } = context
  const resource = findResource(resources, name)
  const changes = parseChanges(resource, options.set ?? [], options.null ?? [])
  if (changes.length === 0) throw new UsageError('Say what to change, with --set or --null.')
  const found = await recordNamed(context, name, key)
  const row = await call('records.update', {
    resource: name,
    key: found.key,
    changes,
    reason: options.reason,
    dryRun: options.dryRun,
  })
  if (options.dryRun) return printDryRun(row, json)
  printRecord(resource, row, json)
  tellOfPasswords(resource, changes)
  tellOutcome(`Saved ${row.title}.`, { ...row, isUndoable: false }, json)
}

/** What a form says beside a password that it hashes. */
function tellOfPasswords({ fields }: Resource, changes: Change[]): void {
  for (const { name, label, hashed, storageNote } of fields)
    if (hashed && storageNote && named(changes, name)?.value) tell(`${label}: ${storageNote}`)
}

export async function remove(
  { call, resources, json }: Context,
  resource: string,
  given: Key,
  { yes, reason, dryRun }: WriteOptions & { yes?: boolean },
): Promise<void> {
  const { key, title } = await call('records.show', { resource, key: given })
  if (!yes && !dryRun) {
    const preview = await call('records.previewDelete', { resource, key })
    throw new UsageError(`Nothing was deleted. Add --yes to delete ${title}.${foretold(preview)}`)
  }

  const recorded = await call('records.delete', { resource, key, reason, dryRun }).catch(
    async (error: unknown) => {
      if (!(error instanceof Blocked)) throw error
      const { effects } = await call('records.previewDelete', { resource, key })
      const blockers = effects.filter(({ effect }) => effect === 'blocks').map(describeEffect)
      throw blockers.length > 0
        ? new Refusal('invalid', `${title} cannot be deleted. ${blockers.join('. ')}.`)
        : error
    },
  )
  if (dryRun) return printDryRun(recorded, json)
  if (json) printJson({ key, title })
  const isKept = findResource(resources, resource).softDeletes
  tellOutcome(`Deleted ${title}.${isKept ? ' It can be restored.' : ''}`, recorded, json)
}
