import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import { text } from 'node:stream/consumers'
import { CALL_PATH } from '@shared/bridge'
import { FILES_PATH } from '@shared/files'
import { LIMITS } from '@shared/limits'
import { codeOf, messageOf, Refusal } from '@shared/refusal'
import type { Api } from '../../api/api'
import { rendererFile, SECURITY_HEADERS } from '../renderer-files'
import { Admission } from './admission'
import { respondWithFile } from './file-route'

const HOST = '127.0.0.1'

export interface BrowserHost {
  /** Holds the one-time token. */
  url: string
  close(): void
}

/** Serves the app to one browser on this computer. Port 0 takes any free one. */
export async function serveToBrowser(api: Api, wantedPort: number): Promise<BrowserHost> {
  const server = createServer().listen(wantedPort, HOST)
  await once(server, 'listening').catch((error: unknown) => {
    const reason = codeOf(error) === 'EADDRINUSE' ? 'it is in use' : messageOf(error)
    throw new Refusal(
      'failed',
      `Port ${wantedPort} cannot be opened: ${reason}. Choose another with --port.`,
    )
  })

  const address = server.address()
  const port = typeof address === 'object' && address ? address.port : wantedPort
  const site = { api, admission: new Admission(port), url: new URL(`http://${HOST}:${port}`) }
  server.on('request', (request: IncomingMessage, response: ServerResponse) => {
    respond(site, request, response).catch(() => response.destroy())
  })

  return {
    url: `${site.url.origin}/?token=${site.admission.token}`,
    close: () => server.close().closeAllConnections(),
  }
}

interface Site {
  api: Api
  admission: Admission
  url: URL
}

async function respond(
  { api, admission, url }: Site,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const send = (
    status: number,
    body: string | Buffer,
    headers: Record<string, string> = {},
  ): void => {
    response
      .writeHead(status, {
        ...SECURITY_HEADERS,
        'Content-Type': 'text/plain; charset=utf-8',
        ...headers,
      })
      .end(body)
  }
  const { host, origin, cookie } = request.headers
  const { pathname, searchParams } = new URL(request.url ?? '/', url)
  const isCall = request.method === 'POST' && pathname === CALL_PATH

  const isFile = pathname.startsWith(FILES_PATH)
  const isChange = isCall || (isFile && request.method === 'PUT')
  // Host stops a site that has pointed its own name at this computer. Origin stops any other page.
  if (host !== url.host || (origin !== url.origin && (isChange || origin !== undefined))) {
    return send(403, 'Backdesk answers only its own page.')
  }
  if (!isChange && request.method !== 'GET') return send(405, 'That method is not used here.')

  const token = searchParams.get('token')
  const granted = token === null ? undefined : admission.redeem(token)
  if (granted) return send(303, '', { Location: '/', 'Set-Cookie': granted })
  if (!admission.admits(cookie)) {
    return send(
      401,
      'The link that Backdesk prints works once, in one browser. Restart it for a new link.',
    )
  }
  if (token !== null) return send(303, '', { Location: '/' })

  if (isFile) return respondWithFile(api, new URL(request.url ?? '/', url), request, response)
  if (isCall) {
    if (!(Number(request.headers['content-length']) <= LIMITS.requestSize)) {
      return send(413, `A request must state its length, at most ${LIMITS.requestSize} bytes.`)
    }
    const abandoned = new AbortController()
    response.on('close', () => response.writableEnded || abandoned.abort())
    return send(200, await api.answer(await text(request), abandoned.signal), {
      'Content-Type': 'application/json',
    })
  }

  const file = await rendererFile(pathname)
  return file ? send(200, file.body, file.headers) : send(404, 'There is no such file.')
}
