import type { Caveats } from '@shared/action'
import type { Inputs } from '@shared/contract'
import { isSecret } from '@shared/field-types'
import { t } from '@shared/language'
import type { Run } from '../../platform/database/transaction'
import { isRequired } from '../workspace/defaults/fields'
import { wholeResourceOf } from '../workspace/guard'
import { hasHookFunction } from '../workspace/hook-names'
import { findResource } from '../workspace/lookup'
import type { ActionModel, PermittedResource, ResourceModel } from '../workspace/model'
import { softDeleteField } from './deleted'
import { keysActingOn } from './dependent-keys'
import { fileFieldsOf } from './files'
import { lossId, lossNotes, noHistoryNote, rulesUndoOut, type Loss } from './losses'
import { followable, ownResourceOf } from './reach'
import type { Session } from './session'
import { secretFields, unreadColumns } from './snapshot'
import { mayUndoWith } from './undo-rights'

/** Warnings about undoing a write that the catalog and the workspace can give beforehand. The write itself measures what is really lost. */

export function unrecordedWorkOf({
  behaviour: { before, run, runAll, after, sql: statements },
}: ActionModel): 'function' | 'sql' | undefined {
  return (before ?? run ?? runAll ?? after) ? 'function' : statements.length > 0 ? 'sql' : undefined
}

export function readCaveats(
  session: Session,
  { resource, fields }: Inputs['records.caveats'],
): Promise<Caveats> {
  const permittedResource = findResource(session.resources, resource)
  return session.database.read((run) =>
    fields
      ? caveatsOf(run, session, ofChanging(permittedResource, fields))
      : caveatsOfDeleting(run, session, permittedResource),
  )
}

export async function caveatsOfAction(
  run: Run,
  session: Session,
  permittedResource: PermittedResource,
  action: ActionModel,
): Promise<Caveats> {
  const wholeResource = wholeResourceOf(permittedResource)
  const kind =
    unrecordedWorkOf(action) ??
    (hasHookFunction(wholeResource, 'beforeUpdate', 'afterUpdate') ? 'function' : undefined)
  const set = action.behaviour.set.map(({ name }) => name)
  const caveats = await caveatsOf(run, session, [
    ...(kind ? [{ kind }] : []),
    ...ofChanging(wholeResource, set),
  ])
  return caveats.isUndoable && kind === 'sql' && action.on.includes('collection')
    ? {
        ...caveats,
        isUndoable: false,
        notes: [t('This runs SQL of its own, so it cannot be undone.')],
      }
    : caveats
}

export async function caveatsOfDeleting(
  run: Run,
  session: Session,
  permittedResource: PermittedResource,
): Promise<Caveats> {
  const caveats = await caveatsOf(run, session, ofDeleting(session, permittedResource))
  return caveats.isUndoable
    ? { ...caveats, notes: [...caveats.notes, ...hookNotes(wholeResourceOf(permittedResource))] }
    : caveats
}

export function hookNotes(resource: ResourceModel): string[] {
  const { beforeCreate = [], afterCreate = [] } = resource.behaviour.hookSteps ?? {}
  const doesMore =
    hasHookFunction(resource, 'beforeCreate', 'afterCreate') ||
    [...beforeCreate, ...afterCreate].some(({ sql }) => sql.length > 0)
  return doesMore && !softDeleteField(resource)
    ? [t('An undo runs the workspace’s hooks for a new record again.')]
    : []
}

async function caveatsOf(run: Run, session: Session, losses: Loss[]): Promise<Caveats> {
  return (await session.history.isInstalled(run))
    ? {
        isUndoable: !losses.some(rulesUndoOut),
        notes: lossNotes(session, losses),
        ...(losses.length > 0 && { losses: losses.map(lossId) }),
      }
    : { isUndoable: false, notes: [noHistoryNote()] }
}

function ofChanging({ table, fields: all }: ResourceModel, names: string[]): Loss[] {
  const fields = all.filter(({ name }) => names.includes(name))
  const secrets = fields.filter(isSecret).map(({ name }) => name)
  return [
    ...(secrets.length > 0
      ? [{ kind: 'secret', table, operation: 'update', fields: secrets } as const]
      : []),
    ...(fields.some(({ computed }) => computed === 'files') ? [{ kind: 'files' } as const] : []),
  ]
}

function ofDeleting({ wholeResources }: Session, permittedResource: PermittedResource): Loss[] {
  const wholeResource = wholeResourceOf(permittedResource)
  const { table: own } = wholeResource
  const operation = 'delete'
  const ofHooks: Loss[] = hasHookFunction(wholeResource, 'beforeDelete', 'afterDelete')
    ? [{ kind: 'function' }]
    : []
  if (softDeleteField(wholeResource)) return ofHooks
  if (!mayUndoWith(permittedResource, 'create'))
    return [{ kind: 'uninsertable', table: own, operation }]
  const reached = new Set([own, ...own.inheritingTables])
  const losses: Loss[] = []
  for (const table of reached) {
    if (unreadColumns(table).length > 0) return [{ kind: 'unreadable', table, operation }]
    const resource = table === own ? wholeResource : ownResourceOf(wholeResources, table)
    const keys = resource ? keysActingOn(resource, false) : table.referrers
    for (const key of keys.filter(({ onDelete }) => !/blocks|orphans/.test(onDelete))) {
      const child = followable(wholeResources, key)
      if (!child || key.table.isSecured) losses.push({ kind: 'cascade' })
      if (child && key.onDelete === 'deletes') reached.add(key.table)
    }
    const secrets = secretFields(wholeResources, table)
    if (secrets.length > 0)
      losses.push({ kind: 'secret', table, operation, fields: secrets.map(({ name }) => name) })
    if (secrets.some(({ column }) => isRequired(column)))
      losses.push({ kind: 'unrestorable', table, operation })
  }
  if (fileFieldsOf(wholeResources, own).length > 0)
    losses.push({ kind: 'files', table: own, operation })
  return [...losses, ...ofHooks]
}
