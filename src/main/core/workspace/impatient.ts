import { LIMITS } from '@shared/limits'
import type { Table } from '../../platform/database/catalog/catalog'
import { isLockTimeout } from '../../platform/database/catalog/locks'
import type { Database } from '../../platform/database/database'
import { integer, sql } from '../../platform/database/sql'

/** The reads that opening makes of an application's own tables. None of them waits long for a lock. */
export interface Impatient extends Pick<Database, 'read'> {
  hasGivenUp: boolean
}

export function impatient(database: Database): Impatient {
  const reader: Impatient = {
    hasGivenUp: false,
    read: (work) =>
      database
        .read(async (run) => {
          const limit = run(sql`set local lock_timeout = ${integer(LIMITS.samplingLockMs)}`)
          return (await Promise.all([limit, work(run)]))[1]
        })
        .catch((error: unknown) => {
          reader.hasGivenUp ||= isLockTimeout(error)
          throw error
        }),
  }
  return reader
}

/** Attachments and polymorphic children that could not be sampled may belong to any table of their schema. */
export function markUnknownReferrers(tables: Table[], sampling: Impatient): void {
  const schemas = new Set(tables.flatMap(({ isUnsampled, schema }) => (isUnsampled ? schema : [])))
  for (const table of tables)
    if (sampling.hasGivenUp || schemas.has(table.schema)) table.unread ??= 'referrers'
}
