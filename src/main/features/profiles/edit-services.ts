import type { z } from 'zod'
import type { EditedService } from '@shared/contract/profiles'
import { t } from '@shared/language'
import { type FieldProblem, Refusal } from '@shared/refusal'
import { imageHostSchema, serviceNameSchema } from '@shared/service'
import type { FullProfile } from './format'
import { secretAccountOf } from './service-access'
import { type ServiceOptions, serviceUrlSchema } from './service-format'

/** What the profile's form makes of its services. */

export interface ServiceEdits extends Pick<FullProfile, 'services' | 'imageHosts'> {
  /** For the keychain. */
  secrets: [account: string, secret: string][]
}

/** The form can give a service an address and a secret. Anything more is for the profile's file. */
export function isForFileOnly({ secret, header, timeoutSeconds }: ServiceOptions): boolean {
  return Boolean(header ?? timeoutSeconds) || (secret !== undefined && secret.from !== 'keychain')
}

export function editServices(
  old: FullProfile | undefined,
  edited: EditedService[] | undefined,
  imageHosts = old?.imageHosts ?? [],
): ServiceEdits {
  const before = new Map(Object.entries(old?.services ?? {}))
  const rows: EditedService[] = edited ?? [...before.keys()].map((name) => ({ name, was: name }))
  const services = new Map<string, ServiceOptions>()
  const secrets: ServiceEdits['secrets'] = []
  const problems: FieldProblem[] = []
  function fits(field: string, schema: z.ZodType, text: string): boolean {
    const message = schema.safeParse(text).error?.issues[0]?.message
    if (message) problems.push({ field, message })
    return message === undefined
  }

  for (const [index, { name, was = '', url: typed, secret }] of rows.entries()) {
    const at = `services.${index}`
    const earlier = before.get(was)
    const url = typed || earlier?.url
    if (fits(`${at}.name`, serviceNameSchema, name) && services.has(name))
      problems.push({ field: `${at}.name`, message: t('Another service has this name.') })
    if (!url) problems.push({ field: `${at}.url`, message: t('Enter the service’s address.') })
    if (!url || !fits(`${at}.url`, serviceUrlSchema, url)) continue
    const account = secretAccountOf({ url })
    if (earlier?.secret && !secret && account !== secretAccountOf(earlier))
      problems.push({
        field: `${at}.secret`,
        message: t('A secret belongs to one address. Enter it again for the new one.'),
      })
    if (secret) secrets.push([account, secret])
    services.set(name, { url, secret: secret ? { from: 'keychain' } : earlier?.secret })
  }
  imageHosts.every((host) => fits('imageHosts', imageHostSchema, host))
  if (problems.length > 0) throw Refusal.ofFields(problems)
  return {
    services: services.size > 0 ? Object.fromEntries(services) : undefined,
    imageHosts: imageHosts.length > 0 ? imageHosts : undefined,
    secrets,
  }
}
