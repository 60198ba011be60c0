import { rulesOf, textsOf } from '@shared/condition'
import { isSecret } from '@shared/field-types'
import { t } from '@shared/language'
import { layoutSuits } from '@shared/list-layouts'
import type { Block, SectionKind } from '@shared/presentation'
import { named } from '@shared/resource'
import { isRelative } from '@shared/value-format'
import { isUniqueOn } from '../../../platform/database/catalog/catalog'
import type { LayoutOptions, ResourceOptions } from '../format/resource'
import { labelOf } from '../labels'
import { findAttribute, findColumn, findField, findPath, findRelation } from '../lookup'
import type { FieldModel, ResourceModel, SearchTarget } from '../model'
import { mistake, type Report } from './report'
import { conditionOn, searchTargetsOn, sortsOn, templateOn, usable } from './terms'
import { textBlock } from './texts'

/** Applies what a resource's options say about its records, its list and its pages. */

export function applyIdentity(
  resource: ResourceModel,
  { where, title, slug, parent }: ResourceOptions,
  report: Report,
): void {
  const { behaviour } = resource
  if (where) {
    behaviour.where = report.at('where').attempt(() => conditionOn(resource, where))
    if (!behaviour.where)
      behaviour.disabledReason = t(
        '{label} cannot be shown until the workspace’s condition for them is mended.',
        { label: resource.label },
      )
    else presetFrom(resource)
  }
  behaviour.title =
    typeof title === 'string'
      ? report.at('title').attempt(() => templateOn(resource, title))
      : title
  if (slug !== undefined)
    behaviour.slug = report.at('slug').attempt(() => slugField(resource, slug))
  if (parent !== undefined)
    resource.parent = report.at('parent').attempt(() => parentOf(resource, parent))
}

/** What the base condition pins down is a new record's default. */
function presetFrom({ behaviour, fields }: ResourceModel): void {
  for (const clause of behaviour.where && 'join' in behaviour.where
    ? behaviour.where.clauses
    : []) {
    if ('join' in clause || clause.predicate !== 'eq') continue
    const field = named(fields, clause.path)
    if (field?.creatable && !isRelative(field, 'eq', String(clause.operand)))
      Object.assign(field, {
        required: false,
        default: { kind: 'value', value: clause.operand, isPreset: true },
      })
  }
}

function slugField(resource: ResourceModel, name: string): FieldModel {
  const field = findField(resource, name)
  return isUniqueOn(resource.table, [name]) && !isSecret(field)
    ? field
    : mistake(`${name} needs a unique index to be a slug.`)
}

function parentOf(resource: ResourceModel, name: string): ResourceModel['parent'] {
  const byTarget = resource.relations.find(
    ({ kind, target }) => kind === 'belongsTo' && target === name,
  )
  const relation = named(resource.relations, name) ?? byTarget ?? findRelation(resource, name)
  const inverse = relation.resource.relations.find(
    (other) =>
      other.kind !== 'belongsTo' &&
      other.resource.table === resource.table &&
      !other.link &&
      other.targetColumns.join() === relation.columns.join(),
  )
  if (relation.kind !== 'belongsTo' || !inverse)
    mistake(`${name} is not a belongs-to, so it cannot be a parent.`)
  return { relation: relation.name, inverse: inverse.name }
}

export function applyList(
  resource: ResourceModel,
  { list = {}, search, searchFilters, scopes }: ResourceOptions,
  report: Report,
): void {
  const { behaviour } = resource
  const { sort } = list
  const columns = report
    .at('list', 'columns')
    .each(list.columns, (name) => checkedColumn(resource, name))
  if (columns.length > 0) resource.listColumns = columns
  if (sort !== undefined)
    resource.defaultSort =
      report.at('list', 'sort').attempt(() => sortsOn(resource, [sort].flat())) ??
      resource.defaultSort
  resource.listLayout = list.layout && layoutSuits(list.layout, resource) ? list.layout : undefined
  resource.pageSize = list.pageSize
  resource.filters =
    list.filters &&
    report
      .at('list', 'filters')
      .each(list.filters, (path) =>
        usable(findPath(resource, path))?.hidden ? mistake(`${path} is hidden.`) : path,
      )

  if (typeof search === 'function') behaviour.search = search
  else if (search)
    behaviour.search = report
      .at('search')
      .each(search, (entry) => searchTargetsOn(resource, entry))
      .flat()

  behaviour.searchFilters = new Map(
    report
      .at('searchFilters')
      .entries(
        searchFilters,
        (name, condition) => [name, conditionOn(resource, condition, { value: true })] as const,
      ),
  )
  resource.searchFilters = [...behaviour.searchFilters].map(
    ([name, clause]) =>
      `${name}:${rulesOf(clause).some(({ operand }) => textsOf(operand).includes('$value')) ? '…' : ''}`,
  )

  if (!scopes) return
  const found = report
    .at('scopes')
    .entries(
      { all: { label: t('All') }, ...scopes },
      (name, scope: NonNullable<typeof scopes>[string]) => ({
        ...scope,
        name,
        clause: conditionOn(resource, scope.where ?? {}),
      }),
    )
  const usual = found.find((scope) => scope.default) ?? found[0]
  behaviour.scopes = new Map(found.map(({ name, clause }) => [name, clause]))
  resource.scopes = found.map(({ name, label = labelOf(name), group, count = true }) => ({
    name,
    label,
    group,
    isCounted: count,
    isDefault: name === usual?.name,
  }))
}

function checkedColumn(resource: ResourceModel, name: string): string {
  findColumn(resource, name)
  return name
}

export function searchLabel({ path: { through, end }, keys = [] }: SearchTarget): string {
  return [...through, ...(end.kind === 'field' ? [end.field] : [])]
    .map(({ label }) => label)
    .concat(keys)
    .join(' › ')
}

const SECTIONS: SectionKind[] = ['panel', 'group', 'tab', 'sidebar']

export function applyLayouts(
  resource: ResourceModel,
  options: ResourceOptions,
  report: Report,
): void {
  function blocksOf(layout: LayoutOptions, at: Report, isForm: boolean): Block[] {
    const blocks = at.each(layout, (entry, here): Block => {
      if (typeof entry === 'string') {
        if (!isForm) return checkedColumn(resource, entry)
        const attribute = findAttribute(resource, entry)
        const relation = attribute.kind === 'relation' ? attribute.relation : undefined
        const isOnForms =
          !relation ||
          relation.nested ||
          relation.multiselect ||
          relation.kind === 'manyToMany' ||
          relation.kind === 'belongsTo'
        return !isOnForms ? mistake(`${entry} needs "nested: true" to be on a form.`) : entry
      }
      const [kind, other] = SECTIONS.filter((name) => entry[name] !== undefined)
      if (entry.text !== undefined)
        return kind || entry.fields
          ? mistake('A text stands by itself. Put it among the fields of a section.')
          : textBlock(resource, entry.text)
      if (!kind || other) mistake(`A section has one of ${SECTIONS.join(', ')}, with its heading.`)
      if (!entry.fields) mistake('A section needs its fields.')
      return {
        kind,
        label: entry[kind] ?? '',
        blocks: blocksOf(entry.fields, here.at('fields'), isForm),
      }
    })
    // A role may have been left with nothing of a section.
    return blocks.filter(
      (block) =>
        typeof block === 'string' ||
        block.text ||
        block.blocks.length > 0 ||
        !resource.behaviour.guard,
    )
  }

  const layout = (page: 'show' | 'form' | 'new' | 'edit'): Block[] | undefined =>
    options[page] && blocksOf(options[page], report.at(page), page !== 'show')
  const form = layout('form')
  resource.layouts = {
    show: layout('show'),
    new: layout('new') ?? form,
    edit: layout('edit') ?? form,
  }
}
