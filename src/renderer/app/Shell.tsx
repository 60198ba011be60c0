import { Alert } from '@mantine/core'
import { IconSpeakerphone } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import { lazy, Suspense, useDeferredValue, useMemo, useState, type ReactNode } from 'react'
import { Outlet, useLocation, useNavigate } from 'react-router'
import { t } from '@shared/language'
import type { AppStatus, ConnectionStatus } from '@shared/status'
import { shortened } from '@shared/wording'
import { RecordDialogContext } from '../features/attributes/RecordLink'
import { NamespacesContext } from '../features/menu/namespaces'
import { OutboxNotice } from '../features/outbox/OutboxNotice'
import { RecordDialog } from '../features/record/RecordDialog'
import { call } from '../parts/api/call'
import { query } from '../parts/api/queries'
import { useCopyLink } from '../features/finding/links'
import { Finder } from '../features/finding/Finder'
import { reportFailure } from '../parts/notices/notify'
import { Failure, Loading } from '../parts/page/States'
import { AccountMenu } from './AccountMenu'
import { useCommand } from '../parts/navigation/commands'
import { ConnectionMenu } from './ConnectionMenu'
import { ADMINISTRATION_PATH, DISCONNECT_PATH } from '../parts/navigation/paths'
import { ResourceMenu } from './ResourceMenu'
import { OPENING, outlinesOf } from '../parts/resources/descriptions'
import { OutlinesContext, ResourcesContext } from '../parts/resources/resources'
import { TenancyContext, useTenancyOfPage, withTenantsNamed } from '../parts/resources/tenancy'
import classes from './Shell.module.css'
import { ShortcutsDialog } from './ShortcutsDialog'
import { SlowNotice } from './SlowNotice'
import { TenantBar, TenantSelect } from './Tenants'
import { useWorkspace } from './use-workspace'
import { WorkspaceProblems } from './WorkspaceProblems'

const Inspector = lazy(() => import('../features/inspector/Inspector'))

const RECORD_DIALOG = { RecordDialog }

/** Has main read the database's structure anew. useWorkspace then refreshes what is on screen. */
function refresh(): void {
  call('resources.reload', {}).catch(reportFailure)
}

/** At launch the menu is drawn first, so that a heavy page does not hold it back. */
function DeferredPage(): ReactNode {
  return (
    useDeferredValue(true, false) && (
      <Suspense fallback={<Loading />}>
        <Outlet />
      </Suspense>
    )
  )
}

export function Shell({
  status,
  connection,
}: {
  status: AppStatus
  connection: ConnectionStatus
}): ReactNode {
  const navigate = useNavigate()
  const resources = useQuery(OPENING)
  const outlines = outlinesOf(resources.data)
  const preferences = useQuery(query('preferences.list', {}))
  const tenants = useQuery(query('tenants.list', {}))
  const tenancy = useTenancyOfPage(tenants.data, outlines.all)
  const described = useMemo(
    () => withTenantsNamed(resources.data?.described ?? [], tenancy.tenantOf),
    [resources.data, tenancy.tenantOf],
  )
  const workspace = useWorkspace()
  // An earlier version is restored from there, so it opens however broken the workspace is.
  const isAdministration = useLocation().pathname === ADMINISTRATION_PATH
  const [showsShortcuts, setShowsShortcuts] = useState(false)

  const [isFinding, setFinding] = useState(false)
  const [isInspecting, setInspecting] = useState(false)
  useCommand('find', () => setFinding(true))
  useCommand('inspect', () => setInspecting(!isInspecting))
  useCommand('copyLink', useCopyLink(connection.database))
  useCommand('back', () => void navigate(-1))
  useCommand('forward', () => void navigate(1))
  useCommand('refresh', refresh)
  useCommand('disconnect', () => void navigate(DISCONNECT_PATH))
  useCommand('shortcuts', () => setShowsShortcuts(true))

  if (resources.error && !resources.data)
    return <Failure error={resources.error} retry={resources.refetch} />
  if (tenants.error && !tenants.data)
    return <Failure error={tenants.error} retry={tenants.refetch} />
  if (!resources.data || !tenants.data || !workspace || preferences.isPending) return <Loading />
  return (
    <ResourcesContext value={described}>
      <OutlinesContext value={outlines}>
        <TenancyContext value={tenancy}>
          <NamespacesContext value={workspace.namespaces}>
            <RecordDialogContext value={RECORD_DIALOG}>
              <TenantBar />
              <div className={classes.shell}>
                <nav className={classes.sidebar} aria-label={t('Resources')}>
                  <ConnectionMenu
                    status={status}
                    connection={
                      workspace.title ? { ...connection, name: workspace.title } : connection
                    }
                    onRefresh={refresh}
                    onShortcuts={() => setShowsShortcuts(true)}
                  />
                  <TenantSelect />
                  <ResourceMenu />
                  <AccountMenu connection={connection} />
                </nav>
                <main className={classes.main}>
                  {workspace.banner && (
                    <Alert
                      role="note"
                      radius={0}
                      py={8}
                      px={20}
                      flex="none"
                      icon={<IconSpeakerphone size={16} />}
                    >
                      {shortened(workspace.banner, 500)}
                    </Alert>
                  )}
                  <WorkspaceProblems workspace={workspace} />
                  <OutboxNotice revision={workspace.revision} />
                  {(workspace.fallback !== 'nothing' || isAdministration) && <DeferredPage />}
                  <SlowNotice />
                </main>
                <Suspense>
                  {isInspecting && connection.mayInspect && (
                    <Inspector onClose={() => setInspecting(false)} />
                  )}
                </Suspense>
                {/* Not loaded on demand: people type on at once, and those keys would go nowhere. */}
                {isFinding && (
                  <Finder mayInspect={connection.mayInspect} onClose={() => setFinding(false)} />
                )}
              </div>
            </RecordDialogContext>
          </NamespacesContext>
          {showsShortcuts && <ShortcutsDialog onClose={() => setShowsShortcuts(false)} />}
        </TenancyContext>
      </OutlinesContext>
    </ResourcesContext>
  )
}
