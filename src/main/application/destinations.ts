import { resolve } from 'node:path'
import type { Target } from '@shared/contract'
import { t } from '@shared/language'
import { databaseOf } from '@shared/link'
import { describeAddress } from '@shared/profile'
import { Refusal } from '@shared/refusal'
import { trustedClaims } from '../features/sign-in/claims'
import { chooseServer } from '../platform/database/choose-server'
import type { Login } from '../platform/database/client-config'
import type { StorageOptions } from '../features/profiles/format'
import { fromPgpass } from '../features/profiles/passwords'
import { loginFromProfile } from '../features/profiles/profile-login'
import type { Profiles } from '../features/profiles/profiles'
import {
  type Reachable,
  servicesOfFlags,
  servicesOfProfile,
} from '../features/profiles/service-access'
import { completedUrl, loginsFromUrl } from '../features/profiles/url-login'
import { builtIn } from '../core/workspace/load'
import { Application } from './application'
import type { Opened } from './session/opened'
import type { WorkspaceChoice } from './session/workspace-source'

export interface WindowOptions {
  /** Holds for every database that this window opens. */
  readOnly?: boolean
  /** The workspace file. */
  workspace?: string
  isBare?: boolean
  /** The role to preview. */
  as?: string
  /** Someone is looking: it follows the workspace as it changes, outlives its mistakes, and remembers choices. */
  isInteractive?: boolean
  /** The root of Active Storage's Disk service, for a connection with no profile. */
  storage?: string
  /** NAME=URL for each service, and the hosts of pictures, for a connection with no profile. */
  service?: string[]
  imageHost?: string[]
  /** Asks for a password at the terminal. */
  ask?: (user: string) => Promise<string | undefined>
}

export interface Destination extends Omit<
  Opened,
  'database' | 'files' | 'services' | 'logFailure'
> {
  reachable: Reachable
  storage?: StorageOptions
  login: Login
  readOnly: boolean
}

/** For a command that sets the workspace aside, as those that publish one or start one do. */
const notHere = (): Refusal =>
  new Refusal(
    'forbidden',
    'This command sets the workspace aside, which your organisation does not allow here. Run it with --url on a computer that it does not lock.',
  )

/** Works out how to reach what a target names, within what the machine's file allows. */
export class Destinations {
  private readonly profiles: Profiles

  constructor(
    private readonly application: Application,
    private readonly options: WindowOptions,
  ) {
    this.profiles = application.profiles
  }

  async find(target: Target, isUnsigned = false): Promise<Destination> {
    const { readOnly = false, workspace: file, isBare, as } = this.options
    if (isBare && (await this.profiles.rules()).forbidden.includes('workspace')) throw notHere()
    if (file !== undefined) await this.profiles.expectAllowed('workspace')
    const workspace = { file, isBare, isUsersOwn: true, fallback: builtIn('', {}) }
    if (target.kind === 'profile') return this.ofProfile(target, workspace, isUnsigned)

    await this.profiles.expectAllowed(target.kind)
    const reachable = servicesOfFlags(this.options)
    if (target.kind === 'url') {
      const logins = loginsFromUrl(completedUrl(target.url))
      const login = await chooseServer(logins.map((one) => this.asking(one)))
      const description = {
        name: login.address.database,
        address: describeAddress(login.address),
        database: databaseOf(login.address),
        isDemo: false,
      }
      const { storage: root } = this.options
      const storage =
        root === undefined
          ? undefined
          : { services: { local: { service: 'disk' as const, root: resolve(root) } } }
      return { login, description, workspace, readOnly, as, storage, reachable }
    }
    const [{ openDemo }, { default: demoWorkspace }] = await Promise.all([
      import('../features/demo/demo'),
      import('../../../demo/workspace'),
    ])
    return {
      description: {
        name: t('Demo shop'),
        address: t('On this computer'),
        database: 'demo',
        isDemo: true,
      },
      workspace: isBare
        ? workspace
        : { ...workspace, fallback: builtIn('demo/workspace.ts', demoWorkspace) },
      readOnly,
      as,
      reachable,
      ...(await openDemo(this.application.home, target.reset ?? false)),
    }
  }

  /** For a check alone. With nobody signed in, a login that owes nothing to the sign-in can still be tried. */
  async forChecking(target: Target): Promise<Destination> {
    try {
      return await this.find(target)
    } catch (error) {
      if (target.kind !== 'profile' || Refusal.from(error).kind !== 'sign-in') throw error
      const { user, ssh, password } = await this.profiles.find(target.name)
      const isPersonal =
        password?.from === 'accessToken' || `${user} ${ssh?.user}`.includes('{claims.')
      if (isPersonal) throw error
      return this.find(target, true)
    }
  }

  /** The server and the route to it, without signing in. */
  async unsigned(target: Target, user?: string): Promise<Pick<Destination, 'login' | 'release'>> {
    if (target.kind !== 'profile') return this.find(target)
    const { keychain } = this.profiles
    const profile = await this.profiles.find(target.name)
    // Nobody's claims are known yet, so a name that is made of them stays as it is written.
    const named = user ?? profile.user.replace(/\{(claims\.[^}]+)\}/g, '<$1>')
    return { login: loginFromProfile({ ...profile, user: named }, { keychain }) }
  }

  /** The same as another user. It needs no sign-in, since it is how sign-in gets set up. */
  async privileged(
    target: Target,
    { user, password }: { user: string; password?: string },
  ): Promise<Pick<Destination, 'login' | 'release'>> {
    const { login, release } = await this.unsigned(target, user)
    const address = { ...login.address, user }
    const given = async (): Promise<string | undefined> =>
      password ?? process.env.PGPASSWORD ?? fromPgpass(address)
    return {
      login: this.asking({ ...login, address, password: given, givenBy: undefined }),
      release,
    }
  }

  private async ofProfile(
    { name, password }: Extract<Target, { kind: 'profile' }>,
    chosen: WorkspaceChoice,
    isUnsigned: boolean,
  ): Promise<Destination> {
    const profile = await this.profiles.find(name)
    const { isManaged, oidc, environment, color, workspace: file } = profile
    const isOverridden = chosen.file !== undefined || chosen.isBare
    if (isManaged && (file || oidc) && isOverridden)
      throw chosen.isBare
        ? notHere()
        : new Refusal(
            'forbidden',
            t('“{name}” is managed by your organisation, so it cannot be changed.', { name }),
          )
    if (file && !isManaged) await this.profiles.expectAllowed('workspace')

    const signIn = oidc && !isUnsigned ? await this.application.signInFor(name) : undefined
    const signedIn = signIn && { signIn, identity: await signIn.current() }
    const accessToken = signIn && (() => signIn.accessToken())
    const login = loginFromProfile(profile, {
      keychain: this.profiles.keychain,
      typed: password,
      claims: signedIn && trustedClaims(signedIn.identity),
      accessToken,
    })
    const isAlwaysReadOnly = Boolean(this.options.readOnly) || profile.readOnly
    return {
      login: this.asking(login),
      account: (profile.password?.from ?? 'keychain') === 'keychain' ? login.account : undefined,
      description: {
        name,
        address: describeAddress(login.address),
        database: databaseOf(login.address),
        isDemo: false,
        profile: name,
        environment,
        color,
      },
      workspace: isOverridden ? chosen : { ...chosen, file, isUsersOwn: !isManaged },
      readOnly: isAlwaysReadOnly || environment === 'production',
      unlock: isAlwaysReadOnly ? undefined : profile.unlock,
      signedIn,
      storage: profile.storage,
      reachable: servicesOfProfile(profile, this.profiles.keychain, accessToken),
      requireHistory: profile.requireHistory,
      as: this.options.as,
    }
  }

  /** The answer is kept for the pool's further connections. */
  private asking(login: Login): Login {
    const { ask } = this.options
    let asked: Promise<string | undefined> | undefined
    return ask
      ? {
          ...login,
          async password() {
            const [kept] = await Promise.allSettled([asked ?? login.password()])
            if (kept.status === 'fulfilled')
              return kept.value ?? (asked ??= ask(login.address.user))
            // A locked keychain can be answered by typing too.
            const isQuestion = Refusal.from(kept.reason).kind === 'password'
            return (
              (isQuestion && (await (asked ??= ask(login.address.user)))) ||
              Promise.reject(kept.reason)
            )
          },
        }
      : login
  }
}
