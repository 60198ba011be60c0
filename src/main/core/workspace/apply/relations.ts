import { attributesOf, columnsOf } from '@shared/attribute'
import { rulesOf, textsOf } from '@shared/condition'
import { isWholeNumber } from '@shared/field-types'
import { type PageKind, RELATION_LOOKS } from '@shared/presentation'
import { isFilledIn, named } from '@shared/resource'
import type { FieldOptions, SelectOptions } from '../format/field'
import type { WorkspaceOptions } from '../format/workspace'
import { find, findAttribute, findField, findPath } from '../lookup'
import type { RelationModel, ResourceModel, SelectModel } from '../model'
import { fieldReferredTo } from '../references'
import { lookFor, type PageLook } from './looks'
import { makeMultiselect } from './multiselect'
import { mistake, type Report } from './report'
import { conditionOn, formField, searchTargetsOn, sortOn, templateOn } from './terms'

/** Applies a field's options to the relation of that name. */
export function presentRelation(
  workspace: WorkspaceOptions,
  owner: ResourceModel,
  relation: RelationModel,
  options: FieldOptions,
  report: Report,
): void {
  const { label, hint, hidden = relation.hidden, inline, dialog, nested } = options
  Object.assign(relation, { hint, hidden, inline, dialog })
  if (label !== undefined && relation.kind === 'belongsTo' && relation.variant)
    relation.variant = { ...relation.variant, label }
  else relation.label = label ?? relation.label

  const on = (page: PageKind): PageLook['look'] =>
    lookFor(workspace, options, page, RELATION_LOOKS).look
  relation.looks = report
    .at('look')
    .attempt(() => ({ list: on('list'), show: on('show'), form: on('form') }))

  if (options.readonly) {
    relation.can = { link: false, unlink: false }
    const columns = relation.kind === 'belongsTo' ? relation.columns : []
    for (const name of columns)
      Object.assign(findField(owner, name), { creatable: false, updatable: false })
  }
  if (options.multiselect)
    report.at('multiselect').attempt(() => makeMultiselect(owner, relation, options))
  if (options.select || options.levels || relation.multiselect)
    addSelects(workspace, owner, relation, options, report)
  relation.behaviour.carry = report.at('carry').entries(options.carry, (name, from) => ({
    name: formField(owner, name).name,
    from: findField(relation.resource, from),
  }))
  if (nested)
    relation.nested = report
      .at('nested')
      .attempt(() => nestedForm(relation, nested === true ? {} : nested, report.at('nested')))
}

function addSelects(
  workspace: WorkspaceOptions,
  owner: ResourceModel,
  relation: RelationModel,
  options: FieldOptions,
  report: Report,
): void {
  function selectOf(through: RelationModel[], given: SelectOptions, at: Report): SelectModel {
    const last = through.at(-1)
    const { resource, targetColumns } = last ?? relation
    const columns = !last && relation.multiselect ? resource.key : targetColumns
    const sets = Object.entries(workspace.resources?.[resource.name]?.optionSets ?? {}).map(
      ([name, set]) => ({ name, set }),
    )
    const base = at
      .at('set')
      .attempt(() =>
        given.set === undefined
          ? {}
          : find(sets, given.set, `${resource.name} has no option set`).set,
      )
    const { search, display, sort, where, predicate, minLength } = { ...base, ...given }
    return {
      ...{ resource, columns, through, predicate, minLength },
      search:
        search &&
        at
          .at('search')
          .each(search, (path) => searchTargetsOn(resource, path))
          .flat(),
      display: at
        .at('display')
        .attempt(() => (display === undefined ? undefined : templateOn(resource, display))),
      sort: at.at('sort').attempt(() => (sort === undefined ? undefined : sortOn(resource, sort))),
      where: at.at('where').attempt(() => where && conditionOn(resource, where, { form: owner })),
    }
  }

  const entries = (options.levels ?? []).map((level) =>
    typeof level === 'string' ? { path: level } : level,
  )
  const upper =
    report.at('levels').attempt(() =>
      entries.map((entry, index) => {
        const { through } = findPath(relation.resource, `${entry.path}._title`)
        if (!through.every(({ kind, columns }) => kind === 'belongsTo' && columns.length === 1)) {
          mistake(
            `The level ${entry.path} must be a path of belongs-to relations, each of one column.`,
          )
        }
        const below = entries[index + 1]
        if (below && !entry.path.startsWith(`${below.path}.`))
          mistake(
            `The level ${entry.path} must be reached through the one after it, ${below.path}.`,
          )
        return selectOf(through, entry, report.at('levels', index))
      }),
    ) ?? []
  const own = selectOf([], options.select ?? {}, report.at('select'))

  const selects = [...upper, own]
  const texts = selects
    .flatMap(({ where }) => (where ? rulesOf(where) : []))
    .flatMap(({ operand }) => textsOf(operand))
  relation.behaviour.selects = selects
  relation.select = {
    minLength: own.minLength ?? 0,
    uses: texts.flatMap((text) => fieldReferredTo(text) ?? []),
    levels: upper.map(({ through, minLength = 0 }, index) => ({
      label: entries[index]?.label ?? through.at(-1)?.label ?? '',
      minLength,
    })),
  }
}

function nestedForm(
  { kind, resource, name, targetColumns, variant, isThrough }: RelationModel,
  { fields, position }: { fields?: string[]; position?: string },
  report: Report,
): RelationModel['nested'] {
  if ((kind !== 'hasMany' && kind !== 'hasOne') || isThrough)
    mistake(`Only a has-one or has-many can be nested, and ${name} is neither.`)
  if (resource.key.length === 0)
    mistake(`${resource.name} has no key, so its records cannot be edited.`)
  if (position !== undefined && !isWholeNumber(findField(resource, position)))
    mistake(`${position} must be an integer to hold an order.`)

  const implied = [...targetColumns, variant?.column, position]
  const isOwn = (column: string): boolean => {
    const field = named(resource.fields, column)
    return (
      field !== undefined &&
      field.creatable &&
      !implied.includes(column) &&
      !isFilledIn(resource, field)
    )
  }
  const usual = attributesOf(resource).filter((attribute) => columnsOf(attribute).some(isOwn))
  const chosen =
    fields &&
    report.at('fields').each(fields, (field) => {
      const attribute = findAttribute(resource, field)
      return columnsOf(attribute).length > 0
        ? attribute
        : mistake(`Forms nest one level deep, so ${field} cannot be on this one.`)
    })
  return { fields: (chosen ?? usual).map((attribute) => attribute.name), position }
}
