import type { FileAddress } from '@shared/files'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import type { Row } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { allOf, integer, parameter, sql, type Sql } from '../../../platform/database/sql'
import { findField, findResource } from '../../workspace/lookup'
import type { FieldModel } from '../../workspace/model'
import { column, from } from '../columns'
import { CHUNK_BYTES, digestSql, filesFrom, filesSql, type Located } from '../files'
import { badKeyAsNotFound, hasKey } from '../identity'
import { baseSql, WITH_DELETED } from '../policy-sql'
import type { Session } from '../session'
import type { Source } from '../source'
import { sourceOf } from '../source-of'
import type { Output, Projection, RowBeingRead } from './output'

/** A page's files come in the page's own statement, however many records it has. */
export function fileOutputs(
  source: Source,
  { fields, page }: Pick<Projection, 'fields' | 'page'>,
): Output[] {
  return fields
    .filter(({ files }) => files && page)
    .map((field) => ({
      sql: filesSql(source, field, page === 'list' ? 1 : LIMITS.filesInField),
      read: (json, reading) => void reading.files.set(field, json),
    }))
}

export async function addFiles(readings: RowBeingRead[]): Promise<void> {
  for (const { row, files } of readings) {
    for (const [field, json] of files) {
      const located = await filesFrom(field, json)
      Object.assign(named(row.cells, field.name) ?? {}, { files: located })
    }
  }
}

/** Remembers which files the user has been shown, and keeps where they are stored out of the answer. */
export function noteFiles(session: Session, resource: string, row: Row): Row {
  for (const cell of row.cells) {
    const located: Located[] | undefined = cell.files
    if (!located) continue
    for (const file of located)
      session.files.shown({ resource, key: row.key, field: cell.name, id: file.id }, file)
    cell.files = located.map(({ blob, ...file }) => file)
  }
  return row
}

/** Finds a file through its record, and so only for someone who may read both. */
export async function locateFile(session: Session, address: FileAddress): Promise<Located> {
  const { source, field, isRecord } = placeOf(session, address)
  const { rows } = await session.database
    .read((run) =>
      run(
        sql`select ${filesSql(source, field, 1, address.id)} from ${from(source)} where ${isRecord}`,
      ),
    )
    .catch(badKeyAsNotFound(source.resource, address.key))
  const [file] = await filesFrom(field, rows[0]?.[0] ?? null)
  if (!file) throw missingFile()
  return file
}

/** From `start` up to `end`, a piece at a time. */
export async function* fileBytes(
  session: Session,
  address: FileAddress,
  file: Located,
  start: number,
  end: number,
): AsyncIterable<Buffer> {
  if (file.blob)
    return yield* session.files.service(file.blob.service).read(file.blob.key, start, end)
  const { source, field, isRecord } = placeOf(session, address)
  const value = column(source, field.name)
  for (let at = start; at < end;) {
    const [chunk, offset] = [Math.floor(at / CHUNK_BYTES), at % CHUNK_BYTES]
    const length = integer(Math.min(end - at, CHUNK_BYTES - offset))
    const statement =
      field.behaviour.store?.kind === 'column'
        ? sql`select encode(substr(${value}, ${integer(at + 1)}, ${length}), 'base64') from ${from(source)}
            where ${isRecord} and ${digestSql(value)} = ${parameter(file.id)}`
        : sql`select encode(substr(bytes, ${integer(offset + 1)}, ${length}), 'base64') from backdesk.file_chunks
            where file_id = ${parameter(file.id)} and position = ${integer(chunk)}`
    const { rows } = await session.database.read((run) => run(statement))
    const piece = Buffer.from(rows[0]?.[0] ?? '', 'base64')
    if (piece.length === 0) throw missingFile()
    at += piece.length
    yield piece
  }
}

export function missingFile(): Refusal {
  return new Refusal('not-found', t('The file is missing.'))
}

function placeOf(
  session: Session,
  { resource, key, field: name }: FileAddress,
): { source: Source; field: FieldModel; isRecord: Sql } {
  const source = sourceOf(findResource(session.resources, resource))
  const field = findField(source.resource, name)
  if (!field.files) throw missingFile()
  return { source, field, isRecord: allOf([hasKey(source, key), baseSql(source, WITH_DELETED)]) }
}
