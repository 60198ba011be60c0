import { useMutation } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { call } from '../api/call'
import { startAfresh } from '../api/queries'
import { ConfirmDialog } from '../page/Dialog'
import { reportSuccess } from '../page/notify'
import { Problem } from '../page/States'

export function ResetDemoDialog({ onClose }: { onClose: () => void }): ReactNode {
  const reset = useMutation({
    mutationFn: () => call('connection.resetDemo', {}),
    onSuccess: async () => {
      await startAfresh()
      onClose()
      reportSuccess('The demo is as new.')
    },
  })

  return (
    <ConfirmDialog
      title="Reset the demo?"
      confirm="Reset"
      busy={reset.isPending}
      onConfirm={() => reset.mutate()}
      onClose={onClose}
    >
      Every change made to the demo shop will be lost.
      <Problem error={reset.error} />
    </ConfirmDialog>
  )
}
