import type { Inputs } from '@shared/contract'
import type { PasswordKept } from '@shared/contract/parts'
import { Refusal } from '@shared/refusal'
import { fullProfileSchema } from './format'
import type { Profiles } from './profiles'
import { secretAccountOf } from './service-access'
import type { ServiceOptions } from './service-format'

/** `backdesk profiles service`. */
export async function setService(
  profiles: Profiles,
  { profile: owner, name, url, secret, sendsAccessToken, remove }: Inputs['profiles.setService'],
): Promise<PasswordKept> {
  const { services = {}, isManaged } = await profiles.find(owner)
  const old = new Map(Object.entries(services)).get(name)
  const address = remove ? old?.url : (url ?? old?.url)
  if (address === undefined)
    throw new Refusal(
      'not-found',
      `${owner} has no service "${name}".${remove ? '' : ' Give its address.'}`,
    )
  const service: ServiceOptions = {
    ...old,
    url: address,
    ...(sendsAccessToken && { secret: { from: 'accessToken' } }),
    ...(secret !== undefined && { secret: { from: 'keychain' } }),
  }
  const isOnlySecret = secret !== undefined && !url && !remove && old?.secret?.from === 'keychain'
  if (!isOnlySecret)
    await profiles.amend(owner, (profile) => {
      const others = Object.entries(profile.services ?? {}).filter(([other]) => other !== name)
      const all = remove ? others : [...others, [name, service]]
      const { data, error } = fullProfileSchema.safeParse({
        ...profile,
        services: all.length > 0 ? Object.fromEntries(all) : undefined,
      })
      if (!data) throw new Refusal('invalid', error.issues.map(({ message }) => message).join(' '))
      const isMoved = old && secretAccountOf(old) !== secretAccountOf(service)
      if (isMoved && service.secret?.from === 'keychain' && secret === undefined)
        throw new Refusal(
          'invalid',
          'A secret belongs to one address. Give it again with --secret.',
        )
      return data
    })
  return {
    passwordKept: secret
      ? await profiles.keychain.set(secretAccountOf(service, isManaged), secret)
      : null,
  }
}
