import { type Clause, parseCondition } from '@shared/condition'
import type { Selection } from '@shared/contract'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { allOf, anyOf, type Sql, sql } from '../../../platform/database/sql'
import type { Run } from '../../../platform/database/transaction'
import { find, findRelation, findResource } from '../../workspace/lookup'
import type { ResourceModel } from '../../workspace/model'
import { from, related } from '../columns'
import { hasKey, hasKeyAmong } from '../identity'
import { baseSql, unguarded, WITH_DELETED } from '../policy-sql'
import type { Session } from '../session'
import { nested, type Source } from '../source'
import { sourceOf } from '../source-of'
import { filterSql } from './filter'
import { quickSql } from './quick-search'
import { searchOutside, searchSql, splitSearch } from './search'

export interface Selected {
  source: Source
  where: Sql
  clauses?: Clause[]
}

export interface Selecting extends Selected {
  /** Every condition that narrows it. */
  clauses: Clause[]
  /** The order in which a search function returned its keys. */
  ranked?: Key[]
}

/** The read pipeline's first half, which records: base condition, parent, scope, filter, search. */
export async function select(run: Run, session: Session, selection: Selection): Promise<Selecting> {
  const { within, filter, timeZone, except = [] } = selection
  const resource = findResource(session.resources, selection.resource)
  const source = sourceOf(resource)
  const { search } = resource.behaviour
  const typed = splitSearch(resource, selection.search ?? '')
  const ranked = await searchOutside(run, resource, typed.text)
  const scope = scopeOf(resource, selection)
  const withDeleted = resource.behaviour.deletion?.scopes.has(scope ?? '') ?? false
  const scoped = resource.behaviour.scopes?.get(scope ?? '')
  // The tab of deleted records is there for a role that cannot read the column too.
  const isOwnTab = resource.softDeletes && named(resource.scopes ?? [], scope ?? '')?.listsDeleted
  const clauses = [scoped, filter && parseCondition(filter), ...typed.clauses].filter(
    (clause) => clause !== undefined,
  )

  const steps = [
    baseSql(source, { withDeleted }),
    within ? withinSql(session, source, within) : sql`true`,
    ...clauses.map((clause) =>
      filterSql(isOwnTab && clause === scoped ? unguarded(source) : source, clause, timeZone),
    ),
    ranked
      ? anyOf(ranked.map((key) => hasKey(source, key)))
      : searchSql(source, Array.isArray(search) ? search : [], typed.text),
    quickSql(source, Array.isArray(search) ? search : [], typed.text, selection.quickly),
    ...(except.length > 0 ? [sql`(${hasKeyAmong(source, except)}) is not true`] : []),
  ]
  return { source, where: allOf(steps), clauses, ranked }
}

function scopeOf(
  { name, scopes = [] }: ResourceModel,
  { scope, within }: Selection,
): string | undefined {
  const usual = within ? undefined : scopes.find(({ isDefault }) => isDefault)
  const chosen = scope === undefined ? usual : find(scopes, scope, `${name} has no scope`)
  return chosen?.name
}

function withinSql(
  session: Session,
  source: Source,
  within: NonNullable<Selection['within']>,
): Sql {
  const owner = nested(source, findResource(session.resources, within.resource))
  const relation = findRelation(owner.resource, within.relation)
  if (relation.resource.table !== source.resource.table) {
    throw new Refusal('invalid', `${relation.name} does not lead to ${source.resource.name}.`)
  }
  return sql`exists (select from ${from(owner)}
    where ${hasKey(owner, within.key)} and ${related(owner, relation, source)})`
}

/** The records that a list matches, or else just those that are ticked in it. */
export async function selectOrTicked(
  run: Run,
  session: Session,
  input: Selection & { keys?: Key[] },
): Promise<Selected> {
  if (!input.keys) return select(run, session, input)
  const source = sourceOf(findResource(session.resources, input.resource))
  return { source, where: allOf([hasKeyAmong(source, input.keys), baseSql(source, WITH_DELETED)]) }
}
