import type { Change } from '@shared/contract'
import type { Key } from '@shared/record'
import type { Refusal } from '@shared/refusal'
import { apply, type RecordChange, type Writing } from '../../core/records/write'
import type { Plan } from './plan'
import type { ImportRow, RowLayout } from './rows'

/** What the steps that write an import's rows have in common. */
export interface Loading {
  writing: Writing
  plan: Plan
  layout: RowLayout
  /** Columns that the workspace or the parent record fills in, whatever the user may set. */
  trusted: string[]
}

/** Applies one change for each row. A row that is refused gets its errors, and no key. */
export function applyRows<Row extends ImportRow>(
  loading: Loading,
  rows: Row[],
  changeOf: (row: Row) => RecordChange,
  onSent?: () => void,
): Promise<(Key | undefined)[]> {
  const changes = rows.map(changeOf)
  let rowsOf: Map<RecordChange, Row | undefined> | undefined
  return apply(loading.writing, changes, {
    onSent,
    carriesOn: true,
    goesAhead: true,
    onRefused(change, refusal) {
      rowsOf ??= new Map(changes.map((one, place) => [one, rows[place]]))
      const row = rowsOf.get(change)
      if (row) rejectFor(loading, row, refusal)
    },
  })
}

/** Whether a value is the workspace's own, and so is not held to what the user may set. */
export function isGiven(
  { trusted }: Loading,
  row: ImportRow,
  { name }: Pick<Change, 'name'>,
): boolean {
  return trusted.includes(name) || (row.fromHook?.includes(name) ?? false)
}

export function rejectFor(
  { layout, writing: { resource } }: Loading,
  row: ImportRow,
  { message, problems }: Refusal,
): void {
  if (problems.length === 0) layout.reject(row, undefined, message)
  for (const problem of problems) layout.reject(row, problem.field, problem.message)
  row.isWaiting ||= resource.table.foreignKeys.some(
    ({ target, columns }) =>
      target === resource.table && problems.some(({ field }) => columns.includes(field)),
  )
}
