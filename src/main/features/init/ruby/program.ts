import type { Source } from '../draft'
import type { Ruby } from './tree'

/** The classes, modules and constants of an application, by their full names. */

/** Where a name is looked up: the full names of what encloses it, innermost first. */
export type Nesting = string[]

/** One `class … end` or `module … end`. Ruby lets several add up. */
export interface Opening extends Source {
  nesting: Nesting
  isModule: boolean
  parent?: Ruby
  body: Ruby[]
}

export interface Program {
  files: Map<string, Ruby[]>
  classes: Map<string, Opening[]>
  constants: Map<string, { value: Ruby; nesting: Nesting }>
}

export function programOf(files: Map<string, Ruby[]>): Program {
  const program: Program = { files, classes: new Map(), constants: new Map() }
  function add(file: string, nodes: Ruby[], nesting: Nesting): void {
    const fullName = (name: string): string =>
      name.startsWith('::') ? name.slice(2) : [...nesting.slice(0, 1), name].join('::')
    for (const node of nodes) {
      if (node.kind === 'assignment')
        program.constants.set(fullName(node.name), { value: node.value, nesting })
      // A concern's constants are often inside its `included` block.
      if (node.kind === 'call' && node.block) add(file, node.block.body, nesting)
      if (node.kind !== 'class') continue
      const name = fullName(node.name)
      const opening = { ...node, file, nesting: [name, ...nesting] }
      program.classes.set(name, [...(program.classes.get(name) ?? []), opening])
      add(file, node.body, opening.nesting)
    }
  }
  for (const [file, nodes] of files) add(file, nodes, [])
  return program
}

/** The full name that `name` has among `known`. */
export function lookUp(
  known: ReadonlyMap<string, unknown>,
  name: string,
  nesting: Nesting,
): string | undefined {
  const candidates = name.startsWith('::')
    ? [name.slice(2)]
    : [...nesting.map((outer) => `${outer}::${name}`), name]
  return candidates.find((candidate) => known.has(candidate))
}

/** `A::B::C`, `A::B` and `A`. */
export function nestingOf(name: string): Nesting {
  const parts = name.split('::')
  return parts.map((_, index) => parts.slice(0, parts.length - index).join('::'))
}
