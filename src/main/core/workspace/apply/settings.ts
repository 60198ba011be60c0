import { textOf, type Clause } from '@shared/condition'
import { isLegible, typeOf } from '@shared/field-types'
import { named } from '@shared/resource'
import { OWN_SETTINGS } from '@shared/setting'
import { uniqueColumnSets } from '../../../platform/database/catalog/catalog'
import {
  literalOf,
  splitOutsideQuotes,
  withoutCasts,
} from '../../../platform/database/catalog/expressions'
import { identifier, inlined } from '../../../platform/database/sql'
import { isSecretName } from '../defaults/fields'
import type { Values } from '../format/parts'
import type { ResourceOptions } from '../format/resource'
import type { SettingsOptions } from '../format/settings'
import type { WorkspaceOptions } from '../format/workspace'
import { labelOf } from '../labels'
import { findField } from '../lookup'
import { ownPath, type FieldModel, type ResourceModel, type SettingsModel } from '../model'
import type { Entry } from '../survey'
import { giveDefault, standaloneField } from './standalone-field'
import { mistake, type Report } from './report'
import { typeNames } from './setting-types'
import { formField } from './terms'

/** The two shapes of site-wide settings: a table of one record, and a table of one setting a row. */

export function defineSingleton(
  resource: ResourceModel,
  { singleton }: ResourceOptions,
  report: Report,
): void {
  if (!singleton) return
  if (resource.identity.kind !== 'key' || resource.kind === 'view')
    mistake(`${resource.name} needs to be a table with a key to be a singleton.`)
  report.at('defaults').entries(singleton === true ? {} : singleton.defaults, (name, value) => {
    if (value !== null) giveDefault(formField(resource, name), value)
  })
  resource.singleton = true
  resource.can = { ...resource.can, create: false, delete: false }
}

export function defineSettings(
  workspace: WorkspaceOptions,
  resource: ResourceModel,
  options: SettingsOptions,
  report: Report,
): void {
  if (resource.identity.kind !== 'key')
    mistake(`${resource.name} has no key, so its settings cannot be changed.`)
  const key = findField(
    resource,
    options.key ?? ['key', 'var', 'name'].find((name) => named(resource.fields, name)) ?? 'key',
  )
  const value = findField(resource, options.value ?? 'value')
  const {
    format = typeOf(value).isJson ? 'json' : key.name === 'var' ? 'yaml' : 'text',
    booleans,
  } = options
  if (key.column.type.kind !== 'text') mistake(`${key.name} must be text to hold the names.`)
  if (value.column.type.kind !== 'text' && (!typeOf(value).isJson || format !== 'json'))
    mistake(`${value.name} cannot hold values in the ${format} format.`)

  const declared = report.at('fields').entries(options.fields, (name, given, here) => {
    const type = given.type ?? typeOfDefault(name, given.default)
    const field = standaloneField(
      workspace,
      resource,
      name,
      { label: labelOf(name.replace(/[.:-]/g, '_')), ...given, type },
      here,
    )
    if (given.default !== undefined && given.default !== null)
      giveDefault(field, defaultText(field, given.default))
    const isTyped = (given.type ?? given.default ?? given.options) !== undefined
    return { field, group: given.group ?? '', env: given.env, isTyped }
  })
  const tableName = workspace.resources?.[resource.name]?.table ?? resource.name
  const elsewhere = Object.entries(workspace.resources ?? {})
    .filter(([name, other]) => name !== resource.name && (other.table ?? name) === tableName)
    .flatMap(([, other]) => Object.keys(other.settings?.fields ?? {}))
    .filter((name) => !declared.some(({ field }) => field.name === name))

  const columnFor = (option: keyof SettingsModel['columns']): string | undefined =>
    report.at(option).attempt(() => {
      const name = options[option]
      if (name === undefined) return undefined
      const field = findField(resource, name)
      if (field === key || field === value || field.computed || !isLegible(field))
        mistake(
          `${name} cannot hold each setting's ${option}. That takes a plain column of its own.`,
        )
      return name
    })
  const columns = {
    type: columnFor('type'),
    default: columnFor('default'),
    description: columnFor('description'),
  }
  const types = typeNames(options, report.at('types'))
  resource.behaviour.settings = {
    key,
    value,
    format,
    booleans,
    columns,
    types,
    declared,
    elsewhere,
  }
  resource.settings = { isCustom: options.custom ?? tableName !== OWN_SETTINGS }
}

function typeOfDefault(name: string, value: unknown): string {
  if (typeof value === 'boolean') return 'boolean'
  if (typeof value === 'number') return 'decimal'
  if (typeof value === 'object' && value !== null) return 'json'
  return isSecretSetting(name) ? 'password' : 'string'
}

function defaultText(field: FieldModel, value: unknown): string {
  if (typeOf(field).isJson) return JSON.stringify(value)
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
    ? textOf(value)
    : mistake(`The default of ${field.name} must be one value.`)
}

export function isSecretSetting(name: string): boolean {
  return isSecretName(name.replace(/[.:-]/g, '_'))
}

/** Adds the names of a page's settings to its base condition, so that every read and write keeps to that page's rows. */
export function presentSettings(resource: ResourceModel, report: Report): void {
  const { behaviour } = resource
  const missing = resource.fields.filter(({ required }) => required).map(({ name }) => name)
  // A table that has its record needs none.
  if (
    resource.singleton &&
    missing.length > 0 &&
    !behaviour.hooks?.beforeCreate &&
    !resource.table.estimatedCount
  )
    report
      .at('singleton')
      .attempt(() =>
        mistake(`The record cannot be created without defaults for ${missing.join(', ')}.`),
      )
  if (!behaviour.settings) return
  const { key, declared, elsewhere } = behaviour.settings
  behaviour.title = named(resource.fields, key.name) && [ownPath(resource, key)]
  const own: Clause = resource.settings?.isCustom
    ? { path: key.name, predicate: 'not_in', operand: elsewhere }
    : { path: key.name, predicate: 'in', operand: declared.map(({ field }) => field.name) }
  behaviour.where = { join: 'and', clauses: [own, ...(behaviour.where ? [behaviour.where] : [])] }
}

/** Advice to add the constraint that would stop other programs from storing a second record or a duplicate setting. */
export function missingConstraint({
  table,
  singleton,
  behaviour,
}: ResourceModel): string | undefined {
  const name = inlined(identifier(table.schema, table.name))
  const { settings } = behaviour
  if (settings)
    return uniqueColumnSets(table).some((set) => set.includes(settings.key.name))
      ? undefined
      : `Outside Backdesk, two settings can get the same name. To prevent that: create unique index on ${name} (${inlined(identifier(settings.key.name))});`
  if (!singleton || behaviour.where) return undefined

  const isPinned = (column: string): boolean =>
    table.checks.some(({ columns, expression }) => {
      const [, other] = splitOutsideQuotes(withoutCasts(expression), ' = ')
      return (
        columns.join() === column &&
        (other === undefined ? /^\S+( IS TRUE)?$/.test(expression) : literalOf(other) !== undefined)
      )
    })
  const isGuarded =
    uniqueColumnSets(table).some((set) => set.every(isPinned)) ||
    table.indexes.some(
      ({ unique, partial, expression }) =>
        unique && !partial && expression !== null && literalOf(expression) !== undefined,
    )
  return isGuarded
    ? undefined
    : `Outside Backdesk, a second record can be added. To prevent that: create unique index on ${name} ((true));`
}

/** Every name that `$settings` can take, with no value yet. A login that cannot read them is no mistake. */
export function settingNames({ resources = {} }: WorkspaceOptions, entries: Entry[]): Values {
  const names = Object.entries(resources).flatMap(([resource, { singleton, settings }]) => {
    const columns = singleton ? (named(entries, resource)?.table.columns ?? []) : []
    return [...columns.map(({ name }) => name), ...Object.keys(settings?.fields ?? {})].flatMap(
      (name) => [name, `${resource}.${name}`],
    )
  })
  return Object.fromEntries(names.map((name) => [name, null]))
}
