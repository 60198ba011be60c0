import { isDeepStrictEqual } from 'node:util'
import { Refusal } from '@shared/refusal'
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

  constructor(
    readonly value: unknown,
    readonly declaration: Declaration,
  ) {}
}

/** One thing that the application's source says. */
export class Declaration {
  readonly options: Option[] = []
  readonly reasons = new Set<string>()

  constructor(
    readonly declared: Declared,
    private readonly draft: Draft,
  ) {}

  /** For a list that someone else puts in its place. */
  option(value: unknown): Option {
    const option = new Option(value, this)
    this.options.push(option)
    return option
  }

  set(place: string[], value: unknown): void {
    const earlier = this.draft.get(place)
    if (earlier !== undefined && !isDeepStrictEqual(earlier, value))
      leave(`An earlier declaration has set ${place.slice(-2).join('.')} already.`)
    const option = this.option(value)
    if (earlier === undefined) this.draft.put(place, option)
  }

  /** It is translated, but not with all of its meaning. */
  differs(reason: string): void {
    this.reasons.add(reason)
  }

  get outcome(): Outcome {
    const isWritten = this.options.some(({ isDropped }) => !isDropped)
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
      if (!(error instanceof Refusal)) throw error
      for (const option of declaration.options) option.isDropped = true
      declaration.reasons.clear()
      declaration.reasons.add(error.message)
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
    node.declaration.differs(reason)
    drop(node.value, reason)
  } else if (typeof node === 'object' && node !== null)
    for (const inner of node instanceof Map ? node.values() : Object.values(node))
      drop(inner, reason)
}
