import type { Knex } from 'knex'
import * as schema from './0001-schema'

/** A static list, because a bundle has no folder to scan. Never edit or rename a released entry. */
export const MIGRATIONS: (Knex.Migration & { name: string })[] = [
  { name: '0001-schema', ...schema },
]
