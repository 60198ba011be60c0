import type { Column, Table } from '../../../platform/database/catalog/catalog'
import type { Run } from '../../../platform/database/transaction'

export type KeyFormat = 'uuid4' | 'uuid7' | 'cuid' | 'cuid2' | 'ulid' | 'lowerUlid' | 'nanoid'

export type HashScheme = 'bcrypt' | 'devise' | 'laravel' | 'supabase' | 'django'

export interface Hashing {
  /** `refuse` takes only finished digests, and `none` stores what is typed. */
  scheme: HashScheme | 'refuse' | 'none'
  /** It comes from the column's name, and holds only if the stored digests agree. */
  isGuess: boolean
}

/** What a framework takes for granted, and so never writes into the catalog. */
export interface Framework {
  /** Whether this table shows that the framework is in use. */
  isMarker(table: Table): boolean
  /** Whether the table is there for the framework's own use. */
  isInternal(table: Table): boolean
  /** Asked only where several frameworks share a schema. */
  resembles(table: Table): boolean
  /** Whether the application keeps this timestamp up. */
  keepsUp(column: Column): boolean
  /** What the application gives this unique column in a new record, where the database gives it nothing. */
  generates?(column: Column, isKey: boolean): KeyFormat | undefined
  /** Text that is left blank is stored as '', so NOT NULL does not mean that it is required. */
  storesBlankText?: boolean
  /** How it hashes the password in this column. */
  hashes?(table: Table, column: Column): HashScheme | undefined
  /** What `hash: bcrypt` means to it, if that is not the usual. */
  bcrypt?: HashScheme
  /** Declares the relations of its tables that have no foreign key. */
  addKeys?(own: Table[], all: Table[], run: Run): Promise<void>
}

/** What holds for one table, by its framework and by the workspace. */
export interface Conventions {
  framework?: Framework
  timestamps?: boolean
}

export function hasColumns({ columns }: Table, ...names: string[]): boolean {
  return names.every((name) => columns.some((column) => column.name === name))
}
