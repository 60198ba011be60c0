import { textOf } from '@shared/condition'
import { hasDay, isNumeric, isTextual, typeOf } from '@shared/field-types'
import type { Look } from '@shared/presentation'
import { formatProblem } from '@shared/value-format'
import type { FieldOptions, Validation } from '../format/field'
import type { FieldModel, RelationModel } from '../model'
import { mistake, type Report } from './report'
import { checkOrdered, checkPattern } from './terms'

/** Refuses options that can have no effect on their field, such as `decimals` on text. */

type Option = keyof FieldOptions

const FOR_FIELDS: Option[] = [
  'type',
  'template',
  'format',
  'parse',
  'options',
  'optionsFrom',
  'validate',
  'hash',
  'sortBy',
  'prefix',
  'suffix',
  'truncate',
  'decimals',
  'currency',
  'max',
  'colors',
  'dateFormat',
  'timeZone',
]
const FOR_RELATIONS: Option[] = ['select', 'levels', 'carry', 'nested', 'multiselect', 'dialog']

export function checkPlacement(
  options: FieldOptions,
  relation: RelationModel | undefined,
  report: Report,
): void {
  const [what, misplaced]: [string, Option[]] = !relation
    ? ['a plain field', FOR_RELATIONS]
    : relation.kind === 'belongsTo'
      ? ['a belongs-to', FOR_FIELDS]
      : ['this kind of relation', [...FOR_FIELDS, 'inline', 'carry']]
  for (const option of misplaced.filter((key) => options[key] !== undefined)) {
    report.at(option).attempt(() => mistake(`"${option}" is not for ${what}.`))
  }
}

export function checkLook(field: FieldModel, { name, decimals, dateFormat, timeZone }: Look): void {
  const needs: [wanted: unknown, fits: boolean, what: string][] = [
    [
      name === 'money' || name === 'progress' || decimals !== undefined,
      isNumeric(field),
      'a number',
    ],
    [name === 'markdown' || name === 'richText' || name === 'image', isTextual(field), 'text'],
    [dateFormat, hasDay(field), 'a date or timestamp'],
    [timeZone, field.zoned, 'a timestamptz'],
  ]
  for (const [wanted, fits, what] of needs)
    if (wanted && !fits)
      mistake(`This look is for ${what}, and ${field.name} is a ${field.databaseType}.`)
}

export function checkValidation(
  field: FieldModel,
  { pattern, range = {}, length = {}, unique }: Validation,
): void {
  if (unique && field.column.number === 0 && !field.computed)
    mistake(`${field.name} is no column, so it has no other values to differ from.`)
  if (pattern) checkPattern(pattern)
  if ((length.min ?? 0) > (length.max ?? Infinity))
    mistake('The least length is more than the greatest.')
  if ((range.min ?? range.max) !== undefined && !typeOf(field).isList) checkOrdered(field)
  for (const limit of [range.min, range.max]) {
    const problem = limit === undefined ? undefined : formatProblem(field, textOf(limit))
    if (problem) mistake(problem(`A limit of ${field.name}`))
  }
}
