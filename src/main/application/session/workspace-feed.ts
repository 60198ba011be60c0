import { EventEmitter, once } from 'node:events'
import type { WorkspaceStatus } from '@shared/status'

/** The workspace's status, and the windows that wait for it to change. */
export class WorkspaceFeed {
  private status: WorkspaceStatus = { revision: 0, namespaces: [], pages: [], problems: [] }
  private readonly revisions = new EventEmitter().setMaxListeners(0)

  get revision(): number {
    return this.status.revision
  }

  /** With `after`, waits for a revision later than that one. */
  async read(after?: number, signal?: AbortSignal): Promise<WorkspaceStatus> {
    if (after === this.status.revision) await once(this.revisions, 'revision', { signal })
    return this.status
  }

  replace(status: Omit<WorkspaceStatus, 'revision'>): void {
    this.status = { ...status, revision: this.status.revision + 1 }
    this.revisions.emit('revision')
  }

  /** With no change, it only has the windows look again. */
  amend(change: Partial<WorkspaceStatus> = {}): void {
    this.replace({ ...this.status, ...change })
  }
}
