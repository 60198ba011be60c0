import type { Value } from '@shared/record'
import { allOf, sql, type Sql } from '../../../platform/database/sql'
import { callWorkspace, valueFrom } from '../../workspace/functions'
import { findField } from '../../workspace/lookup'
import type { ActionModel } from '../../workspace/model'
import { notDeletedSql, softDeleteField } from '../deleted'
import { allowedSql, unguarded } from '../policy-sql'
import type { Source } from '../source'
import { recordFrom, recordJson } from '../title'
import { isAmong } from './comparison'
import { filterSql } from './filter'
import type { Output } from './output'

/** Which actions are possible on a record. Pages and the actions themselves ask in the same way. */

export type Obstacle = 'role' | 'deleted' | 'kept' | 'state' | 'condition'

export interface Eligibility {
  /** Gives an Obstacle, or NULL. */
  obstacle: Sql
  /** Where the condition is a function: the record for it, and what it makes of that. */
  test?: { record: Sql; passes: (json: Value) => boolean }
}

/** `fields` are those that a batch edit changes. */
export function eligibilityOf(
  source: Source,
  { from: states, behaviour }: ActionModel,
  fields: string[] = [],
): Eligibility {
  const { permission, when } = behaviour
  const unguardedSource = unguarded(source)
  const { user } = unguardedSource.resource.behaviour
  const isAllowed = allOf([
    allowedSql(source, permission),
    ...fields.flatMap((name) => [
      allowedSql(source, 'read', name),
      allowedSql(source, permission, name),
    ]),
  ])
  const obstacle = sql`case when not ${isAllowed} then 'role' ${deletionObstacle(source, behaviour.among)}
    when ${states ? isInStates(unguardedSource, states) : sql`true`} is not true then 'state'
    when ${typeof when === 'object' ? allOf([filterSql(unguardedSource, when)]) : sql`true`} is not true then 'condition' end`
  if (typeof when !== 'function') return { obstacle }
  const passes = (json: Value): boolean =>
    Boolean(
      valueFrom(
        callWorkspace(
          'when',
          () =>
            when(recordFrom(unguardedSource.resource, json), {
              user,
              settings: user.settings ?? {},
            }) || null,
        ),
      ),
    )
  return { obstacle, test: { record: recordJson(unguardedSource), passes } }
}

function deletionObstacle(source: Source, among: ActionModel['behaviour']['among']): Sql {
  if (!softDeleteField(source.resource) || among === 'all') return sql``
  return among === 'deleted'
    ? sql`when ${notDeletedSql(source)} then 'kept'`
    : sql`when not (${notDeletedSql(source)}) then 'deleted'`
}

export function isInStates(source: Source, states: string[]): Sql {
  return isAmong(source, findField(source.resource, source.resource.states?.field ?? ''), states)
}

export function offerOutputs(source: Source): Output[] {
  const actions = source.resource.actions.filter(({ on }) => on.includes('record'))
  return actions.map((action): Output => {
    const { obstacle, test } = eligibilityOf(source, action)
    return {
      sql: sql`case when ${obstacle} is null then ${test?.record ?? sql`''`} end`,
      read(found, { row }) {
        row.actions ??= []
        if (found !== null && (test?.passes(found) ?? true)) row.actions.push(action.name)
      },
    }
  })
}
