import { folded } from '@shared/folding'
import { parameter, sql, type Sql } from '../../../platform/database/sql'
import type { Source } from '../source'
import { type Alphabet, alphabetOf } from './alphabets'
import { likePattern, type Placement } from './comparison'

/**
 * Finds a word whatever its accents and case, with no extension and in any locale. The word becomes a
 * regular expression in which each letter stands for all its spellings.
 */

/** The blocks that have letters with a case or an accent. */
const BLOCKS = [
  [0x41, 0x6ff],
  [0x10a0, 0x13ff],
  [0x1c80, 0x1fff],
  [0x2160, 0x217f],
  [0x2c00, 0x2d2f],
  [0xa640, 0xa7ff],
  [0xab70, 0xabbf],
  [0xff21, 0xff5a],
  [0x10400, 0x104ff],
  [0x1e900, 0x1e943],
] as const

let spellings: Map<string, string[]> | undefined

/** The characters that fold to `plain`, which is one letter or a pair such as "ss". */
export function spellingsOf(plain: string): string[] {
  if (!spellings) {
    spellings = new Map()
    for (const [first, last] of BLOCKS)
      for (let code = first; code <= last; code++) {
        const character = String.fromCodePoint(code)
        const key = folded(character)
        spellings.set(key, [...(spellings.get(key) ?? []), character])
      }
  }
  const known = spellings.get(plain) ?? []
  return Array.from(plain).length === 1 && !known.includes(plain) ? [plain, ...known] : known
}

function loosePattern({ oneOf, accents }: Alphabet, word: string, placement: Placement): string {
  const spelt = (characters: string[]): string => oneOf(characters) + accents
  /** Stored text may hold が as か and a mark, as file names from macOS do. */
  function letterPattern(letter: string): string {
    const parts = Array.from(letter.normalize('NFD'))
    const whole = spelt(spellingsOf(letter))
    return parts.length > 1 ? `(?:${whole}|${parts.map((part) => spelt([part])).join('')})` : whole
  }

  const letters = Array.from(folded(word))
  const parts: string[] = []
  while (letters.length > 0) {
    const [first = '', second] = letters
    const ligatures = second === undefined ? [] : spellingsOf(first + second)
    const plain = letters
      .splice(0, ligatures.length > 0 ? 2 : 1)
      .map(letterPattern)
      .join('')
    parts.push(ligatures.length > 0 ? `(?:${plain}|${spelt(ligatures)})` : plain)
  }
  return `${placement === 'start' ? '^' : ''}${parts.join('')}${placement === 'end' ? '$' : ''}`
}

/** Undefined where the word can only be looked for as it is typed. */
export function looselyContains(
  { resource }: Source,
  text: Sql,
  placement: Placement,
  word: string,
): Sql | undefined {
  const alphabet = alphabetOf(resource.table.encoding)
  if (!alphabet || folded(word) === '' || word.includes('\0')) return undefined
  return sql`(${text}) collate "C" ~ ${parameter(loosePattern(alphabet, word, placement))}`
}

/**
 * The same as `loose`, for a text that costs nothing to read again. Most stored text is plain ASCII, which
 * LIKE gets through sooner, and for which the planner has a better guess of how many rows match.
 */
export function withAsciiShortcut(loose: Sql, text: Sql, placement: Placement, word: string): Sql {
  const plain = folded(word)
  if (/[^ -~]/.test(plain)) return loose
  return sql`(lower(${text} collate "C") like ${likePattern(placement, plain)}
    or (octet_length(${text}) <> length(${text}) and ${loose}))`
}
