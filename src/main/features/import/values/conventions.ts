import { hasDay, isNumeric, isWholeNumber } from '@shared/field-types'
import type { DateOrder, DecimalMark, Question, Spelling } from '@shared/import'
import { complaint, t } from '@shared/language'
import type { FieldModel } from '../../../core/workspace/model'
import type { Grid } from '../formats/grid'
import { readMoment } from './dates'
import { Misfit } from './misfit'
import { readNumber, withoutPercent } from './numbers'

/** One decimal mark or one date order for a whole column, from the cells that can be read in only one way. */

export interface Convention<Choice> {
  /** Undefined while no cell has settled it. */
  choice: Choice | undefined
  /** For each choice, a cell that can be read only in that way. */
  evidence: Map<Choice, string>
  /** The first cell whose value depends on the choice. */
  ambiguous?: { text: string; line: number }
}

interface Kind<Choice> {
  choices: [Choice, Choice]
  /** A cell that does not match reads the same under both choices. */
  mayDiffer: RegExp
  read(text: string, choice: Choice): string | undefined
}

export const DECIMALS: Kind<DecimalMark> = {
  choices: ['.', ','],
  mayDiffer: /[.,]/,
  read: (text, mark) => readNumber(withoutPercent(text), mark),
}
export const DATES: Kind<DateOrder> = {
  choices: ['dmy', 'mdy'],
  mayDiffer: /^\d\d?\s?[-/.]/,
  read: (text, order) => readMoment(text, order)?.day,
}

function observe<Choice>(
  kind: Kind<Choice>,
  convention: Convention<Choice>,
  text: string,
  line: number,
): void {
  if (!kind.mayDiffer.test(text)) return
  const [a, b] = kind.choices.map((choice) => kind.read(text, choice))
  if (a === b) return
  if (a !== undefined && b !== undefined) convention.ambiguous ??= { text, line }
  else convention.evidence.set(kind.choices[a === undefined ? 1 : 0], text)
}

export interface Conventions {
  decimal: Convention<DecimalMark>
  date: Convention<DateOrder>
}

const SURVEYED_ROWS = 2000

/** Reads on past the first rows only while a column is in doubt. `fields` has an entry for each of the file's columns. */
export async function surveyColumns(
  grid: Grid,
  fields: (FieldModel | undefined)[],
  { decimal, dateOrder }: Spelling,
): Promise<{ conventions: Conventions[]; question?: Question }> {
  const conventions = fields.map((): Conventions => ({
    decimal: { choice: decimal, evidence: new Map() },
    date: { choice: dateOrder, evidence: new Map() },
  }))
  const watched = conventions.flatMap((own, index) => {
    const field = fields[index]
    const isDate = field !== undefined && hasDay(field)
    return field && (isDate ? !dateOrder : isNumeric(field) && !decimal)
      ? { ...own, field, index, isDate }
      : []
  })
  const isInDoubt = ({ ambiguous, evidence }: Convention<unknown>): boolean =>
    ambiguous !== undefined && evidence.size === 0
  let count = 0
  for await (const rows of watched.length > 0 ? grid.rows() : []) {
    for (const { cells, line } of rows) {
      for (const column of watched) {
        const cell = cells[column.index]
        if (typeof cell === 'string' && column.isDate)
          observe(DATES, column.date, cell.trim(), line)
        else if (typeof cell === 'string') observe(DECIMALS, column.decimal, cell.trim(), line)
      }
    }
    if (
      (count += rows.length) > SURVEYED_ROWS &&
      !watched.some((column) => isInDoubt(column.date) || isInDoubt(column.decimal))
    )
      break
  }

  /** Chooses by the column's own cells, else by the other columns' if they agree, else `usual`. False if the user must be asked. */
  function settle<Choice>(
    own: Convention<Choice>,
    all: Convention<Choice>[],
    usual: Choice | undefined,
  ): boolean {
    const supported = [
      ...(own.evidence.size > 0
        ? own.evidence.keys()
        : new Set(all.flatMap(({ evidence }) => [...evidence.keys()]))),
    ]
    own.choice = supported.length === 1 ? supported[0] : own.evidence.size === 0 ? usual : undefined
    return own.choice !== undefined || (own.evidence.size === 0 && !own.ambiguous)
  }
  let question: Question | undefined
  for (const { decimal: marks, date, field, index, isDate } of watched) {
    const header = grid.headers[index] ?? ''
    if (isDate) {
      // Nobody writes the month first between dots.
      const usual = /^\d+\.\s?\d+\./.test(date.ambiguous?.text ?? '') ? 'dmy' : undefined
      if (
        !settle(
          date,
          watched.map((one) => one.date),
          usual,
        )
      )
        question ??= ask('dateOrder', DATES, date, header, [
          (value) => t('day first: {value}', { value }),
          (value) => t('month first: {value}', { value }),
        ])
    } else {
      const text = marks.ambiguous?.text ?? ''
      const isWhole = isWholeNumber(field) && !field.divideBy
      const isPoint = text.includes('.')
        ? grid.isPointUsual && !isWhole
        : text !== '' && grid.isPointUsual && isWhole
      if (
        !settle(
          marks,
          watched.map((one) => one.decimal),
          isPoint ? '.' : undefined,
        )
      )
        question ??= ask('decimal', DECIMALS, marks, header, [
          (value) => t('decimal point: {value}', { value }),
          (value) => t('decimal comma: {value}', { value }),
        ])
    }
  }
  return { conventions, question }
}

function ask<Choice extends string>(
  option: Question['option'],
  kind: Kind<Choice>,
  { ambiguous, evidence }: Convention<Choice>,
  header: string,
  labels: ((value: string | undefined) => string)[],
): Question {
  const [first, second] = evidence.values()
  return {
    option,
    message:
      second === undefined
        ? t(
            '“{text}” in “{header}” on line {line} can be read in two ways, and nothing in the file settles which.',
            { text: ambiguous?.text, header, line: String(ambiguous?.line) },
          )
        : t('“{header}” has both “{first}” and “{second}”, which are written in different ways.', {
            header,
            first,
            second,
          }),
    choices: kind.choices.map((value, index) => ({
      value,
      label:
        labels[index]?.(kind.read(evidence.get(value) ?? ambiguous?.text ?? '', value)) ?? value,
    })),
  }
}

/** The column's choice. If the survey made none, the first unambiguous cell makes it. Undefined while `text` is ambiguous. */
export function choiceFor<Choice>(
  kind: Kind<Choice>,
  convention: Convention<Choice>,
  text: string,
): Choice | undefined {
  if (convention.choice !== undefined) return convention.choice
  const own: Convention<Choice> = { choice: undefined, evidence: new Map() }
  observe(kind, own, text, 0)
  ;[convention.choice] = own.evidence.keys()
  return convention.choice ?? (own.ambiguous ? undefined : kind.choices[0])
}

export function ambiguousValue(text: string): Misfit {
  return new Misfit(
    complaint(
      '{subject} is “{text}”, which can be read in two ways. Say which decimal mark and date order the file has.',
      { text },
    ),
  )
}
