import { z } from 'zod'
import { t } from './language'
import type { Key } from './record'

/** Calls to the application, as a window and the command line hear of them. Nothing here holds an address or a secret. */

export const serviceNameSchema = z.string().regex(/^[A-Za-z][\w-]{0,63}$/, {
  error: () => t('A service’s name has letters, digits, - and _, and starts with a letter.'),
})

export const imageHostSchema = z
  .string()
  .max(300)
  .regex(/^((\*\.[a-z\d_-]+\.)?[a-z\d_-]+(\.[a-z\d_-]+)*|\[::1\])(:\d{1,5})?$/i, {
    error: () => t('Name a host, such as cdn.example.com or *.example.com, with no https://.'),
  })

export function urlOf(text: string | undefined, base?: URL): URL | undefined {
  try {
    return text === undefined ? undefined : new URL(text, base)
  } catch {
    return undefined
  }
}

export const callOutcomeSchema = z.enum([
  'done',
  /** The application said no, with a status from 400 to 499. */
  'refused',
  /** It answered with an error of its own. */
  'failed',
  /** It was sent, and there is no answer to go by. */
  'unknown',
  'unsent',
])
export type CallOutcome = z.infer<typeof callOutcomeSchema>

export interface CallResult {
  outcome: CallOutcome
  /** The answer's HTTP status, if there was one. */
  status?: number
}

export function describeCallResult({ outcome, status }: CallResult): string {
  const words: Record<CallOutcome, string> = {
    done: t('Done'),
    refused: t('Refused'),
    failed: t('Failed'),
    unknown: t('Outcome unknown'),
    unsent: t('Not sent'),
  }
  return status === undefined ? words[outcome] : `${words[outcome]} (${status})`
}

/** An entry's calls that came to the same. */
export interface RecordedCall extends CallResult {
  service: string
  /** The method, and the path as the workspace has it, with no value filled in. */
  request: string
  /** For how many of the records that this user may see. */
  records: number
  /** Where it was one call. */
  idempotencyKey?: string
}

export interface ServiceOption {
  value: string
  label: string
}

/** A call in the outbox. */
export interface WaitingCall {
  id: string
  /** ISO 8601. */
  at: string
  by: string
  /** The hook's name. */
  name: string
  event: 'create' | 'update' | 'delete'
  /** Absent where this user may not see it. */
  record?: { resource: string; key: Key; title: string; exists: boolean }
  attempts: number
  /** When it is tried next. Null once it waits for Retry. */
  dueAt: string | null
  /** Why it has not been delivered. Null while it only waits its turn. */
  problem: string | null
}

export interface OutboxList {
  /** The workspace has calls to make after a commit. */
  isUsed: boolean
  /** How many there are. `calls` has the oldest. */
  count: number
  calls: WaitingCall[]
  /** Why this desk delivers nothing now. */
  obstacle?: string
}

export interface Deliveries {
  delivered: number
  /** One line for each call that was tried and is still in the outbox. */
  failures: string[]
  /** After a command's write: how many calls are still in the outbox. */
  waiting?: number
}
