import { LIMITS } from '@shared/limits'
import type { Deliveries } from '@shared/service'
import type { OutboxKeeping } from '../../core/records/session'
import { hasOwnTable } from '../../platform/database/own-tables'
import type { Run } from '../../platform/database/transaction'
import type { ServiceSession } from '../services/services'
import { deliverDue, type Round } from './deliver'
import { isOutboxUsed, listCalls, makeDue, obstaclesTo } from './list'
import { expectOutbox } from './rows'

/** How long closing waits for a call that is under way. */
const CLOSING_MS = 2000

/** One connection's part in delivering the outbox: a window's in the background, and a command's before it ends. */
export class Outbox implements OutboxKeeping {
  private hasTable = false
  private wasAddedTo = false
  private timer: NodeJS.Timeout | undefined
  /** Background rounds wait for each other, and one that is waiting serves for all that are asked for meanwhile. */
  private background: Promise<unknown> = Promise.resolve()
  private isQueued = false
  private readonly rounds = new Set<Promise<unknown>>()
  private readonly stop = new AbortController()

  constructor(private readonly sessionOf: () => ServiceSession) {}

  /** Another desk may migrate at any time. */
  async isInstalled(run: Run): Promise<boolean> {
    return (this.hasTable ||= await hasOwnTable(run, 'outbox'))
  }

  /** The write does not wait for its calls. */
  readonly added = async (): Promise<void> => {
    this.wasAddedTo = true
    if (this.timer) this.wake()
  }

  /** By asking, because LISTEN does not pass through a transaction pooler. */
  follow(): void {
    this.timer = setInterval(() => this.wake(), LIMITS.publishSeconds * 1000).unref()
    this.wake()
  }

  /** Tries every call that is due, and that this desk may deliver. */
  async deliver(): Promise<Deliveries> {
    const session = this.sessionOf()
    session.services.expectNoObstacle()
    await session.database.read((run) => expectOutbox(run, session))
    return this.round({})
  }

  async settle(): Promise<Deliveries> {
    if (!this.wasAddedTo) return { delivered: 0, failures: [] }
    this.wasAddedTo = false
    const deliveries = await this.round({ until: Date.now() + LIMITS.callSeconds * 1000 })
    return { ...deliveries, waiting: (await listCalls(this.sessionOf(), true)).count }
  }

  async retry(ids: string[] | undefined): Promise<Deliveries> {
    const session = this.sessionOf()
    const rows = await makeDue(session, ids)
    const { delivered, failures } = await this.round({ ids: rows.map(({ id }) => id) })
    return { delivered, failures: [...failures, ...obstaclesTo(session, rows)] }
  }

  /** A call that is cut off stays in the outbox. */
  interrupt(): void {
    this.stop.abort()
  }

  async close(): Promise<void> {
    clearInterval(this.timer)
    const timer = setTimeout(() => this.interrupt(), CLOSING_MS)
    // A round that is waiting may be for a save that was made just now.
    await this.background
    await Promise.allSettled(this.rounds)
    clearTimeout(timer)
    this.interrupt()
  }

  /** A round that fails is simply repeated. */
  private wake(): void {
    const session = this.sessionOf()
    if (this.isQueued || !isOutboxUsed(session) || session.services.obstacle() !== undefined) return
    this.isQueued = true
    this.background = this.background
      .then(async () => {
        this.isQueued = false
        if (this.hasTable || (await session.database.read((run) => this.isInstalled(run))))
          await this.round({})
      })
      .catch(() => undefined)
  }

  private async round(round: Omit<Round, 'signal'>): Promise<Deliveries> {
    const running = deliverDue(this.sessionOf, { ...round, signal: this.stop.signal })
    this.rounds.add(running)
    return running.finally(() => this.rounds.delete(running))
  }
}
