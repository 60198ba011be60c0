import { isDeepStrictEqual } from 'node:util'
import { messageOf, Refusal } from '@shared/refusal'
import type { DeclarationKind, Outcome } from '@shared/translation'
import type { Place } from '../../core/workspace/apply/report'

/** A workspace in the making, in which every option knows the line of source that it came from. */

export interface Source {
  file: string
  line: number
}

export interface Declared extends Source {
  /** With none it is neither counted nor listed, as a label is not. */
  kind?: DeclarationKind
  text: string
  resource?: string
}

/** A value that can be taken out again. It may hold others, in maps, lists and objects. */
export class Option {
  isDropped = false

  /** `declarations` are all those that ask for this value. */
  constructor(
    readonly value: unknown,
    readonly declarations: Declaration[],
  ) {}
}

/** One thing that the application's source says. */
export class Declaration {
  readonly options: Option[] = []
  /** Options that it asks for too, but that an earlier declaration has set. */
  private readonly shared: Option[] = []
  readonly reasons = new Set<string>()

  constructor(
    readonly declared: Declared,
    private readonly draft: Draft,
  ) {}

  /** For a list that someone else puts in its place. */
  option(value: unknown): Option {
    const option = new Option(value, [this])
    this.options.push(option)
    return option
  }

  set(place: string[], value: unknown): void {
    const earlier = this.draft.get(place)
    if (earlier !== undefined && !isDeepStrictEqual(earlier, value))
      leave(`An earlier declaration has set ${place.slice(-2).join('.')} already.`)
    if (earlier === undefined) return this.draft.put(place, this.option(value))
    const holder = this.draft.get(place.slice(0, -1))
    const option: unknown = holder instanceof Map && holder.get(place.at(-1))
    if (!(option instanceof Option)) return
    option.declarations.push(this)
    this.shared.push(option)
  }

  /** Takes back all that it has set. */
  giveUp(reason: string): void {
    for (const option of this.options) option.isDropped = true
    this.shared.length = 0
    this.reasons.clear()
    this.reasons.add(reason)
  }

  /** It is translated, but not with all of its meaning. */
  differs(reason: string): void {
    this.reasons.add(reason)
  }

  get outcome(): Outcome {
    const isWritten = [...this.options, ...this.shared].some(({ isDropped }) => !isDropped)
    if (this.reasons.size > 0) return isWritten ? 'partly' : 'left'
    return isWritten ? 'written' : 'implied'
  }
}

/** Gives up on the declaration at hand. */
export function leave(reason: string): never {
  throw new Refusal('invalid', reason)
}

/** The result, or undefined where `work` gives up. */
export function unlessLeft<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    if (error instanceof Refusal) return undefined
    throw error
  }
}

export interface Composed {
  workspace: unknown
  placed: { place: Place; option: Option }[]
}

export class Draft {
  readonly declarations: Declaration[] = []
  private readonly root = new Map<string, unknown>([['version', 1]])

  /** If `work` gives up, none of what it has set stays. */
  attempt<T>(declared: Declared, work: (declaration: Declaration) => T): T | undefined {
    const declaration = new Declaration(declared, this)
    this.declarations.push(declaration)
    try {
      return work(declaration)
    } catch (error) {
      // Source that nobody foresaw costs one declaration, and not the whole workspace.
      const reason =
        error instanceof Refusal ? error.message : `Reading it failed: ${messageOf(error)}.`
      declaration.giveUp(reason)
      return undefined
    }
  }

  get(place: string[]): unknown {
    return place.reduce<unknown>(
      (node, key) => (node instanceof Map ? unwrapped(node.get(key)) : undefined),
      this.root,
    )
  }

  put(place: string[], value: unknown): void {
    let node = this.root
    for (const key of place.slice(0, -1)) {
      const held: unknown = node.get(key)
      const inner = held instanceof Option ? held.value : held
      if (inner instanceof Map) node = inner
      else node.set(key, (node = new Map<string, unknown>()))
    }
    node.set(place.at(-1) ?? '', value)
  }

  /** Plain data, without what was dropped and what that has left empty. */
  compose(): Composed {
    const placed: Composed['placed'] = []
    function plain(node: unknown, place: Place): unknown {
      if (node instanceof Option) {
        const value = node.isDropped ? undefined : plain(node.value, place)
        if (value !== undefined) placed.push({ place, option: node })
        return value
      }
      if (Array.isArray(node)) {
        const items: unknown[] = []
        for (const item of node) {
          const value = plain(item, [...place, items.length])
          if (value !== undefined) items.push(value)
        }
        return items.length > 0 || node.length === 0 ? items : undefined
      }
      if (typeof node !== 'object' || node === null) return node
      const given: [string, unknown][] = node instanceof Map ? [...node] : Object.entries(node)
      const entries = given
        .filter(([, value]) => value !== undefined)
        .map(([key, value]) => [key, plain(value, [...place, key])] as const)
      const kept = entries.filter(([, value]) => value !== undefined)
      // An object is one thing: a section that has lost its fields goes, heading and all.
      const isLost = node instanceof Map ? kept.length === 0 : kept.length < entries.length
      return isLost ? undefined : Object.fromEntries(kept)
    }
    return { workspace: plain(this.root, []), placed }
  }
}

function unwrapped(node: unknown): unknown {
  if (!(node instanceof Option)) return node
  return node.isDropped ? undefined : node.value
}

/** Drops `node` and every option inside it. */
export function drop(node: unknown, reason: string): void {
  if (node instanceof Option) {
    if (node.isDropped) return
    node.isDropped = true
    for (const declaration of node.declarations) declaration.differs(reason)
    drop(node.value, reason)
  } else if (typeof node === 'object' && node !== null)
    for (const inner of node instanceof Map ? node.values() : Object.values(node))
      drop(inner, reason)
}

/** For another resource, which may lose its copy while the first keeps its own. */
export function copyOf(node: unknown): unknown {
  if (node instanceof Option)
    return Object.assign(new Option(copyOf(node.value), []), { isDropped: node.isDropped })
  if (node instanceof Map) return new Map([...node].map(([key, value]) => [key, copyOf(value)]))
  return Array.isArray(node) ? node.map(copyOf) : node
}
