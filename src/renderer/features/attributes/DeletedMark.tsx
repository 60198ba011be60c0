import { Badge } from '@mantine/core'
import type { ReactNode } from 'react'
import { t } from '@shared/language'
import type { Row } from '@shared/record'

/** Says of a soft-deleted record that it is. Of any other it draws nothing. */
export function DeletedMark({ row }: { row: Row | undefined }): ReactNode {
  return (
    row?.isDeleted && (
      <Badge variant="default" radius="sm" tt="none" fw={550} fz="xs" flex="none">
        {t('Deleted')}
      </Badge>
    )
  )
}
