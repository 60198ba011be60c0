import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { named } from '@shared/resource'
import { byteSize } from '@shared/wording'
import type { Bytes } from './bytes'
import { unreadable } from './grid'
import { textOfBytes } from './text'
import { localName, readXml, type XmlHandlers } from './xml-events'

/** What an XLSX file says about its cells apart from the sheets: their names, shared texts, formats and epoch. */

export interface Workbook {
  sheets: { name: string; isHidden: boolean; bytes: Bytes }[]
  texts: string[]
  /** For each cell style, its number format. */
  formats: string[]
  is1904: boolean
  /** Its writer left the formulas for a spreadsheet to calculate. */
  isUncalculated: boolean
}

/** The built-in formats that matter here, which a file names by number only. */
function builtInFormat(id: number): string {
  if (id === 49) return '@'
  if ((id >= 18 && id <= 21) || id === 45 || id === 47) return 'h:mm'
  if (id === 46) return '[h]:mm'
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'yyyy' : ''
}

export function isWorkbook(entries: Bytes[]): boolean {
  return named(entries, 'xl/workbook.xml') !== undefined
}

export async function readWorkbook(entries: Bytes[]): Promise<Workbook> {
  async function part(name: string, handlers: XmlHandlers): Promise<void> {
    const bytes = entries.find((entry) => entry.name.toLowerCase() === name.toLowerCase())
    if (bytes && bytes.size > LIMITS.sharedTextBytes)
      throw unreadable(
        t('The workbook’s texts take more than {limit}, which is the limit. Save it as CSV.', {
          limit: byteSize(LIMITS.sharedTextBytes),
        }),
      )
    if (bytes) await readXml(textOfBytes(bytes, 'utf-8'), handlers)
  }
  const book: Workbook = {
    sheets: [],
    texts: [],
    formats: [],
    is1904: false,
    isUncalculated: false,
  }

  const targets = new Map<string | undefined, string>()
  await part('xl/_rels/workbook.xml.rels', {
    open: (_, { Id, Target = '' }) =>
      void targets.set(Id, Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`),
  })
  await part('xl/workbook.xml', {
    open(path, attributes) {
      const { name = '', state = 'visible', date1904 = '', fullCalcOnLoad = '' } = attributes
      book.is1904 ||= localName(path.at(-1)) === 'workbookPr' && /^(1|true)$/.test(date1904)
      book.isUncalculated ||= /^(1|true)$/.test(fullCalcOnLoad)
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]
      const bytes = localName(path.at(-1)) === 'sheet' && named(entries, targets.get(id) ?? '')
      if (bytes) book.sheets.push({ name, isHidden: state !== 'visible', bytes })
    },
  })

  const codes = new Map<string, string>()
  await part('xl/styles.xml', {
    open(path, { numFmtId = '0', formatCode = '' }) {
      const place = path.slice(1).map(localName).join('/')
      if (place === 'numFmts/numFmt') codes.set(numFmtId, formatCode)
      if (place === 'cellXfs/xf')
        book.formats.push(codes.get(numFmtId) ?? builtInFormat(Number(numFmtId)))
    },
  })

  let [text, isInText] = ['', false]
  await part('xl/sharedStrings.xml', {
    open: (path) => void (isInText = isCellText(path)),
    text: (more) => void (isInText && (text += more)),
    close(path) {
      isInText = false
      if (path.length !== 2) return
      book.texts.push(unescapeCell(text))
      text = ''
    },
  })
  return book
}

/** A text's runs, but not its phonetic guide. */
export function isCellText(path: string[]): boolean {
  return localName(path.at(-1)) === 't' && localName(path.at(-2)) !== 'rPh'
}

export function unescapeCell(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  )
}
