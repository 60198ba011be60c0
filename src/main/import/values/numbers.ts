import type { DecimalMark } from '@shared/import'

/** Numbers as people write them. They stay text throughout, so that no digit is lost. */

// Only a real code, and none before a hyphen: INV-001 and TOP-10 are no amounts. Cents are not the unit.
const CODE = `(?:${Intl.supportedValuesOf('currency').join('|')})(?!-)`
const CURRENCY = String.raw`(?:[A-Z]{0,2}(?![¢￠])\p{Sc}|${CODE}|kr\.?|zł|Kč|Fr\.|Ft)`
const WRITTEN = new RegExp(
  String.raw`^(\()?([+\-−]?)\s*(?:${CURRENCY}\s*)?([+\-−]?)([\d.,][\d.,'’\s]*?)(e[+-]?\d+)?(-)?\s*${CURRENCY}?(\))?$`,
  'u',
)

interface Written {
  sign: string
  /** With a space for every mark that can only group. */
  digits: string
  exponent: string
}

function written(text: string): Written | undefined {
  const [, open, first = '', second = '', digits = '', exponent = '', trailing = '', close] =
    WRITTEN.exec(
      text
        .replace(/[０-９，．－]/g, (wide) => wide.normalize('NFKC'))
        .replace(/(?<=\d)E(?=[+-]?\d)/, 'e'),
    ) ?? []
  const signs = (open ? '-' : '') + first + second + trailing
  if (!/\d/.test(digits) || signs.length > 1 || !open !== !close) return undefined
  return { sign: /[-−]/.test(signs) ? '-' : '', digits: digits.replace(/['’\s]/g, ' '), exponent }
}

function read({ sign, digits, exponent }: Written, mark: DecimalMark): string | undefined {
  const [whole = '', fraction, more] = digits.split(mark)
  // Groups of three, or India's groups of two before the last.
  const isGrouped = /^[1-9]\d{0,2}(\D)(\d{3}\1)*\d{3}$|^[1-9]\d?(\D)(\d\d\3)+\d{3}$/.test(whole)
  if (more !== undefined || !/^\d*$/.test(fraction ?? '') || !(isGrouped || /^\d*$/.test(whole)))
    return undefined
  return `${sign}${whole.replace(/\D/g, '') || '0'}${fraction ? `.${fraction}` : ''}${exponent}`
}

export function readNumber(text: string, mark: DecimalMark): string | undefined {
  const found = written(text)
  return found && read(found, mark)
}

/** As a whole number, if that is what it is: 5.0 is, and 1.23457e+15 has lost its digits. */
export function wholeNumberIn(number: string): string {
  return number.replace(/\.0*$/, '')
}
