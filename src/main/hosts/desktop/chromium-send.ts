import { PassThrough } from 'node:stream'
import { app, net, session, type Session } from 'electron'
import { NotSent, type Incoming, type Outgoing } from '../../platform/network/send'

/** Chromium's errors that come before any of a request is sent. */
const BEFORE_SENDING =
  /ERR_(NAME_|CERT_|PROXY_|TUNNEL_|SOCKS_|ADDRESS_|UNSAFE_PORT|INTERNET_DISCONNECTED|CONNECTION_REFUSED|SSL_VERSION_)\w*/

/** Sessions that no request is using, and that have no connection open. */
const idle: Session[] = []
let sessions = 0

/**
 * Sends through Chromium, which follows the system's proxy and trusts the company's CAs. Its `fetch` cannot
 * show where a redirect leads without following it, so this takes `net.request`.
 */
export async function chromiumSend(outgoing: Outgoing): Promise<Incoming> {
  await app.whenReady()
  const { signal, method } = outgoing
  if (signal.aborted) throw new NotSent('cancelled')
  if (method === 'GET') return sendIn(session.fromPartition('calls', { cache: false }), outgoing)
  // Chromium sends a request again if a connection that it has used before breaks, so a change gets a new one.
  const own = idle.pop() ?? session.fromPartition(`calls-${++sessions}`, { cache: false })
  const answer = sendIn(own, outgoing)
  signal.addEventListener('abort', () => void own.closeAllConnections().then(() => idle.push(own)))
  return answer
}

function sendIn(own: Session, { url, method, headers, body, signal }: Outgoing): Promise<Incoming> {
  return new Promise((resolve, reject) => {
    const request = net.request({
      ...{ session: own, url: url.href, method },
      redirect: 'manual',
      credentials: 'omit',
    })
    const pieces = new PassThrough().on('error', () => undefined)
    function fail(error: Error): void {
      const [code] = BEFORE_SENDING.exec(error.message) ?? []
      reject(code ? new NotSent(code) : error)
      pieces.destroy(error)
    }
    signal.addEventListener('abort', () => (request.abort(), fail(new Error('aborted'))))
    request.on('error', fail)
    request.on('redirect', (status, _, location) =>
      resolve({ status, header: (name) => (name === 'location' ? location : undefined), body: [] }),
    )
    request.on('response', (response) => {
      response.on('error', fail)
      response.on('data', (piece) => pieces.write(piece)).on('end', () => pieces.end())
      const header = (name: string): string | undefined => response.headers[name]?.toString()
      resolve({ status: response.statusCode, header, body: pieces })
    })
    for (const [name, value] of Object.entries(headers)) request.setHeader(name, value)
    request.end(body)
  })
}
