import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { messageOf, Refusal } from '@shared/refusal'
import { lossNote } from '../../../core/records/losses'
import { addToTimelines, write, writingTo, type Writing } from '../../../core/records/write'
import { hasOwnSteps } from '../../../core/workspace/apply/actions'
import { usesKeys, type CallModel } from '../../../core/workspace/call-model'
import type { ActionModel } from '../../../core/workspace/model'
import { makeCalls } from '../calls/make'
import { planCalls, type CallPlan } from '../calls/plan'
import { recordCalls } from '../calls/record'
import { resultOf } from '../calls/result'
import { checkInput, refreshed } from '../input'
import { intentOf, type Ran, type Running } from '../running'
import { chooseAsAgreed, tooMany } from '../stops'
import { prepareSteps } from './declared'
import type { ActionRunner } from './runner'

/**
 * An action that calls a service. Its entry in the history is committed first, so a call is on record even if
 * the desk dies, and no row is locked while the application works. Its own steps follow for the calls that succeed.
 */
export const httpRunner: ActionRunner = {
  run: runCalls,
  async forecast(session, _resource, keys, _signal, action) {
    const call = callOf(action)
    session.services.find(call.service)
    const most = mostRecordsFor(call)
    return {
      effects: [],
      caveats: { isUndoable: false, notes: [lossNote(session, { kind: 'call' })] },
      refusal: session.services.obstacle() ?? (keys.length > most ? tooMany(most) : undefined),
    }
  },
}

function callOf({ name, behaviour }: ActionModel): CallModel {
  if (behaviour.http) return behaviour.http
  throw new Refusal('failed', `${name} calls no service.`)
}

function mostRecordsFor({ terms }: CallModel): number {
  return usesKeys(terms) ? LIMITS.tickedRecords : LIMITS.calledRecords
}

async function runCalls(running: Running): Promise<Ran> {
  const { session, resource, action, request } = running
  const { service } = callOf(action)
  const intent = { ...intentOf(running), agreed: undefined }
  if (request.dryRun) session.services.find(service)
  else await session.services.expectCallable(service)

  // What the database would refuse afterwards has to be known before the call, which cannot be taken back.
  if (request.dryRun || hasOwnSteps(action)) {
    const rehearsal = request.dryRun ? 'dry-run' : 'forecast'
    const [plan, rehearsed] = await write(
      session,
      resource.name,
      { ...intent, rehearsal },
      async (writing) => {
        const planned = await planIn(writing, running)
        if (hasOwnSteps(action)) await performSteps(writing, running, planned)
        return planned
      },
    )
    const { keys, input, skipped } = plan
    if (request.dryRun) return { ...rehearsed, count: keys.length, skipped, keys, input }
  }

  const [plan, { entry }] = await write(session, resource.name, intent, (writing) =>
    planIn(writing, running),
  )
  // From here on nothing may be thrown that has the action start over.
  const ran = { ...(await resultOf(running, plan, await makeCalls(running, plan, entry))), entry }
  return hasOwnSteps(action) ? withSteps(running, plan, ran) : ran
}

async function planIn(outer: Writing, running: Running): Promise<CallPlan> {
  const { action, request, resource } = running
  const call = callOf(action)
  const writing = writingTo(outer, resource, {
    kind: 'action',
    permission: action.behaviour.permission,
  })
  const given = await refreshed(writing, action, request.keys, request.input ?? [])
  const input = await checkInput(writing, action, given)
  const chosen = await chooseAsAgreed(writing.run, running, { most: mostRecordsFor(call) })
  const plan = await planCalls(writing.run, running, call, chosen, input)
  if (plan.calls.length === 0) return { ...plan, given, isRecorded: false }
  addToTimelines(writing, plan.keys, { gap: 'call' })
  return { ...plan, given, isRecorded: await recordCalls(writing, call, plan.calls) }
}

/** The records' conditions are not checked again: the call may well have changed what they are about. */
async function performSteps(
  writing: Writing,
  { action }: Running,
  { keys, given }: Pick<CallPlan, 'keys' | 'given'>,
): Promise<string | undefined> {
  if (keys.length === 0 && !action.on.includes('collection')) return undefined
  const { perform } = await prepareSteps(writing, action, given)
  return perform(keys)
}

async function withSteps(running: Running, { given }: CallPlan, ran: Ran): Promise<Ran> {
  // Cancelling stops further calls. Those that were made still get their steps.
  const intent = { ...intentOf(running), agreed: undefined, signal: undefined }
  try {
    const [message] = await write(running.session, running.resource.name, intent, (writing) =>
      performSteps(writing, running, { keys: ran.keys, given }),
    )
    return { ...ran, message: message ?? ran.message }
  } catch (error) {
    const warning = t(
      'The application was called, but the action’s own changes were not saved: {reason}',
      {
        reason: messageOf(error),
      },
    )
    return { ...ran, isCutShort: true, warnings: [...(ran.warnings ?? []), warning] }
  }
}
