import type { ActionResult } from '@shared/action'
import { isAuthored } from '@shared/action-kinds'
import type { Inputs } from '@shared/contract'
import type { Key } from '@shared/record'
import type { Job } from '../../core/records/jobs'
import type { write } from '../../core/records/write'
import type { Values } from '../../core/workspace/format/parts'
import type { ActionModel, PermittedResource } from '../../core/workspace/model'
import type { FileHost } from '../attachments/deliver'
import type { ServiceSession } from '../services/services'
import { recordedInput } from './input'

/** One run of an action. */
export interface Running {
  session: ServiceSession
  resource: PermittedResource
  action: ActionModel<PermittedResource>
  request: Inputs['actions.run']
  job: Job
  host: FileHost | undefined
}

/** A result, with what it takes to work out where the action leads. */
export interface Ran extends ActionResult {
  /** The records that it was done for. */
  keys: Key[]
  /** Its input, as checked. */
  input: Values
}

export function intentOf({ action, request, job }: Running): Parameters<typeof write>[2] {
  const { input: given = [], reason, dryRun, agreed } = request
  return {
    ...{ dryRun, agreed, reason, signal: job.signal },
    action: action.name,
    label: isAuthored(action) ? action.label : undefined,
    input: recordedInput(action, given),
  }
}
