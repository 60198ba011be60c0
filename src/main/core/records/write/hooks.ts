import type { Change } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { HookContext, Values } from '../../workspace/format/parts'
import type { ResourceOptions } from '../../workspace/format/resource'
import { awaitWorkspace } from '../../workspace/functions'
import type { Operation } from '../../workspace/model'
import { valuesOf } from '../context'
import { changesOf, withContext } from './authored'
import { storedRecords, valuesAfter, type Batch, type PendingRecord } from './batch'
import { isExempt } from './causes'
import { readBack } from './read-back'
import type { Writing } from './writing'

type HookName = Exclude<keyof NonNullable<ResourceOptions['hooks']>, 'afterCommit'>

const NAMES: Record<Operation, [HookName, HookName]> = {
  create: ['beforeCreate', 'afterCreate'],
  update: ['beforeUpdate', 'afterUpdate'],
  delete: ['beforeDelete', 'afterDelete'],
}

/** The names of the hooks that run before and after, where there are any. */
export function hooksOf(
  { resource, cause }: Writing,
  operation: Operation,
): (HookName | undefined)[] {
  const hooks = isExempt(cause, 'hooks') ? undefined : resource.behaviour.hooks
  return NAMES[operation].map((name) => (hooks?.[name] ? name : undefined))
}

export async function runBeforeHooks({ writing, operation, records }: Batch): Promise<void> {
  const [name, after] = hooksOf(writing, operation)
  if ((name ?? after) && writing.rehearsal === 'forecast')
    return void writing.facts.push({ kind: 'loss', loss: { kind: 'function' } })
  for (const record of name ? records : []) {
    const changes = await runHook(writing, name, record, record.before, record.before)
    // In an undo a hook can refuse, but the values are the history's.
    if (writing.cause.kind !== 'undo') record.changes = changes
  }
}

export async function runAfterHooks(batch: Batch): Promise<void> {
  const { writing, operation, records } = batch
  const [, name] = hooksOf(writing, operation)
  if (!name || writing.rehearsal === 'forecast') return
  const stored = operation === 'delete' ? undefined : await readBack(batch, storedRecords(batch))
  for (const record of records) {
    const now = stored?.get(record) ?? valuesAfter(record)
    await runHook(writing, name, record, now, operation === 'update' ? record.before : now)
  }
}

/** Runs a hook inside the write's transaction, and returns the changes as the hook left them. */
async function runHook(
  writing: Writing,
  name: HookName | undefined,
  { key, changes }: PendingRecord,
  record: Values,
  previous: Values,
): Promise<Change[]> {
  const { resource, depth } = writing
  const hook = name && resource.behaviour.hooks?.[name]
  if (!hook) return changes
  if (depth > LIMITS.hookDepth)
    throw new Refusal(
      'failed',
      `Hooks set each other off more than ${LIMITS.hookDepth} deep, at ${resource.name}.${name}.`,
    )

  const values: HookContext['values'] = valuesOf(changes)
  const keys = key.length > 0 && resource.key.length > 0 && name !== 'afterDelete' ? [key] : []
  const context = await withContext(writing, keys, 'effect', async (given) => {
    // Copies, since records share their starting values and a hook may write to what it is given.
    const own: HookContext = { ...given, record: { ...record }, previous: { ...previous }, values }
    await awaitWorkspace(name, () => hook(own))
    return own
  })
  return changesOf(resource, context.values).map((change) => ({
    ...named(changes, change.name),
    ...change,
  }))
}
