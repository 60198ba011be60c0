import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { Outlet, useNavigate } from 'react-router'
import type { AppStatus, ConnectionStatus } from '@shared/contract'
import { call } from '../api/call'
import { query, refetch, setOutput } from '../api/queries'
import { reportFailure } from '../page/notify'
import { Failure, Loading } from '../page/States'
import { useCommand } from './commands'
import { ConnectionMenu } from './ConnectionMenu'
import { DISCONNECT_PATH } from './paths'
import { ResourceMenu } from './ResourceMenu'
import { ResourcesContext } from './resources'
import classes from './Shell.module.css'
import { ShortcutsDialog } from './ShortcutsDialog'

/** Reads the database's structure anew, then the records on screen. */
function refresh(): void {
  call('resources.list', { reload: true }).then((resources) => {
    setOutput('resources.list', {}, resources)
    return refetch('records.')
  }, reportFailure)
}

export function Shell({
  status,
  connection,
}: {
  status: AppStatus
  connection: ConnectionStatus
}): ReactNode {
  const navigate = useNavigate()
  const resources = useQuery(query('resources.list', {}))
  const preferences = useQuery(query('preferences.list', {}))
  const [showsShortcuts, setShowsShortcuts] = useState(false)

  useCommand('back', () => void navigate(-1))
  useCommand('forward', () => void navigate(1))
  useCommand('refresh', refresh)
  useCommand('disconnect', () => void navigate(DISCONNECT_PATH))
  useCommand('shortcuts', () => setShowsShortcuts(true))

  if (resources.error) return <Failure error={resources.error} retry={resources.refetch} />
  if (!resources.data || preferences.isPending) return <Loading />
  return (
    <ResourcesContext value={resources.data}>
      <div className={classes.shell}>
        <nav className={classes.sidebar} aria-label="Resources">
          <ConnectionMenu
            status={status}
            connection={connection}
            onRefresh={refresh}
            onShortcuts={() => setShowsShortcuts(true)}
          />
          <ResourceMenu />
        </nav>
        <main className={classes.main}>
          <Outlet />
        </main>
      </div>
      {showsShortcuts && <ShortcutsDialog onClose={() => setShowsShortcuts(false)} />}
    </ResourcesContext>
  )
}
