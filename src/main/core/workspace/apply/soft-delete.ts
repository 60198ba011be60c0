import { type Clause, rulesOf } from '@shared/condition'
import { hasDay, isFlag } from '@shared/field-types'
import { t } from '@shared/language'
import type { Scope } from '@shared/presentation'
import { named } from '@shared/resource'
import { hasIndex } from '../../../platform/database/catalog/catalog'
import type { ResourceOptions } from '../format/resource'
import { wholeResourceOf } from '../guard'
import { snakeCase } from '../labels'
import { findField } from '../lookup'
import type { ActionModel, FieldModel, ResourceModel } from '../model'
import { ALWAYS } from '../references'
import { isGranted } from './actions'
import { applyNeeded } from './needed'
import { mistake, type Report } from './report'

/** Records that are kept with a mark in place of being deleted. */

const DELETED_AT = /^(soft_)?(deleted|discarded|destroyed|trashed)_(at|on)$/
const IS_DELETED = /^(is_)?(soft_)?deleted$/

const COUNTED_ROWS = 200_000
const DELETED_SCOPE = 'deleted'
const RESTORE = 'restore'

export function defineDeletion(
  resource: ResourceModel,
  { softDelete }: ResourceOptions,
  report: Report,
): void {
  if (typeof softDelete !== 'string') return
  applyNeeded(resource, ['delete'], 'softDelete', report, () => {
    const field = findField(resource, softDelete)
    if (field.column.generated || !(isFlag(field) || (hasDay(field) && field.nullable)))
      mistake(`${softDelete} must be a boolean, or a date or timestamp that can be NULL.`)
    if (resource.identity.kind !== 'key')
      mistake(`${resource.name} has no key, so its records cannot be deleted.`)
    const { behaviour } = resource
    behaviour.deletion = { field, isDeclared: true, scopes: new Set() }
    // It takes the login's right to change that column, and not its right to delete.
    resource.can.delete =
      field.column.updatable && (behaviour.operations?.includes('delete') ?? true)
    resource.softDeletes = true
    Object.assign(field, { creatable: false, updatable: false, required: false })
    if (isFlag(field)) field.default ??= { kind: 'value', value: 'f', isPreset: true }
  })
  // Deleted records would pass for the others.
  if (!resource.softDeletes)
    resource.behaviour.disabledReason = t(
      '{label} cannot be shown until the workspace’s condition for them is mended.',
      { label: resource.label },
    )
}

/** Once the list has its scopes and actions. A column is recognised only by those who may read it. */
export function presentDeletion(
  resource: ResourceModel,
  { softDelete }: ResourceOptions,
  report: Report,
): void {
  const { behaviour } = resource
  const field = softDelete === undefined ? resource.fields.find(marksDeletion) : undefined
  if (field) behaviour.deletion = { field, isDeclared: false, scopes: new Set() }
  if (!behaviour.deletion || resource.singleton || resource.settings) return
  addScopes(resource, behaviour.deletion)
  if (behaviour.deletion.isDeclared) addRestore(resource, behaviour.deletion.field, report)
}

function marksDeletion(field: FieldModel): boolean {
  const name = snakeCase(field.name)
  return (
    !field.computed &&
    !field.hidden &&
    (isFlag(field)
      ? IS_DELETED.test(name)
      : hasDay(field) && field.nullable && DELETED_AT.test(name))
  )
}

/** True of the deleted records, or else of the others. */
export function deletionClause(field: FieldModel, isDeleted: boolean): Clause {
  return isFlag(field)
    ? { path: field.name, predicate: isDeleted ? 'eq' : 'not_eq', operand: 't' }
    : { path: field.name, predicate: 'null', operand: !isDeleted }
}

const isAbout = (clause: Clause, { name }: FieldModel): boolean =>
  rulesOf(clause).some(({ path }) => path === name)

function addScopes(
  resource: ResourceModel,
  { field, isDeclared, scopes: amongDeleted }: NonNullable<ResourceModel['behaviour']['deletion']>,
): void {
  const { behaviour } = resource
  const { where } = wholeResourceOf(resource).behaviour
  const clauses = behaviour.scopes ?? new Map<string, Clause>([['all', ALWAYS]])
  for (const [name, clause] of clauses) if (isAbout(clause, field)) amongDeleted.add(name)
  // A workspace that sorts these records out by itself has the tabs that it wants.
  if (!isDeclared && (amongDeleted.size > 0 || (where && isAbout(where, field)))) return
  const own = resource.scopes?.find(({ name }) => isOnlyDeleted(clauses.get(name) ?? ALWAYS, field))
  if (own) return void (own.listsDeleted = true)

  const tabs: Scope[] = resource.scopes ?? [
    { name: 'all', label: t('All'), isCounted: true, isDefault: true },
  ]
  // Counting the few deleted records of a large table would read all of it, each time that its list opens.
  const isCounted =
    (resource.table.estimatedCount ?? 0) <= COUNTED_ROWS ||
    hasIndex(resource.table, field.name, 'ordered')
  function add(name: string, label: string, isDeleted: boolean): void {
    if (clauses.has(name)) return
    clauses.set(name, deletionClause(field, isDeleted))
    amongDeleted.add(name)
    tabs.push({
      name,
      label,
      group: 'deletion',
      isCounted,
      isDefault: false,
      listsDeleted: isDeleted,
    })
  }
  if (!isDeclared) add('not_deleted', t('Not deleted'), false)
  // A state may be called deleted too.
  add(clauses.has(DELETED_SCOPE) ? 'soft_deleted' : DELETED_SCOPE, t('Deleted'), true)
  resource.scopes = tabs
  behaviour.scopes = clauses
}

function isOnlyDeleted(clause: Clause, field: FieldModel): boolean {
  const [rule, other] = rulesOf(clause)
  const spellings = isFlag(field)
    ? ['eq t', 'eq true']
    : ['null false', 'present true', 'blank false']
  return (
    !other &&
    rule?.path === field.name &&
    spellings.includes(`${rule.predicate} ${String(rule.operand)}`)
  )
}

function addRestore(resource: ResourceModel, field: FieldModel, report: Report): void {
  const { behaviour } = resource
  for (const action of behaviour.actions) {
    const { when } = action.behaviour
    if (typeof when === 'object' && isAbout(when, field)) action.behaviour.among = 'all'
    if (action.name === 'delete')
      action.hint ??= t('They are kept under Deleted, where they can be restored.')
  }
  if (named(behaviour.actions, RESTORE))
    return void report
      .at('actions', RESTORE)
      .attempt(() =>
        mistake('softDelete brings a "restore" of its own. Give this action another name.'),
      )
  if (!isGranted(resource, 'delete') || behaviour.operations?.includes('delete') === false) return
  const restore: ActionModel = {
    ...{ name: RESTORE, label: t('Restore'), kind: 'restore', on: ['record', 'batch'] },
    behaviour: { permission: 'delete', priority: 0, among: 'deleted', set: [], sql: [] },
  }
  behaviour.actions.unshift(restore)
}
