import { REASON_FIELD, type ActionResult } from '@shared/action'
import type { Inputs } from '@shared/contract'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import type { Job } from '../../core/records/jobs'
import type { FileHost } from '../attachments/deliver'
import type { ServiceSession } from '../services/services'
import { expectPlace, findAction } from './find'
import { runnerOf } from './kinds'
import { withOpening } from './opening'
import { namingStops } from './stops'

/** Runs an action on one record, on many, or on the collection. */
export async function runAction(
  session: ServiceSession,
  request: Inputs['actions.run'],
  job: Job,
  host?: FileHost,
): Promise<ActionResult> {
  const [resource, action] = findAction(session, request)
  expectPlace(action, request)
  if (action.needsReason && !request.reason)
    throw Refusal.ofFields([{ field: REASON_FIELD, message: t('Give a reason.') }])
  const running = { session, resource, action, request, job, host }
  return withOpening(running, await namingStops(running, () => runnerOf(action).run(running)))
}
