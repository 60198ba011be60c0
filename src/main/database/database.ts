import pg from 'pg'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import type { Login } from './client-config'
import { explainConnectFailure, negotiate } from './connect'
import { LinkError } from './statement-error'
import { type Run, Transaction } from './transaction'

const POOL_SIZE = 4

/** A pool of connections to one database. All work happens inside `read` or `write`. */
export class Database {
  private readonly pool: pg.Pool

  /** Until this moment, transactions may write. */
  writableUntil: number

  static async open(login: Login, readOnly: boolean): Promise<Database> {
    try {
      return new Database(await negotiate(login), login, readOnly)
    } catch (error) {
      login.route?.close()
      throw error
    }
  }

  private constructor(
    readonly config: pg.ClientConfig,
    private readonly login: Login,
    readOnly: boolean,
  ) {
    this.writableUntil = readOnly ? 0 : Infinity
    // The connect time-out goes to the client alone: in the pool it would also limit the queue.
    class Client extends pg.Client {
      constructor() {
        super({ ...config, pipeline: true })
        // The statements in flight report a lost link; unheard, it would also end the process.
        this.on('error', () => undefined)
      }
    }
    this.pool = new pg.Pool({ Client, max: POOL_SIZE, idleTimeoutMillis: 60_000 })
    this.pool.on('error', () => undefined)
  }

  get readOnly(): boolean {
    return Date.now() >= this.writableUntil
  }

  /** Runs `work` in a read-only transaction, again on a new connection if the old one has died. */
  read<T>(work: (run: Run) => Promise<T>, signal?: AbortSignal): Promise<T> {
    return this.reconnecting(async () => {
      const transaction = await this.begin(true)
      const cancel = (): void => transaction.cancel()
      signal?.addEventListener('abort', cancel)
      try {
        if (signal?.aborted) throw new Refusal('cancelled', t('Cancelled.'))
        return await work(transaction.run)
      } finally {
        signal?.removeEventListener('abort', cancel)
        void transaction.rollback()
      }
    })
  }

  /**
   * Runs `work` once and commits. On a read-only connection the transaction is read-only too,
   * so it is PostgreSQL that refuses.
   */
  write<T>(work: (run: Run) => Promise<T>, signal?: AbortSignal): Promise<T> {
    return this.commit(work, this.readOnly, signal)
  }

  /** For recording who signed in or unlocked, which a read-only connection must do too. */
  bookkeep<T>(work: (run: Run) => Promise<T>): Promise<T> {
    return this.commit(work, false)
  }

  async close(): Promise<void> {
    await this.pool.end()
    this.login.route?.close()
  }

  private async commit<T>(
    work: (run: Run) => Promise<T>,
    readOnly: boolean,
    signal?: AbortSignal,
  ): Promise<T> {
    const transaction = await this.reconnecting(async () => {
      const opened = await this.begin(readOnly)
      await opened.ready().catch(undoing(opened))
      return opened
    })
    const cancel = (): void => transaction.cancel()
    if (signal?.aborted) cancel()
    signal?.addEventListener('abort', cancel)
    const result = await work(transaction.run)
      .finally(() => signal?.removeEventListener('abort', cancel))
      .catch(undoing(transaction))
    if (signal?.aborted) await undoing(transaction)(new Refusal('cancelled', t('Cancelled.')))
    await transaction.commit()
    return result
  }

  private async begin(readOnly: boolean): Promise<Transaction> {
    try {
      return new Transaction(await this.pool.connect(), readOnly, this.login)
    } catch (error) {
      throw explainConnectFailure(error, this.login)
    }
  }

  /** After sleep or a dropped VPN every pooled connection may be dead, so allow for all of them. */
  private async reconnecting<T>(attempt: () => Promise<T>): Promise<T> {
    for (let left = this.pool.totalCount; ; left--) {
      try {
        return await attempt()
      } catch (error) {
        if (!(error instanceof LinkError) || left <= 0) throw error
      }
    }
  }
}

function undoing(transaction: Transaction): (error: unknown) => Promise<never> {
  return async (error) => {
    await transaction.rollback()
    throw error
  }
}
