import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { explain, type Answer } from '../services/answer'
import type { OutboxRow } from './rows'

/** A failed delivery is stored as a word and a status. Others read the row, so it holds nothing of the reply. */

export interface Failure {
  failure: string
  status?: number
  /** Until the next try. Null where trying again by itself would not help. */
  seconds: number | null
}

const FIRST_WAIT_SECONDS = 10
const LONGEST_WAIT_SECONDS = 6 * 3600
/** Statuses from 400 to 499 that can pass with time. */
const PASSING = [401, 408, 409, 425, 429]
const SILENCES = ['unreachable', 'timeout', 'cancelled', 'broken', 'redirected', 'page'] as const

export function failureOf(answer: Answer, attempts: number): Failure {
  const { outcome, status, silence = 'broken', retryAfterSeconds = 0 } = answer
  const isFinal = outcome === 'refused' && !PASSING.includes(status ?? 0)
  const wait = Math.max(FIRST_WAIT_SECONDS * 3 ** Math.max(0, attempts - 1), retryAfterSeconds)
  return {
    failure: status === undefined ? silence : 'status',
    status,
    seconds:
      isFinal || attempts >= LIMITS.deliveryAttempts ? null : Math.min(wait, LONGEST_WAIT_SECONDS),
  }
}

/** The service as a whole is in trouble, so its other calls can wait too. */
export function isServiceDown({ failure, status = 0 }: Failure): boolean {
  return (
    ['unreachable', 'timeout', 'secret'].includes(failure) ||
    [401, 429, 502, 503, 504].includes(status)
  )
}

export function describeFailure(
  service: string,
  { failure, status }: Pick<OutboxRow, 'failure' | 'status'>,
): string {
  const silence = SILENCES.find((one) => one === failure)
  if (silence === 'unreachable') return t('“{service}” could not be reached.', { service })
  if (silence ?? status !== null)
    return explain(service, { outcome: 'unknown', silence, status: status ?? undefined })
  const sentences = new Map([
    ['gone', t('The record is gone, and the call needs its values.')],
    ['unfit', t('A value of the record is empty, or does not fit in the call’s address.')],
    ['secret', t('The desk that tried it could not get the secret of “{service}”.', { service })],
    ['undeclared', t('The workspace does not declare this call.')],
  ])
  return sentences.get(failure ?? '') ?? t('It could not be delivered.')
}
