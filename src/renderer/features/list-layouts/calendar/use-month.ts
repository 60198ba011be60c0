import { useQuery } from '@tanstack/react-query'
import type { Condition } from '@shared/condition'
import type { Selection } from '@shared/contract'
import type { Field } from '@shared/field'
import type { Row } from '@shared/record'
import { named } from '@shared/resource'
import { callAsking } from '../../../parts/api/asking'
import { call } from '../../../parts/api/call'
import { query } from '../../../parts/api/queries'
import { VIEWER_ZONE } from '../../../parts/fields/formats'
import { type Clock, clockOf, daysLater } from './days'

/** A day has room for this many records, or for one fewer and a link to them all. */
export const DAY_LINES = 4
const BATCH = 250
/** A month that is not read by then shows only counts for its other days. */
const READING_MS = 1500

export interface Appointment {
  row: Row
  /** As it is stored. */
  value: string
  clock: Clock
}

export interface DayRecords {
  appointments: Appointment[]
  /** Undefined while a day that was not read to its end is still being counted. */
  count: number | undefined
}

export interface Month {
  isLoading: boolean
  isEmpty: boolean
  error: Error | null
  retry(): unknown
  on(day: string): DayRecords
}

export function narrowed(selection: Selection, condition: Condition): Selection {
  return { ...selection, filter: { and: [selection.filter ?? {}, condition] } }
}

export function appointmentOf(row: Row, field: Field): Appointment | undefined {
  const value = named(row.cells, field.name)?.value
  const clock = value && clockOf(value, VIEWER_ZONE)
  return clock ? { row, value, clock } : undefined
}

interface Read {
  appointments: Appointment[]
  /** The days that may have more records than were read. */
  unfinished: string[]
}

/** In date order, passing over the rest of a day that is full. Most months take one statement. */
async function readDays(
  selection: Selection,
  field: Field,
  days: string[],
  signal: AbortSignal,
): Promise<Read> {
  const read: Read = { appointments: [], unfinished: [] }
  const started = Date.now()
  let left = days
  while (left[0] !== undefined && Date.now() - started < READING_MS) {
    // One yes covers the whole month.
    const { rows, next } = await (left === days ? callAsking : call)(
      'records.list',
      {
        ...narrowed(selection, { [field.name]: { gteq: left[0], lteq: days.at(-1) } }),
        sort: { path: field.name, descending: false },
        columns: [field.name],
        limit: BATCH,
      },
      signal,
    )
    const found = rows.flatMap((row) => appointmentOf(row, field) ?? [])
    const lastDay = found.at(-1)?.clock.day
    if (!next) return { ...read, appointments: [...read.appointments, ...found] }
    if (lastDay === undefined) break
    const isFull = found.filter(({ clock }) => clock.day === lastDay).length > DAY_LINES
    const resumeAt = isFull ? daysLater(lastDay, 1) : lastDay
    if (isFull) read.unfinished.push(lastDay)
    read.appointments.push(...found.filter(({ clock }) => clock.day < resumeAt))
    left = left.filter((day) => day >= resumeAt)
  }
  return { ...read, unfinished: [...read.unfinished, ...left] }
}

/** The records of some consecutive days. They are counted only if there are too many to read. */
export function useMonth(selection: Selection, field: Field, days: string[]): Month {
  const whole = narrowed(selection, { [field.name]: { gteq: days[0], lteq: days.at(-1) } })
  const { data, error, refetch } = useQuery({
    // Under the procedure's name, so that a write has it read again.
    queryKey: ['records.list', 'calendar', JSON.stringify(whole)],
    queryFn: ({ signal }) => readDays(selection, field, days, signal),
  })
  const counts = useQuery({
    ...query('records.summary', { ...whole, by: [{ path: field.name, period: 'day' }] }),
    enabled: Boolean(data?.unfinished.length),
  })
  return {
    isLoading: !data && !error,
    isEmpty: data?.appointments.length === 0 && data.unfinished.length === 0,
    error,
    retry: refetch,
    on(day) {
      const appointments = data?.appointments.filter(({ clock }) => clock.day === day) ?? []
      if (!data?.unfinished.includes(day)) return { appointments, count: appointments.length }
      const groups = counts.error ? undefined : counts.data?.rows
      return {
        appointments,
        count: groups && (groups.find(({ by }) => by[0]?.value === day)?.count ?? 0),
      }
    },
  }
}
