import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { Outlet, useNavigate } from 'react-router'
import type { AppStatus, ConnectionStatus } from '@shared/contract'
import { call } from '../api/call'
import { query } from '../api/queries'
import { reportFailure } from '../page/notify'
import { Failure, Loading } from '../page/States'
import { useCommand } from './commands'
import { ConnectionMenu } from './ConnectionMenu'
import { DISCONNECT_PATH } from './paths'
import { ResourceMenu } from './ResourceMenu'
import { NamespacesContext, ResourcesContext } from './resources'
import classes from './Shell.module.css'
import { ShortcutsDialog } from './ShortcutsDialog'
import { useWorkspace } from './use-workspace'
import { WorkspaceProblems } from './WorkspaceProblems'
import { t } from '@shared/language'

/** Has main read the database's structure anew. useWorkspace then refreshes what is on screen. */
function refresh(): void {
  call('resources.list', { reload: true }).catch(reportFailure)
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
  const workspace = useWorkspace()
  const [showsShortcuts, setShowsShortcuts] = useState(false)

  useCommand('back', () => void navigate(-1))
  useCommand('forward', () => void navigate(1))
  useCommand('refresh', refresh)
  useCommand('disconnect', () => void navigate(DISCONNECT_PATH))
  useCommand('shortcuts', () => setShowsShortcuts(true))

  if (resources.error) return <Failure error={resources.error} retry={resources.refetch} />
  if (!resources.data || !workspace || preferences.isPending) return <Loading />
  return (
    <ResourcesContext value={resources.data}>
      <NamespacesContext value={workspace.namespaces}>
        <div className={classes.shell}>
          <nav className={classes.sidebar} aria-label={t('Resources')}>
            <ConnectionMenu
              status={status}
              connection={workspace.title ? { ...connection, name: workspace.title } : connection}
              onRefresh={refresh}
              onShortcuts={() => setShowsShortcuts(true)}
            />
            <ResourceMenu />
          </nav>
          <main className={classes.main}>
            <WorkspaceProblems workspace={workspace} />
            {workspace.fallback !== 'nothing' && <Outlet />}
          </main>
        </div>
      </NamespacesContext>
      {showsShortcuts && <ShortcutsDialog onClose={() => setShowsShortcuts(false)} />}
    </ResourcesContext>
  )
}
