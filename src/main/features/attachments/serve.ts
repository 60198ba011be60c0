import { createReadStream } from 'node:fs'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import {
  FILES_PATH,
  kindOfType,
  ORIGINAL_HEADER,
  TYPE_HEADER,
  type FileAddress,
} from '@shared/files'
import { LIMITS } from '@shared/limits'
import { Refusal, type RefusalKind } from '@shared/refusal'
import type { Located } from '../../core/records/files'
import { fileBytes, locateFile, missingFile } from '../../core/records/read/files'
import type { Session } from '../../core/records/session'
import { sniff, UNKNOWN_TYPE } from '../../platform/storage/content-type'
import { keyOf, type Attachments } from './attachments'
import { safeName } from './uploads'

/** Answers requests under FILES_PATH, the same for the desktop's protocol and the browser's route. */

export type FileSession = Session & { files: Attachments }

/** Whatever the file is, it runs nothing and loads nothing, even if it is opened as a page. */
const INERT = {
  'Content-Security-Policy': "sandbox; default-src 'none'; style-src 'unsafe-inline'",
  'X-Content-Type-Options': 'nosniff',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Cache-Control': 'no-store',
}

const STATUS: Partial<Record<RefusalKind, number>> = {
  invalid: 400,
  'sign-in': 401,
  forbidden: 403,
  'not-found': 404,
  cancelled: 410,
}

type FetchPicture<From> = (session: From, url: string) => Promise<{ picture: Buffer; type: string }>

export async function serveFile<From extends FileSession>(
  sessionOf: () => From,
  request: Request,
  fetchPicture: FetchPicture<From>,
): Promise<Response> {
  try {
    const session = sessionOf()
    const { pathname, searchParams: query } = new URL(request.url)
    const text = (name: string): string => query.get(name) ?? ''
    const address = {
      resource: text('resource'),
      key: query.getAll('key'),
      field: text('field'),
      id: text('id'),
    }
    const route = `${request.method} ${pathname.slice(FILES_PATH.length)}`
    if (route === 'GET content')
      return await content(session, address, request.headers.get('range'), query.has('download'))
    if (route === 'GET picture') {
      const { picture, type } = await fetchPicture(session, text('url'))
      return new Response(new Uint8Array(picture), { headers: headersFor(type) })
    }
    if (route === 'GET download') return download(session, text('id'))
    if (route === 'GET thumbnail') return await thumbnail(session, address, text('size'))
    if (route === 'PUT thumbnail')
      await keepThumbnail(
        session,
        address,
        text('size'),
        await bodyOf(request, LIMITS.thumbnailBytes),
      )
    else if (route === 'PUT upload')
      await session.files.uploads.append(
        text('id'),
        Number(text('offset')),
        await bodyOf(request, LIMITS.uploadPieceBytes),
      )
    else throw new Refusal('not-found', 'There is no such route.')
    return new Response('', { headers: INERT })
  } catch (error) {
    const { kind, message } = Refusal.from(error)
    return new Response(message, {
      status: STATUS[kind] ?? 502,
      headers: { ...INERT, 'Content-Type': 'text/plain; charset=utf-8' },
    })
  }
}

/** What a file's first bytes say that it is. Reading them also shows whether it is missing. */
export async function typeOfContent(
  session: Session,
  address: FileAddress,
  file: Located,
): Promise<string> {
  const head = await buffer(
    Readable.from(fileBytes(session, address, file, 0, Math.min(file.bytes, 1 << 16))),
  )
  return (await sniff(head, file.name)).type
}

async function content(
  session: FileSession,
  address: FileAddress,
  range: string | null,
  isDownload: boolean,
): Promise<Response> {
  const file = await locateFile(session, address)
  const type = await typeOfContent(session, address, file)
  const [, first, last] = /^bytes=(?!-$)(\d*)-(\d*)$/.exec(range ?? '') ?? []
  const isRange = first !== undefined
  const start = !isRange ? 0 : first ? Number(first) : Math.max(0, file.bytes - Number(last))
  const end = Math.min(file.bytes, first && last ? Number(last) + 1 : Infinity)
  if (isRange && start >= end)
    return new Response('', {
      status: 416,
      headers: { ...INERT, 'Content-Range': `bytes */${file.bytes}` },
    })

  return new Response(streamOf(fileBytes(session, address, file, start, end)), {
    status: isRange ? 206 : 200,
    headers: {
      ...headersFor(type),
      'Accept-Ranges': 'bytes',
      'Content-Length': String(end - start),
      'Content-Disposition': `${isDownload || !isShown(type) ? 'attachment' : 'inline'}; ${fileNamed(file.name)}`,
      ...(isRange && { 'Content-Range': `bytes ${start}-${end - 1}/${file.bytes}` }),
    },
  })
}

function fileNamed(name: string): string {
  return `filename*=UTF-8''${encodeURIComponent(safeName(name)).replace(/['()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)}`
}

/** A file that was made for the browser. It is there to be fetched once. */
function download({ files }: FileSession, id: string): Response {
  const name = files.downloads.get(id)
  if (name === undefined) throw missingFile()
  files.downloads.delete(id)
  const path = join(files.folder, id)
  const stream = createReadStream(path).on(
    'close',
    () => void rm(path, { force: true }).catch(() => undefined),
  )
  return new Response(streamOf(stream), {
    headers: {
      ...headersFor(UNKNOWN_TYPE),
      'Content-Disposition': `attachment; ${fileNamed(name)}`,
    },
  })
}

function isShown(type: string): boolean {
  return ['image', 'video', 'audio'].includes(kindOfType(type))
}

function headersFor(type: string): Record<string, string> {
  return { ...INERT, 'Content-Type': isShown(type) ? type : UNKNOWN_TYPE, [TYPE_HEADER]: type }
}

/** The page that shows a thumbnail has just passed the policy, so its records need not be read one by one. */
async function shownFile(session: FileSession, address: FileAddress): Promise<Located> {
  return session.files.recent.get(keyOf(address)) ?? locateFile(session, address)
}

/** The window makes thumbnails, with Chromium's sandboxed decoders. Until it has, it gets the file itself. */
async function thumbnail(
  session: FileSession,
  address: FileAddress,
  size: string,
): Promise<Response> {
  const file = await shownFile(session, address)
  const made = session.files.thumbnails.get(keyOf(address) + size)
  if (made) return new Response(new Uint8Array(made), { headers: headersFor('image/webp') })
  if (file.bytes > LIMITS.previewedBytes)
    return new Response('', { headers: headersFor(UNKNOWN_TYPE) })
  const whole = await buffer(Readable.from(fileBytes(session, address, file, 0, file.bytes)))
  const { type } = await sniff(whole, file.name)
  return new Response(new Uint8Array(whole), {
    headers: { ...headersFor(type), [ORIGINAL_HEADER]: 'yes' },
  })
}

async function keepThumbnail(
  session: FileSession,
  address: FileAddress,
  size: string,
  picture: Buffer,
): Promise<void> {
  await shownFile(session, address)
  if (kindOfType((await sniff(picture, '')).type) !== 'image')
    throw new Refusal('invalid', 'A thumbnail must be a picture.')
  session.files.thumbnails.set(keyOf(address) + size, picture)
}

async function bodyOf({ body }: Request, most: number): Promise<Buffer> {
  const pieces: Uint8Array[] = []
  let length = 0
  for await (const piece of body ?? []) {
    length += piece.length
    if (length > most) throw new Refusal('invalid', `This request can hold at most ${most} bytes.`)
    pieces.push(piece)
  }
  return Buffer.concat(pieces)
}

/** Reads a piece only when the one before it has been taken. */
function streamOf(pieces: AsyncIterable<Buffer>): ReadableStream<Uint8Array> {
  const iterator = pieces[Symbol.asyncIterator]()
  return new ReadableStream({
    async pull(controller) {
      const next = await iterator.next()
      if (next.done) controller.close()
      else controller.enqueue(next.value)
    },
    cancel: async () => void (await iterator.return?.()),
  })
}
