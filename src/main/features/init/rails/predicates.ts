import type { Condition } from '@shared/condition'
import { leave } from '../draft'
import { type Block, dottedName, type Ruby, soleOf, textOf } from '../ruby/tree'
import type { Subject } from './subject'

/** What `if: :paid?` or `unless: -> { gift? }` asks of a record. */
export function predicateCondition(subject: Subject, node: Ruby, isNot: boolean): Condition {
  const name = node.kind === 'block' ? methodCalledIn(node) : textOf(node)
  const conditional = (): never => leave('It is conditional, on Ruby code.')
  if (name === undefined || subject.model.methods.has(name)) conditional()
  const flag = subject.resource.fields.find(
    (field) =>
      field.column.type.name === 'bool' && [field.name, `${field.name}?`].includes(name ?? ''),
  )
  const condition = flag ? { [flag.name]: true } : subject.predicates.get(name ?? '')
  const [path, value] = Object.entries(condition ?? {})[0] ?? conditional()
  return typeof value === 'object' ? conditional() : { [path]: isNot ? { not_eq: value } : value }
}

function methodCalledIn(block: Block): string | undefined {
  const [first, ...rest] = dottedName(soleOf(block))?.split('.') ?? []
  if (rest.length === 0) return first
  return rest.length === 1 && [...block.parameters, 'self'].includes(first ?? '')
    ? rest[0]
    : undefined
}
