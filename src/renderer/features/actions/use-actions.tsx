import { useMutation } from '@tanstack/react-query'
import { useState, type ReactNode } from 'react'
import type { ActionResult } from '@shared/action'
import { traitsOfAction } from '@shared/action-kinds'
import type { Action, Resource } from '@shared/resource'
import { counted } from '@shared/wording'
import { call } from '../../parts/api/call'
import { sendWithAgreement } from '../../parts/writing/agreement'
import { afterWrite, reportWrite } from '../../parts/writing/report-write'
import { reportFailure, reportSuccess, reportWarning } from '../../parts/notices/notify'
import { receive } from '../transfer/delivery'
import { ActionDialog } from './ActionDialog'
import { ACTION_WORDING } from './kinds'
import type { Target } from './target'
import { useOpening } from './use-opening'

export interface Actions {
  start(action: Action, target: Target): void
  /** The action that is running with no dialog. */
  busy: Action | undefined
  dialog: ReactNode
}

/** Runs a resource's actions: at once where there is nothing to ask or to warn of, and else through a dialog. */
export function useActions(resource: Resource, onDone?: () => unknown): Actions {
  const [asking, setAsking] = useState<{ resource: Resource; action: Action; target: Target }>()
  const open = useOpening()

  async function finish(action: Action, { row }: Target, result: ActionResult): Promise<void> {
    const what =
      row?.title ??
      (action.on.includes('collection') ? resource.label : counted(result.count, resource))
    const usual = ACTION_WORDING[action.kind].done(action.label, what)
    const { message, file, warnings = [] } = result
    const { isLink } = traitsOfAction(action)
    if (!isLink) reportWrite(message ?? usual, result)
    else if (message) reportSuccess(message)
    warnings.forEach(reportWarning)
    if (file) receive(file)
    if (!isLink) await onDone?.()
    if (result.open) open(result.open)
    if (!isLink) await afterWrite()
  }

  const direct = useMutation({
    async mutationFn({ action, target }: { action: Action; target: Target }) {
      const input = { resource: resource.name, action: action.name, keys: target.keys }
      const { isLink } = traitsOfAction(action)
      const preview = isLink ? undefined : await call('actions.preview', input)
      if (preview?.caveats.notes.length) setAsking({ resource, action, target })
      else
        await finish(
          action,
          target,
          await sendWithAgreement((agreed) => call('actions.run', { ...input, agreed })),
        )
    },
    onError(error) {
      reportFailure(error)
      return afterWrite()
    },
  })

  return {
    start(action, target) {
      if (direct.isPending) return
      const isPlain =
        target.row ?? (traitsOfAction(action).isLink && action.on.includes('collection'))
      if (isPlain && !action.confirm && !action.input && !action.needsReason)
        direct.mutate({ action, target })
      else setAsking({ resource, action, target })
    },
    busy: direct.isPending ? direct.variables.action : undefined,
    dialog: asking && (
      <ActionDialog
        {...asking}
        onClose={() => setAsking(undefined)}
        onDone={(result) => void finish(asking.action, asking.target, result)}
      />
    ),
  }
}
