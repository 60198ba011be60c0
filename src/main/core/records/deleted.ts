import { isFlag } from '@shared/field-types'
import { identifier, sql, type Sql } from '../../platform/database/sql'
import { wholeResourceOf } from '../workspace/guard'
import type { FieldModel, ResourceModel } from '../workspace/model'
import type { Source } from './source'

/** `softDelete` in SQL. It holds whether or not the user's role may read the column. */

export function softDeleteField(resource: ResourceModel): FieldModel | undefined {
  const { deletion } = wholeResourceOf(resource).behaviour
  return deletion?.isDeclared ? deletion.field : undefined
}

/** True of every record of a resource that has no `softDelete`. Never NULL. */
export function notDeletedSql({ resource, alias }: Source): Sql {
  const field = softDeleteField(resource)
  if (!field) return sql`true`
  const mark = identifier(alias, field.name)
  // As an application's partial indexes spell it, so that they serve.
  if (!isFlag(field)) return sql`${mark} is null`
  return field.nullable ? sql`${mark} is not true` : sql`not ${mark}`
}
