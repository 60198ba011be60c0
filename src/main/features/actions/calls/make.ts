import { randomUUID } from 'node:crypto'
import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import { t } from '@shared/language'
import { messageOf } from '@shared/refusal'
import type { Answer } from '../../services/answer'
import { choose } from '../choose'
import type { Running } from '../running'
import type { CallPlan, PlannedCall } from './plan'
import { recordOutcome } from './record'

export interface MadeCall extends PlannedCall {
  answer: Answer
  /** Why Backdesk itself did not send it. */
  heldBack?: string
  /** Where its file is, if it answered with one. */
  filePath?: string
}

export interface MadeCalls {
  made: MadeCall[]
  /** An outcome could not be written to the history. */
  isUnrecorded: boolean
}

/** Makes an action's calls, one at a time and with no transaction open. The first failure stops the rest, unless the action is `partial`. It never throws. */
export async function makeCalls(
  running: Running,
  { calls, isRecorded }: CallPlan,
  entry: string | undefined,
): Promise<MadeCalls> {
  const { session, action, job } = running
  const made: MadeCall[] = []
  let isUnrecorded = false
  async function record(first: number, last: number, answer: Answer): Promise<void> {
    if (!isRecorded || entry === undefined) return
    await recordOutcome(session.database, entry, [first, last], answer).catch(
      () => (isUnrecorded = true),
    )
  }

  job.progress = { done: 0, total: calls.length }
  for (const [place, call] of calls.entries()) {
    const last = made.at(-1)?.answer
    // A service that does not answer would keep each further call waiting as well.
    const isStopped =
      last && last.outcome !== 'done' && (!action.isPartial || last.silence === 'timeout')
    if (isStopped || job.signal.aborted) {
      const answer: Answer = { outcome: 'unsent' }
      const heldBack = job.signal.aborted
        ? t('Cancelled before its call was made.')
        : t('Not called, because an earlier call failed.')
      made.push(...calls.slice(place).map((rest) => ({ ...rest, answer, heldBack })))
      await record(place, calls.length, answer)
      break
    }
    const one = await makeCall(running, call, place > 0)
    made.push(one)
    await record(place, place, one.answer)
    job.progress.done++
  }
  return { made, isUnrecorded }
}

async function makeCall(
  { session, resource, action, job: { signal } }: Running,
  call: PlannedCall,
  isLate: boolean,
): Promise<MadeCall> {
  const { services, files, database } = session
  const { request, keys, idempotencyKey } = call
  try {
    // Nothing is locked, so a record may have stopped meeting the role or the condition while it waited its turn.
    const target = { resource: resource.name, action: action.name, keys }
    const { skips: [skip] = [] } = isLate
      ? await database.read((run) => choose(run, session, target))
      : {}
    if (skip) return { ...call, answer: { outcome: 'unsent' }, heldBack: skip.why }
    await mkdir(files.folder, { recursive: true, mode: 0o700 })
    const filePath = join(files.folder, randomUUID())
    const answer = await services.call(request, { idempotencyKey, signal, filePath })
    services.settle(request, keys, idempotencyKey, answer)
    return { ...call, answer, filePath }
  } catch (error) {
    return { ...call, answer: { outcome: 'unsent' }, heldBack: messageOf(error) }
  }
}
