import type { FileOptions } from '@shared/import'
import { t } from '@shared/language'
import type { Bytes } from './bytes'
import {
  chooseAmong,
  expectFewColumns,
  firstRows,
  unreadable,
  type FileCell,
  type FileRow,
  type Grid,
  type Knows,
  type Rows,
  type Typed,
} from './grid'
import { HEADER_SEARCH, headerAmong, knownIn, withHeader } from './header'
import { columnNumber, mergeFiller, mergesIn, type Merge } from './merged-cells'
import { textOfBytes } from './text'
import { isCellText, readWorkbook, unescapeCell, type Workbook } from './workbook'
import { feedXml, localName } from './xml-events'

const DAY_MS = 86_400_000
/** What a spreadsheet keeps of a number, and shows. */
const DIGITS = 15
const ROUNDED = /^-?\d{12}(?!000)\d{3}0+$/

export async function openXlsx(
  entries: Bytes[],
  options: FileOptions,
  knows: Knows,
): Promise<Grid> {
  const book = await readWorkbook(entries)
  const rowsOf =
    (bytes: Bytes, merges: Merge[] = []): Rows =>
    (onProgress) =>
      sheetRows(book, textOfBytes(bytes, 'utf-8', onProgress), options.trim ?? true, merges)
  const names = book.sheets.map(({ name }) => name)
  let chosen = book.sheets.filter(({ name }) => name.toLowerCase() === options.sheet?.toLowerCase())
  if (options.sheet !== undefined && chosen.length === 0)
    throw chooseAmong(
      'sheet',
      t('The workbook has no sheet “{name}”.', { name: options.sheet }),
      names,
    )
  if (options.sheet === undefined) {
    const filled = []
    for (const sheet of book.sheets.filter(({ isHidden }) => !isHidden)) {
      const header = headerAmong(await firstRows(rowsOf(sheet.bytes), HEADER_SEARCH), knows)
      if (header) filled.push({ ...sheet, isKnown: knownIn(header, knows) > 0 })
    }
    chosen = filled.some(({ isKnown }) => isKnown)
      ? filled.filter(({ isKnown }) => isKnown)
      : filled
  }
  const [sheet, rival] = chosen
  if (!sheet) throw unreadable(t('The file is empty.'))
  if (rival)
    throw chooseAmong(
      'sheet',
      t('The workbook has several sheets with data.'),
      chosen.map(({ name }) => name),
    )
  const { headerLine, ...grid } = await withHeader(
    rowsOf(sheet.bytes, await mergesIn(sheet.bytes)),
    options,
    knows,
  )
  return {
    ...grid,
    found: { sheet: sheet.name, headerLine },
    offered: { sheet: names },
    isPointUsual: false,
  }
}

async function* sheetRows(
  book: Workbook,
  texts: AsyncIterable<string>,
  trim: boolean,
  merges: Merge[],
): AsyncIterable<FileRow[]> {
  const filledIn = mergeFiller(merges)
  const done: FileRow[] = []
  let row: FileRow = { line: 0, cells: [] }
  let cell = { column: 0, type: '', format: '', text: '', hasFormula: false }
  let isInValue = false
  const pauses = feedXml(texts, {
    open(path, { r, t: type = 'n', s }) {
      const name = localName(path.at(-1))
      if (name === 'row') [row, cell.column] = [{ line: Number(r ?? row.line + 1), cells: [] }, 0]
      if (name === 'c')
        cell = {
          column: r ? columnNumber(r) : cell.column + 1,
          type,
          format: book.formats[Number(s ?? 0)] ?? '',
          text: '',
          hasFormula: false,
        }
      cell.hasFormula ||= name === 'f'
      isInValue = name === 'v' || isCellText(path)
    },
    text: (text) => void (isInValue && (cell.text += text)),
    close(path) {
      isInValue = false
      const name = localName(path.at(-1))
      const value = name === 'c' ? cellOf(book, cell, trim) : null
      if (value !== null) {
        expectFewColumns(cell.column)
        while (row.cells.length < cell.column) row.cells.push(null)
        row.cells[cell.column - 1] = value
      }
      if (name === 'row' && row.cells.some(Boolean)) done.push(filledIn(row))
    },
  })[Symbol.asyncIterator]()
  try {
    while (!(await pauses.next()).done) yield done.splice(0)
  } finally {
    await pauses.return?.()
  }
}

function cellOf(
  { texts, is1904, isUncalculated }: Workbook,
  {
    type,
    format,
    text,
    hasFormula,
  }: { type: string; format: string; text: string; hasFormula: boolean },
  trim: boolean,
): FileCell {
  if (type === 's' || type === 'str' || type === 'inlineStr') {
    const words = type === 's' ? (texts[Number(text)] ?? '') : unescapeCell(text)
    // A cell that is formatted as text means exactly what it holds.
    return format === '@' ? words : (trim ? words.trim() : words) || null
  }
  // Some writers store 0 as the result of every formula.
  if (text === '' || (text === '0' && hasFormula && isUncalculated && type === 'n'))
    return hasFormula ? { kind: 'error', text: t('a formula that has not been calculated') } : null
  if (type === 'b') return { kind: 'boolean', text: String(text === '1') }
  if (type === 'e') return { kind: 'error', text }
  if (type === 'd')
    return { kind: 'date', text: text.replace('T', ' ').replace(/ 00:00:00(\.0+)?Z?$|Z$/, '') }

  const pattern = format.replace(/"[^"]*"|\\.|_.|\[(?![hms]+\])[^\]]*\]/gi, '')
  if (/[ymdhs]/i.test(pattern) && !/general/i.test(pattern))
    return dateOf(Number(text), pattern, is1904)
  // A double's last digits are noise: 19.9 is stored as 19.899999999999999.
  const isExact =
    /^-?\d+$/.test(text) ||
    (!/e/i.test(text) && text.replace(/\D/g, '').replace(/^0+/, '').length <= DIGITS)
  const number = isExact ? text : String(Number(Number(text).toPrecision(DIGITS)))
  return {
    kind: 'number',
    text: number,
    shown: pattern.includes('00') && /^\d+$/.test(number) ? asCode(number, format) : undefined,
    // A round figure such as 1e18 was most likely meant.
    isRounded: number.length > DIGITS && ROUNDED.test(number),
  }
}

/** Under a format of zeros and fixed characters, such as that of a postcode or a phone number. */
function asCode(digits: string, format: string): string | undefined {
  const parts = format.match(/"[^"]*"|\\.|./g) ?? []
  if (!parts.every((part) => /^["\\0 ()+/-]/.test(part))) return undefined
  const places = parts.filter((part) => part === '0').length
  const left = Array.from(digits.padStart(places, '0'))
  let filled = 0
  return parts
    .map((part) =>
      part === '0'
        ? left.splice(0, left.length - places + ++filled).join('')
        : part.replace(/^\\|^"|"$/g, ''),
    )
    .join('')
}

function dateOf(serial: number, pattern: string, is1904: boolean): Typed {
  const milliseconds = Math.round(serial * DAY_MS)
  // The 1900 epoch counts a 29 February that never was.
  // Excel has no days before it, and the programs that have them count back without that day.
  const epoch = is1904
    ? Date.UTC(1904, 0, 1)
    : Date.UTC(1899, 11, serial >= 0 && serial < 60 ? 31 : 30)
  const hasDay = /[yd]|mmm/i.test(pattern)
  const moment = new Date(epoch + milliseconds)
  if (!((hasDay || serial >= 0) && moment.getUTCFullYear() >= 1 && moment.getUTCFullYear() <= 9999))
    return { kind: 'error', text: String(serial) }
  const [day, time = ''] = moment
    .toISOString()
    .replace(/(\.000)?Z/, '')
    .split('T')
  if (hasDay && (is1904 || serial >= 1 || serial < 0))
    return { kind: 'date', text: time === '00:00:00' ? `${day}` : `${day} ${time}` }
  return {
    kind: 'date',
    text: String(Math.floor(milliseconds / 3_600_000)).padStart(2, '0') + time.slice(2),
  }
}
