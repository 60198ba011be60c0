import { sql } from '../../../platform/database/sql'
import { deletionClause } from '../../workspace/apply/soft-delete'
import { unguarded } from '../policy-sql'
import type { Source } from '../source'
import { filterSql } from './filter'
import type { Output } from './output'

/** Marks the deleted records. Under `softDelete` they can only be restored, so this comes after the role's denials. */
export function deletionOutputs(source: Source): Output[] {
  const { deletion } = source.resource.behaviour
  if (!deletion) return []
  const { field, isDeclared } = deletion
  return [
    {
      sql: sql`(${filterSql(isDeclared ? unguarded(source) : source, deletionClause(field, true))})`,
      read(flag, { row }) {
        if (flag !== 't') return
        row.isDeleted = true
        if (isDeclared)
          row.denied = { hidden: [], readonly: [], ...row.denied, update: true, delete: true }
      },
    },
  ]
}
