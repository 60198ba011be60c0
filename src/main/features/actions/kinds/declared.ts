import { chunksOf } from '@shared/chunks'
import type { Change } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import type { Key } from '@shared/record'
import { unrecordedWorkOf } from '../../../core/records/caveats'
import {
  apply,
  goesOneByOne,
  withRoleChecks,
  isolateRefusals,
  addToTimelines,
  type Writing,
  writingWithoutRole,
} from '../../../core/records/write'
import type { ActionModel, PermittedResource } from '../../../core/workspace/model'
import { runFunction, runSql, usesRecord } from '../authored-steps'
import { assignedBy, checkInput } from '../input'
import type { Perform } from '../perform'
import type { Prepare } from '../transaction'
import { type ActionRunner, inDatabase } from './runner'

const AT_ONCE = 2000

export const declaredRunner: ActionRunner = inDatabase(prepareSteps)

/** An action's steps, in order: before, set, sql, run or runAll, after. */
export async function prepareSteps(
  outer: Writing,
  action: ActionModel<PermittedResource>,
  given: Change[],
): ReturnType<Prepare> {
  const { name, from: states, to } = action
  const { permission, before, run, runAll, after, sql: statements } = action.behaviour
  const input = await checkInput(outer, action, given)
  const assigned = await assignedBy(outer, action, given, input)
  const transition = states && to !== undefined ? { from: states, to } : undefined
  const cause = { kind: 'action' as const, permission, transition }
  // The role allows the action as a whole, whichever fields it sets.
  const writing = writingWithoutRole(outer, outer.resource, cause)
  const names = assigned.map((change) => change.name)
  const isSingly =
    Boolean(before ?? run ?? after) ||
    usesRecord(action) ||
    (statements.length === 0 && goesOneByOne(writing, 'update', names))
  const gap = unrecordedWorkOf(action)

  async function steps(keys: Key[]): Promise<string | undefined> {
    // An action's functions are there to reach outside the database, which no rehearsal may do.
    const call = async (step: typeof run): Promise<string | undefined> =>
      step && !writing.rehearsal ? runFunction(writing, name, step, keys, input) : undefined
    // These may change none of the record's values, and belong on its timeline all the same.
    if (gap ?? (states?.includes(to ?? '') || assigned.length === 0))
      addToTimelines(writing, keys, { gap: gap === 'function' ? gap : undefined })
    await call(before)
    if (assigned.length > 0)
      await apply(
        writing,
        keys.map((key) => ({ operation: 'update', key, changes: [], given: assigned })),
      )
    if (statements.length > 0) await runSql(writing, action, keys, input)
    const message = await call(run ?? runAll)
    return (await call(after)) ?? message
  }
  const held = (keys: Key[]): Promise<string | undefined> =>
    withRoleChecks({ ...outer, cause }, keys, () => steps(keys))

  const perform: Perform = async (keys, { onProgress, ...isolation } = {}) => {
    // One call for all the records cannot be tried again in parts.
    if (runAll ?? keys.length === 0) return held(keys)
    let message: string | undefined
    const size = isSingly ? 1 : statements.length > 0 ? LIMITS.tickedRecords : AT_ONCE
    for (const some of chunksOf(keys, size)) {
      await isolateRefusals(
        writing,
        some,
        async (part) => void (message = await held(part)),
        isolation,
      )
      onProgress?.(some.length)
    }
    return keys.length === 1 ? message : undefined
  }
  return { perform, input }
}
