import { isDeepStrictEqual } from 'node:util'
import { messageOf } from '@shared/refusal'
import { named } from '@shared/resource'
import type { WorkspaceProblem } from '@shared/status'
import { readCatalog } from '../../platform/database/catalog/catalog'
import { againIfLocked } from '../../platform/database/catalog/locks'
import { readUser } from '../../platform/database/catalog/user'
import { hasOwnTable } from '../../platform/database/own-tables'
import { StatementError } from '../../platform/database/statement-error'
import { buildBackOffice, type BackOffice } from '../../core/policy/back-office'
import type { Session } from '../../core/records/session'
import { needsHistory, needsOutbox } from '../../core/records/write'
import { seedSettings } from '../../features/settings/seed'
import { readSettings } from '../../features/settings/values'
import { describeDashboard } from '../../core/workspace/apply/dashboards'
import { BrokenWorkspace, type LoadedWorkspace } from '../../core/workspace/load'
import { LockWatch } from './lock-watch'
import type { Opened } from './opened'
import { SessionUser } from './session-user'
import { SettingsWatch } from './settings-watch'
import { WorkspaceFeed } from './workspace-feed'
import { WorkspaceSource } from './workspace-source'

/** A missing column or table, a required column that we did not know, and a column of another type or kind. */
const STALE = ['42703', '42P01', '23502', '42804', '42883', '428C9']

/** A session's back office, built again whenever its workspace, catalog, settings or user change. */
export class LiveBackOffice {
  current: BackOffice | undefined
  /** The history's tables are installed. */
  hasHistory = false
  readonly feed = new WorkspaceFeed()
  readonly source: WorkspaceSource
  readonly settings: SettingsWatch
  private readonly locks: LockWatch
  /** Why settings were not seeded. */
  private unseeded: WorkspaceProblem[] = []
  private lastGood: { loaded: LoadedWorkspace; viewer: object } | undefined
  private reloading: Promise<unknown> = Promise.resolve()
  private readonly noticed = new Set<string>()

  /** `onOtherViewer` is called when what was shown so far may no longer be seen. */
  constructor(
    private readonly opened: Opened,
    private readonly who: SessionUser,
    private readonly onOtherViewer: () => void,
  ) {
    this.source = new WorkspaceSource(opened.database, opened.workspace)
    this.locks = new LockWatch(opened.database, () => this.reload())
    this.settings = new SettingsWatch(
      opened.database,
      () => this.current,
      () => this.reload(),
    )
  }

  /** It was built for this user, with these roles, and with writing locked or unlocked as it is now. */
  get isCurrent(): boolean {
    return isDeepStrictEqual(this.lastGood?.viewer, this.viewer)
  }

  /** From now on, a change to the workspace or a setting rebuilds it. */
  follow(): void {
    this.settings.start()
    this.locks.start()
    this.source.follow(
      () => this.reload(),
      (file, error) => this.keepLastGood([{ file, line: null, message: messageOf(error) }]),
    )
  }

  /** Reads the workspace and the catalog anew. If the workspace is broken, the last good one stays. */
  reload(): Promise<void> {
    const reloaded = this.reloading
      .then(() => this.build())
      .catch(async (error: unknown) => {
        // What was built for other roles, or before writing was locked, must not stay.
        if (this.lastGood && !this.isCurrent)
          await this.build(this.lastGood.loaded).catch(() => this.showNothing())
        if (!(error instanceof BrokenWorkspace)) throw error
        this.keepLastGood(error.found)
      })
    this.reloading = reloaded.catch(() => undefined)
    return reloaded
  }

  /** A statement that no longer fits its table means that the database has changed under us. */
  notice(error: unknown): void {
    const isMissing = error instanceof StatementError && STALE.includes(error.reason.code ?? '')
    // Once for each, in case it is the database's own trigger that is broken.
    if (!isMissing || this.noticed.has(error.message)) return
    this.noticed.add(error.message)
    this.reload().catch(() => this.noticed.delete(error.message))
  }

  async close(): Promise<void> {
    this.source.close()
    this.settings.stop()
    this.locks.stop()
    await this.reloading
  }

  /** Unlike `reload`, it throws if the workspace is broken. */
  async build(given?: LoadedWorkspace): Promise<void> {
    const { opened, who } = this
    const { database } = opened
    const [catalog, login, hasHistory, hasOutbox] = await againIfLocked(() =>
      database.read((run) =>
        Promise.all([
          readCatalog(run),
          readUser(run),
          hasOwnTable(run, 'changes'),
          hasOwnTable(run, 'outbox'),
        ]),
      ),
    )
    this.hasHistory = hasHistory
    this.locks.tables = catalog
    const loaded = given ?? (await this.source.load(login.admin))
    await who.identify(catalog, login, loaded.options)
    const { viewer } = this
    this.current = await buildBackOffice(database, catalog, loaded, {
      user: who.user,
      as: who.viewingAs,
      loginRoles: login.roles,
      users: who.usersTable,
      whyNoChanges: opened.requireHistory && !hasHistory ? needsHistory() : undefined,
      readSettings: (resources) => readSettings(database, resources),
    })
    for (const { name, label, behaviour } of hasOutbox ? [] : this.current.wholeResources)
      if (behaviour.afterCommit?.length && named(this.current.resources, name))
        this.current.advice.push(loaded.problemAt(['resources', name, 'hooks'], needsOutbox(label)))
    opened.files.recent.clear()
    if (!isDeepStrictEqual(this.lastGood?.viewer, viewer)) this.onOtherViewer()
    this.lastGood = { loaded, viewer }
    const { title, banner, namespaces, dashboards, problems, advice } = this.current
    this.feed.replace({
      title,
      namespaces,
      pages: dashboards.map(describeDashboard),
      problems,
      banner,
      advice: [...advice, ...this.unseeded],
    })
  }

  /** Stores the workspace's default settings where they are missing. */
  async seed(session: Session): Promise<void> {
    const { lastGood, current } = this
    if (!lastGood || !current) return
    const messages = await seedSettings(session, this.source.isPublished)
    this.unseeded = messages.map((message) => lastGood.loaded.problemAt(['resources'], message))
    if (messages.length > 0) this.feed.amend({ advice: [...current.advice, ...this.unseeded] })
  }

  /** All that a build depends on besides the workspace and the catalog. */
  private get viewer(): object {
    return { ...this.who.fingerprint, readOnly: this.opened.database.readOnly }
  }

  private showNothing(): void {
    this.onOtherViewer()
    this.current = undefined
    this.feed.replace({ namespaces: [], pages: [], problems: [] })
  }

  /** With none to keep, nothing is shown: the bare catalog would ignore what the workspace holds back. */
  private keepLastGood(problems: WorkspaceProblem[]): void {
    this.feed.amend({ problems, fallback: this.current ? 'last-good' : 'nothing' })
  }
}
