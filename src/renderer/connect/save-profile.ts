import type { Inputs } from '@shared/contract'
import { call } from '../api/call'
import { refetch } from '../api/queries'
import { reportWarning } from '../page/notify'
import { t } from '@shared/language'

export async function saveProfile(input: Inputs['profiles.save']): Promise<void> {
  const { passwordKept } = await call('profiles.save', input)
  if (passwordKept === 'memory') {
    reportWarning(
      t('No keychain is available, so the password is kept only until Backdesk closes.'),
    )
  }
  await refetch('profiles.list')
}
