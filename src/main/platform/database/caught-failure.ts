import pg from 'pg'
import { StatementError } from './statement-error'

/** A failure that PL/pgSQL caught on the server, as if it had been a statement's own. */
export function caughtFailure(message: string, parts: Partial<pg.DatabaseError>): StatementError {
  const reason = Object.assign(new pg.DatabaseError(message, 0, 'error'), parts)
  return new StatementError(reason, undefined, 0)
}
