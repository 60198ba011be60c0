/** As much of Ruby's syntax as declarations are written in. */

interface Located {
  line: number
}

export interface Call extends Located {
  kind: 'call'
  receiver?: Ruby
  name: string
  args: Ruby[]
  block?: Block
}

/** A block, a lambda or a proc. `&:name` is read as `{ |it| it.name }`. */
export interface Block extends Located {
  kind: 'block'
  parameters: string[]
  body: Ruby[]
}

export interface Method extends Located {
  kind: 'method'
  name: string
  isStatic: boolean
  block: Block
}

export type Ruby =
  | Call
  | Block
  | Method
  | (Located &
      (
        | { kind: 'text'; value: string; isSymbol: boolean }
        | { kind: 'number'; value: number }
        | { kind: 'boolean'; value: boolean }
        | { kind: 'nil' | 'self' }
        | { kind: 'list' | 'template'; items: Ruby[] }
        | { kind: 'splat'; value: Ruby }
        | { kind: 'hash'; entries: [Ruby, Ruby][] }
        | { kind: 'range'; from?: Ruby; to?: Ruby; isExclusive: boolean }
        | { kind: 'regexp'; source: string; flags: string }
        | { kind: 'constant' | 'variable'; name: string }
        | { kind: 'assignment'; name: string; value: Ruby }
        | { kind: 'class'; name: string; isModule: boolean; parent?: Ruby; body: Ruby[] }
        /** The statements of all the arms of an `if`, an `unless` or a `case`. */
        | { kind: 'branch'; body: Ruby[] }
        | { kind: 'unread' }
      ))

export type Options = Map<string, Ruby>

export function textOf(node: Ruby | undefined): string | undefined {
  return node?.kind === 'text' ? node.value : undefined
}

export function numberOf(node: Ruby | undefined): number | undefined {
  return node?.kind === 'number' ? node.value : undefined
}

export function isTrue(node: Ruby | undefined): boolean {
  return node?.kind === 'boolean' && node.value
}

export function isFalse(node: Ruby | undefined): boolean {
  return node?.kind === 'nil' || (node?.kind === 'boolean' && !node.value)
}

export function literalOf(node: Ruby | undefined): string | number | boolean | undefined {
  return node?.kind === 'boolean' ? node.value : (textOf(node) ?? numberOf(node))
}

/** A list's items, or anything else as a list of one. */
export function itemsOf(node: Ruby | undefined): Ruby[] {
  return node?.kind === 'list' ? node.items.flatMap(itemsOf) : node ? [node] : []
}

/** Undefined unless every item is a string or a symbol. */
export function textsOf(node: Ruby | undefined): string[] | undefined {
  const items = itemsOf(node)
  const texts = items.flatMap((item) => textOf(item) ?? [])
  return texts.length === items.length ? texts : undefined
}

/** A key that cannot be read, as that of `**shared` is not, is `**`. */
export function entriesOf(node: Ruby | undefined): Options {
  return new Map(
    node?.kind === 'hash' ? node.entries.map(([key, value]) => [textOf(key) ?? '**', value]) : [],
  )
}

export function optionsOf({ args }: Call): Options {
  return entriesOf(args.at(-1))
}

/** The arguments before the options. */
export function positionalOf({ args }: Call): Ruby[] {
  return args.at(-1)?.kind === 'hash' ? args.slice(0, -1) : args
}

export function namesOf(call: Call): string[] {
  return positionalOf(call)
    .flatMap(itemsOf)
    .flatMap((node) => textOf(node) ?? [])
}

/** `Time.zone.now` as that text. Undefined for anything with arguments. */
export function dottedName(node: Ruby | undefined): string | undefined {
  if (node?.kind === 'constant' || node?.kind === 'variable') return node.name.replace(/^::/, '')
  if (node?.kind === 'self') return 'self'
  if (node?.kind !== 'call' || node.args.length > 0 || node.block) return undefined
  if (!node.receiver) return node.name
  const before = dottedName(node.receiver)
  return before && `${before}.${node.name}`
}

/** The one expression that a block consists of. */
export function soleOf(node: Ruby | undefined): Ruby | undefined {
  return node?.kind === 'block' && node.body.length === 1 ? node.body[0] : undefined
}

/** Every call among `nodes` and in their blocks, classes and branches. */
export function callsIn(nodes: Ruby[]): Call[] {
  return nodes.flatMap((node) => {
    if (node.kind === 'call') return [node, ...callsIn(node.block?.body ?? [])]
    return 'body' in node ? callsIn(node.body) : []
  })
}

/** Names a call for the author. Its strings and options are left out: they may be secrets, and a workspace is shared. */
export function describe(call: Call): string {
  const names = positionalOf(call)
    .flatMap(itemsOf)
    .flatMap((node) => {
      if (node.kind === 'constant') return node.name
      return node.kind === 'text' && node.isSymbol ? `:${node.value}` : []
    })
  const shown = names.length > 4 ? [...names.slice(0, 4), '…'] : names
  return `${call.name} ${shown.join(', ')}`.trim()
}
