import { resolve } from 'node:path'
import { z } from 'zod'
import { type ConnectionUrl, expectFitForProfile } from '@shared/connection-url'
import type { Inputs } from '@shared/contract'
import type { PasswordKept } from '@shared/contract/parts'
import { Refusal } from '@shared/refusal'
import { loadDocument } from '../../core/workspace/load'
import { type FullProfile, fullProfileSchema } from './format'
import { anchored } from './managed'
import { accountOf, Profiles } from './profiles'
import { completedUrl, loginAt } from './url-login'

/** Saves a profile that the command line gives, and a URL's password with it. */
export async function addProfile(
  profiles: Profiles,
  input: Inputs['profiles.add'],
): Promise<PasswordKept> {
  const { name, from, environment, readOnly, workspace, services = [], imageHosts } = input
  const flags = {
    name,
    ...(environment && { environment }),
    ...(readOnly && { readOnly }),
    ...(workspace && { workspace: resolve(workspace) }),
    ...(services.length > 0 && {
      services: Object.fromEntries(services.map(([service, url]) => [service, { url }])),
    }),
    ...(imageHosts && { imageHosts }),
  }
  const schema = z.preprocess((given) => Object.assign({}, given, flags), fullProfileSchema)
  if ('file' in from) {
    const { options } = await loadDocument(from.file, schema)
    await profiles.add(anchored(options, resolve(from.file, '..')))
    return { passwordKept: null }
  }
  const url = completedUrl(from.url)
  const profile = parsedFromUrl(schema, url)
  await profiles.add(profile)
  const { password } = url
  return {
    passwordKept: password ? await profiles.keychain.set(accountOf(profile), password) : null,
  }
}

function parsedFromUrl(schema: z.ZodType<FullProfile>, url: ConnectionUrl): FullProfile {
  expectFitForProfile(url)
  const { address } = loginAt(url, url)
  const { cert, key } = url.files
  const { data, error } = schema.safeParse({
    ...address,
    tls: { ...address.tls, certFile: cert, keyFile: key },
  })
  if (!data) throw new Refusal('invalid', error.issues.map(({ message }) => message).join(' '))
  return anchored(data, process.cwd())
}
