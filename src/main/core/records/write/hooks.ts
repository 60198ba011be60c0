import type { Change } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { HookName } from '../../workspace/declared'
import type { HookContext, Values } from '../../workspace/format/parts'
import { awaitWorkspace } from '../../workspace/functions'
import { hasHookFunction } from '../../workspace/hook-names'
import type { Operation } from '../../workspace/model'
import { valuesOf } from '../context'
import { changesOf, withContext } from './authored'
import { storedRecords, valuesAfter, type Batch, type PendingRecord } from './batch'
import { isExempt } from './causes'
import { runHookSteps } from './hook-steps'
import { readBack } from './read-back'
import type { Writing } from './writing'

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

/** Whether a hook can see what was done to an earlier record, so that records must take it one by one. */
export function hasOrderedHooks(writing: Writing, operation: Operation): boolean {
  const { resource } = writing
  return hooksOf(writing, operation).some(
    (name) =>
      name &&
      (hasHookFunction(resource, name) ||
        resource.behaviour.hookSteps?.[name]?.some(({ isOrdered }) => isOrdered)),
  )
}

export async function runBeforeHooks({ writing, operation, records }: Batch): Promise<void> {
  const { resource, rehearsal } = writing
  const [name, after] = hooksOf(writing, operation)
  if (rehearsal === 'forecast' && hasHookFunction(resource, name, after))
    writing.facts.push({ kind: 'loss', loss: { kind: 'function' } })
  if (!name) return
  if (!hasHookFunction(resource, name))
    return runHookSteps(
      writing,
      name,
      records.map((record) => ({ record, values: valuesAfter(record), previous: record.before })),
    )
  for (const record of rehearsal === 'forecast' ? [] : records) {
    const changes = await runHook(writing, name, record, record.before, record.before)
    // In an undo a hook can refuse, but the values are the history's.
    if (writing.cause.kind !== 'undo') record.changes = changes
  }
}

export async function runAfterHooks(batch: Batch): Promise<void> {
  const { writing, operation, records } = batch
  const { resource, rehearsal } = writing
  const [, name] = hooksOf(writing, operation)
  const isFunction = hasHookFunction(resource, name)
  if (!name || (isFunction && rehearsal === 'forecast')) return
  const isGone = operation === 'delete' && !resource.softDeletes
  const stored = isGone ? undefined : await readBack(batch, storedRecords(batch))
  const all = records.map((record) => ({
    record,
    values: stored?.get(record) ?? valuesAfter(record),
    previous: record.before,
  }))
  if (!isFunction) return runHookSteps(writing, name, all)
  for (const { record, values, previous } of all)
    await runHook(writing, name, record, values, operation === 'update' ? previous : values)
}

/** Runs a hook inside the write's transaction, and returns the changes as the hook left them. */
async function runHook(
  writing: Writing,
  name: HookName,
  { key, changes }: PendingRecord,
  record: Values,
  previous: Values,
): Promise<Change[]> {
  const { resource, depth } = writing
  const hook = resource.behaviour.hooks?.[name]
  if (typeof hook !== 'function') return changes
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
