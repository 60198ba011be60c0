import type { AppStatus, ConnectionStatus } from '@shared/contract'
import { describeAddress } from '@shared/profile'
import { messageOf, Refusal } from '@shared/refusal'
import { version } from '../../../package.json'
import type { Login } from '../database/client-config'
import { Database } from '../database/database'
import { openDemo } from '../demo/demo'
import { Profiles } from '../profiles/profiles'
import { loginFromUrl } from '../profiles/url-login'
import { readResources, type Session } from '../records/session'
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

export interface Connection extends Session {
  status: ConnectionStatus
  /** What this database's preferences are filed under. */
  id: string
  close(): Promise<void>
}

/** One running Backdesk: its stored things, and the database that it has open, if any. */
export class Desk {
  readonly profiles: Profiles
  readonly preferences: Preferences
  private current: Connection | undefined
  private launchFailure: string | null = null
  /** Opening and closing take turns. */
  private changing: Promise<unknown> = Promise.resolve()

  /** `readOnly` holds for every connection that this desk opens. */
  constructor(
    readonly home: string,
    private readonly readOnly: boolean,
  ) {
    this.profiles = new Profiles(home)
    this.preferences = new Preferences(home)
  }

  get connection(): Connection {
    if (!this.current) throw new Refusal('connection', 'No database is open. Connect to one first.')
    return this.current
  }

  async status(): Promise<AppStatus> {
    await this.changing
    const theme = await this.preferences.theme()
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
    if (target.kind === 'demo' && target.reset && this.readOnly) {
      return Promise.reject(
        new Refusal('forbidden', 'Backdesk was started read-only, so the demo cannot be reset.'),
      )
    }
    return this.replaceWith(async () => connect(await this.destinationOf(target), target))
  }

  close(): Promise<void> {
    return this.replaceWith(() => Promise.resolve(undefined))
  }

  async reloadResources(): Promise<void> {
    const { connection } = this
    connection.resources = await readResources(connection.database)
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

  private async destinationOf(target: Target): Promise<Destination> {
    const { readOnly } = this
    switch (target.kind) {
      case 'demo':
        return {
          name: 'Demo shop',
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

async function connect(
  { name, login, readOnly, release }: Destination,
  { kind }: Target,
): Promise<Connection> {
  let database: Database | undefined
  const close = async (): Promise<void> => {
    await database?.close()
    await release?.()
  }

  try {
    database = await Database.open(login, readOnly)
    const isDemo = kind === 'demo'
    const address = isDemo ? 'On this computer' : describeAddress(login.address)
    const status = { name, address, isDemo, readOnly }
    const resources = await readResources(database)
    return { database, resources, status, id: isDemo ? 'demo' : address, close }
  } catch (error) {
    await close()
    throw error
  }
}
