import { z } from 'zod'
import { LIMITS } from './limits'
import { messageOf, Refusal } from './refusal'
import { type Field, isNumeric, isTextual } from './resource'

export const predicateSchema = z.enum([
  'eq',
  'not_eq',
  'cont',
  'not_cont',
  'start',
  'end',
  'gt',
  'gteq',
  'lt',
  'lteq',
  'in',
  'not_in',
  'null',
  'present',
  'blank',
])
export type Predicate = z.infer<typeof predicateSchema>

/** Text for a comparison, a list for `in` and `not_in`, and yes or no for a test such as `null`. */
export const operandSchema = z.union([
  z.string(),
  z.boolean(),
  z.array(z.string()).max(LIMITS.listedValues),
])
export type Operand = z.infer<typeof operandSchema>

/** `{ status: { eq: 'paid' }, 'customer.name': { cont: 'ann' }, or: [...] }`; every entry must hold. */
export interface Condition {
  [pathOrGroup: string]: Partial<Record<Predicate, Operand>> | Condition[]
}

export const ruleSchema = z.object({
  path: z.string(),
  predicate: predicateSchema,
  operand: operandSchema,
})
export type Rule = z.infer<typeof ruleSchema>

export type Clause = Rule | { join: 'and' | 'or'; clauses: Clause[] }

export function operandKind(predicate: Predicate): 'list' | 'flag' | 'text' {
  if (predicate === 'in' || predicate === 'not_in') return 'list'
  return predicate === 'null' || predicate === 'present' || predicate === 'blank' ? 'flag' : 'text'
}

export function conditionOf({ path, predicate, operand }: Rule): Condition {
  return { [path]: { [predicate]: operand } }
}

/** Checks a condition and turns it into a tree. Entries are walked by hand to keep `__proto__`. */
export function parseCondition(condition: unknown): Clause {
  let rules = 0

  function rule(path: string, name: string, value: unknown): Rule {
    if (++rules > LIMITS.conditionRules) {
      throw invalid(`A filter can have at most ${LIMITS.conditionRules} rules.`)
    }
    const predicate = predicateSchema.safeParse(name).data
    if (!predicate) {
      throw invalid(`"${name}" is not a predicate. Use ${predicateSchema.options.join(', ')}.`)
    }
    const operand = operandSchema.safeParse(value).data
    const kind = Array.isArray(operand) ? 'list' : typeof operand === 'boolean' ? 'flag' : 'text'
    if (operand === undefined || kind !== operandKind(predicate)) {
      throw invalid(`"${predicate}" on ${path} takes ${OPERANDS[operandKind(predicate)]}.`)
    }
    return { path, predicate, operand }
  }

  function all(value: unknown): Clause {
    const clauses = entriesOf(value).flatMap(([key, entry]): Clause[] =>
      (key === 'and' || key === 'or') && Array.isArray(entry)
        ? [{ join: key, clauses: entry.map(all) }]
        : entriesOf(entry).map(([name, operand]) => rule(key, name, operand)),
    )
    return { join: 'and', clauses }
  }

  return all(condition)
}

const OPERANDS = {
  list: `a list of at most ${LIMITS.listedValues} texts`,
  flag: 'true or false',
  text: 'one text',
}

function entriesOf(value: unknown): [string, unknown][] {
  if (typeof value === 'object' && value && !Array.isArray(value)) return Object.entries(value)
  throw invalid('A condition looks like { field: { predicate: value } }.')
}

function invalid(message: string): Refusal {
  return new Refusal('invalid', message)
}

export const conditionSchema = z.custom<Condition>().superRefine((condition, context) => {
  try {
    parseCondition(condition)
  } catch (error) {
    context.addIssue({ code: 'custom', message: messageOf(error) })
  }
})

const PRESENCE: Predicate[] = ['present', 'blank', 'null']
const EQUALITY: Predicate[] = ['eq', 'not_eq', 'in', 'not_in']
const ORDER: Predicate[] = ['gt', 'gteq', 'lt', 'lteq']
const SUBSTRING: Predicate[] = ['cont', 'not_cont', 'start', 'end']

export const RECORD_PREDICATES: Predicate[] = [...EQUALITY, 'present', 'blank']

/** The predicates that suit a field, the most likely first. */
export function predicatesFor(field: Field): Predicate[] {
  if (field.type === 'password' || field.type === 'binary') return PRESENCE
  if (field.type === 'boolean') return field.nullable ? ['eq', 'not_eq', 'null'] : ['eq']
  if (field.type === 'enum') return [...EQUALITY, 'null']
  if (field.type === 'uuid') return [...EQUALITY, 'start', 'null']
  if (isTextual(field)) return [...SUBSTRING, ...EQUALITY, ...PRESENCE]
  if (isNumeric(field)) return ['eq', 'not_eq', ...ORDER, 'in', 'not_in', 'null']
  if (['date', 'time', 'timestamp'].includes(field.type)) return ['eq', 'not_eq', ...ORDER, 'null']
  return [...SUBSTRING, 'eq', 'not_eq', ...(field.sortable ? ORDER : []), ...PRESENCE]
}
