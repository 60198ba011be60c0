import { LIMITS } from '@shared/limits'
import { urlOf } from '@shared/service'
import { NotSent, type Incoming, type Outgoing, type Send } from './send'

/** A request with its redirects, within one time limit. */

export type Silence =
  'unreachable' | 'timeout' | 'cancelled' | 'broken' | 'redirected' | 'too-large'

/** There is no answer to go by. The message is the network's code, if it has one. */
export class NoAnswer extends Error {
  constructor(
    readonly why: Silence,
    code = '',
  ) {
    super(code)
  }
}

interface Terms {
  seconds: number
  signal?: AbortSignal
  /** The same headers go to every address that this allows. */
  mayFollow(url: URL): boolean
}

const REDIRECTS = [301, 302, 303, 307, 308]

/** `read` is given the last answer. It fails as `unreachable` only if nothing at all was sent. */
export async function exchange<T>(
  send: Send,
  first: Omit<Outgoing, 'signal'>,
  { seconds, signal, mayFollow }: Terms,
  read: (answer: Incoming, wasRedirected: boolean) => Promise<T>,
): Promise<T> {
  const stop = new AbortController()
  const timer = setTimeout(() => stop.abort('timeout'), seconds * 1000)
  const cancel = (): void => stop.abort('cancelled')
  if (signal?.aborted) cancel()
  signal?.addEventListener('abort', cancel)
  let [request, hops] = [first, 0]
  try {
    for (; ; hops++) {
      const answer = await send({ ...request, signal: stop.signal })
      if (!REDIRECTS.includes(answer.status)) return await read(answer, hops > 0)
      const url = urlOf(answer.header('location'), request.url)
      if (!url || url.username || url.password || !mayFollow(url) || hops === LIMITS.redirects)
        throw new NoAnswer('redirected')
      request = answer.status >= 307 ? { ...request, url } : asGet(request, url)
    }
  } catch (error) {
    if (error instanceof NoAnswer) throw error
    const { aborted, reason } = stop.signal
    if (error instanceof NotSent && hops === 0)
      throw new NoAnswer('unreachable', aborted ? String(reason) : error.message)
    throw new NoAnswer(!aborted ? 'broken' : reason === 'timeout' ? 'timeout' : 'cancelled')
  } finally {
    clearTimeout(timer)
    signal?.removeEventListener('abort', cancel)
    stop.abort()
  }
}

function asGet({ headers }: Omit<Outgoing, 'signal'>, url: URL): Omit<Outgoing, 'signal'> {
  const kept = Object.entries(headers).filter(([name]) => !/^(content-|idempotency-)/i.test(name))
  return { url, method: 'GET', headers: Object.fromEntries(kept) }
}

/** An answer's body, given up as soon as it is known to be over `most` bytes. */
export async function* piecesOf(answer: Incoming, most: number): AsyncIterable<Buffer> {
  if (Number(answer.header('content-length')) > most) throw new NoAnswer('too-large')
  let bytes = 0
  for await (const piece of answer.body) {
    bytes += piece.length
    if (bytes > most) throw new NoAnswer('too-large')
    yield piece
  }
}

export async function bytesOf(answer: Incoming, most: number): Promise<Buffer> {
  const pieces: Buffer[] = []
  for await (const piece of piecesOf(answer, most)) pieces.push(piece)
  return Buffer.concat(pieces)
}
