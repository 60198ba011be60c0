import { isMoment } from '@shared/field-types'
import { integer, sql, type Sql } from '../../platform/database/sql'
import type { FieldModel } from '../workspace/model'
import { cast } from './source'

/** The present for a column, by the database's clock and no finer than the column. `isUtc` is for one that has no zone. */
export function presentSql(field: FieldModel, isUtc: boolean): Sql {
  const moment = sql`current_timestamp(${integer(field.column.type.secondDigits ?? 6)})`
  const isShifted = isUtc && isMoment(field) && !field.zoned
  return cast(isShifted ? sql`(${moment} at time zone 'UTC')` : moment, field.column)
}

/** What `$now` stands for. Where Backdesk keeps a framework's timestamps, its zoneless columns are in UTC. */
export function nowSql({ fields }: { fields: FieldModel[] }, field: FieldModel): Sql {
  return presentSql(
    field,
    fields.some(({ automatic }) => automatic),
  )
}
