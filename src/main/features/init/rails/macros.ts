import type { Source } from '../draft'
import { type Scope, withValues } from '../ruby/constants'
import { lookUp, type Opening, type Program } from '../ruby/program'
import {
  type Call,
  dottedName,
  itemsOf,
  type Method,
  positionalOf,
  type Ruby,
  textOf,
} from '../ruby/tree'

/** A call in the body of a class or of an admin page, with its constants worked out. */
export interface Macro extends Call, Source {
  /** It is inside an `if`, or in a loop over something that cannot be read. */
  isConditional: boolean
}

export interface Body {
  macros: Macro[]
  /** A class's own methods come after `self.`. */
  methods: Map<string, Method & Source & { scope: Scope }>
}

interface Context extends Scope {
  file: string
  isConditional?: boolean
  isStatic?: boolean
  /** From `with_options`. */
  options?: [Ruby, Ruby][]
  /** The variables that stand for the class, as `base` does in `self.included(base)`. */
  selves?: string[]
}

/** Loops within loops multiply. */
const MOST_STATEMENTS = 20_000

/** The macros and methods of a class, with those of its concerns in their place. */
export function bodyOf(
  program: Program,
  openings: Pick<Opening, 'file' | 'nesting' | 'body'>[],
): Body {
  const body: Body = { macros: [], methods: new Map() }
  const included = new Set<string>()
  const own = openings[0]?.nesting.slice(0, 1) ?? []
  let statements = 0

  function read(nodes: Ruby[], context: Context): void {
    statements += nodes.length + 1
    const { file, nesting, variables } = context
    // A class sees the constants of its concerns, and they see its own.
    const scope = (): Scope => ({ program, variables, nesting: [...nesting, ...own, ...included] })
    for (const node of nodes) {
      if (node.kind === 'branch') read(node.body, { ...context, isConditional: true })
      else if (node.kind === 'call') readCall(node, withValues(node, scope()), context)
      else if (node.kind === 'class' && node.name === 'ClassMethods')
        read(node.body, { ...context, isStatic: true })
      else if (node.kind !== 'method') continue
      else if (node.isStatic && /^(included|prepended|extended)$/.test(node.name))
        read(node.block.body, { ...context, selves: node.block.parameters })
      else {
        const name = node.isStatic || context.isStatic ? `self.${node.name}` : node.name
        // A class's own method wins over a concern's, wherever the `include` stands.
        if (!body.methods.has(name) || nesting[0] === own[0])
          body.methods.set(name, { ...node, file, scope: scope() })
      }
    }
  }

  function readCall(given: Call, call: Call, context: Context): void {
    const { receiver, name, block } = call
    const { file, isConditional = false, selves = [], options = [] } = context
    const inner = given.block?.body ?? []
    if (block && /^each(_key|_pair|_with_index)?$/.test(name)) return loop(call, inner, context)
    if (!['self', 'config', ...selves].includes(receiver ? (dottedName(receiver) ?? '') : 'self'))
      return

    const sent = /^(public_)?send$/.test(name) ? textOf(call.args[0]) : undefined
    if (sent) return readCall(given, { ...call, name: sent, args: call.args.slice(1) }, context)
    if (/^(included|prepended|concerning|class_eval|instance_eval)$/.test(name))
      return read(inner, context)
    if (name === 'class_methods') return read(inner, { ...context, isStatic: true })
    const last = call.args.at(-1)
    const entries = [...options, ...(last?.kind === 'hash' ? last.entries : [])]
    if (name === 'with_options')
      return read(inner, {
        ...context,
        options: entries,
        selves: [...selves, ...(block?.parameters ?? [])],
      })
    if (/^(include|prepend|extend)$/.test(name)) {
      for (const one of call.args)
        if (!include(one, { ...context, isStatic: name === 'extend' }))
          body.macros.push({ ...call, args: [one], file, isConditional })
      return
    }
    const args: Ruby[] = options.length
      ? [...positionalOf(call), { kind: 'hash', line: call.line, entries }]
      : call.args
    body.macros.push({ ...call, args, file, isConditional })
  }

  function loop({ receiver, block }: Call, inner: Ruby[], context: Context): void {
    const rounds =
      receiver?.kind === 'hash'
        ? receiver.entries
        : receiver?.kind === 'list' && receiver.items.map(itemsOf)
    if (!rounds || statements + rounds.length * (inner.length + 1) > MOST_STATEMENTS)
      return read(inner, { ...context, isConditional: true })
    for (const values of rounds) {
      const variables = new Map(context.variables)
      for (const [index, value] of values.entries())
        variables.set(block?.parameters[index] ?? '', value)
      read(inner, { ...context, variables })
    }
  }

  function include(node: Ruby, context: Context): boolean {
    const name = node.kind === 'constant' && lookUp(program.classes, node.name, context.nesting)
    if (!name) return false
    if (included.has(name)) return true
    included.add(name)
    const { isConditional, isStatic } = context
    for (const { file, nesting, body: nodes } of program.classes.get(name) ?? [])
      read(nodes, { program, file, nesting, isConditional, isStatic })
    return true
  }

  for (const { file, nesting, body: nodes } of openings) read(nodes, { program, file, nesting })
  return body
}
