import type { Theme } from '@shared/preferences'
import { call } from '../api/call'
import { refetch } from '../api/queries'
import { reportFailure } from '../page/notify'

export function chooseTheme(theme: Theme): void {
  call('app.setTheme', { theme }).then(() => refetch('app.status'), reportFailure)
}
