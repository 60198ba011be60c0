import type { Selection } from '@shared/contract'
import { typeOf } from '@shared/field-types'
import { named } from '@shared/resource'
import { hasIndex, isUniqueOn } from '../../../platform/database/catalog/catalog'
import {
  fullTextIndexes,
  lowerIndexesOn,
  orderedIndexOn,
} from '../../../platform/database/catalog/indexes'
import { allOf, anyOf, authored, parameter, type Sql, sql } from '../../../platform/database/sql'
import type { FieldModel, SearchTarget } from '../../workspace/model'
import { column } from '../columns'
import { isMasked } from '../policy-sql'
import type { Source } from '../source'
import { isAmong } from './comparison'
import { equalsWord } from './search'
import { inField } from './search-field'

/**
 * One field without an index makes a whole search read the table. This narrows a search to the hits that
 * indexes give at once, which are shown while the rest is under way. It is only ever added to the search's own test.
 */
export function quickSql(
  source: Source,
  targets: SearchTarget[],
  typed: string,
  quickly: Selection['quickly'],
): Sql {
  if (quickly === undefined) return sql`true`
  const { resource } = source
  const text = typed.trim()
  if (text === '' || text.includes('\0')) return sql`false`
  const fields = targets.flatMap(({ path: { through, end }, keys }) =>
    through.length === 0 && !keys && end.kind === 'field' ? end.field : [],
  )
  const stored = fields.filter(({ name, computed }) => !computed && !isMasked(resource, name))
  const equal = stored.flatMap((field) => equalTo(source, field, text, quickly === 'exact'))
  if (quickly === 'exact') return anyOf(equal)
  return anyOf([...equal, ...byTrigrams(source, stored, text), ...byFullText(source, text)])
}

function equalTo(source: Source, field: FieldModel, text: string, onlyUnique: boolean): Sql[] {
  const { table, key } = source.resource
  const isServed = onlyUnique
    ? isUniqueOn(table, [field.name]) || (key.length === 1 && key[0] === field.name)
    : orderedIndexOn(table, field.name) !== undefined
  if (field.column.type.kind !== 'text')
    return isServed && typeOf(field).search.match === 'equals'
      ? equalsWord(source, field, text)
      : []

  const onLower = lowerIndexesOn(table, field.name).filter(({ method }) => method !== 'trigram')
  if (onLower.some(({ unique, columns }) => !onlyUnique || (unique && columns.length === 1)))
    return [sql`lower(${column(source, field.name)}) = lower(${parameter(text)})`]
  // Emails are mostly stored in lower case, and codes in upper case.
  const spellings = [...new Set([text, text.toLowerCase(), text.toUpperCase()])]
  return isServed ? [isAmong(source, field, spellings)] : []
}

function byTrigrams(source: Source, fields: FieldModel[], text: string): Sql[] {
  const { table } = source.resource
  const indexed = fields.filter(
    ({ name }) =>
      hasIndex(table, name, 'trigram') ||
      lowerIndexesOn(table, name).some(({ method }) => method === 'trigram'),
  )
  const words = text.split(/\s+/).filter((word) => /[\p{L}\p{N}]{3}/u.test(word))
  if (indexed.length === 0 || words.length === 0) return []
  const found = (word: string): Sql =>
    anyOf(indexed.flatMap((field) => inField(source, field, 'cont', word)))
  return [allOf(words.map(found))]
}

function byFullText(source: Source, text: string): Sql[] {
  const { table, fields } = source.resource
  // An index may be made of any column, and which hits come early would tell of a hidden one.
  if (table.columns.some(({ name }) => !named(fields, name) || isMasked(source.resource, name)))
    return []
  return fullTextIndexes(table).map(({ column: name, expression = '', language }) => {
    const vector = name === undefined ? authored(expression) : column(source, name)
    const configuration = language ? sql`${parameter(language)}::regconfig, ` : sql``
    return sql`(${vector}) @@ plainto_tsquery(${configuration}${parameter(text)})`
  })
}
