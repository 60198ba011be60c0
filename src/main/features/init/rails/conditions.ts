import { type Condition, parseCondition, rulesOf } from '@shared/condition'
import { leave, unlessLeft } from '../draft'
import { valueOf } from '../ruby/constants'
import { type Block, type Call, namesOf, type Ruby, soleOf, textOf } from '../ruby/tree'
import { TYPED, unread } from './operands'
import { allOf } from './sql-conditions'
import type { Subject } from './subject'
import { entryOf, isDefaultScope, NEUTRAL, whereOf } from './where'

/** Active Record's queries as conditions, where they select exactly the same records. */

/** The scopes being read, to end a circle and to bound scopes that each use the last twice. */
interface Reading {
  subject: Subject
  /** The block's parameter, which stands for all the records. */
  records?: string
  budget: { scopes: number }
}

export function blockCondition(subject: Subject, block: Ruby | undefined): Condition {
  const records = block?.kind === 'block' ? block.parameters[0] : undefined
  return checked(
    subject,
    conditionOf({ subject, records, budget: { scopes: 50 } }, soleOf(block) ?? unread()),
  )
}

/** A block whose last parameter, the one at `place`, is a value that the user types. */
export function typedCondition(subject: Subject, block: Block, place: number): Condition {
  const { program } = subject.application
  const { parameters, line } = block
  const variables = new Map<string, Ruby>([
    [parameters[place] ?? '', { kind: 'variable', line, name: TYPED }],
  ])
  const body = block.body.map((node) => valueOf(node, { program, nesting: [], variables }))
  const condition =
    parameters.length === place + 1 &&
    unlessLeft(() =>
      blockCondition(subject, { ...block, parameters: parameters.slice(0, place), body }),
    )
  return condition && rulesOf(parseCondition(condition)).some(({ operand }) => operand === TYPED)
    ? condition
    : leave('It takes arguments, and does more than compare with one.')
}

/** In a join, all tests are of one related record. Here each could find another, so only one is allowed. */
function checked({ associations }: Subject, condition: Condition): Condition {
  const paths = rulesOf(parseCondition(condition)).map(({ path }) => path)
  for (const { name, isToOne, relation } of associations.values())
    if (
      (!isToOne || relation?.kind === 'hasMany') &&
      paths.filter((path) => path.startsWith(`${name}.`)).length > 1
    )
      unread()
  return condition
}

export function scopeCondition(subject: Subject, name: string): Condition {
  return checked(subject, namedScope({ subject, budget: { scopes: 50 } }, name))
}

function namedScope({ subject, budget }: Reading, name: string): Condition {
  const { macros, methods } = subject.model
  const method = methods.get(`self.${name}`)
  const macro = macros.findLast((one) => one.name === 'scope' && textOf(one.args[0]) === name)
  const block = method
    ? valueOf(method.block, method.scope)
    : macro && (macro.args[1] ?? macro.block)
  if (!block) return subject.scopes.get(name) ?? unread()
  if (block.kind !== 'block' || block.parameters.length > 0 || macro?.isConditional) unread()
  return budget.scopes-- > 0
    ? conditionOf({ subject, budget }, soleOf(block) ?? unread())
    : unread()
}

function conditionOf(reading: Reading, node: Ruby | undefined): Condition {
  const { subject, records } = reading
  if (!node || node.kind === 'self' || (node.kind === 'variable' && node.name === records))
    return {}
  if (node.kind === 'constant')
    return subject.application.models.find(node.name, subject.model) === subject.model
      ? {}
      : unread()
  if (node.kind !== 'call' || node.block) unread()

  const { receiver, name, args } = node
  const isAfterWhere =
    receiver?.kind === 'call' && receiver.name === 'where' && !receiver.args.length
  const before = conditionOf(reading, isAfterWhere ? receiver.receiver : receiver)
  if (name === 'or') return { or: [before, conditionOf(reading, args[0] ?? unread())] }
  return allOf([before, isAfterWhere ? afterWhere(subject, node) : stepOf(reading, node)])
}

function stepOf(reading: Reading, call: Call): Condition {
  const { name, args } = call
  const { subject } = reading
  if (NEUTRAL.test(name)) return {}
  if (name === 'where') return whereOf(subject, args)
  // An inner join keeps the records that have a related one.
  if (name === 'joins') return havingRelated(subject, call, 'present')
  return args.length === 0 ? namedScope(reading, name) : unread()
}

function afterWhere(subject: Subject, call: Call): Condition {
  if (call.name === 'missing') return havingRelated(subject, call, 'blank')
  if (call.name === 'associated') return havingRelated(subject, call, 'present')
  const [given, more] = call.args
  const [entry, other] = given?.kind === 'hash' ? given.entries : []
  // What several keys mean together changed in Rails 6.1.
  if (call.name !== 'not' || !entry || other || more) unread()
  return entryOf(subject, entry, true)
}

function havingRelated(subject: Subject, call: Call, predicate: 'present' | 'blank'): Condition {
  const names = namesOf(call)
  if (names.length !== call.args.length) unread()
  return allOf(
    names.map((name) => {
      const { name: path, target } = subject.associations.get(name) ?? unread()
      // A join takes the other model's default scope along.
      if (!target || target.macros.some(isDefaultScope)) unread()
      return { [path]: { [predicate]: true } }
    }),
  )
}
