import { type Clause, type Predicate, type Rule, textsOf } from '@shared/condition'
import { isSecret } from '@shared/field-types'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { isToOne } from '@shared/resource'
import { allOf, anyOf, parameter, type Sql, sql } from '../../../platform/database/sql'
import { findField, findPaths } from '../../workspace/lookup'
import type { FieldModel, Path, RelationModel } from '../../workspace/model'
import { from, related } from '../columns'
import { baseSql } from '../policy-sql'
import { nested, type Source } from '../source'
import { hasTitle, titleText } from '../title'
import { isWithin } from './calendar'
import {
  compare,
  fieldContains,
  isAmong,
  isNotNull,
  isPresent,
  withDefaultCollation,
  textContains,
} from './comparison'
import { ownReferenceOf } from './own-reference'

/** The one place where a condition becomes SQL. */
export function filterSql(source: Source, clause: Clause, timeZone?: string): Sql {
  if (!('join' in clause)) return ruleSql(source, clause, timeZone)
  const parts = clause.clauses.map((part) => filterSql(source, part, timeZone))
  return clause.join === 'and' ? allOf(parts) : anyOf(parts)
}

/** True of a relation's records. Children must meet their resource's base condition; a parent need not. */
export function isListedUnder(source: Source, relation: RelationModel, target: Source): Sql {
  return allOf([related(source, relation, target), isToOne(relation) ? sql`true` : baseSql(target)])
}

export function countSql(source: Source, relation: RelationModel): Sql {
  const target = nested(source, relation.resource)
  return sql`(select count(*) from ${from(target)} where ${isListedUnder(source, relation, target)})`
}

type Positive = Exclude<Predicate, 'not_eq' | 'not_cont' | 'not_in' | 'null' | 'blank'> | 'not_null'

/** A negative rule is exactly the records that its positive leaves out, NULLs included. */
function positiveOf({ predicate, operand }: Rule): { test: Positive; negated: boolean } {
  switch (predicate) {
    case 'not_eq':
      return { test: 'eq', negated: true }
    case 'not_cont':
      return { test: 'cont', negated: true }
    case 'not_in':
      return { test: 'in', negated: true }
    case 'null':
      return { test: 'not_null', negated: operand === true }
    case 'blank':
      return { test: 'present', negated: operand === true }
    default:
      return { test: predicate, negated: operand === false }
  }
}

function ruleSql(source: Source, rule: Rule, timeZone?: string): Sql {
  const paths = findPaths(source.resource, rule.path)
  const { test, negated } = positiveOf(rule)
  const texts = textsOf(rule.operand)

  const tests = paths.map((path) => pathSql(source, path, test, texts, timeZone))
  const holds = anyOf(tests.map((one) => one.holds))
  if (!negated) return holds
  // NOT lets the planner use an index or an anti-join, but is right only for what is never NULL.
  return tests.some(({ mayBeNull }) => mayBeNull)
    ? sql`(${holds}) is not true`
    : sql`not (${holds})`
}

function pathSql(
  source: Source,
  path: Path,
  test: Positive,
  texts: string[],
  timeZone?: string,
): { holds: Sql; mayBeNull: boolean } {
  const atEnd = existsThrough(source, path.through, (owner) =>
    endSql(owner, path, test, texts, timeZone),
  )
  const isAboutBeingSet = test === 'not_null' || (test === 'present' && path.end.kind === 'record')
  const own = ownReferenceOf(source.resource, path)
  if (!own || !(isAboutBeingSet ? own.isWhole : test === 'eq' || test === 'in'))
    return { holds: atEnd, mayBeNull: path.through.length === 0 && test !== 'not_null' }

  // The child's own column has an index, which no OR or NOT of subqueries could use.
  const onChild = existsThrough(source, own.through, (child) =>
    fieldSql(child, own.field, isAboutBeingSet ? 'not_null' : test, texts, timeZone),
  )
  return {
    holds: own.isWhole ? onChild : allOf([atEnd, onChild]),
    mayBeNull: own.isWhole && own.through.length === 0 && !isAboutBeingSet,
  }
}

/** True where some record at the far end of `relations` passes `test`. */
export function existsThrough(
  source: Source,
  relations: RelationModel[],
  test: (owner: Source) => Sql,
): Sql {
  const [relation, ...rest] = relations
  if (!relation) return test(source)
  const target = nested(source, relation.resource)
  return sql`exists (select from ${from(target)}
    where ${isListedUnder(source, relation, target)} and ${existsThrough(target, rest, test)})`
}

function endSql(
  owner: Source,
  path: Path,
  test: Positive,
  texts: string[],
  timeZone?: string,
): Sql {
  const { end } = path
  if (end.kind === 'field') return fieldSql(owner, end.field, test, texts, timeZone)
  if (end.kind === 'title' || test === 'cont' || test === 'start' || test === 'end') {
    return titleSql(owner, test, texts)
  }
  if (test === 'present' || test === 'not_null') return sql`true`

  // A record is named as the foreign key names it, so `album=5` means `album_id=5`.
  const { resource } = owner
  const last = path.through.at(-1)
  const [name, other] = last?.kind === 'belongsTo' || last?.link ? last.targetColumns : resource.key
  if (name === undefined || other !== undefined) {
    throw new Refusal(
      'invalid',
      `${resource.label} have no single key to filter by. Name one of their fields.`,
    )
  }
  return fieldSql(owner, findField(resource, name), test, texts, timeZone)
}

function fieldSql(
  owner: Source,
  field: FieldModel,
  test: Positive,
  texts: string[],
  timeZone?: string,
): Sql {
  if (field.computed === 'function')
    throw new Refusal(
      'invalid',
      `${field.name} comes from a function, so it cannot be filtered by.`,
    )
  if (test === 'not_null') return isNotNull(owner, field)
  if (test === 'present') return isPresent(owner, field)
  if (isSecret(field)) {
    throw new Refusal(
      'invalid',
      t('{label} is masked, so it can only be tested for being set.', { label: field.label }),
    )
  }

  const [text = ''] = texts
  if (test === 'within') return isWithin(owner, field, text, timeZone)
  if (test === 'in') return isAmong(owner, field, texts, timeZone)
  if (test === 'cont' || test === 'start' || test === 'end')
    return fieldContains(owner, field, test, text)
  return compare(owner, field, test, text, timeZone)
}

function titleSql(owner: Source, test: Positive, texts: string[]): Sql {
  const { label } = owner.resource
  if (!hasTitle(owner.resource)) {
    throw new Refusal('invalid', `${label} have no title to filter by. Name one of their fields.`)
  }
  const title = titleText(owner)
  if (test === 'cont' || test === 'start' || test === 'end')
    return textContains(withDefaultCollation(title), test, texts[0] ?? '')
  if (test === 'eq' || test === 'in') return sql`${title} = any(${parameter(texts)}::text[])`
  if (test === 'present' || test === 'not_null') return sql`${title} is not null`
  throw new Refusal('invalid', `A title cannot be tested with "${test}".`)
}
