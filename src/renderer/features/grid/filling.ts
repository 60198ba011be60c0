import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import { listed } from '@shared/wording'
import { awaitingCarried } from './carrying'
import { type Content, contentAt } from './content'
import { type Edits, type Entry, newRowsOf, recordOf, withEntries, withNewRecords } from './edits'
import { enter } from './entering'
import type { Bounds } from './range'
import { type Place, placesIn, type Sheet, whyReadOnly } from './sheet'

/** Changes to a whole range. Each gives the edits that result, or throws a refusal and changes nothing. */

export interface Outcome {
  edits: Edits
  /** What was not done as asked, as sentences. */
  remarks: string[]
  /** The cells to select afterwards. */
  bounds?: Bounds
}

export function tooManyCells(): Refusal {
  const limit = LIMITS.gridCells
  return new Refusal(
    'invalid',
    t('One save can hold at most {limit} cells. Use Import for more.', { limit }),
  )
}

/** `contentFor` counts rows and columns from the range's corner, and gives undefined for a cell to pass over. */
export function filled(
  sheet: Sheet,
  bounds: Bounds,
  contentFor: (place: Place, down: number, across: number) => Content | undefined,
): Outcome {
  const entries: Entry[] = []
  const readOnly: string[] = []
  let missing = 0
  const columns = sheet.columns.slice(bounds.left, bounds.right + 1)
  for (const [down, places] of placesIn(sheet, bounds).entries()) {
    for (const [across, place] of places.entries()) {
      const content = contentFor(place, down, across)
      if (!content) continue
      const { row, column } = place
      if (whyReadOnly(sheet.resource, place)) readOnly.push(column.label)
      else if (content.missing) missing++
      else
        entries.push({
          record: recordOf(row),
          name: column.name,
          cell: awaitingCarried(enter(sheet, place, content), column, columns),
        })
    }
  }
  const remarks = [
    readOnly.length > 0 &&
      t(
        '{count, plural, one {# read-only cell was left as it is: {columns}.} other {# read-only cells were left as they are: {columns}.}}',
        { count: readOnly.length, columns: listed([...new Set(readOnly)]) },
      ),
    missing > 0 &&
      t(
        '{count, plural, one {# cell was left as it is, because the value for it is hidden or too long.} other {# cells were left as they are, because the values for them are hidden or too long.}}',
        { count: missing },
      ),
  ]
  return {
    edits: withEntries(sheet.edits, entries),
    remarks: remarks.filter((one) => one !== false),
  }
}

export function cleared(sheet: Sheet, bounds: Bounds): Outcome {
  return filled(sheet, bounds, () => ({ text: null }))
}

/** The range's first row goes into the others. A single row takes the one above it. */
export function filledDown(sheet: Sheet, bounds: Bounds): Outcome {
  const from = bounds.top === bounds.bottom ? bounds.top - 1 : bounds.top
  const row = sheet.rows[from]
  return filled(
    sheet,
    { ...bounds, top: from + 1 },
    ({ column }) => row && contentAt(sheet, { row, column }),
  )
}

function withRowsUpTo(sheet: Sheet, { top, bottom }: Bounds): Sheet {
  const stored = sheet.rows.filter(({ isNew }) => !isNew)
  const count = bottom + 1 - stored.length
  // These rows were most likely meant for the records of the next page.
  if (count > 0 && top < stored.length && !sheet.isLastPage)
    throw new Refusal(
      'invalid',
      t(
        '{count, plural, one {Nothing was pasted, because # row would run past this page.} other {Nothing was pasted, because # rows would run past this page.}} Show more records on a page, or add a row and paste there for new records.',
        { count },
      ),
    )
  if (bottom < sheet.rows.length) return sheet
  if (!sheet.start)
    throw new Refusal(
      'invalid',
      t('Nothing was pasted, because it has more rows than fit, and no record can be added here.'),
    )
  const edits = withNewRecords(sheet.edits, bottom + 1 - sheet.rows.length, sheet.start)
  return { ...sheet, edits, rows: [...stored, ...newRowsOf(edits)] }
}

/** A block is repeated over a range that is a multiple of it, so one value fills any range. */
export function pasted(sheet: Sheet, range: Bounds, block: Content[][]): Outcome {
  const height = block.length
  const width = block.reduce((most, { length }) => Math.max(most, length), 0)
  const reach = (selected: number, size: number): number => (selected % size ? size : selected)
  const rows = reach(range.bottom - range.top + 1, height)
  const wanted = reach(range.right - range.left + 1, width)
  const columns = Math.min(wanted, sheet.columns.length - range.left)
  if (rows * columns > LIMITS.gridCells) throw tooManyCells()

  const bounds = { ...range, bottom: range.top + rows - 1, right: range.left + columns - 1 }
  const { edits, remarks } = filled(
    withRowsUpTo(sheet, bounds),
    bounds,
    (_, down, across) => block[down % height]?.[across % width],
  )
  if (columns < wanted)
    remarks.push(
      t(
        '{count, plural, one {# column did not fit, and was left out.} other {# columns did not fit, and were left out.}}',
        { count: wanted - columns },
      ),
    )
  return { edits, remarks, bounds }
}
