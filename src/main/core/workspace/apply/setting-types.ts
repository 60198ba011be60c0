import { type FieldType, fieldTypeSchema, typeOf } from '@shared/field-types'
import type { SettingsOptions } from '../format/settings'
import { fieldTypeNamed } from './fields'
import { mistake, type Report } from './report'

/** What the names in a settings table's own type column mean. They are compared in lower case. */

const OTHER_NAMES: [FieldType, string[]][] = [
  ['string', ['str', 'varchar']],
  ['text', ['textarea', 'html', 'markdown', 'code']],
  ['integer', ['int', 'bigint']],
  ['decimal', ['float', 'double', 'number', 'numeric']],
  ['boolean', ['bool', 'checkbox']],
  ['json', ['jsonb', 'hash', 'object']],
  ['password', ['secret', 'encrypted']],
]

/** Types that need a column, or a list of options, cannot be named by a word alone. */
const isNameable = (type: FieldType): boolean =>
  typeOf({ type }).castTo !== undefined && !typeOf({ type }).isChoice

/** The workspace's own names come first, since a new setting is given the first that fits. */
export function typeNames(
  { type, types }: SettingsOptions,
  report: Report,
): Map<string, FieldType> {
  const own = report.entries(types, (name, meant): [string, FieldType] => {
    if (type === undefined) mistake('"types" needs "type", the column that holds these names.')
    const found = fieldTypeNamed({}, meant)
    return [
      name,
      isNameable(found) ? found : mistake(`A setting cannot be of type ${meant} by name alone.`),
    ]
  })
  const usual = [
    ...fieldTypeSchema.options.filter(isNameable).map((one): [string, FieldType] => [one, one]),
    ...OTHER_NAMES.flatMap(([one, names]) => names.map((name): [string, FieldType] => [name, one])),
  ]
  return new Map([
    ...own,
    ...usual.filter(([name]) => !own.some(([one]) => one.toLowerCase() === name)),
  ])
}

export function typeNamed(
  types: Map<string, FieldType>,
  name: string | null | undefined,
): FieldType | undefined {
  return [...types].find(([known]) => known.toLowerCase() === name?.toLowerCase())?.[1]
}
