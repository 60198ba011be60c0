import { Jobs } from '../core/records/jobs'
import type { Session } from '../core/records/session'
import { Trace } from '../features/inspector/trace'
import type { Drafts } from './drafts'
import { DatabaseSession } from './session/session'

/** What one window has under way on its database. Another window on the same one has its own. */
export class Activity {
  readonly trace = new Trace()
  readonly jobs = new Jobs()
  private readonly stopListening: () => void

  constructor(
    private readonly session: DatabaseSession,
    readonly drafts: Drafts,
  ) {
    this.stopListening = session.onForget(() => {
      this.drafts.forget()
      this.trace.forget()
    })
  }

  /** For one of a page's reads, which can then be cancelled, and inspected under that label. */
  traced(snapshot: Session, label: string): Session {
    const database = this.trace.watching(snapshot.database, label, this.session.mayInspect)
    return { ...snapshot, database }
  }

  async stop(): Promise<void> {
    this.stopListening()
    this.trace.cancel()
    this.jobs.cancel()
    // The user has been asked, and chose to leave.
    await this.drafts.keep('grid', null).catch(() => undefined)
  }
}
