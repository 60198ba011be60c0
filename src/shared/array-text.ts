import { parse } from 'postgres-array'
import type { Value } from './record'

const ITEM = String.raw`(?:"(?:[^"\\]|\\.)*"|[^"{},;\\\s]+)`
const FLAT = new RegExp(`^\\{(?:${ITEM}(?:,${ITEM})*)?\\}$`, 's')
const MOST_ITEMS_TEXT = 20_000

/** The items of a one-dimensional array. Nested, bounded and very long ones stay as text. */
export function itemsOf(text: string): Value[] | undefined {
  return text.length <= MOST_ITEMS_TEXT && FLAT.test(text) ? parse(text) : undefined
}

/** Quotes only where PostgreSQL would, so that an edit which is undone gives the same text back. */
export function arrayText(items: Value[]): string {
  const quoted = items.map((item) => {
    if (item === null) return 'NULL'
    return /^(null)?$|["{},;\\\s]/i.test(item) ? `"${item.replace(/["\\]/g, '\\$&')}"` : item
  })
  return `{${quoted.join(',')}}`
}
