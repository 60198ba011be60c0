import type { Clause } from '@shared/condition'
import { Refusal } from '@shared/refusal'
import { allOf, anyOf, identifier, join, type Sql, sql } from '../../platform/database/sql'
import {
  type Allowance,
  allowances,
  isUnconditional,
  limitsRows,
  wholeResourceOf,
} from '../workspace/guard'
import type { ResourceModel } from '../workspace/model'
import { notDeletedSql, softDeleteField } from './deleted'
import { into, type Source, storedColumns, storedRows } from './source'

/** The one place where a user's grants become SQL. */

/** The same row without its guard, for the workspace's own conditions, which may use any field. */
export function unguarded(source: Source): Source {
  return { ...source, resource: wholeResourceOf(source.resource) }
}

/** True where the user may do `action` to the row, or to its field or relation `name`. Never NULL. */
export function allowedSql(source: Source, action: string, name?: string): Sql {
  const { guard } = source.resource.behaviour
  const ways = guard && allowances(guard.grants, action, name)
  return !ways || isUnconditional(ways) ? sql`true` : sql`(${waysSql(source, ways)} is true)`
}

function waysSql(source: Source, ways: Allowance[]): Sql {
  const holds = (clause: Clause): Sql =>
    source.conditionSql({ ...unguarded(source), conditioned: undefined }, clause)
  return anyOf(
    ways.map(({ where, unless }) =>
      allOf([
        ...(where ? [holds(where)] : []),
        ...unless.map((clause) => sql`${holds(clause)} is not true`),
      ]),
    ),
  )
}

/** The table's rows that the user may read. PostgreSQL folds the subquery in, so indexes still serve. */
export function readableRows(source: Source): Sql {
  const { identity, behaviour } = source.resource
  if (!behaviour.guard || !limitsRows(source.resource)) return storedRows(source.resource)
  const system = identity.kind === 'position' ? ['tableoid', 'ctid'] : []
  const columns = [
    ...system.map((name) => identifier(source.alias, name)),
    ...storedColumns(source),
  ]
  return sql`(select ${join(columns)} from ${into(source)}
    where ${waysSql(source, allowances(behaviour.guard.grants, 'read'))})`
}

export function isMasked({ behaviour }: ResourceModel, name: string): boolean {
  return behaviour.guard?.masked.has(name) ?? false
}

/** NULL on the records that hide it, so that no filter, sort or search can tell its value either. */
export function masking(source: Source, name: string, value: Sql): Sql {
  return isMasked(source.resource, name)
    ? sql`(case when ${allowedSql(source, 'read', name)} then ${value} end)`
    : value
}

export const WITH_DELETED = { withDeleted: true }

/** The resource's base condition. With `softDelete` it leaves out the deleted records, unless they are asked for. */
export function baseSql(source: Source, { withDeleted } = { withDeleted: false }): Sql {
  const own = conditionSql(source)
  return withDeleted || !softDeleteField(source.resource)
    ? own
    : allOf([own, notDeletedSql(source)])
}

function conditionSql(guarded: Source): Sql {
  const source = unguarded(guarded)
  const { where, disabledReason } = source.resource.behaviour
  if (disabledReason) throw new Refusal('failed', disabledReason)
  // Inside its own base condition a resource has none, or two conditions that refer to each other would never end.
  if (!where || source.conditioned?.includes(source.resource)) return sql`true`
  return source.conditionSql(
    { ...source, conditioned: [...(source.conditioned ?? []), source.resource] },
    where,
  )
}
