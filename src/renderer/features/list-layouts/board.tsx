import { Button, Text } from '@mantine/core'
import { IconLayoutKanban } from '@tabler/icons-react'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { useEffect, useRef, useState, type ReactNode } from 'react'
import { Link } from 'react-router'
import type { Attribute } from '@shared/attribute'
import { choiceLabel } from '@shared/field'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import type { Row } from '@shared/record'
import { named, type StateMachine } from '@shared/resource'
import { askingQuery } from '../../parts/api/asking'
import { recordPath } from '../../parts/navigation/paths'
import { FieldDisplay } from '../../parts/fields/Display'
import { offeredOn, targetOfRow } from '../actions/target'
import { DeletedMark } from '../attributes/DeletedMark'
import { CardValues } from '../list/CardValues'
import { PeekButton } from '../list/PeekButton'
import { ScopeCount } from '../list/ScopeCount'
import { Problem } from '../../parts/page/States'
import { ActionMenu } from '../actions/ActionButtons'
import classes from './Board.module.css'
import { TickAllBox, TickBox } from '../actions/ticks'
import { type Actions, useActions } from '../actions/use-actions'
import type { LayoutViews, SelectionProps } from './views'

interface Props extends SelectionProps {
  machine: StateMachine
}

const STEP = 25
const CARD_FIELDS = 3

/** A column for each state. Dragging a card fires the event that leads there, as its menu does. */
function Board(props: Props): ReactNode {
  const actions = useActions(props.resource)
  const [dragged, setDragged] = useState<Row>()
  return (
    <div className={classes.board} data-editing={dragged && ''}>
      {props.machine.states.map((state) => (
        <Column
          key={state}
          {...props}
          state={state}
          actions={actions}
          dragged={dragged}
          onDrag={setDragged}
        />
      ))}
      {actions.dialog}
    </div>
  )
}

interface ColumnProps extends Props {
  state: string
  actions: Actions
  dragged: Row | undefined
  onDrag: (row: Row | undefined) => void
}

function Column({
  resource,
  machine,
  selection: listSelection,
  columns,
  sort,
  state,
  actions,
  dragged,
  onDrag,
}: ColumnProps): ReactNode {
  const [limit, setLimit] = useState(STEP)
  const selection = {
    ...listSelection,
    filter: { and: [listSelection.filter ?? {}, { [machine.field]: { eq: state } }] },
  }
  const { data, error, isPlaceholderData } = useQuery({
    ...askingQuery('records.list', {
      ...selection,
      sort,
      limit,
      columns: columns.map(({ name }) => name),
    }),
    placeholderData: keepPreviousData,
  })
  const isLoading = !error && (!data || isPlaceholderData)
  const section = useRef<HTMLElement>(null)
  useEffect(() => showSomeCard(section.current?.parentElement), [data, isLoading])
  const rows = data?.rows ?? []
  const field = named(resource.fields, machine.field)
  const label = field ? choiceLabel(field, state) : state
  const event = dragged && offeredOn(resource, dragged).find(({ to }) => to === state)
  const shown = (row: Row): Attribute[] =>
    columns
      .filter(({ name }) => name !== machine.field && named(row.cells, name)?.value !== row.title)
      .slice(0, CARD_FIELDS)
  return (
    <section
      ref={section}
      aria-busy={isLoading}
      aria-label={label}
      data-accepts={dragged && event !== undefined}
      onDragOver={(over) => event && over.preventDefault()}
      onDrop={(drop) => {
        drop.preventDefault()
        if (event) actions.start(event, targetOfRow(dragged))
        onDrag(undefined)
      }}
    >
      <header>
        <TickAllBox rows={rows} label={t('Select {name}', { name: label })} />
        {field && <FieldDisplay field={field} cell={{ value: state }} view="Cell" />}
        <ScopeCount selection={selection} />
      </header>
      <div className={classes.cards}>
        <Problem error={error} />
        {rows.map((row) => (
          <article
            key={JSON.stringify(row.key)}
            draggable={offeredOn(resource, row).some(({ to }) => to !== undefined)}
            onDragStart={() => onDrag(row)}
            onDragEnd={() => onDrag(undefined)}
          >
            <h2>
              <TickBox row={row} among={rows} />
              <Link to={recordPath(resource.name, row.key)} draggable={false} data-opens-row>
                {row.title}
              </Link>
              <DeletedMark row={row} />
              <PeekButton row={row} />
              <ActionMenu
                isSmall
                label={t('Actions for {name}', { name: row.title })}
                offered={offeredOn(resource, row)}
                onStart={(action) => actions.start(action, targetOfRow(row))}
              />
            </h2>
            <CardValues resource={resource} columns={shown(row)} row={row} />
          </article>
        ))}
        {rows.length === 0 && !error && (
          <Text size="sm" c="dimmed" ta="center" p="sm">
            {data ? t('None') : t('Loading…')}
          </Text>
        )}
        {data?.next && limit < LIMITS.pageSize && (
          <Button variant="subtle" flex="none" onClick={() => setLimit(limit + STEP)}>
            {t('Show more')}
          </Button>
        )}
      </div>
    </section>
  )
}

/** A search whose only hits are off to the side would look as if it had none. */
function showSomeCard(frame: HTMLElement | null | undefined): void {
  if (!frame || frame.querySelector(':scope > [aria-busy="true"]')) return
  const filled = [...frame.querySelectorAll(':scope > section:has(article)')]
  const { left, right } = frame.getBoundingClientRect()
  const isInSight = (column: Element): boolean => {
    const { x, width } = column.getBoundingClientRect()
    return x + width / 2 > left && x + width / 2 < right
  }
  if (!filled.some(isInSight)) filled[0]?.scrollIntoView({ block: 'nearest', inline: 'center' })
}

export const board: LayoutViews = {
  label: t('Board'),
  Icon: IconLayoutKanban,
  replacesScopes: 'states',
  Records: (props) => props.resource.states && <Board {...props} machine={props.resource.states} />,
}
