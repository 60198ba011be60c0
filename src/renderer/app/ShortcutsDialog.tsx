import { Group, Kbd, Stack } from '@mantine/core'
import type { ReactNode } from 'react'
import { COMMANDS } from '@shared/commands'
import { Dialog } from '../page/Dialog'
import { spelled } from './commands'
import { t } from '@shared/language'

export function ShortcutsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const rows = [
    ...Object.values(COMMANDS),
    { label: () => t('Move between the rows of a list'), keys: '↑ ↓' },
  ]
  return (
    <Dialog title={t('Keyboard shortcuts')} onClose={onClose}>
      <Stack gap={6}>
        {rows.map(({ label, keys }) => (
          <Group key={keys} justify="space-between">
            {label()}
            <Kbd size="sm">{spelled(keys)}</Kbd>
          </Group>
        ))}
      </Stack>
    </Dialog>
  )
}
