import { exportableColumns } from '@shared/export-columns'
import { keyColumns, uniqueKeysOf } from '../../../platform/database/catalog/unique-keys'
import type { ResourceOptions } from '../format/resource'
import type { ImportSettings } from '../format/transfer'
import { wholeResourceOf } from '../guard'
import { find, findPath, findResource } from '../lookup'
import type { ImportModel, ResourceModel } from '../model'
import { isUserReference, userValues } from '../user'
import { actionStatementOf } from './action-sql'
import { isGranted } from './actions'
import { mistake, type Report } from './report'
import { formField } from './terms'

/** What a resource's options say about importing and exporting. */

/** An import cannot be applied in part, so a mistake in its options switches it off. */
export function applyTransfer(
  resource: ResourceModel,
  options: ResourceOptions,
  all: ResourceModel[],
  report: Report,
): void {
  const { import: importing = {}, export: exporting = {} } = options
  resource.behaviour.import =
    (importing &&
      report.at('import').attempt(() => importOf(wholeResourceOf(resource), importing, all))) ||
    undefined
  if (!exporting || !isGranted(resource, 'export')) return
  const offered = exporting.columns ? exportableColumns(resource) : []
  const columns = report
    .at('export', 'columns')
    .each(exporting.columns, (name) => find(offered, name, `${resource.name} cannot export`).name)
  resource.exporting = { columns: columns.length > 0 ? columns : undefined, csv: exporting.csv }
}

function importOf(
  resource: ResourceModel,
  { sql: statements = [], ...settings }: ImportSettings,
  all: ResourceModel[],
): ImportModel {
  const { staging, rewrites = {}, values = {}, key, updateOnly = [] } = settings
  const target = staging === undefined ? resource : wholeResourceOf(findResource(all, staging))
  if (staging !== undefined && target.key.length === 0)
    mistake(`${staging} needs a key to take rows.`)
  for (const name of Object.values(rewrites)) if (name !== null) findPath(target, name)
  for (const name of updateOnly) findPath(target, name)
  for (const [name, value] of Object.entries(values)) {
    formField(target, name)
    if (typeof value === 'string' && isUserReference(value))
      userValues(resource.behaviour.user, value)
  }
  if (key && !uniqueKeysOf(target.table).some((one) => sameNames(keyColumns(one), key)))
    mistake(`${target.name} has no unique index on ${key.join(', ')}.`)
  return {
    ...settings,
    statements: [statements]
      .flat()
      .map((text) => actionStatementOf(resource, undefined, text, true)),
  }
}

export function mayImport(resource: ResourceModel): boolean {
  const { behaviour, can, singleton } = resource
  return (
    behaviour.import !== undefined &&
    !singleton &&
    (can.create || can.update) &&
    isGranted(resource, 'import')
  )
}

/** What a role needs, besides `import` and `create`, to restore an export. */
export const RESTORE_PERMISSION = 'import_restore'

export function mayRestore(resource: ResourceModel): boolean {
  return (
    mayImport(resource) &&
    resource.behaviour.import?.staging === undefined &&
    (resource.behaviour.operations?.includes('create') ?? true) &&
    isGranted(resource, 'create') &&
    isGranted(resource, RESTORE_PERMISSION)
  )
}

export function sameNames(a: string[], b: string[]): boolean {
  return a.length === b.length && a.every((name) => b.includes(name))
}
