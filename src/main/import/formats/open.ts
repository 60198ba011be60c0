import { createHash } from 'node:crypto'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import type { FileOptions } from '@shared/import'
import { t } from '@shared/language'
import type { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { fileWriter } from '../../storage/file-writer'
import { bytesOfFile, headOf, type Bytes } from './bytes'
import { openCsv } from './csv'
import { chooseAmong, unreadable, type Grid, type Knows } from './grid'
import { openJson } from './json'
import { detectEncoding, expectEncoding, markedEncoding, textOfBytes, unknownKind } from './text'
import { isWorkbook } from './workbook'
import { openXlsx } from './xlsx'
import { openXml } from './xml'
import { entriesOf } from './zip'

/** Tells what a file is by its content, whatever it is called. */

export interface ImportFile {
  path: string
  name: string
  bytes: number
  /** A folder that goes when the file does. */
  scratch: string
}

export async function openGrid(
  file: ImportFile,
  options: FileOptions,
  knows: Knows,
): Promise<Grid> {
  const bytes = bytesOfFile(file.path, file.name, file.bytes)
  if (!(await isZip(bytes))) return openText(bytes, options, knows)
  const entries = await entriesOf(file.path, file.name)
  if (isWorkbook(entries))
    return described(await openXlsx(entries, options, knows), { format: 'xlsx' })
  if (named(entries, 'mimetype') ?? named(entries, '[Content_Types].xml'))
    throw otherSpreadsheet(file.name)

  // Archivers add files of their own.
  const plain = entries.filter(
    ({ name }) => !/(^|\/)(__MACOSX\/|\.|Thumbs\.db$|desktop\.ini$)/i.test(name),
  )
  const likely = plain.filter(({ name }) => /\.(csv|tsv|xlsx|jsonl?|ndjson|xml)$/i.test(name))
  const offered = (likely.length > 0 ? likely : plain).map(({ name }) => name)
  if (offered.length === 0) throw unreadable(t('The file is empty.'))
  const entry = named(plain, options.entry ?? (offered.length === 1 ? offered.join() : ''))
  if (!entry) throw chooseAmong('entry', t('Say which of the ZIP’s files to import.'), offered)
  const grid = (await isZip(entry))
    ? await openPacked(entry, file.scratch, options, knows)
    : await openText(entry, options, knows)
  return described({ ...grid, offered: { ...grid.offered, entry: offered } }, { entry: entry.name })
}

/** A workbook is a ZIP itself, and can only be read from a file. */
async function openPacked(
  entry: Bytes,
  scratch: string,
  options: FileOptions,
  knows: Knows,
): Promise<Grid> {
  const path = join(scratch, createHash('md5').update(entry.name).digest('hex'))
  await rm(path, { force: true })
  await pipeline(entry.open(), fileWriter(path, { mode: 0o600 }))
  const entries = await entriesOf(path, entry.name)
  if (!isWorkbook(entries)) throw unknownKind(entry.name)
  return described(await openXlsx(entries, options, knows), { format: 'xlsx' })
}

async function openText(bytes: Bytes, options: FileOptions, knows: Knows): Promise<Grid> {
  const first = await headOf(bytes)
  const head = first.toString('hex', 0, 4)
  if (head === 'd0cf11e0') throw otherSpreadsheet(bytes.name)
  if (/^(25504446|1f8b|89504e47|ffd8ff)/.test(head)) throw unknownKind(bytes.name)
  if (options.format === 'xlsx')
    throw unreadable(t('{name} is not an XLSX workbook.', { name: bytes.name }))
  // A mark wins even over a given encoding, under which our own template would be garbled.
  const given = options.encoding && expectEncoding(options.encoding)
  const { encoding, note } = given
    ? { encoding: markedEncoding(first) ?? given, note: undefined }
    : await detectEncoding(bytes)
  let start = ''
  for await (const text of textOfBytes(bytes, encoding))
    if ((start += text.trimStart()).length > 100) break
  if (/^<(!doctype html|html)/i.test(start)) throw unknownKind(bytes.name)
  if (!options.format && /^(\/[/*]|```).*[\r\n]\s*[[{]/.test(start))
    throw unreadable(
      t('The file starts with a comment or a code fence, which JSON does not allow.'),
    )
  const isJsonLike =
    /^(\[\s*[{\]["\d]|\{\s*["}])/.test(start) || (/^[[{]/.test(start) && /json/i.test(bytes.name))
  const format =
    options.format ?? (isJsonLike ? 'json' : /^<[?!\p{L}]/u.test(start) ? 'xml' : 'csv')
  const grid = await (format === 'json'
    ? openJson(bytes, encoding, options, start.startsWith('['), knows)
    : format === 'xml'
      ? openXml(bytes, encoding, options)
      : openCsv(bytes, encoding, options, knows))
  return described(
    { ...grid, notes: note ? [note, ...grid.notes] : grid.notes },
    { format, encoding },
  )
}

async function isZip(bytes: Bytes): Promise<boolean> {
  return /^504b0(304|506)/.test((await headOf(bytes)).toString('hex', 0, 4))
}

function described(grid: Grid, found: FileOptions): Grid {
  return { ...grid, found: { ...grid.found, ...found } }
}

function otherSpreadsheet(name: string): Refusal {
  return unreadable(
    t(
      '{name} is an older or another kind of office file, or has a password. Save it as XLSX or CSV.',
      { name },
    ),
  )
}
