import { relationsNamed } from '@shared/attribute'
import { hasDay, isWholeNumber } from '@shared/field-types'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { ParentLink } from '../declared'
import type { FieldOptions } from '../format/field'
import { pluralOf, snakeCase } from '../labels'
import { findField } from '../lookup'
import type { FieldModel, RelationModel, ResourceModel } from '../model'
import { applyNeeded, EVERY_OPERATION } from './needed'
import { mistake, type Report } from './report'

/** `counterCache` and `touch`. They hold for every resource on the table, so that none is a way round them. */

const UPDATED = /^((updated|modified)_(at|on)|last_(update|modified))$/

export function addParentLinks(
  resources: ResourceModel[],
  child: ResourceModel,
  name: string,
  { counterCache, touch }: FieldOptions,
  report: Report,
): void {
  const relations = relationsNamed(child.relations, name)
  const needed = <T>(option: string, work: () => T): T | undefined =>
    applyNeeded(
      child,
      EVERY_OPERATION,
      option,
      report,
      () => (expectParents(child, name, relations, option), work()),
    )
  const counterName = counterCache === true ? `${pluralOf(child.table.name)}_count` : counterCache
  const counters = counterName
    ? needed('counterCache', () => columnIn(relations, counterName, isWholeNumber, 'an integer'))
    : []
  const touched = touch ? needed('touch', () => touchedIn(relations, touch)) : []

  const siblings = resources.filter(({ table }) => table === child.table)
  for (const [
    index,
    { resource: parent, columns, targetColumns, variant },
  ] of relations.entries()) {
    const link: ParentLink<ResourceModel, FieldModel> = {
      ...{ child, parent, columns, targetColumns, variant },
      isPartial: child !== siblings[0],
      counter: counters?.[index],
      touched: touched?.[index] ?? [],
    }
    if (!link.counter && link.touched.length === 0) continue
    markKept(resources, link)
    for (const { behaviour } of siblings)
      behaviour.parentLinks = withLink(behaviour.parentLinks ?? [], link)
  }
}

function expectParents(
  { table }: ResourceModel,
  name: string,
  relations: RelationModel[],
  option: string,
): void {
  if (relations[0]?.kind !== 'belongsTo')
    mistake(`"${option}" is for a belongs-to, and ${name} is none.`)
  const types = table.foreignKeys.flatMap(
    ({ declared }) => (declared?.role === name && declared.variant?.value) || [],
  )
  if (new Set(types).size > relations.length)
    throw new Refusal(
      'forbidden',
      `Your database login cannot read every table that ${name} leads to.`,
    )
}

/** Each parent's column of that name. Of a polymorphic relation's types, some may be without it. */
function columnIn(
  relations: RelationModel[],
  name: string,
  fits: (field: FieldModel) => boolean,
  what: string,
): (FieldModel | undefined)[] {
  const isAnywhere = relations.some(({ resource }) => named(resource.table.columns, name))
  return relations.map(({ resource }) => {
    const column = named(resource.table.columns, name)
    if (!column && isAnywhere) return undefined
    if (column?.readable === false)
      throw new Refusal('forbidden', `Your database login cannot read ${resource.name}.${name}.`)
    const field = findField(resource, name)
    if (!fits(field) || field.column.generated || resource.key.includes(name))
      mistake(`${resource.name}.${name} must be ${what} that can be changed.`)
    return field
  })
}

function touchedIn(relations: RelationModel[], touch: string | true): FieldModel[][] {
  const own = touch === true ? [] : columnIn(relations, touch, hasDay, 'a date or timestamp')
  const all = relations.map(({ resource }, index) =>
    resource.fields.filter(
      (field) =>
        field === own[index] ||
        (UPDATED.test(snakeCase(field.name)) && hasDay(field) && !field.column.generated),
    ),
  )
  if (all.flat().length === 0)
    mistake(
      `${relations[0]?.target} has no updated_at. Name the column to set, as in "touch: changed_at".`,
    )
  return all
}

/** A counter starts at 0, and nobody types into it. */
function markKept(
  resources: ResourceModel[],
  { parent, counter, touched }: ParentLink<ResourceModel, FieldModel>,
): void {
  for (const field of resources.flatMap(({ table, fields }) =>
    table === parent.table ? fields : [],
  )) {
    if (named(touched, field.name)) field.behaviour.isKeptByChildren = true
    if (field.name !== counter?.name) continue
    field.behaviour.isKeptByChildren = true
    Object.assign(field, { creatable: false, updatable: false, required: false })
    field.default ??= { kind: 'value', value: '0', isPreset: true }
  }
}

/** Another resource on the table inherits the option, and must not count a second time. */
function withLink<Link extends ParentLink<ResourceModel, FieldModel>>(
  links: Link[],
  link: Link,
): Link[] {
  const idOf = ({ parent, columns, variant, counter, touched }: Link): string =>
    JSON.stringify([
      parent.name,
      columns,
      variant?.value,
      counter?.name ?? touched.map(({ name }) => name),
    ])
  const twins = links.filter((one) => idOf(one) === idOf(link))
  if (twins.some(({ isPartial, child }) => !isPartial || child === link.child)) return links
  return [...(link.isPartial ? links : links.filter((one) => !twins.includes(one))), link]
}
