import { codeOf } from '@shared/refusal'
import { sql } from '../sql'
import { StatementError } from '../statement-error'
import type { Run } from '../transaction'

/** Tables that another session has to itself, as during ALTER TABLE. Even a read of them waits. */

/** Whoever is still waiting for such a lock holds up every later read too. */
export const LOCKED_RELATIONS = sql`
  select relation from pg_locks
  where locktype = 'relation' and mode = 'AccessExclusiveLock' and pid is distinct from pg_backend_pid()
    and database = (select oid from pg_database where datname = current_database())`

/** A lock on an index or a partition counts as its table's. */
export const LOCKED_TABLES = sql`
  select coalesce(pg_partition_root(id)::oid, id) from (
    select coalesce((select indrelid from pg_index where indexrelid = held.relation), held.relation) as id
    from (${LOCKED_RELATIONS}) as held) as owners`

export async function readLockedIds(run: Run): Promise<Set<string>> {
  const { rows } = await run(LOCKED_TABLES)
  return new Set(rows.flat().filter((id) => id !== null))
}

export function isLockTimeout(error: unknown): error is StatementError {
  return error instanceof StatementError && codeOf(error.reason) === '55P03'
}

/** The catalog's statements pass over locked tables, but a lock may be taken while they run. The second try sees it. */
export function againIfLocked<T>(read: () => Promise<T>): Promise<T> {
  return read().catch((error: unknown) => {
    if (!isLockTimeout(error)) throw error
    return read()
  })
}
