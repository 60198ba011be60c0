import { appendFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { ERROR_HEADER } from '@shared/import'
import { t } from '@shared/language'
import type { Value } from '@shared/record'
import { csvCellWriter } from '../storage/csv-text'
import type { FileCell } from './formats/grid'
import type { ImportFile } from './formats/open'
import type { Plan } from './plan'
import type { ImportRow } from './rows'

export function rejectedPath({ scratch }: ImportFile): string {
  return join(scratch, 'rejected.csv')
}

/** Starts a CSV file for the bad rows as they were, each with its reasons, and returns what adds to it. */
export async function startRejected(
  file: ImportFile,
  { grid }: Plan,
): Promise<(rows: ImportRow[]) => Promise<void>> {
  // The same separator, so that its numbers are read as they were.
  const separator = grid.found.separator ?? (grid.isPointUsual ? ',' : ';')
  const write = csvCellWriter(separator)
  const kept = grid.headers.flatMap((header, index) => (header === ERROR_HEADER ? [] : index))
  const line = (cells: Value[]): string =>
    `${cells.map((cell) => write(cell, true)).join(separator)}\r\n`
  const textOf = (cell: FileCell): Value =>
    cell === null || cell === undefined
      ? null
      : typeof cell === 'string'
        ? cell
        : cell.kind === 'list'
          ? JSON.stringify(cell.items)
          : (cell.shown ?? cell.text)
  await writeFile(
    rejectedPath(file),
    `\ufeff${line([...kept.map((index) => grid.headers[index] || null), ERROR_HEADER])}`,
    { mode: 0o600 },
  )
  return async (rows) => {
    const lines = rows.map(({ line: number, cells, errors }) => {
      const why = t('Line {line}: {reason}', {
        line: String(number),
        reason: errors.map(({ message }) => message).join(' '),
      })
      // Cells beyond the header follow the reasons, so that nothing is lost and the row stays bad until it is mended.
      return line([
        ...kept.map((index) => textOf(cells[index])),
        why,
        ...cells.slice(grid.headers.length).map(textOf),
      ])
    })
    if (lines.length > 0) await appendFile(rejectedPath(file), lines.join(''))
  }
}
