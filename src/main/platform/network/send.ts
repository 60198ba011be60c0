/** One HTTP request and its answer, as each host's network makes them. No redirect is followed, and no cookie is kept. */

export interface Outgoing {
  url: URL
  method: string
  headers: Record<string, string>
  body?: string
  signal: AbortSignal
}

export interface Incoming {
  status: number
  header(name: string): string | undefined
  /** It fails if the request is aborted, or the link breaks. */
  body: AsyncIterable<Buffer> | Buffer[]
}

/** Aborting `signal` frees whatever the request still holds. */
export type Send = (request: Outgoing) => Promise<Incoming>

/** The request certainly did not reach its server. The message is a code, because a network's own errors name addresses. */
export class NotSent extends Error {}
