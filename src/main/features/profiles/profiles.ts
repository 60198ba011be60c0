import { join } from 'node:path'
import { z } from 'zod'
import type { Inputs, Outputs } from '@shared/contract'
import { t } from '@shared/language'
import { type ListedProfile, profileSchema } from '@shared/profile'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { type StoredFile, storedFile } from '../../platform/storage/stored-file'
import { editServices, isForFileOnly } from './edit-services'
import { type Forbidden, type FullProfile, fullProfileSchema } from './format'
import { type Kept, Keychain } from './keychain'
import { anchored, managedPath, readManaged } from './managed'
import { secretAccountOf } from './service-access'

export interface FoundProfile extends FullProfile {
  isManaged?: boolean
}

/**
 * A password is filed under the server and user it is for, so it can be sent to no other. A managed
 * profile's is filed apart, or a profile of the user's own could use it to get round the sign-in.
 */
export function accountOf({
  user,
  host,
  port,
  ssh,
  isManaged,
}: Pick<FoundProfile, 'user' | 'host' | 'port' | 'ssh' | 'isManaged'>): string {
  const route = ssh ? ` (via ${ssh.host}:${ssh.port ?? 22})` : ''
  // Only a plain account ends in a number, so no user or host can be spelt to look like another kind.
  return `${user}@${host}:${port}${route}${isManaged ? ' (managed)' : ''}`
}

/** The saved connections: the machine's file first, then the user's. Passwords are in the keychain. */
export class Profiles {
  readonly keychain = new Keychain()
  private readonly file: StoredFile<{ profiles: FullProfile[] }>

  constructor(
    private readonly home: string,
    private readonly managedFile = managedPath(),
  ) {
    this.file = storedFile(join(home, 'profiles.json'), {
      // Version 1 is a part of version 2. An older Backdesk must not open production without its lock.
      version: 2,
      schema: z.object({ profiles: z.array(fullProfileSchema) }),
      empty: { profiles: [] },
    })
  }

  async rules(): Promise<{ forbidden: Forbidden[]; usual?: string }> {
    const { forbid, profiles, default: usual } = await readManaged(this.managedFile)
    const isExclusive = forbid.includes('profiles')
    return {
      forbidden: isExclusive ? [...forbid, 'url'] : forbid,
      usual: usual ?? (isExclusive && profiles.length === 1 ? profiles[0]?.name : undefined),
    }
  }

  async expectAllowed(what: Forbidden): Promise<void> {
    if (!(await this.rules()).forbidden.includes(what)) return
    const messages: Record<Forbidden, string> = {
      profiles: t('Your organisation does not allow profiles of your own on this computer.'),
      url: t('Your organisation does not allow connecting by URL on this computer.'),
      workspace: t('Your organisation does not allow workspaces of your own on this computer.'),
      demo: t('Your organisation does not allow the demo on this computer.'),
    }
    throw new Refusal('forbidden', messages[what])
  }

  async all(): Promise<FoundProfile[]> {
    const { profiles: managed, forbid } = await readManaged(this.managedFile)
    const own = forbid.includes('profiles') ? [] : (await this.file.read()).profiles
    return [
      ...managed.map((profile) => ({ ...profile, isManaged: true })),
      ...own
        .filter(({ name }) => !named(managed, name))
        .map((profile) => anchored(profile, this.home)),
    ]
  }

  async list(): Promise<ListedProfile[]> {
    return (await this.all()).map(listedProfile)
  }

  async find(name: string): Promise<FoundProfile> {
    const profiles = await this.all()
    const profile = named(profiles, name)
    if (profile) return profile
    const names = profiles.map((other) => other.name).join(', ')
    throw new Refusal(
      'not-found',
      names
        ? t('There is no profile named "{name}". Saved profiles: {names}.', { name, names })
        : t('There is no profile named "{name}". Saved profiles: none.', { name }),
    )
  }

  /** Saves what the window sends. It may not edit a profile that has a command, a token or files, or it could aim them at another server. */
  async save({
    profile,
    replaces,
    password,
    services,
    imageHosts,
  }: Inputs['profiles.save']): Promise<Outputs['profiles.save']> {
    const old = replaces === undefined ? undefined : named(await this.all(), replaces)
    if (old && !old.isManaged && listedProfile(old).locked)
      throw new Refusal('forbidden', t('This profile has settings that only its file can change.'))
    const { secrets, ...reach } = editServices(
      old?.isManaged ? undefined : old,
      services,
      imageHosts,
    )
    await this.add({ ...profile, ...reach }, replaces)
    if (password) secrets.push([accountOf(profile), password])
    let passwordKept: Kept | null = null
    for (const [account, secret] of secrets) {
      const kept = await this.keychain.set(account, secret)
      if (passwordKept !== 'memory') passwordKept = kept
    }
    return { passwordKept }
  }

  /** Changes one of the user's own profiles as its file holds it. */
  async amend(name: string, edit: (profile: FullProfile) => FullProfile): Promise<void> {
    await this.expectAllowed('profiles')
    await this.expectUnmanaged(name)
    await this.change((profiles) => profiles.map((one) => (one.name === name ? edit(one) : one)))
  }

  async add(profile: FullProfile, replaces?: string): Promise<void> {
    await this.expectAllowed('profiles')
    if (profile.workspace) await this.expectAllowed('workspace')
    await this.expectUnmanaged(profile.name, replaces)
    await this.change((profiles) => {
      const others = profiles.filter(({ name }) => name !== replaces)
      if (named(others, profile.name))
        throw Refusal.ofFields([
          { field: 'name', message: t('Another profile already has this name.') },
        ])
      return [...others, profile].sort((a, b) => a.name.localeCompare(b.name))
    })
  }

  async remove(name: string): Promise<void> {
    await this.expectUnmanaged(name)
    await this.change((profiles) => profiles.filter((profile) => profile.name !== name))
  }

  private async expectUnmanaged(...names: (string | undefined)[]): Promise<void> {
    const { profiles } = await readManaged(this.managedFile)
    const managed = profiles.find(({ name }) => names.includes(name))
    if (!managed) return
    const message = t('“{name}” is managed by your organisation, so it cannot be changed.', {
      name: managed.name,
    })
    throw Refusal.ofFields([{ field: 'name', message }], 'forbidden')
  }

  /** A password or a service's secret goes when the last profile that uses it does. */
  private async change(edit: (profiles: FullProfile[]) => FullProfile[]): Promise<void> {
    let before: FullProfile[] = []
    const after = await this.file.update(({ profiles }) => {
      before = profiles
      return { profiles: edit(profiles) }
    })
    const used = after.profiles.flatMap(accountsOf)
    for (const account of before.flatMap(accountsOf)) {
      if (!used.includes(account)) await this.keychain.remove(account)
    }
  }
}

function accountsOf(profile: FullProfile): string[] {
  const services = Object.values(profile.services ?? {})
  return [
    accountOf(profile),
    ...services.flatMap((one) => (one.secret?.from === 'keychain' ? secretAccountOf(one) : [])),
  ]
}

/** What a window may know: no secret, command or path, and no service's address. */
function listedProfile(profile: FoundProfile): ListedProfile {
  const { isManaged, unlock, ssh, password, workspace, timeouts, oidc, tls } = profile
  const hasFileOnlySettings = [
    unlock,
    ssh,
    password,
    workspace,
    timeouts,
    oidc,
    profile.storage,
    profile.replica,
    profile.requireHistory,
    tls.caFile,
    tls.certFile,
    Object.values(profile.services ?? {}).some(isForFileOnly),
  ].some(Boolean)
  return {
    ...profileSchema.parse(profile),
    locked: isManaged ? 'managed' : hasFileOnlySettings ? 'file' : undefined,
    providers: oidc?.providers.map(({ name, label }) => ({ name, label })),
    services: profile.services && Object.keys(profile.services),
    imageHosts: profile.imageHosts,
    forgetsPassword: (password && password.from !== 'keychain') || undefined,
  }
}
