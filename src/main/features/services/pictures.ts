import { kindOfType } from '@shared/files'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import { urlOf } from '@shared/service'
import { byteSize } from '@shared/wording'
import { bytesOf, exchange, NoAnswer } from '../../platform/network/exchange'
import { sniff } from '../../platform/storage/content-type'
import { isSafeUrl } from '../profiles/format'
import type { ServiceSession } from './services'

/** A port other than the scheme's own has to be named. `*.` stands for any subdomain. */
export function isAllowedPicture(url: URL, hosts: string[]): boolean {
  if (!isSafeUrl(url.href) || url.username || url.password) return false
  return hosts.some((given) => {
    const host = given.toLowerCase().replace(url.protocol === 'https:' ? /:443$/ : /:80$/, '')
    return host.startsWith('*.') ? url.host.endsWith(host.slice(1)) : url.host === host
  })
}

/** The picture for the image look. It is fetched with no secret and no cookie, and kept in memory only. */
export async function fetchPicture(
  { services: { network }, files }: ServiceSession,
  address: string,
): Promise<{ picture: Buffer; type: string }> {
  const mayFollow = (url: URL): boolean => isAllowedPicture(url, network.imageHosts)
  const url = urlOf(address.trim())
  if (!url || !isSafeUrl(url.href))
    throw new Refusal('invalid', t('Only a picture at an https:// address is shown.'))
  if (!mayFollow(url))
    throw new Refusal(
      'forbidden',
      t('The profile does not allow pictures from {host}.', { host: url.host }),
    )

  const picture: Buffer =
    files.thumbnails.get(url.href) ??
    (await exchange<Buffer>(
      network.send,
      { url, method: 'GET', headers: { Accept: 'image/*' } },
      { seconds: LIMITS.pictureSeconds, mayFollow },
      async (answer) => {
        if (answer.status !== 200) throw new NoAnswer('broken', String(answer.status))
        return bytesOf(answer, LIMITS.pictureBytes)
      },
    ).catch((error: unknown) => Promise.reject(refusalFor(error))))
  // Its content decides, and not what its server calls it.
  const { type } = await sniff(picture, '')
  if (kindOfType(type) !== 'image') throw new Refusal('failed', t('This address has no picture.'))
  files.thumbnails.set(url.href, picture)
  return { picture, type }
}

function refusalFor(error: unknown): Refusal {
  const { why, message } = error instanceof NoAnswer ? error : new NoAnswer('broken')
  if (why === 'redirected')
    return new Refusal(
      'forbidden',
      t('The picture has moved to a host that the profile does not allow.'),
    )
  return new Refusal(
    'failed',
    why === 'too-large'
      ? t('A picture can be at most {limit}.', { limit: byteSize(LIMITS.pictureBytes) })
      : t('The picture could not be loaded ({code}).', { code: message || why }),
  )
}
