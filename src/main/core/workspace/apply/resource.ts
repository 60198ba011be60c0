import { relationsNamed } from '@shared/attribute'
import { t } from '@shared/language'
import { named } from '@shared/resource'
import { defaultSearchOf, listColumnsOf } from '../defaults/resources'
import { isUsualStamp } from '../defaults/stamps'
import type { FieldOptions } from '../format/field'
import type { ResourceOptions } from '../format/resource'
import type { WorkspaceOptions } from '../format/workspace'
import { findAttribute } from '../lookup'
import type { FieldModel, ResourceModel } from '../model'
import { declareRichText } from './action-text'
import { operationsOf } from './actions'
import { applyAfterCommit } from './after-commit'
import { attach, type Stores } from './attachments'
import { functionField, sqlField, type Probe } from './computed'
import { defineField, fieldTypeNamed, presentField } from './fields'
import { checkPlacement } from './fit'
import { applyIdentity, applyLayouts, applyList } from './pages'
import { presentRelation } from './relations'
import { mistake, type Report } from './report'
import { applyRules } from './rules'
import { offerServiceOptions } from './service-options'
import { defineSettings, defineSingleton, presentSettings } from './settings'
import { defineStates, presentStates } from './states'

/** One resource, with its part of the workspace. */
export interface Configured {
  workspace: WorkspaceOptions
  resource: ResourceModel
  options: ResourceOptions
  fields: Map<string, FieldOptions>
  /** What the database made of each piece of SQL in `fields`. */
  probes: Map<string, Probe>
  stores: Stores
  report: Report
}

/** The first pass: what the resource and its fields are. A field that is refused drops out. */
export function define({
  workspace,
  resource,
  options,
  fields,
  probes,
  stores,
  report,
}: Configured): void {
  const {
    label = resource.label,
    singular = resource.singular,
    hint = resource.hint,
    hidden = resource.hidden,
    hooks,
  } = options
  const operations = operationsOf(options)
  Object.assign(resource, { label, singular, hint, hidden })
  Object.assign(resource.behaviour, { operations, hooks })
  for (const action of ['create', 'update', 'delete'] as const)
    resource.can[action] &&= operations?.includes(action) ?? true
  if (Array.isArray(options.actions) && options.actions.length === 0)
    resource.readOnlyReason ??= t('The workspace allows no changes here.')

  if (options.timestamps && !resource.table.columns.some(({ name }) => isUsualStamp(name))) {
    report
      .at('timestamps')
      .attempt(() => mistake(`${resource.name} has neither created_at nor updated_at.`))
  }

  function computed(
    name: string,
    { sql, compute, type }: FieldOptions,
    here: Report,
  ): FieldModel | undefined {
    if (named(resource.fields, name) || named(resource.relations, name))
      mistake(`${resource.name} already has a ${name}, so it cannot be computed.`)
    if (sql !== undefined)
      return here.at('sql').attempt(() => sqlField(resource.table, name, sql, probes.get(sql)))
    return (
      compute &&
      functionField(
        resource.table,
        name,
        type === undefined ? undefined : fieldTypeNamed(workspace, type),
      )
    )
  }

  for (const [name, given] of fields) {
    // It can be made only once every resource has its relations.
    if (given.through !== undefined) continue
    const here = report.at('fields', name)
    const isUsable = here.attempt(() => {
      if (!declareRichText(resource, name, given, stores.actionText)) return false
      if (given.sql !== undefined || given.compute) {
        const added = computed(name, given, here)
        if (!added) return false
        resource.fields.push(added)
      }
      const { attachment } = given
      if (attachment) attach(resource, name, attachment === true ? {} : attachment, stores)
      if (attachment === false && named(resource.fields, name)?.computed !== undefined)
        resource.fields = resource.fields.filter((one) => one.name !== name)
      if (attachment === false && !named(resource.fields, name)) return false
      findAttribute(resource, name)

      const field = named(resource.fields, name)
      const { sortBy } = given
      if (field && attachment === false) field.files = undefined
      if (field) defineField(workspace, resource, field, given, here)
      if (field && sortBy !== undefined) {
        field.behaviour.sortBy = here
          .at('sortBy')
          .attempt(() => sqlField(resource.table, name, sortBy, probes.get(sortBy)))
        field.sortable ||= field.behaviour.sortBy !== undefined
      }
      return true
    })
    if (!isUsable) fields.delete(name)
  }

  const { states, settings } = options
  if (states) defineStates(resource, states, report.at('states'))
  report.at('singleton').attempt(() => defineSingleton(resource, options, report.at('singleton')))
  if (settings)
    report
      .at('settings')
      .attempt(() => defineSettings(workspace, resource, settings, report.at('settings')))
}

/** The second pass, once every resource has its fields: whatever refers to them. */
export function present({ workspace, resource, options, fields, report }: Configured): void {
  for (const [name, given] of fields) {
    const here = report.at('fields', name)
    const relations = relationsNamed(resource.relations, name)
    const field = named(resource.fields, name)
    for (const relation of relations) presentRelation(workspace, resource, relation, given, here)
    if (field && relations.length === 0) presentField(workspace, resource, field, given, here)
    if (field) here.at('optionsFrom').attempt(() => offerServiceOptions(resource, field, given))

    checkPlacement(given, relations[0], here)
  }

  resource.listColumns = listColumnsOf(resource)
  resource.behaviour.search = defaultSearchOf(resource)
  applyIdentity(resource, options, report)
  presentSettings(resource, report)
  applyList(resource, { ...options, scopes: presentStates(resource, options, report) }, report)
  applyLayouts(resource, options, report)
  applyRules(resource, options, fields, report)
  applyAfterCommit(resource, options, report)
}
