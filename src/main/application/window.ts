import type { Target } from '@shared/contract'
import { t } from '@shared/language'
import { isQuestion, Refusal } from '@shared/refusal'
import type { AppStatus } from '@shared/status'
import { version } from '../../../package.json'
import { Attachments } from '../features/attachments/attachments'
import { KeptEdits } from '../features/grid/kept-edits'
import type { SignIn } from '../features/sign-in/sign-in'
import { Database } from '../platform/database/database'
import { nodeSend } from '../platform/network/node-send'
import { forbiddenSchema } from '../features/profiles/format'
import { Activity } from './activity'
import { Application } from './application'
import { DatabaseSession } from './session/session'
import { Drafts } from './drafts'
import { Destinations, type WindowOptions } from './destinations'

interface Showing {
  session: DatabaseSession
  activity: Activity
  target: Target
}

/** One window, browser page or command, and the database that it has open, if any. */
export class Window {
  readonly destinations: Destinations
  /** A link that it has yet to follow. */
  link: string | undefined
  private current: Showing | undefined
  private launched: Pick<AppStatus, 'launchFailure' | 'waiting'> = { launchFailure: null }
  /** Opening and closing wait for each other. */
  private changing: Promise<unknown> = Promise.resolve()
  private readonly startedSignIns = new Set<SignIn>()
  private readonly leaveApplication: () => void

  constructor(
    readonly application: Application,
    readonly options: WindowOptions,
  ) {
    this.destinations = new Destinations(application, options)
    this.leaveApplication = application.enlist(this)
  }

  get hasDatabase(): boolean {
    return this.current !== undefined
  }

  /** The open database, even while it waits for its user to sign in again. */
  get opened(): DatabaseSession {
    return this.showing.session
  }

  /** The open database, if its user is let in. */
  get session(): DatabaseSession {
    const suspension = this.opened.who.presence?.suspension
    if (suspension !== undefined) throw new Refusal('sign-in', suspension)
    return this.opened
  }

  get activity(): Activity {
    return this.showing.activity
  }

  /** Cancels whatever is running, on the server too. All that can follow is to close. */
  interrupt(): void {
    this.current?.activity.jobs.cancel()
    this.current?.session.outbox.interrupt()
    this.current?.session.database.interrupt()
  }

  /** Another tab may have opened another database since a page was drawn. */
  expectOpening(opening: string): void {
    if (this.current && this.current.session.opening !== opening)
      throw new Refusal(
        'failed',
        t('The database of this page has been closed, so nothing was done. Reload the page.'),
      )
  }

  async status(): Promise<AppStatus> {
    await this.changing
    const { theme } = await this.application.preferences.read()
    // A machine's file that cannot be read allows nothing. Listing the profiles says why.
    const { forbidden } = await this.application.profiles
      .rules()
      .catch(() => ({ forbidden: forbiddenSchema.options }))
    return {
      version,
      theme,
      connection: this.current?.session.status ?? null,
      forbidden,
      ...this.launched,
    }
  }

  /** Opens what the command line named. A failure is for the window to show, or to ask its way past. */
  launch(named: Target | undefined): void {
    let target = named
    this.changing = this.replaceWith(async () => {
      target ??= await this.application.usualTarget().catch(() => undefined)
      return target && this.connect(target)
    }).catch((error: unknown) => {
      this.application.logFailure('launch', error)
      const refusal = Refusal.from(error).toJSON()
      this.launched =
        target?.kind === 'profile' && isQuestion(refusal)
          ? { launchFailure: null, waiting: { profile: target.name, refusal } }
          : { launchFailure: refusal.message }
    })
  }

  /** The database that is open stays so until its successor is ready. */
  open(target: Target): Promise<void> {
    if (target.kind === 'demo' && target.reset && this.options.readOnly) {
      return Promise.reject(
        new Refusal('forbidden', t('Backdesk was started read-only, so the demo cannot be reset.')),
      )
    }
    return this.replaceWith(async () => (await this.resumed(target)) ?? this.connect(target))
  }

  /** Returns the provider's link. Closing the window's database gives it up. */
  async startSignIn(profile: string, provider?: string): Promise<string> {
    const signIn = await this.application.signInFor(profile)
    this.startedSignIns.add(signIn)
    return signIn.start(provider)
  }

  leaveProfile(profile: string, signOut: () => Promise<void>): Promise<void> {
    return this.replaceWith(async () => {
      const isOpen = this.current?.session.status.profile === profile
      if (isOpen) this.opened.who.presence?.stop()
      // Every tab then asks for the status, which waits for this to end.
      if (isOpen) this.opened.office.feed.amend()
      await signOut()
      return isOpen ? undefined : this.current
    })
  }

  /** That profile, or with none the open database. */
  targetFor(profile: string | undefined): Target {
    if (profile !== undefined) return { kind: 'profile', name: profile }
    const { target } = this.showing
    return target.kind === 'demo' ? { kind: 'demo' } : target
  }

  takeLink(): string | null {
    const { link = null } = this
    this.link = undefined
    return link
  }

  async reload(): Promise<void> {
    await this.current?.session.office.reload()
  }

  notice(error: unknown): void {
    this.current?.session.office.notice(error)
  }

  async closeDatabase(): Promise<void> {
    await Promise.all([...this.startedSignIns].map((signIn) => signIn.cancel()))
    await this.replaceWith(() => Promise.resolve(undefined))
  }

  async close(): Promise<void> {
    await this.closeDatabase()
    this.leaveApplication()
  }

  private get showing(): Showing {
    if (this.current) return this.current
    throw new Refusal('connection', t('No database is open. Connect to one first.'))
  }

  private replaceWith(next: () => Promise<Showing | undefined>): Promise<void> {
    const replaced = this.changing.then(async () => {
      const previous = this.current
      this.current = await next()
      this.launched = { launchFailure: null }
      if (previous === this.current) return
      await previous?.activity.stop()
      await previous?.session.close()
    })
    this.changing = replaced.catch(() => undefined)
    return replaced
  }

  /** The suspended session itself, if the same user has signed in to it again. */
  private async resumed(target: Target): Promise<Showing | undefined> {
    const { profile, suspension } = this.current?.session.status ?? {}
    if (target.kind !== 'profile' || target.name !== profile || suspension === undefined)
      return undefined
    const signIn = await this.application.signInFor(profile)
    const isSame = await this.opened
      .resume(signIn, await signIn.current())
      .catch(forgettingIfDenied(signIn))
    return isSame ? this.current : undefined
  }

  private async connect(target: Target): Promise<Showing> {
    const { application } = this
    const { isInteractive = false } = this.options
    if (isInteractive) await application.useLanguage()
    const { login, readOnly, reachable, ...destination } = await this.destinations.find(target)
    let session: DatabaseSession | undefined
    try {
      session = new DatabaseSession({
        ...destination,
        logFailure: (error) => application.logFailure('signIn.refresh', error),
        files: new Attachments(application.home, destination.storage),
        services: { ...reachable, send: application.outside?.send ?? nodeSend },
        database: await Database.open(login, readOnly),
      })
      await session.start(isInteractive)
      const onDisk = new KeptEdits(application.home, application.profiles.keychain)
      return { session, target, activity: new Activity(session, new Drafts(session, onDisk)) }
    } catch (error) {
      await (session ? session.close() : destination.release?.())
      return forgettingIfDenied(destination.signedIn?.signIn)(error)
    }
  }
}

function forgettingIfDenied(signIn: SignIn | undefined): (error: unknown) => Promise<never> {
  return async (error) => {
    if (Refusal.from(error).kind === 'denied') await signIn?.forget()
    throw error
  }
}
