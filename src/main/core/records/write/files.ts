import { randomUUID } from 'node:crypto'
import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import type { Change, Edits, FileChange } from '@shared/contract'
import { fileProblem } from '@shared/files'
import { complaint } from '@shared/language'
import { LIMITS } from '@shared/limits'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { integer, join, parameter, sql } from '../../../platform/database/sql'
import { ReadOnlyConnection, UnknownOutcome } from '../../../platform/database/statement-error'
import type { Values } from '../../workspace/format/parts'
import { wholeResourceOf } from '../../workspace/guard'
import { findField, findRelation, findResource } from '../../workspace/lookup'
import type { FieldModel, PermittedResource, Store } from '../../workspace/model'
import { from } from '../columns'
import { belongsSql, OWN_FILES, ownKeySql, storeTable } from '../file-owner'
import { fileFieldsOf, filesFrom, filesSql, hasFilesSql, type Upload } from '../files'
import { problemOn } from '../field-problems'
import { hasKey, hasKeyAmong, keyFrom, keyParts } from '../identity'
import type { Session } from '../session'
import { into } from '../source'
import { sourceOf } from '../source-of'
import { addBlob, newBlobKey, purgeBlobs, removeBlobs } from './active-storage'
import { checkEach, stoppedByDatabase, storedRecords, withChanges, type Batch } from './batch'
import type { BlobPlace, FileEdit, NestedChanges, RecordChange } from './change-set'
import { withinRow } from './nested-problems'
import { addToTimelines, noteLoss } from './recording'
import type { Writing } from './writing'

/**
 * Wraps a save that has files. Bytes go to a service before the transaction, so that no row is locked
 * while they travel, and are taken back if it fails.
 */
export async function withFiles<T>(
  session: Session,
  name: string,
  operation: 'create' | 'update',
  given: Pick<Edits, 'files' | 'nested'>,
  work: (edits: Pick<RecordChange, 'files' | 'nested'>) => Promise<T>,
): Promise<T> {
  const permittedResource = findResource(session.resources, name)
  const files = (given.files ?? []).map((one) =>
    accepted(session, permittedResource, operation, one),
  )
  const nested = given.nested?.map((one) => acceptedNested(session, permittedResource, one))
  const edits = [...files, ...nestedFiles(nested)]
  const placed: BlobPlace[] = []
  try {
    for (const upload of edits.flatMap(({ field, add }) =>
      field.behaviour.store?.kind === 'activeStorage' ? add : [],
    )) {
      const service = session.files.service()
      upload.blob = { key: newBlobKey(), service: service.name }
      placed.push(upload.blob)
      await service.put(upload.blob.key, upload)
    }
    const ids = [...(given.files ?? []), ...nestedFiles(given.nested)].flatMap(({ add }) => add)
    // Throws if an upload was cancelled after its last piece had been stored.
    for (const id of ids) session.files.upload(id)
    const result = await work({ files, nested })
    await Promise.allSettled(ids.map((id) => session.files.discard(id)))
    return result
  } catch (error) {
    // If the commit may have happened, a file too many is better than one too few.
    if (!(error instanceof UnknownOutcome)) await removeBlobs(session, placed)
    throw error
  }
}

export function nestedFiles<File>(nested: { records: { files?: File[] }[] }[] = []): File[] {
  return nested.flatMap(({ records }) => records.flatMap(({ files = [] }) => files))
}

function acceptedNested(
  session: Session,
  owner: PermittedResource,
  { relation, records }: NonNullable<Edits['nested']>[number],
): NestedChanges {
  const { resource } = findRelation(owner, relation)
  const checked = records.map(({ files, ...record }, index) => {
    try {
      const operation = record.key ? 'update' : 'create'
      const kept = record.remove ? undefined : files
      return { ...record, files: kept?.map((one) => accepted(session, resource, operation, one)) }
    } catch (error) {
      throw error instanceof Refusal && error.problems.length > 0
        ? withinRow(error, relation, index)
        : error
    }
  })
  return { relation, records: checked }
}

function accepted(
  session: Session,
  permittedResource: PermittedResource,
  operation: 'create' | 'update',
  { field: name, add, remove }: FileChange,
): FileEdit {
  const field = findField(permittedResource, name)
  const { files } = field
  if (!files) throw new Refusal('invalid', `${name} holds no files.`)
  if (session.database.readOnly) throw new ReadOnlyConnection()
  if (
    !permittedResource.can[operation] ||
    !(operation === 'create' ? field.creatable : field.updatable)
  )
    throw Refusal.ofFields(
      [problemOn(permittedResource, field, complaint('{subject} is read-only.'))],
      'forbidden',
    )
  const uploads = add.map((id) => ({ ...session.files.upload(id) }))
  const problems = uploads.flatMap(
    (upload) => fileProblem(files, upload.name, upload.bytes, upload.type) ?? [],
  )
  if (problems.length > 0)
    throw Refusal.ofFields(problems.map((message) => ({ field: name, message })))
  return { field: findField(wholeResourceOf(permittedResource), name), add: uploads, remove }
}

export async function checkFiles({ writing, records }: Batch): Promise<void> {
  for (const record of records) {
    const { key, files } = record.request
    if (files?.length)
      record.changes = withChanges(record.changes, await checkEdits(writing, key, files))
  }
}

/** A new file replaces the old one only if the change names that for removal. Returns what changes in bytea columns. */
async function checkEdits(
  { run, resource }: Writing,
  key: Key | undefined,
  edits: FileEdit[],
): Promise<Change[]> {
  const source = sourceOf(resource)
  const changes: Change[] = []
  for (const edit of edits) {
    const { field, add, remove } = edit
    const stored =
      key &&
      (await run(
        sql`select ${filesSql(source, field, LIMITS.filesInField + 1)} from ${from(source)} where ${hasKey(source, key)}`,
      ))
    const current = await filesFrom(field, stored?.rows[0]?.[0] ?? null)
    edit.removed = current.filter(({ id }) => remove.includes(id)).map(({ name }) => name)
    const count = current.filter(({ id }) => !remove.includes(id)).length + add.length
    if (add.length > 0 && count > (field.files?.many ? LIMITS.filesInField : 1)) {
      const problem = field.files?.many
        ? complaint('{subject} can have at most {limit, plural, one {# item} other {# items}}.', {
            limit: LIMITS.filesInField,
          })
        : complaint('{subject} holds one file, and has one already. Replace or remove that one.')
      throw Refusal.ofFields([problemOn(resource, field, problem)])
    }

    const { store } = field.behaviour
    const [upload] = add
    if (store?.kind !== 'column' || (!upload && count > 0)) continue
    const hex = upload && `\\x${(await buffer(Readable.from(upload.read()))).toString('hex')}`
    const values = [
      [field.name, hex],
      [store.nameColumn, upload?.name],
      [store.typeColumn, upload?.type],
    ]
    for (const [name, value = null] of values) if (name !== undefined) changes.push({ name, value })
  }
  return changes
}

export async function writeFiles(batch: Batch): Promise<void> {
  const { writing, operation, records } = batch
  // An earlier record with the same key may have left files behind. One that an undo brings back is that record.
  if (operation === 'create' && writing.cause.kind !== 'undo' && fieldsOf(writing).length > 0)
    await removeAllFiles(
      writing,
      storedRecords(batch).map(({ key }) => key),
      'backdesk',
    )
  for (const { key, request } of records)
    for (const edit of request.files ?? []) await writeEdit(writing, key, edit)
}

async function writeEdit(writing: Writing, key: Key, edit: FileEdit): Promise<void> {
  const { field, add, remove, removed = [] } = edit
  const { store } = field.behaviour
  if (!store || store.kind === 'column') return
  const told = (names: string[]): Values => ({ [field.name]: names.join(', ') || null })
  const values = { before: told(removed), after: told(add.map(({ name }) => name)) }
  addToTimelines(writing, [key], { permission: null, gap: 'files', values })
  accountForStore(writing, store)
  if (remove.length > 0) await removeFiles(writing, [key], field, remove)
  for (const upload of add) {
    if (store.kind === 'activeStorage' && upload.blob)
      await addBlob(writing, key, field.name, store, upload, upload.blob)
    else await addOwnFile(writing, key, field, upload)
  }
}

/** Changes to Active Storage's tables are covered by the warning about files, so they are no further loss. */
function accountForStore({ counters, facts }: Writing, store: Store): void {
  if (store.kind !== 'activeStorage') return
  const tables = [store.blobs, store.attachments, ...(store.variants ? [store.variants] : [])]
  counters.watch(tables)
  for (const table of tables)
    for (const operation of ['create', 'delete'] as const)
      facts.push({ kind: 'harmless', table, operation, count: Infinity })
}

function fieldsOf({ session, resource }: Writing): FieldModel[] {
  return fileFieldsOf(session.wholeResources, resource.table)
}

async function havingFiles(writing: Writing, keys: Key[]): Promise<Key[]> {
  if (fieldsOf(writing).length === 0 || keys.length === 0) return []
  const source = sourceOf(writing.resource)
  const { rows } = await writing.run(sql`select ${join(keyParts(source))} from ${into(source)}
    where ${hasKeyAmong(source, keys)} and ${hasFilesSql(writing.session.wholeResources, source)}`)
  return rows.map(keyFrom)
}

/** Before records are deleted. */
export async function removeFilesOf(writing: Writing, keys: Key[]): Promise<void> {
  const owners = await havingFiles(writing, keys)
  if (owners.length === 0) return
  addToTimelines(writing, owners, { permission: null, gap: 'files' })
  noteLoss(writing, { kind: 'files', table: writing.resource.table, operation: 'delete' })
  await removeAllFiles(writing, owners)
}

async function removeAllFiles(writing: Writing, keys: Key[], only?: Store['kind']): Promise<void> {
  for (const field of fieldsOf(writing)) {
    const { store, found } = field.behaviour
    // What the login cannot remove, or may be another model's, stays as it would after a delete in SQL.
    const isLeft =
      found === 'guessed' ||
      (store?.kind === 'activeStorage' && !(store.attachments.deletable && store.blobs.deletable))
    if (!store || isLeft || (only && store.kind !== only)) continue
    accountForStore(writing, store)
    await removeFiles(writing, keys, field)
  }
}

/** Files are found by their record's key, so they would be lost. */
export function expectKeyWithoutFiles({ writing, records }: Batch): Promise<void> | void {
  const { resource } = writing
  if (fieldsOf(writing).length === 0) return
  return checkEach(records, async ({ key, changes }) => {
    const moved = resource.key.find(
      (name, index) => (named(changes, name)?.value ?? key[index]) !== key[index],
    )
    if (moved !== undefined && (await havingFiles(writing, [key])).length > 0)
      throw Refusal.ofFields([
        problemOn(
          resource,
          findField(resource, moved),
          complaint('{subject} cannot be changed while the record has files.'),
        ),
      ])
  })
}

async function removeFiles(
  writing: Writing,
  keys: Key[],
  field: FieldModel,
  ids?: string[],
): Promise<void> {
  const { store } = field.behaviour
  const source = sourceOf(writing.resource)
  const isChosen = ids ? sql`f.id::text = any(${parameter(ids)}::text[])` : sql`true`
  const { rows } = await writing.run(sql`delete from ${storeTable(field)} as f using ${from(source)}
    where ${hasKeyAmong(source, keys)} and ${belongsSql(source, field)} and ${isChosen}
    returning ${store?.kind === 'activeStorage' ? sql`f.blob_id` : sql`f.id`}`)
  if (store?.kind === 'activeStorage') await purgeBlobs(writing, store, rows.flat())
}

async function addOwnFile(
  { run, resource }: Writing,
  key: Key,
  field: FieldModel,
  upload: Upload,
): Promise<void> {
  const source = sourceOf(resource)
  const id = randomUUID()
  const texts = [
    resource.table.schema,
    resource.table.name,
    field.name,
    upload.name,
    upload.type,
    upload.checksum,
  ]
  const { count } = await run(sql`insert into ${OWN_FILES}
        (id, key_columns, owner_key, byte_size, owner_schema, owner_table, field, filename, content_type, checksum)
      select ${parameter(id)}, ${parameter(resource.key)}, ${ownKeySql(source)}, ${integer(upload.bytes)}, ${join(texts.map((text) => parameter(text)))}
      from ${from(source)} where ${hasKey(source, key)}`)
  if (count !== 1) throw stoppedByDatabase()
  let position = 0
  for await (const piece of upload.read()) {
    await run(sql`insert into backdesk.file_chunks
      values (${parameter(id)}, ${integer(position++)}, decode(${parameter(piece.toString('base64'))}, 'base64'))`)
  }
}
