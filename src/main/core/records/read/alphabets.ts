import { ACCENTS } from '@shared/folding'

/** How a regular expression names characters. Its escapes count in the database's own encoding. */
export interface Alphabet {
  /** A pattern for any one of them. It matches nothing if the encoding has none of them. */
  oneOf(characters: string[]): string
  /** A pattern for the separate accents that may follow a letter. */
  accents: string
}

/** PostgreSQL's encodings of one byte a character, by the names that `TextDecoder` knows. */
const SINGLE_BYTE: Record<string, string | undefined> = {
  LATIN1: 'iso-8859-1',
  LATIN2: 'iso-8859-2',
  LATIN3: 'iso-8859-3',
  LATIN4: 'iso-8859-4',
  LATIN5: 'iso-8859-9',
  LATIN6: 'iso-8859-10',
  LATIN7: 'iso-8859-13',
  LATIN8: 'iso-8859-14',
  LATIN9: 'iso-8859-15',
  KOI8R: 'koi8-r',
  KOI8U: 'koi8-u',
  WIN866: 'ibm866',
}

const escaped = (unit: number): string => `\\U${unit.toString(16).padStart(8, '0')}`

const UNICODE: Alphabet = {
  oneOf: (characters) => `[${characters.map((one) => escaped(one.codePointAt(0) ?? 0)).join('')}]`,
  accents: `[${ACCENTS}]*`,
}

function ofBytes(bytesOf: (character: string) => number[] | undefined): Alphabet {
  function oneOf(characters: string[]): string {
    const spelt = characters.flatMap((one) => bytesOf(one)?.map(escaped).join('') ?? [])
    // No stored text holds a NUL.
    return `(?:${spelt.join('|') || escaped(0)})`
  }
  const isAccent = new RegExp(`[${ACCENTS}]`)
  const marks = Array.from({ length: 0x700 }, (_, code) => String.fromCharCode(code)).filter(
    (one) => isAccent.test(one) && bytesOf(one),
  )
  return { oneOf, accents: marks.length > 0 ? `${oneOf(marks)}*` : '' }
}

function singleByte(label: string): Alphabet {
  // As a stream, because Node otherwise reads windows-1252 as Latin-1.
  const characters = new TextDecoder(label).decode(
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
    { stream: true },
  )
  return ofBytes((one) => (characters.includes(one) ? [characters.indexOf(one)] : undefined))
}

function newAlphabet(encoding: string): Alphabet | undefined {
  if (encoding === 'UTF8') return UNICODE
  // It stores what it is sent, and Backdesk reads and sends UTF-8.
  if (encoding === 'SQL_ASCII')
    return { ...ofBytes((one) => [...Buffer.from(one)]), accents: COMBINING_BYTES }
  const label =
    SINGLE_BYTE[encoding] ??
    (/^(WIN|ISO_8859_)\d+$/.test(encoding)
      ? encoding.replace('WIN', 'windows-').replace('ISO_8859_', 'iso-8859-')
      : undefined)
  return label === undefined ? undefined : singleByte(label)
}

/** U+0300 to U+036F in UTF-8. */
const COMBINING_BYTES = '(?:\\xcc[\\x80-\\xbf]|\\xcd[\\x80-\\xaf])*'

const alphabets = new Map<string, Alphabet | undefined>()

/** Undefined for an encoding whose numbers are not known here, such as EUC_JP. */
export function alphabetOf(encoding: string): Alphabet | undefined {
  if (!alphabets.has(encoding)) alphabets.set(encoding, newAlphabet(encoding))
  return alphabets.get(encoding)
}
