import { pipeline } from 'node:stream/promises'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import type { CallResult } from '@shared/service'
import { bytesOf, NoAnswer, piecesOf, type Silence } from '../../platform/network/exchange'
import type { Incoming } from '../../platform/network/send'
import { fileWriter } from '../../platform/storage/file-writer'
import { safeName } from '../attachments/uploads'

/** What came of a call. */
export interface Answer extends CallResult {
  /** Why there is no status to go by, or why the reply's body could not be read. */
  silence?: Silence | 'page'
  /** The network's own word for it. */
  code?: string
  json?: unknown
  /** The name of the file that has been written where the caller asked. */
  fileName?: string
  retryAfterSeconds?: number
}

export interface Reading {
  /** Where to write a file, if the reply is one. Without it, a file is dropped. */
  filePath?: string
  /** Takes out what must not be passed on. */
  conceal(text: string): string
}

/** A gateway that gives up cannot know what the application behind it went on to do. */
const GATEWAY_STATUSES = [502, 504, 520, 524]

export async function answerOf(
  incoming: Incoming,
  wasRedirected: boolean,
  { filePath, conceal }: Reading,
): Promise<Answer> {
  const { status } = incoming
  const type = incoming.header('content-type') ?? ''
  const disposition = incoming.header('content-disposition') ?? ''
  const isAttached = /^attachment|filename/i.test(disposition)
  // An application that does not know the caller typically redirects to its sign-in page, which answers 200.
  if (status < 300 && wasRedirected && !isAttached && /html/i.test(type))
    return { outcome: 'unknown', silence: 'page' }

  const answer: Answer = { outcome: outcomeOf(status), status }
  answer.retryAfterSeconds = Number(incoming.header('retry-after')) || undefined
  const isJson = /[/+]json\b/i.test(type)
  const isFile = isAttached || !(isJson || status === 204 || /^(text\/(html|plain)|$)/i.test(type))
  try {
    if (status < 300 && isFile && filePath !== undefined) {
      await pipeline(
        piecesOf(incoming, LIMITS.replyFileBytes),
        fileWriter(filePath, { mode: 0o600 }),
      )
      answer.fileName = fileNameOf(disposition, type)
    } else if (isJson) {
      const text = (await bytesOf(incoming, LIMITS.replyBytes)).toString().trim()
      const concealing = (_: string, value: unknown): unknown =>
        typeof value === 'string' ? conceal(value) : value
      answer.json = text ? JSON.parse(text, concealing) : undefined
    }
  } catch (error) {
    // The status has said what became of the call.
    answer.silence = error instanceof NoAnswer ? error.why : 'broken'
  }
  return answer
}

function outcomeOf(status: number): Answer['outcome'] {
  if (status < 300) return 'done'
  if (status < 400 || GATEWAY_STATUSES.includes(status)) return 'unknown'
  return status < 500 ? 'refused' : 'failed'
}

function fileNameOf(disposition: string, type: string): string {
  const [, encoded] = /filename\*=utf-8'[^']*'([^;\s]+)/i.exec(disposition) ?? []
  const [, quoted, bare] = /filename=(?:"((?:\\.|[^"\\])*)"|([^;\s]+))/i.exec(disposition) ?? []
  const [, subtype = 'bin'] = /^\w+\/(pdf|csv|zip|xml|png|jpeg|gif|json)\b/i.exec(type) ?? []
  const name =
    (encoded && percentDecoded(encoded)) ??
    quoted?.replace(/\\(.)/g, '$1') ??
    bare ??
    `file.${subtype}`
  return safeName(name).slice(-120)
}

function percentDecoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text)
  } catch {
    return undefined
  }
}

/** Why a call is not known to be done, as a sentence. */
export function explain(service: string, { status, silence, code = '' }: Answer): string {
  if (status !== undefined)
    return t('“{service}” answered with status {status}.', { service, status })
  const sentences: Record<NonNullable<Answer['silence']>, () => string> = {
    unreachable: () =>
      t('“{service}” could not be reached ({code}), so nothing was sent.', {
        service,
        code: code || '–',
      }),
    timeout: () => t('“{service}” did not answer in time.', { service }),
    cancelled: () => t('The wait for “{service}” was cancelled.', { service }),
    broken: () => t('The connection to “{service}” broke before it answered.', { service }),
    redirected: () =>
      t('“{service}” answered with a redirect that Backdesk does not follow.', { service }),
    page: () => t('“{service}” redirected to a web page, perhaps its sign-in page.', { service }),
    'too-large': () => t('The reply of “{service}” is too large.', { service }),
  }
  return sentences[silence ?? 'broken']()
}
