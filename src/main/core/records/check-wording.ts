import { amountOf } from '@shared/divided'
import { typeOf } from '@shared/field-types'
import { named } from '@shared/resource'
import { inSentence } from '@shared/wording'
import type { Check } from '../../platform/database/catalog/catalog'
import {
  allowedValues,
  literalOf,
  splitOutsideQuotes,
  unquoteName,
  withoutCasts,
} from '../../platform/database/catalog/expressions'
import { labelOf } from '../workspace/labels'
import type { FieldModel, ResourceModel } from '../workspace/model'
import { complaint, type Complaint, t } from '@shared/language'

const NAME = '"(?:[^"]|"")*"|\\w+'
const COMPARISON = new RegExp(
  `^(?:(?<measure>(?:char_|character_)?length)\\()?(?<name>${NAME})\\)? (?<operator><>|[<>]=?|~\\*?|~~\\*?) (?<other>.+)$`,
  's',
)

/** For each comparison, how it reads for a length, a moment and any other amount. */
function comparisons(
  limit: string,
): Record<string, Record<'length' | 'moment' | 'amount', Complaint>> {
  const length = Number(limit)
  return {
    '>': {
      length: complaint(
        '{subject} must be more than {limit, plural, one {# character} other {# characters}} long.',
        { limit: length },
      ),
      moment: complaint('{subject} must be after {limit}.', { limit }),
      amount: complaint('{subject} must be more than {limit}.', { limit }),
    },
    '>=': {
      length: complaint(
        '{subject} must be at least {limit, plural, one {# character} other {# characters}} long.',
        { limit: length },
      ),
      moment: complaint('{subject} must be no earlier than {limit}.', { limit }),
      amount: complaint('{subject} must be at least {limit}.', { limit }),
    },
    '<': {
      length: complaint(
        '{subject} must be less than {limit, plural, one {# character} other {# characters}} long.',
        { limit: length },
      ),
      moment: complaint('{subject} must be before {limit}.', { limit }),
      amount: complaint('{subject} must be less than {limit}.', { limit }),
    },
    '<=': {
      length: complaint(
        '{subject} must be at most {limit, plural, one {# character} other {# characters}} long.',
        { limit: length },
      ),
      moment: complaint('{subject} must be no later than {limit}.', { limit }),
      amount: complaint('{subject} must be at most {limit}.', { limit }),
    },
  }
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

  if (demands.length === 0 || demands.length < parts.length) {
    return t('This breaks the rule "{name}": {expression}.', {
      name: labelOf(check.name),
      expression: withoutCasts(check.expression),
    })
  }
  return demands.map(({ field, demand }) => demand(field.label)).join(' ')
}

function demandOf(
  expression: string,
  fieldNamed: (name: string) => FieldModel | undefined,
): { field: FieldModel; demand: Complaint } | undefined {
  const choices = allowedValues(expression)
  const parts = COMPARISON.exec(expression)?.groups
  const field = fieldNamed(parts?.name ?? new RegExp(`^(?:${NAME})`).exec(expression)?.[0] ?? '')
  if (!field) return undefined
  if (choices)
    return {
      field,
      demand: complaint('{subject} must be one of: {choices}.', { choices: choices.join(', ') }),
    }

  const { measure, operator = '', other = '' } = parts ?? {}
  const otherField = fieldNamed(other)
  const limit = otherField ? inSentence(otherField.label) : literalOf(other)
  if (limit === undefined) return undefined

  if (operator.startsWith('~'))
    return { field, demand: complaint('{subject} must match the pattern {limit}.', { limit }) }
  if (operator === '<>')
    return measure
      ? undefined
      : {
          field,
          demand: complaint('{subject} must not be {limit}.', { limit: limit || t('empty') }),
        }
  if (measure && otherField) return undefined
  const kind = measure ? 'length' : typeOf(field).time ? 'moment' : 'amount'
  const demand = comparisons(measure ? limit : amountOf(field, limit))[operator]?.[kind]
  return demand === undefined ? undefined : { field, demand }
}
