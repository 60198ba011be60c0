import { lookUp, type Nesting, type Program } from './program'
import { type Call, dottedName, literalOf, type Ruby, soleOf, textsOf } from './tree'

/** Puts values in place of constants, and works out the few methods that lists of names are made with. */

export interface Scope {
  program: Program
  nesting: Nesting
  variables?: Map<string, Ruby>
}

/** Constants that refer to each other can come to any size, so one statement follows only this many. */
const MOST_LOOKUPS = 200

export function withValues(call: Call, scope: Scope): Call {
  return callWith(call, scope, { lookups: MOST_LOOKUPS })
}

export function valueOf(node: Ruby, scope: Scope): Ruby {
  return resolve(node, scope, { lookups: MOST_LOOKUPS })
}

interface Budget {
  lookups: number
}

function callWith(call: Call, scope: Scope, budget: Budget): Call {
  const { receiver, block } = call
  const resolved = block && resolve(block, scope, budget)
  return {
    ...call,
    receiver: receiver && resolve(receiver, scope, budget),
    args: spread(call.args.map((node) => resolve(node, scope, budget))),
    block: resolved?.kind === 'block' ? resolved : undefined,
  }
}

function resolve(node: Ruby, scope: Scope, budget: Budget): Ruby {
  const inner = (one: Ruby): Ruby => resolve(one, scope, budget)
  switch (node.kind) {
    case 'constant': {
      const { constants } = scope.program
      const found = constants.get(lookUp(constants, node.name, scope.nesting) ?? '')
      return found && budget.lookups-- > 0
        ? resolve(found.value, { program: scope.program, nesting: found.nesting }, budget)
        : node
    }
    case 'variable':
      return scope.variables?.get(node.name) ?? node
    case 'list':
      return { ...node, items: spread(node.items.map(inner)) }
    case 'splat':
      return { ...node, value: inner(node.value) }
    case 'hash':
      return { ...node, entries: node.entries.map(([key, value]) => [inner(key), inner(value)]) }
    case 'range':
      return { ...node, from: node.from && inner(node.from), to: node.to && inner(node.to) }
    case 'template': {
      const items = node.items.map(inner)
      const value = textsOf({ ...node, kind: 'list', items })?.join('')
      return value === undefined
        ? { ...node, items }
        : { kind: 'text', line: node.line, value, isSymbol: false }
    }
    case 'block': {
      const outer = [...(scope.variables ?? [])].filter(([name]) => !node.parameters.includes(name))
      const within = { ...scope, variables: new Map(outer) }
      return { ...node, body: node.body.map((one) => resolve(one, within, budget)) }
    }
    case 'branch':
      return { ...node, body: node.body.map(inner) }
    case 'call': {
      const call = callWith(node, scope, budget)
      return resultOf(call) ?? call
    }
    default:
      return node
  }
}

function spread(items: Ruby[]): Ruby[] {
  return items.flatMap((item) =>
    item.kind === 'splat' && item.value.kind === 'list' ? item.value.items : item,
  )
}

function resultOf({ receiver, name, args: [other], block, line }: Call): Ruby | undefined {
  const list = (items: Ruby[]): Ruby => ({ kind: 'list', line, items })
  const hash = (entries: [Ruby, Ruby][]): Ruby => ({ kind: 'hash', line, entries })
  // Strings and symbols are the same to us, so a block that turns one into the other changes nothing.
  const isSame = /^\w+\.(to_s|to_sym|itself)$/.test(dottedName(soleOf(block)) ?? '')

  if (receiver?.kind === 'text') return /^to_(s|sym)$/.test(name) ? receiver : undefined
  if (receiver?.kind === 'range') return name === 'to_a' ? receiver : undefined
  if (receiver?.kind === 'hash') {
    if (name === 'keys') return list(receiver.entries.map(([key]) => key))
    if (name === 'values') return list(receiver.entries.map(([, value]) => value))
    if (name === '[]' && other?.kind === 'text')
      return receiver.entries.find(([key]) => literalOf(key) === other.value)?.[1]
    return /^(with_indifferent_access|(symbolize|stringify)_keys)$/.test(name)
      ? receiver
      : undefined
  }
  if (receiver?.kind !== 'list') return undefined
  const { items } = receiver
  if (/^(dup|to_a)$/.test(name) || (name === 'map' && isSame)) return receiver
  if (/^index_(by|with)$/.test(name) && isSame) return hash(items.map((item) => [item, item]))
  if (name === 'to_h' && !block) {
    const pairs = items.flatMap((item): [Ruby, Ruby][] => {
      const [key, value] = item.kind === 'list' ? item.items : []
      return key && value ? [[key, value]] : []
    })
    return pairs.length === items.length ? hash(pairs) : undefined
  }
  if (other?.kind !== 'list') return undefined
  if (name === '+') return list([...items, ...other.items])
  if (name === 'zip')
    return list(items.map((item, index) => list([item, ...other.items.slice(index, index + 1)])))
  const taken = textsOf(other)
  return name === '-' && taken && textsOf(receiver)
    ? list(items.filter((item) => !taken.includes(String(literalOf(item)))))
    : undefined
}
