import { IconChevronRight } from '@tabler/icons-react'
import { memo, use, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react'
import { Link, useNavigate } from 'react-router'
import type { Attribute } from '@shared/attribute'
import { t } from '@shared/language'
import type { Row } from '@shared/record'
import type { Resource, Sort } from '@shared/resource'
import { TickBox, TicksContext } from '../actions/ticks'
import { recordPath } from '../../parts/navigation/paths'
import { CellEditor } from '../grid/CellEditor'
import type { GridRow } from '../grid/edits'
import type { Grid } from '../grid/grid'
import { GridCells } from '../grid/GridCells'
import { NewRowMark, RemoveNewRow } from '../grid/NewRow'
import { CONTROLS } from '../grid/pointer'
import { rangeAt } from '../grid/range'
import { useGrid } from '../grid/use-grid'
import { TableFoot } from '../totals/TableFoot'
import classes from './List.module.css'
import { PeekButton } from './PeekButton'
import { RowHandle } from './RowHandle'
import { TableBody, type Placing } from './TableBody'
import { TableHead } from './TableHead'
import { useRecordAhead } from './use-record-ahead'

interface Props {
  resource: Resource
  columns: Attribute[]
  rows: Row[]
  sort: Sort | null
  onSort: (sort: Sort) => void
  isLastPage?: boolean
}

/** A page with more than this draws only the rows near the screen. */
const CELLS_AT_ONCE = 2000
/** A page of at most this many rows is always drawn whole. */
const FEW_ROWS = 25

const OPENER = '[data-opens-row]'
const TICK = `.${classes.ticks} input`

export function focusFirstRow(): void {
  document.querySelector<HTMLElement>(OPENER)?.focus()
}

/** Up and down go from row to row. Left and right, or Shift, go into the cells. */
function onRowKey(grid: Grid, row: number, event: KeyboardEvent<HTMLTableRowElement>): void {
  const { key, target, shiftKey, altKey, currentTarget: element } = event
  const isOnControl = target instanceof Element && element.contains(target) && !target.matches('td')
  if (!isOnControl || altKey || event.defaultPrevented) return
  const down = Number(key === 'ArrowDown') - Number(key === 'ArrowUp')

  if (key === ' ' && target.matches(OPENER)) element.querySelector<HTMLElement>(TICK)?.click()
  else if (key === 'ArrowRight') grid.select(rangeAt({ row, column: 0 }))
  else if (key === 'ArrowLeft') grid.select(rangeAt({ row, column: grid.last.column }))
  else if (down === 0) return
  else if (shiftKey)
    grid.select({ active: { row, column: 0 }, end: { ...grid.last, row: row + down } }, null)
  else {
    const neighbour = down > 0 ? element.nextElementSibling : element.previousElementSibling
    neighbour?.querySelector<HTMLElement>(target.matches(TICK) ? TICK : OPENER)?.focus()
  }
  event.preventDefault()
}

export function RecordTable(props: Props): ReactNode {
  const { resource, columns, rows, sort, onSort } = props
  const hasTicks = use(TicksContext) !== undefined
  const { grid, rows: drawn, tableProps } = useGrid(props)
  const pointing = useRecordAhead(resource, rows)
  const isWindowed = drawn.length > FEW_ROWS && drawn.length * columns.length > CELLS_AT_ONCE
  const draw = (row: GridRow, placing: Placing): ReactNode => (
    <RecordRow {...{ grid, resource, columns, row, rows, hasTicks }} {...placing} />
  )

  return (
    <>
      <table
        {...tableProps}
        {...pointing}
        className={classes.table}
        aria-label={resource.label}
        aria-rowcount={isWindowed ? drawn.length + 1 : undefined}
      >
        <TableHead {...{ resource, columns, rows, sort, onSort, hasTicks, isWindowed }} />
        <TableBody
          {...{ grid, isWindowed, draw }}
          rows={drawn}
          span={columns.length + (hasTicks ? 2 : 1)}
        />
        <TableFoot {...{ resource, columns, hasTicks }} />
      </table>
      <CellEditor grid={grid} />
    </>
  )
}

type RowProps = Pick<Props, 'resource' | 'columns' | 'rows'> &
  Placing & { grid: Grid; row: GridRow; hasTicks: boolean }

/** Memoised, so that ticking one row does not draw every cell of the page again. */
const RecordRow = memo(function RecordRow({
  grid,
  resource,
  columns,
  row: gridRow,
  rows,
  hasTicks,
  ...placing
}: RowProps): ReactNode {
  const navigate = useNavigate()
  const { id, row, isNew } = gridRow
  const index = placing['data-index']

  function open({ target, currentTarget }: MouseEvent): void {
    // A dialog opened from the row passes its clicks up too, and selecting text ends in a click.
    const isOnRow =
      target instanceof Element && currentTarget.contains(target) && !target.closest(CONTROLS)
    if (isOnRow && !isNew && !grid.isActive && !window.getSelection()?.toString())
      void navigate(recordPath(resource.name, row.key))
  }

  return (
    <tr
      {...placing}
      data-deleted={row.isDeleted}
      onClick={open}
      onKeyDown={(event) => onRowKey(grid, index, event)}
    >
      {hasTicks && (
        <td className={classes.ticks}>
          {isNew ? (
            <NewRowMark />
          ) : (
            <label>
              <TickBox row={row} among={rows} />
            </label>
          )}
        </td>
      )}
      <GridCells {...{ grid, resource, columns, index }} row={gridRow} />
      <td className={classes.opener}>
        {isNew ? (
          <RemoveNewRow resource={resource.name} id={id} />
        ) : (
          <>
            <RowHandle row={row} rows={rows} />
            <PeekButton row={row} />
            <Link
              to={recordPath(resource.name, row.key)}
              aria-label={
                row.isDeleted
                  ? t('Open {name}, which is deleted', { name: row.title })
                  : t('Open {name}', { name: row.title })
              }
              data-opens-row
            >
              <IconChevronRight size={14} aria-hidden />
            </Link>
          </>
        )}
      </td>
    </tr>
  )
})
