import type { Inputs } from '@shared/contract'
import type { Key } from '@shared/record'
import { sql } from '../../database/sql'
import { badKeyAsNotFound, hasKey } from '../identity'
import { baseSql } from '../read/filter'
import { readRecord } from '../read/show'
import type { Session } from '../session'
import { into, sourceOf } from '../source'
import { lockUnchanged } from './conflicts'
import { removeAllFiles } from './files'
import { runHook } from './hooks'
import { authorize, expectOneRow, write, type Writing } from './pipeline'
import { expectAllowed } from './policy'

export async function deleteRecord(
  session: Session,
  { resource, key }: Inputs['records.delete'],
): Promise<null> {
  await write(session, resource, (writing) => remove(writing, key))
  return null
}

export async function remove(writing: Writing, key: Key): Promise<void> {
  const { run, resource } = writing
  authorize(writing, 'delete')
  await expectAllowed(writing, 'delete', key, [])
  const record = resource.behaviour.hooks ? await lockUnchanged(writing, key, []) : {}
  await runHook(writing, 'beforeDelete', record, [])

  await removeAllFiles(writing, key).catch(badKeyAsNotFound(resource, key))
  const source = sourceOf(resource)
  const result = await run(
    sql`delete from ${into(source)} where ${hasKey(source, key)} and ${baseSql(source)}`,
  ).catch(badKeyAsNotFound(resource, key))
  // Tells a record that is gone from one that the database would not let go.
  if (result.count === 0) await readRecord(run, resource, key)
  expectOneRow(result)
  await runHook(writing, 'afterDelete', record, [])
}
