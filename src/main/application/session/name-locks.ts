import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import type { Session } from '../../core/records/session'
import type { Table } from '../../platform/database/catalog/catalog'
import { isLockTimeout, readLockedIds } from '../../platform/database/catalog/locks'
import { compile, identifier } from '../../platform/database/sql'
import { UnreadTables } from '../../platform/database/statement-error'

const MOST_NAMED = 3

/** Where a call failed for a locked table, a refusal that names it. Only resources that the user may see are named. */
export async function namingLocks(error: unknown, snapshot: () => Session): Promise<unknown> {
  const isInvolved = testFor(error)
  if (!isInvolved) return error
  const { database, resources } = snapshot()
  const locked = await database.read(readLockedIds).catch(() => new Set<string>())
  const names = resources
    .filter(({ table }) => {
      const holders = [table, ...table.bases, ...table.inheritingTables]
      return holders.some(({ id }) => locked.has(id)) && isInvolved(table)
    })
    .map(({ name }) => name)
    .slice(0, MOST_NAMED)
  if (names.length === 0) return error
  return new Refusal(
    'failed',
    t(
      '{count, plural, one {The table {names} is} other {The tables {names} are}} locked by another session, such as a migration. Try again when that has finished.',
      { count: names.length, names: names.join(', ') },
    ),
  )
}

function testFor(error: unknown): ((table: Table) => boolean) | undefined {
  if (error instanceof UnreadTables)
    return ({ id, isUnsampled }) => isUnsampled === true || error.tableIds.includes(id)
  if (!isLockTimeout(error)) return undefined
  return ({ schema, name }) => error.text.includes(compile(identifier(schema, name)).text)
}
