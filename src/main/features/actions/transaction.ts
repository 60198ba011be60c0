import { traitsOfAction } from '@shared/action-kinds'
import type { Change } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import type { Key } from '@shared/record'
import type { Refusal } from '@shared/refusal'
import { idOf } from '../../core/records/reach'
import { lockForOneWriter, write, type Writing } from '../../core/records/write'
import type { Values } from '../../core/workspace/format/parts'
import type { ActionModel, PermittedResource } from '../../core/workspace/model'
import { sql } from '../../platform/database/sql'
import { describeSkips, type Skip } from './choose'
import { refreshed } from './input'
import type { Perform } from './perform'
import { intentOf, type Ran, type Running } from './running'
import { chooseAsAgreed, Stopped } from './stops'

/** Checks the input, and returns what is done to the records once they are chosen and locked. */
export type Prepare = (
  writing: Writing,
  action: ActionModel<PermittedResource>,
  given: Change[],
) => Promise<{ perform: Perform; input?: Values }>

/** Runs an action that happens in the database: one transaction, and one entry in the history. */
export async function runInTransaction(running: Running, prepare: Prepare): Promise<Ran> {
  const { session, resource } = running
  const [ran, recorded] = await write(session, resource.name, intentOf(running), (writing) =>
    carryOut(writing, running, prepare),
  )
  return { ...ran, ...recorded }
}

async function carryOut(writing: Writing, running: Running, prepare: Prepare): Promise<Ran> {
  const { run, permittedResource } = writing
  const { action, request, job } = running
  const { input: given = [] } = request
  const { on, isPartial = false, behaviour } = action
  const { choosesFields } = traitsOfAction(action)
  // In the order that a save takes its locks.
  await lockForOneWriter(writing)
  const inputs = choosesFields ? given : await refreshed(writing, action, request.keys, given)
  const { perform, input = {} } = await prepare(writing, action, inputs)
  if (on.includes('collection'))
    return {
      ...{ count: 0, skipped: { count: 0, records: [] }, keys: [], input },
      message: (await perform([])) ?? behaviour.message,
    }

  const most = behaviour.runAll && LIMITS.tickedRecords
  const { keys, skips } = await chooseAsAgreed(run, running, { isLocking: true, most })

  // A deferred constraint would fail only at the end, for all of them.
  if (isPartial) await run(sql`set constraints all immediate`)
  job.progress = { done: 0, total: keys.length }
  const isBatch = keys.length + skips.length > 1
  const refused: Skip[] = []
  function onRefused(key: Key, { kind: why, message }: Refusal): void {
    refused.push({ key, kind: why, why: message })
    if (!isPartial) throw new Stopped(refused)
  }
  const message = await perform(keys, {
    ...(isBatch && { onRefused, carriesOn: isPartial }),
    onProgress: (count) => (job.progress.done += count),
  })
  const left = [...skips, ...refused]
  if (refused.length === keys.length && left.length > 0) throw new Stopped(left)
  const failed = new Set(refused.map(({ key }) => idOf(key)))
  return {
    count: keys.length - refused.length,
    keys: keys.filter((key) => !failed.has(idOf(key))),
    input,
    skipped: await describeSkips(run, permittedResource, left),
    message: message ?? behaviour.message,
  }
}
