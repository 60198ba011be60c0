import type { Key, Value } from '@shared/record'
import { shortened } from '@shared/wording'
import { join, type Sql, sql } from '../database/sql'
import type { ResourceModel } from '../workspace/model'
import { column, type Source } from './source'

/** A record's own words for itself, or NULL where it has none. */
export function titleText(source: Source): Sql {
  const parts = source.resource.titleFields.map((field) => column(source, field.name))
  if (parts.length === 0) return sql`null::text`
  return sql`nullif(btrim(left(concat_ws(' ', ${join(parts)}), 200)), '')`
}

/** Falls back to "Invoice #12". */
export function titleOf(resource: ResourceModel, text: Value, key: Key): string {
  if (text !== null) return text.replace(/\s+/g, ' ')
  const { identity, singular } = resource
  const parts =
    identity.kind === 'key'
      ? key
      : identity.kind === 'content' && identity.anchor
        ? key.slice(0, 1)
        : []
  const shown = shortened(parts.join(', '), 60)
  return `${singular} ${/^\d+(,|$)/.test(shown) ? '#' : ''}${shown}`.trim()
}
