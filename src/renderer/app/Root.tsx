import { useComputedColorScheme } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { query } from '../api/queries'
import { Welcome } from '../connect/Welcome'
import { Failure, Loading } from '../page/States'
import { chooseTheme } from './appearance'
import { useCommand } from './commands'
import { Shell } from './Shell'
import { t } from '@shared/language'

/** The first screen until a database is open, and the back office after. */
export function Root(): ReactNode {
  const status = useQuery(query('app.status', {}))
  const scheme = useComputedColorScheme()
  useCommand('toggleTheme', () => chooseTheme(scheme === 'dark' ? 'light' : 'dark'))

  if (status.data?.connection)
    return <Shell status={status.data} connection={status.data.connection} />
  if (status.data) return <Welcome launchFailure={status.data.launchFailure} />
  return status.error ? (
    <Failure error={status.error} retry={status.refetch} />
  ) : (
    <Loading>{t('Opening the database…')}</Loading>
  )
}
