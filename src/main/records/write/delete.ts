import type { Inputs } from '@shared/contract'
import { sql } from '../../database/sql'
import { badKeyAsNotFound, hasKey } from '../identity'
import { readRecord } from '../read/show'
import type { Session } from '../session'
import { from, sourceOf } from '../source'
import { expectOneRow, write } from './pipeline'

export function deleteRecord(
  session: Session,
  { resource: name, key }: Inputs['records.delete'],
): Promise<null> {
  return write(
    session,
    { resource: name, operation: 'delete', changes: [] },
    async ({ run, resource }) => {
      const source = sourceOf(resource)
      const result = await run(sql`delete from ${from(source)} where ${hasKey(source, key)}`).catch(
        badKeyAsNotFound(resource, key),
      )
      // Tells a record that is gone from one that the database would not let go.
      if (result.count === 0) await readRecord(run, resource, key)
      expectOneRow(result)
      return null
    },
  )
}
