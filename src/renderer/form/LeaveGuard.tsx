import type { ReactNode } from 'react'
import { useBeforeUnload, useBlocker } from 'react-router'
import { ConfirmDialog } from '../page/Dialog'
import { t } from '@shared/language'

/** Asks before another page, or the closing of the window, throws typed changes away. */
export function LeaveGuard({ hasChanges }: { hasChanges: () => boolean }): ReactNode {
  const blocker = useBlocker(hasChanges)
  useBeforeUnload((event) => {
    if (!hasChanges()) return
    event.preventDefault()
    // Chromium before 119 goes by this alone.
    event.returnValue = 'unsaved'
  })

  if (blocker.state !== 'blocked') return null
  return (
    <ConfirmDialog
      title={t('Leave without saving?')}
      confirm={t('Discard changes')}
      cancel={t('Keep editing')}
      onConfirm={blocker.proceed}
      onClose={blocker.reset}
    >
      {t('The changes you made to this record will be lost.')}
    </ConfirmDialog>
  )
}
