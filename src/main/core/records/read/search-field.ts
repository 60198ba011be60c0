import { hasIndex } from '../../../platform/database/catalog/catalog'
import { lowerIndexesOn } from '../../../platform/database/catalog/indexes'
import { allOf, parameter, sql, type Sql } from '../../../platform/database/sql'
import type { FieldModel } from '../../workspace/model'
import { column } from '../columns'
import { printed, type Source } from '../source'
import { fieldContains } from './comparison'
import { looselyContains, withAsciiShortcut } from './loose-match'
import type { Placement } from './comparison'
import { isLarge } from './plan'
import { trigramProbes } from './trigram-probes'

/** One searched word in one field's text. */

/** Whatever index could answer a search for the word as it is typed is still used. */
export function inField(
  source: Source,
  field: FieldModel,
  placement: Placement,
  word: string,
): Sql[] {
  const asTyped = fieldContains(source, field, placement, word)
  const { table } = source.resource
  const reference = column(source, field.name)
  const isText = field.column.type.kind === 'text'
  const text = isText ? sql`${reference}::text` : printed(reference)
  const pattern = looselyContains(source, text, placement, word)
  if (!pattern) return [asTyped]
  const isUnicode = table.encoding === 'UTF8'
  const loose =
    isText && isUnicode && !field.computed
      ? withAsciiShortcut(pattern, text, placement, word)
      : pattern
  const onLower = lowerIndexesOn(table, field.name)
  if (!isText || !isLarge(table) || !field.column.deterministic) return [loose]

  const onColumn = hasIndex(table, field.name, 'trigram')
  if (onColumn || onLower.some(({ method }) => method === 'trigram')) {
    const lookUp = (patterns: string[]): Sql =>
      // In a subquery, or the planner would price each pattern as if many rows had it, and read the table.
      sql`${onColumn ? sql`${reference} ilike` : sql`lower(${reference}) like`} any((select ${parameter(patterns)}::text[])::text[])`
    // Such an index has no accented letters, so each spelling would read all of it. Other encodings lack most spellings.
    if (table.isAsciiLocale || !isUnicode) return /[a-z\d]/i.test(word) ? [asTyped] : [loose]
    const probes = trigramProbes(word)
    if (probes.length > 0) return [asTyped, allOf([pattern, ...probes.map(lookUp)])]
    // Two letters are no trigram, unless they begin or end a word.
    return [placement === 'cont' && /^[\p{L}\p{N}]*$/u.test(word) ? loose : asTyped]
  }
  // A B-tree finds one prefix, and not its hundreds of spellings.
  return [placement === 'start' && onLower.length > 0 ? asTyped : loose]
}
