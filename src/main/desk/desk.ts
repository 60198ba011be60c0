import type { AppStatus } from '@shared/contract'
import { type Language, language, setLanguage, t } from '@shared/language'
import { describeAddress } from '@shared/profile'
import { messageOf, Refusal } from '@shared/refusal'
import { version } from '../../../package.json'
import type { Login } from '../database/client-config'
import { Database } from '../database/database'
import { openDemo } from '../demo/demo'
import { Profiles } from '../profiles/profiles'
import { loginFromUrl } from '../profiles/url-login'
import { builtIn } from '../workspace/load'
import { Connection } from './connection'
import demoWorkspace from '../../../demo/workspace'
import { Preferences } from './preferences'

export type Target =
  | { kind: 'demo'; reset?: boolean }
  | { kind: 'profile'; name: string; password?: string }
  | { kind: 'url'; url: string }

interface Destination {
  name: string
  login: Login
  readOnly: boolean
  /** Stops the demo's server. */
  release?: () => Promise<void>
}

export interface DeskOptions {
  /** Holds for every connection that this desk opens. */
  readOnly?: boolean
  /** The workspace file. */
  workspace?: string
  isBare?: boolean
  /** A window follows the workspace file as it changes, and outlives its mistakes. */
  isWindow?: boolean
}

/** One running Backdesk: its stored things, and the database that it has open, if any. */
export class Desk {
  readonly profiles: Profiles
  readonly preferences: Preferences
  private current: Connection | undefined
  private launchFailure: string | null = null
  /** Opening and closing take turns. */
  private changing: Promise<unknown> = Promise.resolve()

  constructor(
    readonly home: string,
    private readonly options: DeskOptions,
  ) {
    this.profiles = new Profiles(home)
    this.preferences = new Preferences(home)
  }

  get connection(): Connection {
    if (!this.current)
      throw new Refusal('connection', t('No database is open. Connect to one first.'))
    return this.current
  }

  async status(): Promise<AppStatus> {
    await this.changing
    const { theme } = await this.preferences.read()
    return {
      version,
      theme,
      connection: this.current?.status ?? null,
      launchFailure: this.launchFailure,
    }
  }

  /** Opens what the command line named. A failure is for the window to show. */
  launch(target: Target): void {
    this.changing = this.open(target).catch(
      (error: unknown) => (this.launchFailure = messageOf(error)),
    )
  }

  /** The connection that is open stays so until its successor is ready. */
  open(target: Target): Promise<void> {
    if (target.kind === 'demo' && target.reset && this.options.readOnly) {
      return Promise.reject(
        new Refusal('forbidden', t('Backdesk was started read-only, so the demo cannot be reset.')),
      )
    }
    return this.replaceWith(async () => this.connect(target))
  }

  notice(error: unknown): void {
    this.current?.notice(error)
  }

  close(): Promise<void> {
    return this.replaceWith(() => Promise.resolve(undefined))
  }

  /** The command line stays English, since scripts read it. */
  async useLanguage(choice?: Language | 'auto'): Promise<Language> {
    if (choice) await this.preferences.change({ language: choice })
    const { language: chosen = 'auto' } = await this.preferences.read()
    setLanguage(chosen, new Intl.DateTimeFormat().resolvedOptions().locale)
    if (choice) await this.current?.reload()
    return language()
  }

  private replaceWith(next: () => Promise<Connection | undefined>): Promise<void> {
    const replaced = this.changing.then(async () => {
      const previous = this.current
      this.current = await next()
      this.launchFailure = null
      await previous?.close()
    })
    this.changing = replaced.catch(() => undefined)
    return replaced
  }

  private async connect(target: Target): Promise<Connection> {
    const { workspace, isBare, isWindow = false } = this.options
    if (isWindow) await this.useLanguage()
    const { name, login, readOnly, release } = await this.destinationOf(target)
    const isDemo = target.kind === 'demo'
    const address = isDemo ? t('On this computer') : describeAddress(login.address)

    let connection: Connection | undefined
    try {
      const source =
        workspace ??
        (isDemo && !isBare ? builtIn('demo/workspace.ts', demoWorkspace) : builtIn('', {}))
      connection = new Connection(
        await Database.open(login, readOnly),
        { name, address, isDemo, readOnly },
        source,
        release,
      )
      await connection.start(isWindow)
      return connection
    } catch (error) {
      await (connection ? connection.close() : release?.())
      throw error
    }
  }

  private async destinationOf(target: Target): Promise<Destination> {
    const { readOnly = false } = this.options
    switch (target.kind) {
      case 'demo':
        return {
          name: t('Demo shop'),
          readOnly,
          ...(await openDemo(this.home, target.reset ?? false)),
        }
      case 'url': {
        const login = loginFromUrl(target.url)
        return { name: login.address.database, login, readOnly }
      }
      case 'profile': {
        const profile = await this.profiles.find(target.name)
        const login = this.profiles.login(profile, target.password)
        return { name: profile.name, login, readOnly: readOnly || profile.readOnly }
      }
    }
  }
}
