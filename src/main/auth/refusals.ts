import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import type { ProviderOptions } from '../profiles/format'

/** Says no more than this, whatever the reason was. */
export function denial({ denialMessage }: ProviderOptions): Refusal {
  return new Refusal(
    'denied',
    denialMessage ?? t('You do not have access to this back office. Ask your administrator.'),
  )
}

export function sessionEnded(): Refusal {
  return new Refusal('sign-in', t('Your session has ended. Sign in again.'))
}

export function signInNeeded(): Refusal {
  return new Refusal('sign-in', t('Sign in to continue.'))
}
