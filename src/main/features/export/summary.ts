import { writeFile } from 'node:fs/promises'
import { pipeline } from 'node:stream/promises'
import type { Inputs } from '@shared/contract'
import { amountOf } from '@shared/divided'
import { isFlag, isNumeric } from '@shared/field-types'
import { t } from '@shared/language'
import type { Value } from '@shared/record'
import {
  figureLabel,
  type GroupValue,
  pivotOf,
  type Summary,
  type SummaryRow,
} from '@shared/summary'
import { summarise } from '../../core/records/read/summary'
import type { Session } from '../../core/records/session'
import { findResource } from '../../core/workspace/lookup'
import { fileWriter } from '../../platform/storage/file-writer'
import { chosenColumn, withAmounts, type ExportColumn } from './choose-columns'
import { csvFormat } from './text-formats'
import { sheetFormat, workbookAround } from './xlsx'

/** Writes a summary to a file, as the window shows it: a row for each group, or as a pivot table. */

const DAY = { type: 'date', zoned: false } as const
const NUMBER = { type: 'decimal', zoned: false } as const

export async function exportSummary(
  session: Session,
  input: Inputs['exports.summary'],
  path: string,
  signal?: AbortSignal,
): Promise<void> {
  const resource = findResource(session.resources, input.resource)
  const { by = [], figures = [] } = input
  const grouped = by.map(({ path: name, period }) => ({ ...chosenColumn(resource, name), period }))
  const figureColumns = [
    { name: 'count', label: resource.label, field: NUMBER },
    ...figures.map(({ aggregate, path: name }) => {
      const { label, field } = chosenColumn(resource, name)
      const isNumber = aggregate === 'count' || !field || isNumeric(field)
      const number = { ...NUMBER, divideBy: aggregate === 'count' ? undefined : field?.divideBy }
      return { name, label: figureLabel(aggregate, label), field: isNumber ? number : field }
    }),
  ]
  const summary = await summarise(session, input, signal, 'export')
  const groupColumns = grouped.map(({ name, label, field, period }, depth) => {
    if (period) return { name, label, field: DAY }
    // A title is text, whatever the type of the key that it stands for.
    if (summary.rows.some((row) => row.by[depth]?.title !== undefined)) return { name, label }
    return {
      name,
      label,
      field: field && isNumeric(field) ? { ...NUMBER, divideBy: field.divideBy } : field,
    }
  })
  const { columns, rows } =
    input.isPivot && by.length === 2
      ? asPivot(summary, groupColumns, figureColumns)
      : asGroups(summary, groupColumns, figureColumns)

  const options = { ...resource.exporting?.csv, header: 'labels' as const }
  const format =
    input.format === 'xlsx'
      ? sheetFormat(columns, options)
      : csvFormat(columns, { bom: true, ...options })
  const content = Buffer.concat(
    [format.start, format.rows(withAmounts(columns, rows)), format.end()].map((piece) =>
      Buffer.from(piece),
    ),
  )
  if (input.format !== 'xlsx') return writeFile(path, content, { mode: 0o600 })
  const { sheet, packed } = workbookAround(resource.label)
  sheet.end(content)
  await pipeline(packed, fileWriter(path, { mode: 0o600 }))
}

interface Sheet {
  columns: ExportColumn[]
  rows: Value[][]
}

const textOfGroup = (group: GroupValue | null | undefined): Value =>
  group ? (group.title ?? group.value) : t('Total')
const valuesIn = ({ count, figures }: SummaryRow): Value[] => [String(count), ...figures]

/** No subtotals, which a sum in the spreadsheet would count twice. */
function asGroups(
  { rows }: Summary,
  groupColumns: ExportColumn[],
  figureColumns: ExportColumn[],
): Sheet {
  return {
    columns: [...groupColumns, ...figureColumns],
    rows: rows
      .filter(({ by }) => !by.includes(null))
      .map((row) => [...row.by.map(textOfGroup), ...valuesIn(row)]),
  }
}

/** The first grouping goes down and the second across, each ending in its totals. It shows the first figure, or else the count. */
function asPivot(
  { rows }: Summary,
  groupColumns: ExportColumn[],
  figureColumns: ExportColumn[],
): Sheet {
  const { down, across, at } = pivotOf(rows)
  const place = Math.min(1, figureColumns.length - 1)
  // The headings are words, with "Total" among them, whatever the type of the groups' values.
  function heading(group: GroupValue | null, depth: number): Value {
    const { field } = groupColumns[depth] ?? {}
    if (group?.value && field?.divideBy) return amountOf(field, group.value)
    if (!group?.value || !field || !isFlag(field)) return textOfGroup(group)
    return group.value === 't' ? t('Yes') : t('No')
  }
  return {
    columns: [
      ...groupColumns.slice(0, 1).map(({ name, label }) => ({ name, label })),
      ...across.map((group) => ({
        name: '',
        label: heading(group, 1) ?? t('Not set'),
        field: figureColumns[place]?.field,
      })),
    ],
    rows: down.map((first) => [
      heading(first, 0),
      ...across.map((second) => {
        const row = at(first, second)
        return (row && valuesIn(row)[place]) ?? null
      }),
    ]),
  }
}
