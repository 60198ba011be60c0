import { z } from 'zod'
import { t } from './language'
import type { Filters } from './preferences'
import type { Row, Value } from './record'
import type { Sort } from './resource'

/** Pages made of widgets, as a window knows them. */

export const HOME_PAGE = 'home'

export const bucketSchema = z.enum(['day', 'week', 'month', 'year'])
export type Bucket = z.infer<typeof bucketSchema>

export const rangeNameSchema = z.enum(['7d', '30d', '90d', '12m', 'thisMonth', 'thisYear'])
export type RangeName = z.infer<typeof rangeNameSchema>

const day = z.iso
  .date({ error: () => t('A day is written as 2026-12-31.') })
  .refine((text) => text >= '1000' && text < '9000')

/** Whole days in the viewer's time zone, the last one included. */
export const rangeSchema = z.object({ from: day, to: day }).refine(({ from, to }) => from <= to, {
  error: () => t('The range must not end before it starts.'),
})
export type DateRange = z.infer<typeof rangeSchema>

export type WidgetType =
  'metric' | 'line' | 'bar' | 'donut' | 'ranking' | 'records' | 'markdown' | 'sql'

export interface Widget {
  /** Its place among the page's widgets as the workspace lists them. */
  id: number
  type: WidgetType
  label: string
  /** In twelfths of the page. */
  width: number
  resource?: string
  /** The field that is summed or averaged, whose look its figures take. */
  field?: string
  columns?: string[]
  text?: string
  /** It follows the page's date range. */
  isDated: boolean
}

export interface Dashboard {
  name: string
  label: string
  range: RangeName
  refreshSeconds?: number
  widgets: Widget[]
}

/** A figure, as PostgreSQL's text, with the list that is behind it. */
export interface Figure {
  label: string
  value: Value
  filters?: Filters
  /** For a choice, the colour that it has in lists. */
  color?: string
  /** The range covers only a part of its week, month or year. */
  isPartial?: boolean
}

export type WidgetData =
  | { kind: 'metric'; current: Figure; previous?: Figure }
  /** With `bucket`, each label is the first day of one. */
  | { kind: 'series'; figures: Figure[]; bucket?: Bucket }
  | { kind: 'records'; rows: Row[]; filters: Filters; sort: Sort | null }
  | { kind: 'table'; columns: string[]; rows: Value[][]; hasMore: boolean }
  /** Home will not read this many records unless it is asked to. */
  | { kind: 'large' }

const DAY_MS = 86_400_000

export function daysAfter(start: string, days: number): string {
  return new Date(Date.parse(start) + days * DAY_MS).toISOString().slice(0, 10)
}

export function monthsAfter(start: string, months: number): string {
  const date = new Date(`${start.slice(0, 7)}-01`)
  date.setUTCMonth(date.getUTCMonth() + months)
  return date.toISOString().slice(0, 10)
}

export function lengthOf({ from, to }: DateRange): number {
  return (Date.parse(to) - Date.parse(from)) / DAY_MS + 1
}

export function rangeNamed(name: RangeName, to: string): DateRange {
  if (name === 'thisYear') return { from: `${to.slice(0, 4)}-01-01`, to }
  if (name === 'thisMonth' || name === '12m')
    return { from: monthsAfter(to, name === '12m' ? -11 : 0), to }
  return { from: daysAfter(to, 1 - parseInt(name)), to }
}
