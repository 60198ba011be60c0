import type { Inputs } from '@shared/contract'
import type { Recorded } from '@shared/history'
import type { Key } from '@shared/record'
import { allOf, join, sql, type Sql } from '../../database/sql'
import type { Result } from '../../database/transaction'
import { badKeyAsNotFound, hasKey, keyFrom, keyParts } from '../identity'
import { baseSql } from '../read/filter'
import { readRecord } from '../read/show'
import type { Session } from '../session'
import { into, sourceOf } from '../source'
import { recordingDeletion } from './cascade'
import { lockUnchanged } from './conflicts'
import { fileFieldsOf, hasFiles, removeAllFiles } from './files'
import { runHook } from './hooks'
import { authorize, expectOneRow, write, type Writing } from './pipeline'
import { expectAllowed } from './policy'
import { mention, noteFor } from './recording'
import { beforeRemoval } from './site-wide'

export async function deleteRecord(
  session: Session,
  { resource, key, reason }: Inputs['records.delete'],
): Promise<Recorded> {
  const [, recorded] = await write(session, resource, { action: 'delete', reason }, (writing) =>
    remove(writing, key),
  )
  return recorded
}

export async function remove(writing: Writing, key: Key): Promise<void> {
  const { run, resource } = writing
  authorize(writing, 'delete')
  await expectAllowed(writing, 'delete', key, [])
  const record = resource.behaviour.hooks ? await lockUnchanged(writing, key, []) : {}
  await runHook(writing, 'beforeDelete', record, [])

  const source = sourceOf(resource)
  const result = await deleteRows(writing, allOf([hasKey(source, key), baseSql(source)])).catch(
    badKeyAsNotFound(resource, key),
  )
  // Tells a record that is gone from one that the database would not let go.
  if (result.count === 0) await readRecord(run, resource, key)
  expectOneRow(result)
  await runHook(writing, 'afterDelete', record, [])
}

/** Deletes records that have been allowed, with their files. */
export async function deleteRows(writing: Writing, where: Sql): Promise<Result> {
  const { run, resource } = writing
  const source = sourceOf(resource)
  await beforeRemoval(writing, where)
  if (fileFieldsOf(writing).length > 0) {
    const isOwner = allOf([where, hasFiles(writing)])
    mention(writing, { ...noteFor(writing, 'delete'), permission: null, gap: 'files' }, isOwner)
    const { rows } = await run(
      sql`select ${join(keyParts(source))} from ${into(source)} where ${isOwner}`,
    )
    for (const key of rows) await removeAllFiles(writing, keyFrom(key))
  }
  return recordingDeletion(writing, where, () =>
    run(sql`delete from ${into(source)} where ${where}`),
  )
}
