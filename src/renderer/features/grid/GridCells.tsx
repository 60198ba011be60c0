import { type ReactNode, useMemo } from 'react'
import { type Attribute, columnsOf } from '@shared/attribute'
import { t } from '@shared/language'
import { named, type Resource } from '@shared/resource'
import { alignmentOf } from '../../parts/resources/columns'
import { AttributeDisplay } from '../attributes/AttributeDisplay'
import { EditableAttribute } from '../form/EditableAttribute'
import type { GridRow } from './edits'
import type { Grid } from './grid'
import classes from './Grid.module.css'
import { isWaiting } from './lookups'
import { problemAt } from './problems'
import { boundsOf } from './range'
import { whyReadOnly } from './sheet'
import { StagedValue } from './StagedValue'
import { stagingOf } from './staging'
import { useGridState } from './subscription'

interface Props {
  grid: Grid
  resource: Resource
  columns: Attribute[]
  row: GridRow
  index: number
}

/** A row's first and last selected column, and the one with the focus. It is text, so that it can be compared. */
function selectionIn({ range, isActive }: Grid, index: number): string | undefined {
  if (!range) return isActive ? '' : undefined
  const { top, left, bottom, right } = boundsOf(range)
  if (index < top || index > bottom) return ''
  return [left, right, range.active.row === index ? range.active.column : -1].join()
}

/** One row's cells. They follow the selection and the staged edits by themselves, so the table is not drawn again. */
export function GridCells({ grid, resource, columns, row, index }: Props): ReactNode {
  const selection = useGridState(() => selectionIn(grid, index))
  const record = useGridState(() =>
    grid.layout.isList ? stagingOf(resource.name).edits.get(row.id) : undefined,
  )
  const { row: stored, isNew } = row
  const values = useMemo(
    () =>
      columns.map((attribute) => {
        const props = { resource, attribute, row: stored }
        if (!isNew) return <EditableAttribute {...props} view="Cell" />
        const isPreset = columnsOf(attribute).some((name) => named(stored.cells, name))
        return isPreset && <AttributeDisplay {...props} view="Cell" />
      }),
    [resource, columns, stored, isNew],
  )
  const [left = -1, right = -1, active] = selection ? selection.split(',').map(Number) : []

  return columns.map((column, at) => {
    const cell = record && named(record.cells, column.name)
    const problem = record && problemAt(record, column)
    const asGridCell = selection !== undefined && {
      className: classes.cell,
      tabIndex: at === active ? 0 : undefined,
      title: problem ?? cell?.note,
      'aria-selected': at >= left && at <= right,
      'aria-readonly': !grid.layout.isList || whyReadOnly(resource, { row, column }) !== undefined,
      'aria-invalid': problem !== undefined || undefined,
      'aria-description': problem ?? (cell && t('Changed, not yet saved')),
      'aria-busy': (cell && isWaiting(cell)) || undefined,
      'data-staged': cell !== undefined || undefined,
    }
    return (
      <td
        key={column.name}
        data-column={column.name}
        data-kind={alignmentOf(resource, column)}
        {...asGridCell}
      >
        {cell ? <StagedValue column={column} cell={cell} /> : values[at]}
      </td>
    )
  })
}
