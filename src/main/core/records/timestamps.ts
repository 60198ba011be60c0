import { identifier, sql, type Sql } from '../../platform/database/sql'
import { stampOf } from '../workspace/defaults/stamps'
import type { FieldModel, ResourceModel } from '../workspace/model'

/** The columns that Backdesk keeps up, with the new value of each: the present moment, or the next version. */
export function timestampsOf(
  resource: ResourceModel,
  operation: 'create' | 'update',
): [string, Sql][] {
  const isNew = operation === 'create'
  const stamps = resource.fields
    .filter(({ automatic, behaviour }) => automatic && !behaviour.isVersion)
    .filter((field) => isNew || (isMovedByUpdates(field) && field.column.updatable))
    .map((field): [string, Sql] => [field.name, nowFor(field)])
  const version = isNew ? firstVersionOf(resource) : versionOf(resource)
  return version ? [...stamps, [version.name, isNew ? sql`0` : nextVersion(version)]] : stamps
}

/** What a parent gets when a child touches it, or only moves its counter. Rails raises the version for that too. */
export function parentStampsOf(parent: ResourceModel, isTouched: boolean): [string, Sql][] {
  const version = versionOf(parent)
  if (isTouched) return timestampsOf(parent, 'update')
  return version ? [[version.name, nextVersion(version)]] : []
}

export function isMovedByUpdates({ automatic, name, behaviour }: FieldModel): boolean {
  return Boolean(automatic && (behaviour.isVersion || stampOf(name) === 'updated'))
}

/** The field that an update has to raise, if the login may. */
export function versionOf({ fields }: ResourceModel): FieldModel | undefined {
  return fields.find(({ behaviour, column }) => behaviour.isVersion && column.updatable)
}

function firstVersionOf({ fields }: ResourceModel): FieldModel | undefined {
  return fields.find(
    ({ behaviour, column }) => behaviour.isVersion && column.insertable && column.default === null,
  )
}

/** Rails reads NULL as 0. */
export function nextVersion({ name }: FieldModel): Sql {
  return sql`coalesce(${identifier(name)}, 0) + 1`
}

/** The frameworks keep UTC in zoneless columns. They cut off what a column cannot hold, where PostgreSQL would round into the future. */
function nowFor({ zoned, column }: FieldModel): Sql {
  const now = zoned ? sql`now()` : sql`now() at time zone 'UTC'`
  const { secondDigits } = column.type
  if (secondDigits === 0) return sql`date_trunc('second', ${now})`
  return secondDigits === 3 ? sql`date_trunc('milliseconds', ${now})` : now
}
