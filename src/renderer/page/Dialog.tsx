import { Button, Group, Modal, type ModalProps, Stack } from '@mantine/core'
import type { ReactNode } from 'react'
import { t } from '@shared/language'
import { useFocusReturn } from './use-focus-return'

type DialogProps = Omit<ModalProps, 'opened'>

/** Outside a portal, a dialog would otherwise start where its parent does. */
const IN_PLACE = { inner: { left: 0 } }

/** A dialog that is open for as long as it is mounted, and then gives the focus back. */
export function Dialog(props: DialogProps): ReactNode {
  useFocusReturn()
  return <Modal opened returnFocus={false} styles={IN_PLACE} {...props} />
}

interface ConfirmProps extends DialogProps {
  /** The destructive button's label. Without one, the dialog only informs. */
  confirm?: string
  cancel?: string
  busy?: boolean
  disabled?: boolean
  onConfirm: () => void
}

/** The focus starts on the harmless button, so a stray Enter loses nothing. */
export function ConfirmDialog({
  confirm,
  cancel = t('Cancel'),
  busy,
  disabled,
  onConfirm,
  children,
  ...dialog
}: ConfirmProps): ReactNode {
  return (
    <Dialog {...dialog}>
      <Stack>
        {children}
        <Group justify="flex-end" gap="xs">
          <Button variant="default" data-autofocus onClick={dialog.onClose}>
            {cancel}
          </Button>
          {confirm && (
            <Button color="red" loading={busy} disabled={disabled} onClick={onConfirm}>
              {confirm}
            </Button>
          )}
        </Group>
      </Stack>
    </Dialog>
  )
}
