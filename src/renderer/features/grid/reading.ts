import { choiceLabel, type Field } from '@shared/field'
import { isFlag, isNumeric, typeOf } from '@shared/field-types'
import { complaint } from '@shared/language'
import { folded } from '@shared/folding'
import { readTyped } from '@shared/typed'
import { decimalMarkOf } from '@shared/typed/numbers'
import type { Reading, Typist } from '@shared/typed/reader'
import { namedBy } from '../../parts/fields/best-matches'
import type { Content } from './content'

/** Reads a cell's text with the shared reader. A form never has text for a flag or a choice, so those are read here. */

const YES = /^(t|true|y|yes|on|1|j|ja|wahr)$/i
const NO = /^(f|false|n|no|off|0|nein|falsch)$/i
const CURRENCY_SIGN = /^([-+]?)\p{Sc}\s*|\s*\p{Sc}$/u

function readFlag(text: string): Reading {
  if (YES.test(text) || NO.test(text)) return { value: YES.test(text) ? 't' : 'f' }
  return { problem: complaint('{subject} must be true or false.') }
}

function readChoice(field: Field, text: string, mayBeStart: boolean): Reading {
  const choices = field.choices ?? []
  const label = (choice: string): string => choiceLabel(field, choice)
  const starts = (choice: string): boolean => folded(label(choice)).startsWith(folded(text))
  const [value, rival] =
    [
      choices.filter((choice) => choice === text),
      namedBy(text, choices, (choice) => [label(choice), choice]),
      mayBeStart ? choices.filter(starts) : [],
    ].find(({ length }) => length) ?? []
  if (value !== undefined && rival === undefined) return { value }
  return {
    problem: complaint('{subject} must be one of: {choices}.', {
      choices: choices.map(label).join(', '),
    }),
  }
}

/** `isTyped`: the start of a choice will do. In pasted text that would be a guess. */
export function readContent(
  field: Field,
  { text: given, stored, number }: Content,
  typist: Typist,
  isTyped: boolean,
): Reading {
  const text = given ?? ''
  const { isChoice, isAmount, isList } = typeOf(field)
  if (isChoice && field.choices) return readChoice(field, text, isTyped)
  if (stored?.databaseType === field.databaseType && stored.divideBy === field.divideBy)
    return { value: stored.value }
  if (isFlag(field)) return readFlag(text.trim())
  if (isList && !/^\s*[{[]/.test(text))
    return {
      problem: complaint('{subject} must be a list, written as {example}.', { example: '{a,b}' }),
    }
  if (number !== undefined && isNumeric(field))
    return readTyped(field, number.replace('.', decimalMarkOf(typist.locale)), typist)
  return readTyped(
    field,
    isAmount || field.divideBy ? text.trim().replace(CURRENCY_SIGN, '$1') || text : text,
    typist,
  )
}
