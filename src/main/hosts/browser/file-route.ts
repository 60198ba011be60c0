import type { IncomingMessage, ServerResponse } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import { LIMITS } from '@shared/limits'
import type { Api } from '../../api/api'

/** Hands a request under FILES_PATH to the API, which speaks the web's own Request and Response. */
export async function respondWithFile(
  api: Api,
  url: URL,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { method, headers } = request
  const isPut = method === 'PUT'
  if (isPut && !(Number(headers['content-length']) <= LIMITS.uploadPieceBytes))
    return void response.writeHead(413, { Connection: 'close' }).end()
  const body = isPut ? new Uint8Array(await buffer(request)) : undefined
  const answer = await api.file(
    new Request(url, { method, body, headers: headers.range ? { range: headers.range } : {} }),
  )
  response.writeHead(answer.status, Object.fromEntries(answer.headers))
  await pipeline(answer.body ?? [], response)
}
