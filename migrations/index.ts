import type { Knex } from 'knex'
import * as schema from './0001-schema'
import * as team from './0002-team'
import * as filesAndViews from './0003-files-and-views'
import * as historyAndSettings from './0004-history-and-settings'
import * as ownUnlocks from './0005-own-unlocks'
import * as calls from './0006-calls'
import * as longHistory from './0007-long-history'

/** A static list, because a bundle has no folder to scan. Never edit or rename a released entry. */
export const MIGRATIONS: (Knex.Migration & { name: string })[] = [
  { name: '0001-schema', ...schema },
  { name: '0002-team', ...team },
  { name: '0003-files-and-views', ...filesAndViews },
  { name: '0004-history-and-settings', ...historyAndSettings },
  { name: '0005-own-unlocks', ...ownUnlocks },
  { name: '0006-calls', ...calls },
  { name: '0007-long-history', ...longHistory },
]
