import { Progress as Bar, Text } from '@mantine/core'
import type { ReactNode } from 'react'
import type { Progress } from '@shared/action'
import { t } from '@shared/language'

export function JobProgress({ progress }: { progress: Progress | undefined }): ReactNode {
  if (!progress || progress.total < 2) return null
  const { done, total } = progress
  return (
    <div>
      <Bar value={(done / total) * 100} aria-label={t('Progress')} size="sm" />
      <Text size="xs" c="dimmed" mt={4}>
        {progress.isPercent ? `${done}%` : t('{done} of {total}', { done, total })}
      </Text>
    </div>
  )
}
