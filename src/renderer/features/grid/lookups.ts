import { attributeNamed } from '@shared/attribute'
import type { Outputs } from '@shared/contract'
import { t } from '@shared/language'
import { named, type Relation, type Resource } from '@shared/resource'
import { type Edits, type Entry, type StagedCell, withEntries } from './edits'
import { keepsShared, referenceTo } from './entering'

/** Pasted names are staged at once, and become related records when main has found them. */

export interface Lookup {
  column: string
  texts: string[]
}

export interface Matches {
  relation: Relation
  found: Outputs['grid.match']
}

function isLookingUp({ unread, problem }: StagedCell): boolean {
  return unread !== undefined && problem === undefined
}

/** Its related record, or what that carries, is yet to come from main. */
export function isWaiting(cell: StagedCell): boolean {
  return isLookingUp(cell) || (cell.awaits !== undefined && cell.problem === undefined)
}

/** The names that wait in one of the columns. */
export function nextLookup(edits: Edits): Lookup | undefined {
  const waiting = [...edits.values()].flatMap(({ cells }) => cells.filter(isLookingUp))
  const column = waiting[0]?.name
  const texts = waiting.flatMap(({ name, unread }) => (name === column ? (unread ?? []) : []))
  return column === undefined ? undefined : { column, texts: [...new Set(texts)] }
}

export function relationsOf(resource: Resource, { column }: Lookup): Relation[] {
  const attribute = attributeNamed(resource, column)
  return attribute?.kind === 'relation' ? attribute.variants : []
}

function matched(cell: StagedCell, index: number, matches: Matches[]): StagedCell {
  const text = cell.unread ?? ''
  const [first, rival] = matches.flatMap(({ relation, found }) => {
    const record = found[index] ?? 'none'
    return record === 'none' ? [] : { relation, record }
  })
  const none = { ...cell, problem: t('Nothing matches “{text}”.', { text }) }
  if (!first) return none
  if (rival || first.record === 'several')
    return { ...cell, problem: t('Several records match “{text}”. Choose one.', { text }) }
  const changes = referenceTo(first.relation, first.record.values).map((change) => ({
    ...change,
    was: named(cell.changes, change.name)?.was,
  }))
  return keepsShared(first.relation, changes)
    ? { ...cell, changes, title: first.record.title, unread: undefined }
    : none
}

/** `matches` is a message if the names could not be looked up. A cell that has been changed since is left alone. */
export function withMatches(edits: Edits, lookup: Lookup, matches: Matches[] | string): Edits {
  const places = new Map(lookup.texts.map((text, index) => [text, index]))
  const entries = [...edits.values()].flatMap((record): Entry[] => {
    const cell = named(record.cells, lookup.column)
    const index = cell && isLookingUp(cell) ? places.get(cell.unread ?? '') : undefined
    if (!cell || index === undefined) return []
    const next =
      typeof matches === 'string' ? { ...cell, problem: matches } : matched(cell, index, matches)
    return [{ record, name: cell.name, cell: next }]
  })
  return withEntries(edits, entries)
}
