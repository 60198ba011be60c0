import pg from 'pg'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import type { Receipt } from './receipt'
import type { Statement } from './sql'

/** PostgreSQL refused a statement. Its message is plain; the write pipeline can say more. */
export class StatementError extends Refusal {
  constructor(
    readonly reason: pg.DatabaseError,
    /** The field whose value could not be read as its type, if that is what happened. */
    readonly field: string | undefined,
    statementSeconds: number,
    /** The statement, without its values. */
    readonly text = '',
  ) {
    const { kind, message } = explain(reason, statementSeconds)
    super(kind, message)
  }
}

/** The link failed, so the statement's fate says nothing about its content. */
export class LinkError extends Refusal {
  constructor() {
    super(
      'connection',
      t('The connection to the database was lost. Nothing was changed; try again.'),
    )
  }
}

/** For a write that cannot be left to PostgreSQL to refuse, since a function might run first. */
export class ReadOnlyConnection extends Refusal {
  constructor() {
    super('forbidden', t('This connection is read-only, so nothing was changed.'))
  }
}

/** A table is no longer as the catalog was read. Nothing has been written, so the call can be made again. */
export class SchemaChanged extends Refusal {
  constructor() {
    super(
      'failed',
      t('The database’s tables have been altered, so nothing was changed. Refresh and try again.'),
    )
  }
}

/** A lock kept a part of these tables' descriptions from being read. It may have been released since. */
export class UnreadTables extends SchemaChanged {
  constructor(readonly tableIds: string[]) {
    super()
    this.message = t('Someone else has this data locked. Try again shortly.')
  }
}

export class UnknownOutcome extends Refusal {
  /** With a receipt, the server can still be asked. */
  constructor(readonly receipt?: Receipt) {
    super(
      'connection',
      t(
        'The connection was lost at the moment of saving, so the change may or may not have been made. Check the record before you try again.',
      ),
    )
  }
}

export function translateFailure(
  error: unknown,
  statement: Statement,
  statementSeconds: number,
): Refusal {
  if (!(error instanceof pg.DatabaseError)) return new LinkError()
  // 57P0x: the server is shutting down, or has ended this connection.
  if (error.severity === 'FATAL' || error.code?.startsWith('57P0')) return new LinkError()

  // An unreadable parameter is named in the context, as "unnamed portal parameter $2 = '...'".
  const number = /^[^\n$]*\$(\d+)(?: = |$)/m.exec(error.where ?? '')?.[1]
  const field = statement.bound[Number(number) - 1]?.field
  return new StatementError(error, field, statementSeconds, statement.text)
}

function explain(
  { code = '', message }: pg.DatabaseError,
  statementSeconds: number,
): Pick<Refusal, 'kind' | 'message'> {
  const sentence = `${message.charAt(0).toUpperCase()}${message.slice(1).replace(/\.$/, '')}.`
  switch (code) {
    case '25006':
      return {
        kind: 'forbidden',
        message: t('This connection is read-only, so nothing was changed.'),
      }
    case '42501':
      return {
        kind: 'forbidden',
        message: t('Your database login is not allowed to do this. {sentence}', { sentence }),
      }
    case '57014':
      return {
        kind: 'failed',
        message: t(
          'The database was stopped before it finished; a query may take {statementSeconds} seconds. Try a narrower filter or another sort.',
          { statementSeconds },
        ),
      }
    case '55P03':
      return { kind: 'failed', message: t('Someone else has this data locked. Try again shortly.') }
    case '40001':
    case '40P01':
      return {
        kind: 'failed',
        message: t('This clashed with another change and was undone. Try again.'),
      }
    case '42P01':
    case '42703':
      return {
        kind: 'failed',
        message: t('{sentence} The database has changed; refresh to read it anew.', { sentence }),
      }
    default:
      return { kind: /^(22|23|P0)/.test(code) ? 'invalid' : 'failed', message: sentence }
  }
}
