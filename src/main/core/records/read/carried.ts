import type { Inputs, Outputs } from '@shared/contract'
import { isSecret } from '@shared/field-types'
import { allOf, join, sql } from '../../../platform/database/sql'
import { findField, findRelation, findResource } from '../../workspace/lookup'
import { column, comparable, from } from '../columns'
import { byPlace, givenRows, givenValue } from '../given-rows'
import { baseSql } from '../policy-sql'
import type { Session } from '../session'
import { printed } from '../source'
import { sourceOf } from '../source-of'

/** What choosing each of many related records would copy into the record that refers to it. */
export async function readCarried(
  session: Session,
  { resource: owner, relation: name, records }: Inputs['grid.carried'],
  signal?: AbortSignal,
): Promise<Outputs['grid.carried']> {
  const { resource, targetColumns, behaviour } = findRelation(
    findResource(session.resources, owner),
    name,
  )
  if (!behaviour.carry?.length) return records.map(() => [])
  const target = sourceOf(resource)
  const values = behaviour.carry.map(({ from: field }) =>
    isSecret(field) ? sql`null` : printed(column(target, field.name)),
  )
  const isReferredTo = targetColumns.map((one, index) => {
    const field = findField(resource, one)
    return sql`${comparable(target, field)} = ${givenValue(resource, field.column, index)}`
  })
  const statement = sql`select f.place, ${join(values)} from ${givenRows(targetColumns, records)}
    join ${from(target)} on ${allOf(isReferredTo)} where ${baseSql(target)}`
  const found = byPlace((await session.database.read((run) => run(statement), signal)).rows)
  return records.map((_, place) => found.get(place) ?? null)
}
