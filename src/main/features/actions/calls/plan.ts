import type { Skips } from '@shared/action'
import type { Change } from '@shared/contract'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { notFound } from '../../../core/records/identity'
import { readTerms } from '../../../core/records/read/terms'
import { KEYS, usesKeys, type CallModel } from '../../../core/workspace/call-model'
import type { Values } from '../../../core/workspace/format/parts'
import { wholeResourceOf } from '../../../core/workspace/guard'
import type { Run } from '../../../platform/database/transaction'
import { requestOf, type Bindings, type ServiceRequest } from '../../services/encoding'
import { describeSkips, type Chosen } from '../choose'
import type { Running } from '../running'
import { Stopped } from '../stops'

export interface PlannedCall {
  request: ServiceRequest
  /** The records that it is for. A collection's has none. */
  keys: Key[]
  idempotencyKey: string
}

export interface CallPlan extends Chosen {
  calls: PlannedCall[]
  skipped: Skips
  /** The input as it was typed, and as it was checked. */
  given: Change[]
  input: Values
  /** The database has a place for the calls' outcomes. */
  isRecorded: boolean
}

/** Builds every request before any is sent, so that a value which does not fit stops the batch while that is still possible. */
export async function planCalls(
  run: Run,
  { session, resource, action }: Running,
  call: CallModel,
  chosen: Chosen,
  input: Values,
): Promise<Omit<CallPlan, 'given' | 'isRecorded'>> {
  const calls: PlannedCall[] = []
  const skips = [...chosen.skips]
  function add(keys: Key[], values: Bindings['values']): void {
    const built = requestOf(call, { values, input })
    calls.push({ request: built, keys, idempotencyKey: session.services.keyFor(built, keys) })
  }

  if (action.on.includes('collection')) add([], new Map())
  else if (usesKeys(call.terms) && chosen.keys.length > 0)
    add(chosen.keys, new Map([[KEYS, chosen.keys.flat()]]))
  else {
    const records = await readTerms(run, wholeResourceOf(resource), call.terms, chosen.keys)
    for (const [at, key] of chosen.keys.entries()) {
      try {
        const record = records[at]
        if (!record) throw notFound(resource, key)
        add([key], record)
      } catch (error) {
        // An input's fault is none of the record's.
        if (!(error instanceof Refusal) || error.problems.length > 0) throw error
        skips.push({ key, kind: error.kind, why: error.message })
      }
    }
  }
  const unfit = skips.slice(chosen.skips.length)
  if (unfit.length > 0 && (calls.length === 0 || !action.isPartial)) throw new Stopped(unfit)
  const skipped = await describeSkips(run, resource, skips)
  return { calls, keys: calls.flatMap(({ keys }) => keys), skips, skipped, input }
}
