import { join } from 'node:path'
import { z } from 'zod'
import type { Inputs, Outputs } from '@shared/contract'
import { type Address, type Profile, profileSchema } from '@shared/profile'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { Login } from '../database/client-config'
import { storedFile, type StoredFile } from '../storage/stored-file'
import { Keychain } from './keychain'
import { t } from '@shared/language'

/** A password is filed under the server and user it is for, so it can be sent to no other. */
function accountOf({ user, host, port }: Address): string {
  return `${user}@${host}:${port}`
}

/** The saved connections: addresses in a file, passwords in the keychain. */
export class Profiles {
  private readonly file: StoredFile<{ profiles: Profile[] }>
  private readonly keychain = new Keychain()

  constructor(home: string) {
    this.file = storedFile(join(home, 'profiles.json'), {
      version: 1,
      schema: z.object({ profiles: z.array(profileSchema) }),
      empty: { profiles: [] },
    })
  }

  async list(): Promise<Profile[]> {
    return (await this.file.read()).profiles
  }

  async find(name: string): Promise<Profile> {
    const profiles = await this.list()
    const profile = named(profiles, name)
    if (profile) return profile
    const names = profiles.map((other) => other.name).join(', ') || 'none'
    throw new Refusal('not-found', `There is no profile named "${name}". Saved profiles: ${names}.`)
  }

  async save({
    profile,
    replaces,
    password,
  }: Inputs['profiles.save']): Promise<Outputs['profiles.save']> {
    await this.change((profiles) => {
      const others = profiles.filter(({ name }) => name !== replaces)
      if (named(others, profile.name)) {
        throw Refusal.ofFields([
          { field: 'name', message: t('Another profile already has this name.') },
        ])
      }
      return [...others, profile].sort((a, b) => a.name.localeCompare(b.name))
    })
    return { passwordKept: password ? await this.keychain.set(accountOf(profile), password) : null }
  }

  remove(name: string): Promise<void> {
    return this.change((profiles) => profiles.filter((profile) => profile.name !== name))
  }

  /** Logs in with `password`, or else with the one that was saved for this server and user. */
  login(address: Address, password?: string): Login {
    return { address, password: async () => password || this.keychain.get(accountOf(address)) }
  }

  /** A password goes when the last profile that uses it does. */
  private async change(edit: (profiles: Profile[]) => Profile[]): Promise<void> {
    let before: Profile[] = []
    const after = await this.file.update(({ profiles }) => {
      before = profiles
      return { profiles: edit(profiles) }
    })
    const used = after.profiles.map(accountOf)
    for (const account of before.map(accountOf)) {
      if (!used.includes(account)) await this.keychain.remove(account)
    }
  }
}
