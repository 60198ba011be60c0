import { randomUUID } from 'node:crypto'
import { t } from '@shared/language'
import type { ConnectionStatus } from '@shared/status'
import type { Attachments } from '../../features/attachments/attachments'
import { Outbox } from '../../features/outbox/outbox'
import { Services, type ServiceSession } from '../../features/services/services'
import type { Identity, SignIn } from '../../features/sign-in/sign-in'
import type { Database } from '../../platform/database/database'
import { hasOwnTable } from '../../platform/database/own-tables'
import { SchemaChanged } from '../../platform/database/statement-error'
import { previewRefusal } from '../../core/policy/preview'
import { LiveBackOffice } from './live-back-office'
import type { Opened } from './opened'
import { SessionUser } from './session-user'
import { type Requester, WriteLock } from './write-lock'

/** One open database, for one user. It knows nothing of the windows that show it. */
export class DatabaseSession {
  readonly opening = randomUUID()
  readonly database: Database
  readonly files: Attachments
  readonly who: SessionUser
  readonly office: LiveBackOffice
  readonly writeLock: WriteLock
  readonly services: Services
  readonly outbox: Outbox
  private readonly forgetters = new Set<() => void>()

  constructor(private readonly opened: Opened) {
    this.database = opened.database
    this.files = opened.files
    this.who = new SessionUser(opened, {
      readmitted: () => this.followUser(),
      suspended: () => {
        this.forgetWhatWasShown()
        this.office.feed.amend()
      },
    })
    this.office = new LiveBackOffice(opened, this.who, () => this.forgetWhatWasShown())
    this.writeLock = new WriteLock(this.database, opened.unlock, () => this.office.reload())
    this.services = new Services(opened.services, () => this.whyNoCalls)
    this.outbox = new Outbox(() => this.snapshot())
  }

  get account(): string | undefined {
    return this.opened.account
  }

  get mayInspect(): boolean {
    return this.office.current?.mayInspect ?? false
  }

  /** What this database's preferences are filed under. They hold typed values, so people do not share them. */
  get id(): string {
    const { description, signedIn } = this.opened
    const { user, viewingAs } = this.who
    const parts = [
      description.isDemo ? 'demo' : description.address,
      signedIn && `user ${user.id}`,
      viewingAs && `as ${viewingAs}`,
    ]
    return parts.filter(Boolean).join(' ')
  }

  get status(): ConnectionStatus {
    const { who, office, opened } = this
    const { id, login, identity = '', name } = who.user
    return {
      ...opened.description,
      opening: this.opening,
      login,
      readOnly: this.database.readOnly,
      unlock: this.writeLock.statusFor(this.requester),
      user: opened.signedIn && {
        id,
        identity,
        name,
        isKept: opened.signedIn.signIn.kept === 'keychain',
      },
      roles: office.current?.roles,
      previewable: office.current?.previewable ?? [],
      mayInspect: this.mayInspect,
      hasHistory: office.hasHistory,
      viewingAs: who.viewingAs,
      isAdministrator: who.isAdministrator,
      suspension: who.presence?.suspension,
    }
  }

  /** What one call works with. A reload meanwhile must not change the resources under it. */
  snapshot(): ServiceSession {
    const { database, files, office, services, outbox } = this
    const { resources = [], wholeResources = [], roles } = office.current ?? {}
    return {
      database,
      files,
      services,
      outbox,
      resources,
      wholeResources,
      settingsChanged: () => office.settings.look(),
      history: {
        isRequired: this.opened.requireHistory ?? false,
        // Another desk may install it at any time, and from then on every write is recorded.
        isInstalled: async (run) => (office.hasHistory ||= await hasOwnTable(run, 'changes')),
        identity: this.who.user.identity ?? null,
        roles: roles ? JSON.stringify(roles) : null,
        reason: this.writeLock.reason,
      },
    }
  }

  /** Runs a write, or its preview. If a migration has altered its tables, the catalog is read anew and it starts again. */
  async writing<T>(work: (session: ServiceSession) => Promise<T>): Promise<T> {
    try {
      return await work(this.snapshot())
    } catch (error) {
      if (!(error instanceof SchemaChanged)) throw error
      await this.office.reload()
      return work(this.snapshot())
    }
  }

  /** For a window, a broken workspace is something to show and wait out. For a command it is the end. */
  async start(isInteractive: boolean): Promise<void> {
    const { signedIn } = this.opened
    // Nobody is let in on a workspace that cannot be read: its onLogin might have denied them.
    await (isInteractive && !signedIn ? this.office.reload() : this.office.build())
    await signedIn?.signIn.keep()
    await this.office.seed(this.snapshot())
    if (!isInteractive) return
    if (signedIn) this.who.presence?.start(signedIn.identity)
    this.office.follow()
    this.outbox.follow()
  }

  /** Returns false if someone else has signed in, who needs a session of their own. */
  async resume(signIn: SignIn, identity: Identity): Promise<boolean> {
    const isSame = await this.who.resume(signIn, identity)
    if (isSame) this.office.feed.amend()
    return isSame
  }

  async viewAs(role: string | undefined): Promise<void> {
    const { current } = this.office
    if (role !== undefined && !current?.previewable.includes(role))
      throw previewRefusal(role, current?.policy.roles ?? [])
    this.who.viewingAs = role
    await this.office.reload()
  }

  unlockWriting(reason: string): Promise<void> {
    return this.writeLock.unlock(this.requester, reason)
  }

  /** `forget` is called when the user is locked out, or their roles change. Returns a way to stop that. */
  onForget(forget: () => void): () => void {
    this.forgetters.add(forget)
    return () => this.forgetters.delete(forget)
  }

  async close(): Promise<void> {
    this.who.presence?.stop()
    await this.outbox.close()
    this.writeLock.release()
    await this.office.close()
    await this.database.close()
    await this.files.close()
    await this.opened.release?.()
  }

  /** A service can change what it likes, so it is called only where Backdesk itself may write, and for real. */
  private get whyNoCalls(): string | undefined {
    const { viewingAs, presence } = this.who
    if (this.database.readOnly) return t('This connection is read-only, so no service is called.')
    if (viewingAs !== undefined) return t('No service is called while you preview a role.')
    return presence?.suspension
  }

  private get requester(): Requester {
    const [{ user }, { current }] = [this.who, this.office]
    // With no workspace to go by, nobody but an administrator is known to hold a role.
    return { user, held: current || user.admin ? current?.roles : [] }
  }

  /** Someone who has lost the right to unlock loses the unlock too. */
  private async followUser(): Promise<void> {
    const [{ user }, { current }] = [this.who, this.office]
    const known = current?.policy.roles.map(({ name }) => name) ?? []
    const isUnbound = user.admin || known.length === 0
    const held = isUnbound ? undefined : user.roles.filter((role) => known.includes(role))
    if (!this.writeLock.statusFor({ user, held })) this.writeLock.release()
    if (!current || !this.office.isCurrent) await this.office.reload()
  }

  private forgetWhatWasShown(): void {
    this.files.forget()
    for (const forget of this.forgetters) forget()
  }
}
