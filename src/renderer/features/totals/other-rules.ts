import type { Rule } from '@shared/condition'
import { LIMITS } from '@shared/limits'
import type { GroupNode } from './group-tree'

/** Groups that one filter on one path can name. */
interface Named {
  path: string
  values: string[]
  hasNull: boolean
}

function namedBy(nodes: GroupNode[]): Named | undefined {
  const rules = nodes.flatMap(({ group }) => group.rules)
  const tested = rules.filter(({ predicate }) => predicate !== 'null')
  const values = tested.flatMap(({ predicate, operand }) =>
    predicate === 'eq' && typeof operand === 'string' ? operand : [],
  )
  const path = tested[0]?.path
  const isPlain =
    rules.length === nodes.length &&
    values.length === tested.length &&
    values.length <= LIMITS.listedValues &&
    tested.every((rule) => rule.path === path)
  return isPlain && path !== undefined
    ? { path, values, hasNull: tested.length < rules.length }
    : undefined
}

/** What narrows a list to the groups that a chart draws as "Other". Undefined where no filter can. */
export function rulesOfOther(all: GroupNode[], rest: GroupNode[]): Rule[] | undefined {
  const own = namedBy(rest)
  if (own && !own.hasNull) return [{ path: own.path, predicate: 'in', operand: own.values }]
  const isRest = new Set(rest)
  const drawn = all.filter((node) => !isRest.has(node))
  const others = namedBy(drawn)
  if (!others) return undefined
  const notNull = drawn
    .flatMap(({ group }) => group.rules)
    .flatMap((rule) => (rule.predicate === 'null' ? { ...rule, operand: false } : []))
  return [{ path: others.path, predicate: 'not_in', operand: others.values }, ...notNull]
}
