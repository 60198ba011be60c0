import { named } from '@shared/resource'
import { inSentence, listed } from '@shared/wording'
import type { Check } from '../../database/catalog/catalog'
import {
  allowedValues,
  literalOf,
  splitOutsideQuotes,
  unquoteName,
  withoutCasts,
} from '../../database/catalog/expressions'
import { labelOf } from '../../workspace/labels'
import type { FieldModel, ResourceModel } from '../../workspace/model'

const NAME = '"(?:[^"]|"")*"|\\w+'
const COMPARISON = new RegExp(
  `^(?:(?<measure>(?:char_|character_)?length)\\()?(?<name>${NAME})\\)? (?<operator><>|[<>]=?|~\\*?|~~\\*?) (?<other>.+)$`,
  's',
)

const AMOUNTS: Record<string, string> = {
  '>': 'more than',
  '>=': 'at least',
  '<': 'less than',
  '<=': 'at most',
}
const MOMENTS: Record<string, string> = {
  '>': 'after',
  '>=': 'no earlier than',
  '<': 'before',
  '<=': 'no later than',
}

/** A check constraint as a sentence: its comment, its meaning if simple, or else its name. */
export function describeCheck(resource: ResourceModel, check: Check): string {
  if (check.comment) return check.comment

  const fieldNamed = (name: string): FieldModel | undefined =>
    named(resource.fields, name === 'VALUE' ? (check.columns[0] ?? '') : unquoteName(name))
  const expression = withoutCasts(check.expression).replace(
    new RegExp(`^(?:(?:${NAME}) IS NULL OR )+`),
    '',
  )
  const parts = splitOutsideQuotes(expression, ' AND ').map((part) => demandOf(part, fieldNamed))
  const demands = parts.filter((part) => part !== undefined)

  const [first] = demands
  if (!first || demands.length < parts.length) {
    return `This breaks the rule "${labelOf(check.name)}": ${withoutCasts(check.expression)}.`
  }
  const clauses = demands.map(({ field, demand }, index) =>
    index > 0 && field === first.field
      ? demand
      : `${index ? inSentence(field.label) : field.label} must ${demand}`,
  )
  return `${listed(clauses).replaceAll(' and be ', ' and ')}.`
}

function demandOf(
  expression: string,
  fieldNamed: (name: string) => FieldModel | undefined,
): { field: FieldModel; demand: string } | undefined {
  const choices = allowedValues(expression)
  const parts = COMPARISON.exec(expression)?.groups
  const field = fieldNamed(parts?.name ?? new RegExp(`^(?:${NAME})`).exec(expression)?.[0] ?? '')
  if (!field) return undefined
  if (choices) return { field, demand: `be ${listed(choices, 'or')}` }

  const { measure, operator = '', other = '' } = parts ?? {}
  const otherField = fieldNamed(other)
  const limit = otherField ? inSentence(otherField.label) : literalOf(other)
  if (limit === undefined) return undefined

  if (operator.startsWith('~')) return { field, demand: `match the pattern ${limit}` }
  if (operator === '<>')
    return measure ? undefined : { field, demand: `not be ${limit || 'empty'}` }
  if (measure) return { field, demand: `be ${AMOUNTS[operator]} ${limit} characters long` }
  const words = ['date', 'time', 'timestamp'].includes(field.type) ? MOMENTS : AMOUNTS
  return { field, demand: `be ${words[operator]} ${limit}` }
}
