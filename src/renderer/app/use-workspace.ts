import { useQuery } from '@tanstack/react-query'
import { useEffect } from 'react'
import type { WorkspaceStatus } from '@shared/status'
import { call } from '../parts/api/call'
import { forgetRecords, query, refetch, refetchRecords, setOutput } from '../parts/api/queries'

/** The workspace's status. When main reads it anew, everything on screen follows. */
export function useWorkspace(): WorkspaceStatus | undefined {
  const { data: workspace } = useQuery(query('workspace.status', {}))
  const after = workspace?.revision

  useEffect(() => {
    if (after === undefined) return undefined
    const waiting = new AbortController()
    async function follow(): Promise<void> {
      const next = await call('workspace.status', { after }, waiting.signal)
      const status = await call('app.status', {})
      if (waiting.signal.aborted) return
      setOutput('app.status', {}, status)
      if (status.connection?.suspension !== undefined)
        return setOutput('workspace.status', {}, next)
      // The user's roles may be what has changed.
      forgetRecords()
      await Promise.all([refetch('resources.open'), refetch('tenants.list')])
      setOutput('workspace.status', {}, next)
      await Promise.all([refetchRecords(), refetch('views.list')])
    }
    // It fails only when it is called off, or when main has gone, which other calls report.
    follow().catch(() => undefined)
    return () => waiting.abort()
  }, [after])
  return workspace
}
