import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import { isToOne, named, type Sort, type SortTerm, termsOf } from '@shared/resource'
import type { Index } from '../../../platform/database/catalog/catalog'
import { orderedIndexOn } from '../../../platform/database/catalog/indexes'
import { integer, join, parameter, sql, type Sql } from '../../../platform/database/sql'
import { findPath } from '../../workspace/lookup'
import type { FieldModel, ResourceModel } from '../../workspace/model'
import { column, comparable, computed, joinThrough, jsonValue } from '../columns'
import { type Term, tieBreakers } from '../identity'
import { isMasked, masking } from '../policy-sql'
import { type Source, typed } from '../source'
import { titleText } from '../title'
import { countSql } from './filter'

export interface OrderTerm extends Term {
  descending: boolean
  nullable: boolean
}

/** A total order: the chosen terms, and then the key in the first one's direction. NULLs come last. */
export interface Order {
  terms: OrderTerm[]
  /** It has the rows in the first chosen term's order. */
  index: Index | undefined
  joins: Sql[]
  /** Ties a cursor to the order that made it. */
  signature: string
}

export function orderOf(source: Source, sort: Sort | null): Order {
  const { resource } = source
  const wanted = termsOf(sort)
  const chosen =
    wanted.length === 1 && isLeadingKey(resource, wanted[0])
      ? []
      : wanted.map((term, index) => chosenTerm(source, term, `s${index}`))
  const descending = sort?.descending ?? false
  return {
    terms: [
      ...chosen.map(({ term }) => term),
      ...tieBreakers(source).map((term) => ({ ...term, descending, nullable: false })),
    ],
    index: chosen[0]?.index,
    joins: chosen.flatMap(({ joins }) => joins),
    signature: `${resource.name} ${wanted.map((term) => (term.descending ? '-' : '+') + term.path).join() || '+'}`,
  }
}

/** Backwards is the exact reverse, so NULLs then come first. */
function termSql({ expression, descending, nullable }: OrderTerm, backwards: boolean): Sql {
  const nulls = backwards ? sql`nulls first` : sql`nulls last`
  return sql`${expression} ${descending === backwards ? sql`asc` : sql`desc`} ${nullable ? nulls : sql``}`
}

export function orderBySql(terms: OrderTerm[], backwards = false): Sql {
  return sql`order by ${join(terms.map((term) => termSql(term, backwards)))}`
}

/** For rows whose first term is never NULL. The planner uses an index only if told to put NULLs where that has them. */
export function orderAlongSql({ terms, index }: Order, backwards: boolean): Sql {
  const [first, ...rest] = terms
  if (!first) return sql``
  const isAscending = first.descending === backwards
  const low = isAscending ? sql`nulls first` : sql`nulls last`
  const own = sql`${termSql({ ...first, nullable: false }, backwards)} ${index?.hasLowNulls ? low : sql``}`
  return sql`order by ${join([own, ...rest.map((term) => termSql(term, backwards))])}`
}

function isLeadingKey({ key, fields }: ResourceModel, term: SortTerm | undefined): boolean {
  return (
    term !== undefined &&
    term.path === key[0] &&
    named(fields, term.path)?.behaviour.sortBy === undefined
  )
}

function chosenTerm(
  source: Source,
  { path, descending }: SortTerm,
  tag: string,
): { term: OrderTerm; joins: Sql[]; index?: Index } {
  const { resource } = source
  const { through, end } = findPath(resource, path)
  const many = through.find((relation) => !isToOne(relation))
  if (many && through.length === 1 && end.kind === 'record') {
    const term = {
      expression: countSql(source, many),
      bind: parameter,
      descending,
      nullable: false,
    }
    return { term, joins: [] }
  }
  if (many)
    throw new Refusal('invalid', `There are many ${many.name} to a record, so they give no order.`)

  const { owner, joins } = joinThrough(source, through, tag)
  const field = end.kind === 'field' ? end.field : titleField(owner)
  const isPlain =
    through.length === 0 && field && !field.behaviour.sortBy && !isMasked(resource, field.name)
  const own = isPlain ? field : undefined
  const term = field ? fieldTerm(owner, field) : { expression: titleText(owner), bind: parameter }
  return {
    term: { ...term, descending, nullable: !own?.column.notNull },
    joins,
    index: own && orderedIndexOn(resource.table, own.name),
  }
}

/** The one field that stands for the title, where there is one: untitled records go by their key. */
function titleField({ resource }: Source): FieldModel | undefined {
  const { titleFields, spareTitleFields, identity, behaviour } = resource
  if (
    titleFields.length > 1 ||
    Array.isArray(behaviour.title) ||
    behaviour.titleParent?.isOnly ||
    (spareTitleFields.length > 0 && titleFields[0]?.column.notNull === false)
  )
    return undefined
  return titleFields[0] ?? (identity.kind === 'key' ? identity.fields[0] : undefined)
}

function fieldTerm(source: Source, field: FieldModel): Term {
  if (!field.sortable)
    throw new Refusal('invalid', t('{label} has no order to sort by.', { label: field.label }))
  const { sortBy, json } = field.behaviour
  if (json) {
    const value = jsonValue(source, json)
    // A cursor carries the value, so a large one is sorted by its start.
    const expression = sql`case when length(${value}::text) > ${integer(LIMITS.listText)}
      then to_jsonb(left(${column(source, field.name)}, ${integer(LIMITS.listText)})) else ${value} end`
    return { expression, bind: (text) => sql`${parameter(text)}::jsonb` }
  }
  if (sortBy)
    return {
      expression: masking(source, field.name, computed(source, sortBy.behaviour.sql ?? '')),
      bind: (text) => typed(text, sortBy),
    }
  if (field.computed === 'function')
    throw new Refusal(
      'invalid',
      `${field.name} comes from a function, so only its own list can be sorted by it.`,
    )
  const value = comparable(source, field)

  // A cursor carries the value, so long text is sorted by its start. An index keeps text short.
  const isLongText =
    field.large &&
    ['text', 'varchar'].includes(field.column.type.name) &&
    !orderedIndexOn(source.resource.table, field.name)
  return {
    expression: isLongText ? sql`substr(${value}, 1, ${integer(LIMITS.listText)})` : value,
    bind: (text) => typed(text, field),
  }
}
