import { IconTable } from '@tabler/icons-react'
import { t } from '@shared/language'
import { RecordTable } from '../list/RecordTable'
import type { LayoutViews } from './views'

export const table: LayoutViews = {
  label: t('Table'),
  Icon: IconTable,
  Rows: RecordTable,
  hasHeadings: true,
  hasCells: true,
}
