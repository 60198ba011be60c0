import { z } from 'zod'
import { t } from './language'
import type { PageKind } from './presentation'
import type { Key } from './record'
import { byteSize, listed } from './wording'

/** Attachments as a window knows them. Their bytes travel over FILES_PATH, never in a call. */

export const sizeSchema = z.strictObject({
  width: z.int().min(16).max(1024),
  height: z.int().min(16).max(1024),
  fit: z
    .enum(['cover', 'contain'])
    .optional()
    .describe('cover crops the picture to fill the size.'),
})
export type Size = z.infer<typeof sizeSchema>

/** What makes a field one that holds files. */
export interface FileRules {
  many: boolean
  maxBytes: number
  /** Types such as `application/pdf` or `image/*`. */
  accept?: string[]
  /** In a list: the first file with its name, only how many there are, or only the picture. */
  list: 'first' | 'count' | 'preview'
  sizes: Record<PageKind, Size>
  /** The pages that show a file's name alone, and read nothing of it until it is clicked. */
  withoutPreview?: PageKind[]
}

export interface FilePlace {
  resource: string
  key: Key
  field: string
}

export interface FileAddress extends FilePlace {
  id: string
}

export const FILES_PATH = '/files/'

/** Says, on a thumbnail's route, that none has been made yet and this is the file itself. */
export const ORIGINAL_HEADER = 'backdesk-original'
/** The type that the content has. The response's own may be a harmless one instead. */
export const TYPE_HEADER = 'backdesk-type'

export function fileUrl(
  route: 'content' | 'thumbnail',
  { key, ...address }: FileAddress,
  more: Record<string, string> = {},
): string {
  const query = new URLSearchParams({ ...address, ...more })
  for (const part of key) query.append('key', part)
  return `${FILES_PATH}${route}?${query}`
}

export type FileKind = 'image' | 'pdf' | 'video' | 'audio' | 'csv' | 'text' | 'other'

export function kindOfType(type: string): FileKind {
  if (/^image\/(png|apng|jpeg|gif|webp|avif|bmp|x-icon|svg\+xml)$/.test(type)) return 'image'
  if (type === 'application/pdf') return 'pdf'
  if (/^text\/(csv|tab-separated-values)$/.test(type)) return 'csv'
  if (/^(text\/|application\/(json|xml)$)/.test(type)) return 'text'
  return type.startsWith('video/') ? 'video' : type.startsWith('audio/') ? 'audio' : 'other'
}

const OFFICE = 'application/vnd.openxmlformats-officedocument'
const EXTENSIONS = new Map(
  Object.entries({
    'application/pdf': 'pdf',
    [`${OFFICE}.wordprocessingml.document`]: 'docx',
    [`${OFFICE}.spreadsheetml.sheet`]: 'xlsx',
    [`${OFFICE}.presentationml.presentation`]: 'pptx',
    'application/vnd.oasis.opendocument.text': 'odt',
    'application/vnd.oasis.opendocument.spreadsheet': 'ods',
    'audio/mpeg': 'mp3',
    'video/quicktime': 'mov',
  }),
)

/**
 * The extension under which a file may be handed to its own application, if any. Every kind of text,
 * CSV included, goes as plain text, which nothing runs.
 */
export function harmlessExtension(type: string): string | undefined {
  if (['text', 'csv'].includes(kindOfType(type))) return 'txt'
  const media =
    /^(?:image|video|audio)\/(png|jpeg|gif|webp|avif|bmp|tiff|heic|mp4|webm|ogg|wav|flac)$/
  return EXTENSIONS.get(type) ?? media.exec(type)?.[1]
}

/** What is wrong with a file for this field, if anything. The type is known only once it has been read. */
export function fileProblem(
  { maxBytes, accept }: FileRules,
  name: string,
  bytes: number,
  type?: string,
): string | undefined {
  if (bytes > maxBytes)
    return t('{name} is {size}; a file can be at most {limit}.', {
      name,
      size: byteSize(bytes),
      limit: byteSize(maxBytes),
    })
  const fits = (wanted: string): boolean =>
    wanted.endsWith('/*') ? Boolean(type?.startsWith(wanted.slice(0, -1))) : wanted === type
  return type === undefined || !accept || accept.some(fits)
    ? undefined
    : t('{name} is {type}, and this field takes only {types}.', {
        name,
        type,
        types: listed(accept, 'or'),
      })
}
