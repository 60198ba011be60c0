import { ActionIcon, Popover } from '@mantine/core'
import { DatePicker } from '@mantine/dates'
import { IconCalendarShare } from '@tabler/icons-react'
import { type ReactNode, useState } from 'react'
import { Link } from 'react-router'
import { language, t } from '@shared/language'
import { CALENDAR_LABELS } from '../../../parts/fields/CalendarInput'
import { recordPath } from '../../../parts/navigation/paths'
import { PeekButton } from '../../list/PeekButton'
import classes from './Calendar.module.css'
import { firstWeekday } from './days'
import type { Appointment } from './use-month'
import type { Rescheduling } from './use-rescheduling'

const WEEKDAYS = [0, 1, 2, 3, 4, 5, 6] as const

interface Props {
  resource: string
  appointment: Appointment
  rescheduling: Rescheduling
}

/** One record on its day. Its button does what dragging does, for the keyboard and for other months. */
export function CalendarEntry({ resource, appointment, rescheduling }: Props): ReactNode {
  const { row, clock } = appointment
  const [isPicking, setPicking] = useState(false)
  const isMovable = rescheduling.allows(row)
  const path = recordPath(resource, row.key)
  const label = t('Move {name} to another day', { name: row.title })

  function pick(day: string | null): void {
    setPicking(false)
    if (day) void rescheduling.move(appointment, day).then(() => setTimeout(focusEntry, 0, path))
  }

  return (
    <li
      className={classes.entry}
      draggable={isMovable}
      onDragStart={({ dataTransfer }) => {
        // Firefox drags nothing that has no data.
        dataTransfer.setData('application/x-backdesk', '')
        rescheduling.drag(appointment)
      }}
      onDragEnd={() => rescheduling.drag(undefined)}
    >
      <Link to={path} title={row.title} draggable={false} data-opens-row={path}>
        {clock.time && clock.time !== '00:00:00' && <time>{clock.time.slice(0, 5)} </time>}
        {row.isDeleted ? <s>{row.title}</s> : row.title}
      </Link>
      <span>
        {isMovable && (
          <Popover opened={isPicking} onChange={setPicking} trapFocus returnFocus>
            <Popover.Target>
              <ActionIcon
                variant="subtle"
                color="gray"
                size={22}
                aria-label={label}
                title={t('Move to another day')}
                onClick={() => setPicking(!isPicking)}
              >
                <IconCalendarShare size={14} />
              </ActionIcon>
            </Popover.Target>
            <Popover.Dropdown p="xs">
              <DatePicker
                highlightToday
                locale={language()}
                firstDayOfWeek={WEEKDAYS[firstWeekday()]}
                weekendDays={[]}
                ariaLabels={CALENDAR_LABELS}
                value={clock.day}
                defaultDate={clock.day}
                getDayProps={(day) =>
                  day === clock.day ? { 'data-autofocus': true, disabled: false } : {}
                }
                onChange={pick}
              />
            </Popover.Dropdown>
          </Popover>
        )}
        <PeekButton row={row} />
      </span>
    </li>
  )
}

/** A record that has moved is drawn anew, or not at all, and the focus went with the old one. */
function focusEntry(path: string): void {
  if (document.activeElement !== document.body) return
  const entry = document.querySelector<HTMLElement>(`[data-opens-row="${CSS.escape(path)}"]`)
  ;(entry ?? document.querySelector<HTMLElement>('[data-month]'))?.focus()
}
