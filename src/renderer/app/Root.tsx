import { useComputedColorScheme } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useLayoutEffect } from 'react'
import { t } from '@shared/language'
import { query } from '../api/queries'
import { Welcome } from '../connect/Welcome'
import { useArrivingLinks } from '../finding/links'
import { forgetAgreements } from '../history/agreeing'
import { LeaveGuard } from '../form/LeaveGuard'
import { AgreementDialog } from '../history/AgreementDialog'
import { withdrawUndo } from '../history/report-write'
import { Failure, Loading } from '../page/States'
import { LockScreen } from '../sign-in/LockScreen'
import { useActivity } from '../sign-in/use-activity'
import { Shell } from './Shell'
import classes from './Shell.module.css'
import { StatusBar } from './StatusBar'
import { chooseTheme } from './appearance'
import { useCommand } from './commands'

/** The first screen until a database is open, and the back office after. */
export function Root(): ReactNode {
  const status = useQuery(query('app.status', {}))
  const scheme = useComputedColorScheme()
  useCommand('toggleTheme', () => chooseTheme(scheme === 'dark' ? 'light' : 'dark'))

  const connection = status.data?.connection
  useArrivingLinks(connection?.database)
  useActivity(connection?.user !== undefined)
  useLayoutEffect(() => withdrawUndo, [connection?.opening])
  useLayoutEffect(() => forgetAgreements, [connection?.opening, connection?.suspension])

  if (status.data && connection) {
    const isLocked = connection.suspension !== undefined
    return (
      <>
        {isLocked && <LockScreen connection={connection} />}
        <div key={connection.opening} className={classes.frame} hidden={isLocked}>
          <StatusBar connection={connection} />
          <Shell status={status.data} connection={connection} />
          <AgreementDialog />
          <LeaveGuard />
        </div>
      </>
    )
  }
  if (status.data) return <Welcome status={status.data} />
  return status.error ? (
    <Failure error={status.error} retry={status.refetch} />
  ) : (
    <Loading>{t('Opening the database…')}</Loading>
  )
}
