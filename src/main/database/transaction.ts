import type pg from 'pg'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import type { Value } from '@shared/record'
import { codeOf, Refusal } from '@shared/refusal'
import { cancelStatement } from './cancel'
import { timeoutsOf, type Login, type Timeouts } from './client-config'
import { copy, type Copying } from './copying'
import { compile, integer, sql, type Sql } from './sql'
import { LinkError, translateFailure, UnknownOutcome } from './statement-error'

export interface Result {
  rows: Value[][]
  columns: string[]
  /** How many rows a write touched. */
  count: number
}

/** Runs one statement. Statements that are not awaited one by one share a round trip. */
export type Run = (statement: Sql, copying?: Copying) => Promise<Result>

// SET LOCAL, because PgBouncer forgets anything else. These fix how values are printed. TimeZone
// and search_path stay the server's, since the application's defaults and triggers rely on them.
// JIT is off because compiling takes longer than a page does.
const settingsFor = ({ statementSeconds, lockSeconds }: Timeouts): Sql => sql`
  set local datestyle = 'ISO';
  set local intervalstyle = 'postgres';
  set local extra_float_digits = 3;
  set local bytea_output = 'hex';
  set local jit = off;
  set local statement_timeout = ${integer(statementSeconds * 1000)};
  set local lock_timeout = ${integer(lockSeconds * 1000)}`

/** After this, a statement that failed no longer stands in the way of committing. */
export const BACK_TO_SAVEPOINT = sql`rollback to savepoint attempt`

const AS_TEXT: pg.CustomTypesConfig = { getTypeParser: () => (text: string) => text }

/** A link that stays silent this long past the server's own time-out is dead. */
const SILENCE_SECONDS = 10

/** One transaction on a borrowed connection. */
export class Transaction {
  private readonly begun: Promise<unknown>
  private cancelling: Promise<void> | undefined
  private failure: Refusal | undefined
  private broken = false

  constructor(
    private readonly client: pg.PoolClient,
    readOnly: boolean,
    private readonly login: Login,
  ) {
    // Not awaited: the first statement follows in the same round trip.
    // A write locks and then looks again, which needs each statement to see the latest.
    const begin = readOnly ? sql`begin read only` : sql`begin isolation level read committed`
    this.begun = this.send(sql`${begin}; ${settingsFor(timeoutsOf(login))}`, true)
    this.begun.catch(() => undefined)
  }

  readonly run: Run = async (statement, copying) => {
    if (this.cancelling) throw new Refusal('cancelled', t('Cancelled.'))
    const [, result] = await Promise.all([this.begun, this.send(statement, false, copying)])
    return result
  }

  /** Resolves once the server has confirmed that the transaction is open. */
  async ready(): Promise<void> {
    await this.begun
  }

  cancel(): void {
    this.cancelling ??= cancelStatement(this.client, this.login.route)
  }

  async commit(): Promise<void> {
    try {
      // After a failed statement that a hook swallowed, COMMIT rolls back and reports no error.
      if (this.failure) throw await this.send(sql`rollback`).then(() => this.failure)
      await this.send(sql`commit`)
    } catch (error) {
      if (!(error instanceof LinkError)) throw error
      throw new UnknownOutcome()
    } finally {
      this.client.release(this.broken)
    }
  }

  async rollback(): Promise<void> {
    await this.cancelling
    await this.send(sql`rollback`).catch(() => (this.broken = true))
    this.client.release(this.broken)
  }

  private async send(piece: Sql, isScript = false, copying?: Copying): Promise<Result> {
    const statement = compile(piece)
    const isExport = copying && 'receive' in copying
    const statementSeconds = isExport
      ? LIMITS.exportSeconds
      : timeoutsOf(this.login).statementSeconds
    if (isExport) copying.signal.addEventListener('abort', () => this.cancel())
    const silence = setTimeout(
      () => this.client.connection.stream.destroy(),
      (statementSeconds + SILENCE_SECONDS) * 1000,
    )
    try {
      if (copying)
        return { rows: [], columns: [], count: await copy(this.client, statement.text, copying) }
      const { rows, rowCount, fields } = await this.client.query<Value[]>({
        text: statement.text,
        values: statement.bound.map(({ value }) => value),
        rowMode: 'array',
        types: AS_TEXT,
        // The extended protocol takes one statement, so a workspace's SQL cannot end the transaction and go on.
        ...(!isScript && { queryMode: 'extended' }),
      })
      if (piece === BACK_TO_SAVEPOINT) this.failure = undefined
      // Several statements at once, as in BEGIN, have no fields of their own.
      return { rows, columns: fields?.map(({ name }) => name), count: rowCount ?? 0 }
    } catch (error) {
      const failure = translateFailure(error, statement, statementSeconds)
      this.failure ??= failure
      // What follows a failed statement fails only because of it.
      const isAftermath = codeOf(error) === '25P02'
      this.broken ||= failure instanceof LinkError
      throw this.cancelling
        ? new Refusal('cancelled', t('Cancelled.'))
        : isAftermath
          ? this.failure
          : failure
    } finally {
      clearTimeout(silence)
    }
  }
}
