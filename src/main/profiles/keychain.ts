import { createRequire } from 'node:module'
import type keytar from 'keytar'

const SERVICE = 'Backdesk'

/** keytar loads on first use, because on Linux it needs libsecret. */
function system(): typeof keytar {
  const loaded: typeof keytar = createRequire(import.meta.url)('keytar')
  return loaded
}

/** The system's keychain. Where there is none, secrets stay in memory, and never go to disk. */
export class Keychain {
  private readonly memory = new Map<string, string>()

  async get(account: string): Promise<string | undefined> {
    try {
      return this.memory.get(account) ?? (await system().getPassword(SERVICE, account)) ?? undefined
    } catch {
      return undefined
    }
  }

  async set(account: string, secret: string): Promise<'keychain' | 'memory'> {
    this.memory.set(account, secret)
    try {
      await system().setPassword(SERVICE, account, secret)
      return 'keychain'
    } catch {
      return 'memory'
    }
  }

  async remove(account: string): Promise<void> {
    this.memory.delete(account)
    try {
      await system().deletePassword(SERVICE, account)
    } catch {
      // With no keychain there is nothing to remove.
    }
  }
}
