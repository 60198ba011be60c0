import { conditionOf, parseCondition } from '@shared/condition'
import type { Inputs, Outputs } from '@shared/contract'
import { typeOf } from '@shared/field-types'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import type { Row, Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named, TITLE, titlePath, type Sort } from '@shared/resource'
import { hasIndex } from '../../../platform/database/catalog/catalog'
import { allOf, join, sql, type Sql } from '../../../platform/database/sql'
import { inversesOf, pickedColumns } from '../../workspace/apply/multiselect'
import type { Values } from '../../workspace/format/parts'
import { wholeResourceOf } from '../../workspace/guard'
import { findField, findForm, findPath, findRelation } from '../../workspace/lookup'
import {
  ownPath,
  type RelationModel,
  type ResourceModel,
  type SearchTarget,
  type SelectModel,
} from '../../workspace/model'
import { fieldReferredTo, withReferences } from '../../workspace/references'
import { column, from, valueThrough } from '../columns'
import { valuesOf } from '../context'
import { baseSql, unguarded } from '../policy-sql'
import type { Session } from '../session'
import type { Source } from '../source'
import { sourceOf } from '../source-of'
import { hasTitle } from '../title'
import { compare, isNotNull } from './comparison'
import { existsThrough, filterSql } from './filter'
import { readPage } from './page'
import { quickSql } from './quick-search'
import { searchSql } from './search'

const OPTIONS_PER_PAGE = 30

function selectsOf({ behaviour, resource, targetColumns }: RelationModel): SelectModel[] {
  return behaviour.selects ?? [{ resource, columns: targetColumns, through: [] }]
}

/** A select's scope. In a filter there is no form, so rules that refer to the form are left out. */
function scopeSql(source: Source, { where }: SelectModel, form: Values | undefined): Sql {
  const lookUp = (reference: string): Value => form?.[fieldReferredTo(reference) ?? ''] ?? null
  const own = where
    ? filterSql(source, withReferences(where, form ? lookUp : () => ({ is: 'any' })))
    : sql`true`
  return allOf([baseSql(source), own])
}

/** True for a record of the relation's target that every level of its select would offer. */
export function offeredSql(target: Source, relation: RelationModel, form: Values): Sql {
  const scoped = selectsOf(relation).filter((select) => select.where || select.through.length === 0)
  return allOf(
    scoped.map((select) =>
      existsThrough(target, select.through, (owner) => scopeSql(owner, select, form)),
    ),
  )
}

/** A scope may use fields that the role hides. It holds all the same, as it will on save. */
function wholeScopeSql(
  target: Source,
  owner: ResourceModel,
  { name }: RelationModel,
  form: Values | undefined,
): Sql {
  const relation = owner.behaviour.guard && named(wholeResourceOf(owner).relations, name)
  const isKnown = relation?.select?.uses.every((used) => named(owner.fields, used))
  return relation && form && isKnown ? offeredSql(unguarded(target), relation, form) : sql`true`
}

export function hasValues(source: Source, columns: string[], values: (Value | undefined)[]): Sql {
  return allOf(
    columns.map((name, index) => {
      const [field, value] = [findField(source.resource, name), values[index] ?? null]
      return value === null ? isNotNull(source, field) : compare(source, field, 'eq', value)
    }),
  )
}

/** One page of the records that a select, or one level of it, offers. */
export async function listOptions(
  session: Session,
  input: Inputs['records.options'],
  signal?: AbortSignal,
): Promise<Outputs['records.options']> {
  const owner = findForm(session.resources, input.resource)
  const relation = findRelation(owner, input.relation)
  const selects = selectsOf(relation)
  const level = input.level ?? selects.length - 1
  const select = selects[level]
  if (!select) throw new Refusal('invalid', `${relation.name} has no level ${level}.`)

  const { resource, columns, display } = select
  const source = sourceOf(resource)
  const { search = '', values } = input
  if (!values && search.trim().length < (select.minLength ?? 0)) return { options: [], next: null }

  const form = input.form && valuesOf(input.form)
  const email = resource.fields.find(
    (field) => typeOf(field).isContact && !field.hidden && !resource.titleFields.includes(field),
  )
  const carry = select.through.length === 0 ? (relation.behaviour.carry ?? []) : []
  const isPicked = relation.multiselect !== undefined && select.through.length === 0
  const parents = isPicked ? inversesOf(relation) : []
  const held = isPicked ? pickedColumns(relation).map((name) => findField(resource, name)) : []
  const shown = [
    ...new Set([...columns.map((name) => findField(resource, name)), ...(email ? [email] : [])]),
  ]
  const searched = select.search ?? [
    ...titleTargets(resource),
    ...shown.map((field) => ({ path: ownPath(resource, field) })),
  ]

  // The current choice is always found, even if it could no longer be chosen.
  const where = values
    ? hasValues(source, columns, values)
    : allOf([
        hasValues(source, columns, pinnedValues(relation, select, form)),
        scopeSql(source, select, form),
        select.through.length === 0 ? wholeScopeSql(source, owner, relation, form) : sql`true`,
        beneathSql(source, select, selects[level - 1], input.above),
        searchSql(source, searched, search, select.predicate),
        quickSql(source, searched, search, input.quickly),
      ])
  const request = {
    projection: {
      fields: [...new Set([...shown, ...held, ...carry.map(({ from }) => from)])],
      relations: parents,
      clip: null,
      display,
    },
    sort: select.sort ?? usualSortOf(resource),
    limit: OPTIONS_PER_PAGE,
    page: input.after === undefined ? undefined : { after: input.after },
  }
  const page = await session.database.read(
    (run) => readPage(run, { source, where }, request),
    signal,
  )

  const options = page.rows.map((row) => {
    const valueOf = (name: string): Value => named(row.cells, name)?.value ?? null
    const referred = columns.map(valueOf)
    const detail = display ? '' : (email && valueOf(email.name)) || keyDetail(row, referred)
    const holder =
      isPicked && held.some(({ name }) => valueOf(name) !== null)
        ? {
            values: held.map(({ name }) => ({ name, value: valueOf(name) })),
            title: row.links[0]?.title,
          }
        : undefined
    return {
      key: row.key,
      title: row.title,
      detail: [
        row.isDeleted && t('Deleted'),
        holder?.title ? t('now with {name}', { name: holder.title }) : detail,
      ]
        .filter(Boolean)
        .join(' · '),
      holder,
      values: referred,
      carried: carry.map(({ name, from }) => ({ name, value: valueOf(from.name) })),
    }
  })
  const isExact = ({ title }: { title: string }): number =>
    Number(title.toLowerCase() === search.trim().toLowerCase())
  return { options: options.sort((a, b) => isExact(b) - isExact(a)), next: page.next }
}

/** A column that the choice shares with the rest of the record, such as its tenant, narrows the options. */
function pinnedValues(
  { sharedColumns = [] }: RelationModel,
  { through, columns }: SelectModel,
  form: Values | undefined,
): Value[] {
  return columns.map((target) => {
    const shared =
      through.length === 0 ? sharedColumns.find((pair) => pair.target === target) : undefined
    return (shared && form?.[shared.name]) ?? null
  })
}

function beneathSql(
  source: Source,
  select: SelectModel,
  upper: SelectModel | undefined,
  above: string | undefined,
): Sql {
  if (!upper || above === undefined) return sql`true`
  const path = [
    ...upper.through.slice(select.through.length).map(({ name }) => name),
    ...upper.columns,
  ].join('.')
  return filterSql(source, parseCondition(conditionOf({ path, predicate: 'eq', operand: above })))
}

function titleTargets(resource: ResourceModel): SearchTarget[] {
  const { title, titleParent } = resource.behaviour
  const paths = Array.isArray(title) ? title.filter((part) => typeof part !== 'string') : []
  if (titleParent) paths.push(findPath(resource, titlePath(titleParent.relation)))
  return [
    ...paths,
    ...[...resource.titleFields, ...resource.spareTitleFields].map((field) =>
      ownPath(resource, field),
    ),
  ].map((path) => ({ path }))
}

/** By title, unless that would mean sorting a large table. */
function usualSortOf(resource: ResourceModel): Sort | null {
  const { titleFields, table, behaviour } = resource
  const [first, second] = titleFields
  const isIndexed = first && !second && !behaviour.title && hasIndex(table, first.name, 'ordered')
  if (
    hasTitle(resource) &&
    (isIndexed || (table.estimatedCount ?? Infinity) <= LIMITS.countedRecords)
  )
    return { path: TITLE, descending: false }
  const usual = resource.defaultSort && named(resource.fields, resource.defaultSort.path)
  return usual && !usual.computed ? resource.defaultSort : null
}

function keyDetail({ title }: Row, values: Value[]): string {
  const text = values.join(', ')
  return title.endsWith(text) || title.includes(`#${text} · `)
    ? ''
    : /^\d+$/.test(text)
      ? `#${text}`
      : text
}

/** For a chosen record, what each upper level of its select would have been. */
export async function levelsOf(
  session: Session,
  input: Inputs['records.levels'],
  signal?: AbortSignal,
): Promise<Value[]> {
  const relation = findRelation(findForm(session.resources, input.resource), input.relation)
  const target = sourceOf(relation.resource)
  const values = selectsOf(relation)
    .slice(0, -1)
    .map(({ through, columns }) =>
      valueThrough(target, through, (owner) => column(owner, columns[0] ?? '')),
    )
  const statement = sql`select ${join(values)} from ${from(target)} where ${hasValues(target, relation.targetColumns, input.values)}`
  const { rows } = await session.database.read((run) => run(statement), signal)
  return rows[0] ?? []
}
