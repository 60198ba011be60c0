import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import { imageHostSchema, serviceNameSchema } from '@shared/service'
import type { z } from 'zod'
import type { FullProfile } from './format'
import type { Keychain } from './keychain'
import { printedBy } from './passwords'
import { type ServiceOptions, serviceUrlSchema } from './service-format'

/** From a profile's services, or the command line's, to what it takes to call them. */

export interface ServiceAccess extends Pick<ServiceOptions, 'header' | 'timeoutSeconds'> {
  name: string
  url: URL
  /** Its secret says who the user is, so it must not carry anyone else's call. */
  isPersonal: boolean
  secret(): Promise<string | undefined>
}

export interface Reachable {
  services: ServiceAccess[]
  imageHosts: string[]
}

/** How long what a command has printed is used for, so that a batch does not run it for each record. */
const PRINTED_MS = 60_000

/** A secret is filed under the address that it is for, so it can be sent to no other. No login's account ends like this. */
export function secretAccountOf({ url }: ServiceOptions, isManaged = false): string {
  return `${new URL(url).href.replace(/\/+$/, '')} [${isManaged ? 'managed ' : ''}service]`
}

export function servicesOfProfile(
  profile: FullProfile & { isManaged?: boolean },
  keychain: Keychain,
  accessToken: (() => Promise<string>) | undefined,
): Reachable {
  const services = Object.entries(profile.services ?? {}).map(([name, service]) => {
    const { url, secret, header, timeoutSeconds } = service
    async function fromKeychain(): Promise<string> {
      const kept = await keychain.get(secretAccountOf(service, profile.isManaged))
      if (kept !== undefined) return kept
      throw new Refusal(
        'failed',
        t(
          'The keychain has no secret for the service “{name}”, or is locked. Give it in the profile’s form, or with “backdesk profiles service”.',
          { name },
        ),
      )
    }
    const sources = {
      keychain: fromKeychain,
      accessToken:
        accessToken ?? (() => Promise.reject(new Refusal('sign-in', t('Sign in first.')))),
    }
    return {
      ...{ name, url: new URL(url), header, timeoutSeconds },
      isPersonal: secret?.from === 'accessToken',
      secret: !secret
        ? async () => undefined
        : secret.from === 'command'
          ? commandSecret(name, secret.command)
          : sources[secret.from],
    }
  })
  return { services, imageHosts: profile.imageHosts ?? [] }
}

/** What the command says of its failure is not passed on, since it may quote the secret. */
function commandSecret(name: string, command: string[]): () => Promise<string> {
  let last: { secret: string; until: number } | undefined
  return async () => {
    if (last && last.until > Date.now()) return last.secret
    const secret = await printedBy(
      command,
      LIMITS.callSeconds,
      (program, error) =>
        new Refusal(
          'failed',
          t('{program} gave no secret for the service “{name}” (exit: {code}).', {
            program,
            name,
            code: String(error?.signal ?? error?.code ?? 0),
          }),
        ),
    )
    last = { secret, until: Date.now() + PRINTED_MS }
    return secret
  }
}

/** `--service NAME=URL`, as names and addresses. */
export function parseServiceFlags(flags: string[] = []): [name: string, url: string][] {
  return flags.map((flag) => {
    const [name = '', url] = flag.split(/=(.*)/s)
    if (url === undefined) throw new Refusal('invalid', '--service takes NAME=URL.')
    return [
      checked('--service', serviceNameSchema, name),
      checked(`--service ${name}`, serviceUrlSchema, url),
    ]
  })
}

/** For a connection with no profile. Arguments can be seen by other users, so a secret comes from the environment. */
export function servicesOfFlags(flags: { service?: string[]; imageHost?: string[] }): Reachable {
  return {
    services: [...new Map(parseServiceFlags(flags.service))].map(([name, url]) => ({
      name,
      url: new URL(url),
      isPersonal: false,
      secret: async () =>
        process.env[`BACKDESK_SECRET_${name.toUpperCase().replaceAll('-', '_')}`] || undefined,
    })),
    imageHosts: (flags.imageHost ?? []).map((host) =>
      checked('--image-host', imageHostSchema, host),
    ),
  }
}

function checked(flag: string, schema: z.ZodType<string>, text: string): string {
  const { data, error } = schema.safeParse(text)
  if (data === undefined) throw new Refusal('invalid', `${flag}: ${error?.issues[0]?.message}`)
  return data
}
