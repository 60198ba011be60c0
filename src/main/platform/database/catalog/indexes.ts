import type { Index, Table } from './catalog'
import { unquoteName } from './expressions'

/** Which of a table's indexes can serve a column. */

function wholeIndexes({ indexes }: Table): Index[] {
  return indexes.filter(({ partial }) => !partial)
}

/** A view's column is taken to be its namesake in a table that the view reads. A wrong guess costs only time. */
export function orderedIndexOn(table: Table, column: string): Index | undefined {
  const found = [table, ...table.bases]
    .flatMap(wholeIndexes)
    .filter(({ method, columns }) => method === 'ordered' && columns[0] === column)
  return found.find(({ hasLowNulls }) => !hasLowNulls) ?? found[0]
}

/** Those on `lower(column)`. */
export function lowerIndexesOn(table: Table, column: string): Index[] {
  return wholeIndexes(table).filter(({ expression, columns: [first] }) => {
    const [, inner] = /^lower\(\(?(.+?)\)?(?:::text)?\)$/.exec(expression ?? '') ?? []
    return first === null && inner !== undefined && unquoteName(inner) === column
  })
}

export interface FullTextIndex {
  /** A stored tsvector, or else the SQL that makes one. */
  column?: string
  expression?: string
  /** Its text search configuration, where the catalog says. */
  language?: string
}

export function fullTextIndexes(table: Table): FullTextIndex[] {
  const languageIn = (text: string | null): string | undefined =>
    /to_tsvector\('((?:[^']|'')+)'::regconfig/.exec(text ?? '')?.[1]?.replaceAll("''", "'")
  return wholeIndexes(table).flatMap(({ method, columns, expression }): FullTextIndex[] => {
    if (method !== 'other' || columns.length > 1) return []
    const stored = table.columns.find(({ name }) => name === columns[0])
    if (stored?.type.name === 'tsvector')
      return [{ column: stored.name, language: languageIn(stored.default) }]
    return expression && /^\(*(setweight|to_tsvector)\(/.test(expression)
      ? [{ expression, language: languageIn(expression) }]
      : []
  })
}
