import { LIMITS } from '@shared/limits'
import type { Table } from '../../platform/database/catalog/catalog'
import { readLockedIds } from '../../platform/database/catalog/locks'
import type { Database } from '../../platform/database/database'

/** Has the catalog read again once a lock that kept a part of it from being read has gone. */
export class LockWatch {
  /** The catalog as it was last read. */
  tables: Table[] = []
  private timer: NodeJS.Timeout | undefined
  private isLooking = false

  constructor(
    private readonly database: Database,
    private readonly reload: () => Promise<void>,
  ) {}

  start(): void {
    this.timer = setInterval(
      () => this.isLooking || void this.look(),
      LIMITS.lockWatchSeconds * 1000,
    ).unref()
  }

  stop(): void {
    clearInterval(this.timer)
  }

  /** A failed look is simply repeated. */
  private async look(): Promise<void> {
    const { tables } = this
    if (!tables.some(({ unread }) => unread)) return
    this.isLooking = true
    try {
      const locked = await this.database.read(readLockedIds)
      if (isAnyReleased(tables, locked)) await this.reload()
    } catch {
      return
    } finally {
      this.isLooking = false
    }
  }
}

/** A lock that was taken after the catalog was read is on no table that is known, so then any table's counts. */
function isAnyReleased(tables: Table[], locked: Set<string>): boolean {
  const known = tables.filter(({ isLocked }) => isLocked)
  return known.length > 0
    ? known.some(({ id }) => !locked.has(id))
    : !tables.some(({ id }) => locked.has(id))
}
