import { isTextual } from '@shared/resource'
import { formatProblem } from '@shared/value-format'
import { allOf, anyOf, type Sql } from '../../database/sql'
import type { FieldModel } from '../../workspace/model'
import type { Source } from '../source'
import { compare, fieldContains, isAmong } from './comparison'

/** Every word must be found in one of `fields`. A field whose type cannot hold it is left out. */
export function searchSql(source: Source, fields: FieldModel[], text: string): Sql {
  const words = text.split(/\s+/).filter(Boolean)
  return allOf(words.map((word) => anyOf(fields.flatMap((field) => matches(source, field, word)))))
}

function matches(source: Source, field: FieldModel, word: string): Sql[] {
  if (isTextual(field)) return [fieldContains(source, field, 'cont', word)]
  if (field.type === 'enum') {
    const labels = field.choices?.filter((label) =>
      label.toLowerCase().includes(word.toLowerCase()),
    )
    return labels?.length ? [isAmong(source, field, labels)] : []
  }

  // Untitled records are shown as "Invoice #12", so that is how people look for them.
  const value = word.replace(/^#/, '')
  const fits =
    field.type === 'decimal'
      ? /^-?\d{1,30}(\.\d{1,30})?$/.test(value)
      : (field.type === 'integer' || field.type === 'uuid') && !formatProblem(field, value)
  return fits ? [compare(source, field, 'eq', value)] : []
}
