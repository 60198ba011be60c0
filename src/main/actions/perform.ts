import type { Change } from '@shared/contract'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { isBatchEditable } from '@shared/resource'
import { sql } from '../database/sql'
import { gapOf } from '../history/caveats'
import { valuesOf } from '../records/context'
import { hasKeyAmong } from '../records/identity'
import { into, sourceOf } from '../records/source'
import { checkDeclared } from '../records/write/declared-validations'
import { deleteRows, remove } from '../records/write/delete'
import { authorize, stoppedByDatabase, type Writing } from '../records/write/pipeline'
import { mention, noteFor } from '../records/write/recording'
import { needsOwnSave, saveAll } from '../records/write/save-all'
import { holdingScope } from '../records/write/scope'
import { expectStateKept } from '../records/write/state'
import { acceptChanges, problemOn, validate } from '../records/write/validate'
import type { ActionModel } from '../workspace/apply/actions'
import { findField } from '../workspace/lookup'
import { runFunction, runSql, usesRecord } from './authored-steps'
import { assignedBy, checkInput } from './input'

/** What each kind of action does to records that have been chosen and locked. */

export interface Performance {
  /** How many records it takes at a time. */
  size: number
  /** It calls no function, so a failed try leaves no trace and can be repeated in parts. */
  isRepeatable: boolean
  perform(keys: Key[]): Promise<string | undefined>
}

const AT_ONCE = 2000

export function deleting(writing: Writing): Performance {
  const { run, resource } = writing
  const { hooks } = resource.behaviour
  const isSingly = Boolean(hooks?.beforeDelete ?? hooks?.afterDelete)
  const source = sourceOf(resource)
  authorize(writing, 'delete')
  return {
    size: isSingly ? 1 : AT_ONCE,
    isRepeatable: !isSingly,
    async perform(keys) {
      const where = hasKeyAmong(source, keys)
      // One of them may have gone with an earlier one.
      const anyLeft = async (): Promise<boolean> =>
        (await run(sql`select from ${into(source)} where ${where} limit 1`)).count > 0
      if (!isSingly) await deleteRows(writing, where)
      else if (keys[0] && (await anyLeft())) await remove(writing, keys[0])
      if (await anyLeft()) throw stoppedByDatabase()
      return undefined
    },
  }
}

export async function editing(writing: Writing, given: Change[]): Promise<Performance> {
  const { resource, seen } = writing
  authorize(writing, 'update')
  if (given.length === 0) throw new Refusal('invalid', t('Choose a field to change.'))
  expectStateKept(writing, given, {})
  const typed = acceptChanges(seen, 'update', given).map(({ name, value }) => ({ name, value }))
  const unfit = typed
    .map(({ name }) => findField(seen, name))
    .filter((field) => !isBatchEditable(seen, field))
  if (unfit.length > 0)
    throw Refusal.ofFields(
      unfit.map((field) => problemOn(seen, field, t('cannot be changed in a batch'))),
    )
  // What is wrong with a value is not the first record's fault.
  const isSingly = needsOwnSave(writing, typed)
  validate(
    resource,
    'update',
    typed,
    isSingly ? [] : await checkDeclared(writing, 'update', typed, valuesOf(typed)),
  )
  return {
    size: isSingly ? 1 : AT_ONCE,
    isRepeatable: !isSingly,
    async perform(keys) {
      await holdingScope(writing, hasKeyAmong(sourceOf(seen), keys), 'update', () =>
        saveAll(writing, keys, typed, []),
      )
      return undefined
    },
  }
}

/** An action's steps, in order: before, set, sql, run or runAll, after. */
export async function declared(
  outer: Writing,
  action: ActionModel,
  given: Change[],
): Promise<Performance> {
  const { name, from: states, to } = action
  const { permission, before, run, runAll, after, sql: statements } = action.behaviour
  const input = await checkInput(outer, action, given)
  const assigned = await assignedBy(outer, action, given, input)
  // The role allows the action as a whole, whichever fields it sets.
  const transition = states && to !== undefined ? { from: states, to } : undefined
  const writing: Writing = {
    ...outer,
    seen: outer.resource,
    cause: { kind: 'action', permission, transition },
  }
  const isSingly =
    Boolean(before ?? run ?? after) ||
    usesRecord(action) ||
    (assigned.length > 0 && needsOwnSave(writing, assigned))
  const gap = gapOf(action)

  async function steps(keys: Key[]): Promise<string | undefined> {
    const where = keys.length > 0 ? hasKeyAmong(sourceOf(writing.resource), keys) : undefined
    const call = async (step: typeof run): Promise<string | undefined> =>
      step && runFunction(writing, name, step, keys, input)
    // These may change none of the record's values, and belong on its timeline all the same.
    if (gap ?? states?.includes(to ?? ''))
      mention(writing, { ...noteFor(writing, 'update'), gap }, where)
    await call(before)
    if (assigned.length > 0) await saveAll(writing, keys, [], assigned)
    if (statements.length > 0) await runSql(writing, action, keys, input)
    const message = await call(run ?? runAll)
    return (await call(after)) ?? message
  }
  return {
    size: runAll ? Infinity : isSingly ? 1 : statements.length > 0 ? LIMITS.tickedRecords : AT_ONCE,
    isRepeatable: !isSingly && !runAll,
    perform: (keys) =>
      holdingScope(outer, hasKeyAmong(sourceOf(outer.seen), keys), 'read', () => steps(keys)),
  }
}
