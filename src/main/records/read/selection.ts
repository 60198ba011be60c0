import { parseCondition } from '@shared/condition'
import type { Selection } from '@shared/contract'
import { Refusal } from '@shared/refusal'
import { allOf, type Sql, sql } from '../../database/sql'
import { findField, findRelation, findResource } from '../../workspace/lookup'
import { hasKey } from '../identity'
import type { Session } from '../session'
import { from, nested, related, type Source, sourceOf } from '../source'
import { filterSql } from './filter'
import { searchSql } from './search'

export interface Selected {
  source: Source
  where: Sql
}

/** The read pipeline's first half, which records: scope, then filter, then search. */
export function select(session: Session, selection: Selection): Selected {
  const { within, filter, search, timeZone } = selection
  const resource = findResource(session.resources, selection.resource)
  const source = sourceOf(resource)
  const searchFields = resource.searchFields.map((name) => findField(resource, name))

  const steps = [
    within && scopeSql(session, source, within),
    filter && filterSql(source, parseCondition(filter), timeZone),
    search ? searchSql(source, searchFields, search) : undefined,
  ]
  return { source, where: allOf(steps.filter((step) => step !== undefined)) }
}

function scopeSql(session: Session, source: Source, within: NonNullable<Selection['within']>): Sql {
  const owner = nested(source, findResource(session.resources, within.resource))
  const relation = findRelation(owner.resource, within.relation)
  if (relation.resource !== source.resource) {
    throw new Refusal('invalid', `${relation.name} does not lead to ${source.resource.name}.`)
  }
  return sql`exists (select from ${from(owner)}
    where ${hasKey(owner, within.key)} and ${related(owner, relation, source)})`
}
