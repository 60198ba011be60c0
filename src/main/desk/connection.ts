import { EventEmitter, once } from 'node:events'
import { type FSWatcher, watch } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import type { ConnectionStatus } from '@shared/contract'
import type { WorkspaceStatus } from '@shared/presentation'
import { messageOf } from '@shared/refusal'
import type { Database } from '../database/database'
import type { Session } from '../records/session'
import { buildBackOffice } from '../workspace/build'
import { BrokenWorkspace, isCode, type LoadedWorkspace, loadWorkspace } from '../workspace/load'
import type { ResourceModel } from '../workspace/model'
import { StatementError } from '../database/statement-error'

/** Editors save in several steps. */
const SETTLE_MS = 150

/** An open database with its workspace laid over it. */
export class Connection implements Session {
  resources: ResourceModel[] = []
  private workspace: WorkspaceStatus = { revision: 0, namespaces: [], problems: [] }
  private readonly revisions = new EventEmitter().setMaxListeners(0)
  private reloading: Promise<unknown> = Promise.resolve()
  private readonly noticed = new Set<string>()
  private watcher: FSWatcher | undefined

  /** `source` is a workspace file's path, or a workspace that is built in. */
  constructor(
    readonly database: Database,
    readonly status: ConnectionStatus,
    private readonly source: string | LoadedWorkspace,
    private readonly release?: () => Promise<void>,
  ) {}

  /** What this database's preferences are filed under. */
  get id(): string {
    return this.status.isDemo ? 'demo' : this.status.address
  }

  /** For a window, a broken workspace is something to show and wait out. For a command it is the end. */
  async start(isWindow: boolean): Promise<void> {
    if (!isWindow) return this.build()
    if (typeof this.source === 'string') this.follow(this.source)
    await this.reload()
  }

  /** Reads the workspace and the catalog anew. If the workspace is broken, the last good one stays. */
  reload(): Promise<void> {
    const reloaded = this.reloading
      .then(() => this.build())
      .catch((error: unknown) => {
        if (!(error instanceof BrokenWorkspace)) throw error
        this.keepLastGood(error.found)
      })
    this.reloading = reloaded.catch(() => undefined)
    return reloaded
  }

  /** With `after`, waits for a revision later than that one. */
  async workspaceStatus(after?: number, signal?: AbortSignal): Promise<WorkspaceStatus> {
    if (after === this.workspace.revision) await once(this.revisions, 'revision', { signal })
    return this.workspace
  }

  /** A statement that names something missing means that the database has changed under us. */
  notice(error: unknown): void {
    const isMissing =
      error instanceof StatementError && ['42703', '42P01'].includes(error.reason.code ?? '')
    // Once for each, in case it is the database's own trigger that is broken.
    if (!isMissing || this.noticed.has(error.message)) return
    this.noticed.add(error.message)
    this.reload().catch(() => this.noticed.delete(error.message))
  }

  async close(): Promise<void> {
    this.watcher?.close()
    await this.reloading
    await this.database.close()
    await this.release?.()
  }

  private async build(): Promise<void> {
    const loaded = typeof this.source === 'string' ? await loadWorkspace(this.source) : this.source
    const { resources, ...status } = await buildBackOffice(this.database, loaded)
    this.resources = resources
    this.publish(status)
  }

  /** With none to keep, nothing is shown: the bare catalog would ignore what the workspace holds back. */
  private keepLastGood(problems: WorkspaceStatus['problems']): void {
    this.publish({
      ...this.workspace,
      problems,
      fallback: this.resources.length > 0 ? 'last-good' : 'nothing',
    })
  }

  private publish(status: Omit<WorkspaceStatus, 'revision'>): void {
    this.workspace = { ...status, revision: this.workspace.revision + 1 }
    this.revisions.emit('revision')
  }

  /** Watches the folder, since editors replace a file rather than change it, and code imports its neighbours. */
  private follow(file: string): void {
    let timer: NodeJS.Timeout | undefined
    const report = (error: unknown): void =>
      this.keepLastGood([{ file, line: null, message: messageOf(error) }])
    try {
      this.watcher = watch(dirname(resolve(file)), (_, name) => {
        if (name !== basename(file) && !(isCode(file) && isCode(name ?? ''))) return
        clearTimeout(timer)
        timer = setTimeout(() => void this.reload().catch(report), SETTLE_MS)
      })
      this.watcher.on('error', report).on('close', () => clearTimeout(timer))
    } catch (error) {
      report(error)
    }
  }
}
