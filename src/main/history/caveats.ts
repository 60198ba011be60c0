import type { Caveats } from '@shared/action'
import type { Inputs } from '@shared/contract'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { inSentence, listed } from '@shared/wording'
import type { Run } from '../database/transaction'
import type { Session } from '../records/session'
import { secretFields, unreadColumns } from '../records/snapshot'
import { followable } from '../records/write/cascade'
import { fileFieldsOf } from '../records/write/files'
import type { Gap } from '../records/write/journal'
import type { ActionModel } from '../workspace/apply/actions'
import { isRequired } from '../workspace/defaults/fields'
import { wholeOf } from '../workspace/guard'
import { findResource } from '../workspace/lookup'
import type { ResourceModel } from '../workspace/model'
import { mayUndoWith } from './undo/parts'

/** What an undo would not bring back, said before the write. */

export function gapOf({
  behaviour: { before, run, runAll, after, sql: statements },
}: ActionModel): Gap | undefined {
  return (before ?? run ?? runAll ?? after) ? 'function' : statements.length > 0 ? 'sql' : undefined
}

export function gapNote(gap: string): string {
  if (gap === 'function')
    return t(
      'Undo cannot take back what a function does outside Backdesk, such as sending a message or running SQL on other records.',
    )
  if (gap === 'sql')
    return t('Undo restores the chosen records, and nothing else that this action’s SQL changes.')
  if (gap === 'files') return t('Undo does not bring back or take away attached files.')
  return t(
    'Undo cannot bring back related records that your login cannot read, or more than {limit} of them.',
    { limit: LIMITS.recordedCascade },
  )
}

export function secretNote(labels: string[]): string {
  return t('The old value of {fields} is not recorded, so undo cannot bring it back.', {
    fields: listed([...new Set(labels)]),
  })
}

export function readCaveats(
  session: Session,
  { resource, fields }: Inputs['records.caveats'],
): Promise<Caveats> {
  const seen = findResource(session.resources, resource)
  return session.database.read((run) =>
    ifKept(run, session, () => (fields ? ofChanging(seen, fields) : ofDeleting(session, seen))),
  )
}

export function caveatsOfAction(
  run: Run,
  session: Session,
  seen: ResourceModel,
  action: ActionModel,
): Promise<Caveats> {
  return ifKept(run, session, () => {
    if (action.kind === 'delete') return ofDeleting(session, seen)
    const { notes } = ofChanging(
      wholeOf(seen),
      action.behaviour.set.map(({ name }) => name),
    )
    const { hooks } = wholeOf(seen).behaviour
    const gap = gapOf(action) ?? ((hooks?.beforeUpdate ?? hooks?.afterUpdate) && 'function')
    if (gap === 'sql' && action.on.includes('collection'))
      return { isUndoable: false, notes: [t('This runs SQL of its own, so it cannot be undone.')] }
    return { isUndoable: true, notes: gap ? [gapNote(gap), ...notes] : notes }
  })
}

async function ifKept(run: Run, { history }: Session, caveats: () => Caveats): Promise<Caveats> {
  return (await history.isInstalled(run))
    ? caveats()
    : { isUndoable: false, notes: [t('This database keeps no history, so this cannot be undone.')] }
}

export function ofChanging(seen: ResourceModel, names: string[]): Caveats {
  const fields = seen.fields.filter(({ name }) => names.includes(name))
  const secrets = fields.filter(({ type }) => type === 'password').map(({ label }) => label)
  const notes = [
    ...(secrets.length > 0 ? [secretNote(secrets)] : []),
    ...(fields.some(({ computed }) => computed === 'files') ? [gapNote('files')] : []),
  ]
  return { isUndoable: true, notes }
}

export function ofDeleting(session: Session, seen: ResourceModel): Caveats {
  if (!mayUndoWith(seen, 'create'))
    return {
      isUndoable: false,
      notes: [
        t('You cannot create {things}, so you cannot undo this.', {
          things: inSentence(seen.label),
        }),
      ],
    }
  const whole = wholeOf(seen)
  const reached = new Set([whole.table])
  const notes = new Set<string>()
  for (const table of reached) {
    for (const foreignKey of table.referrers.filter(({ onDelete }) => onDelete !== 'blocks')) {
      const child = followable(session.wholeResources, foreignKey)
      if (!child || child.table.rowPolicies.length > 0) notes.add(gapNote('cascade'))
      if (child && foreignKey.onDelete === 'deletes') reached.add(child.table)
    }
  }
  if ([...reached].some((table) => unreadColumns(table).length > 0))
    return {
      isUndoable: false,
      notes: [t('Your database login cannot read all that this deletes, so you cannot undo it.')],
    }
  const secrets = [...reached].flatMap((table) => secretFields(session.wholeResources, table))
  const { hooks } = whole.behaviour
  if (secrets.length > 0) notes.add(secretNote(secrets.map(({ label }) => label)))
  if (fileFieldsOf({ session, resource: whole }).length > 0) notes.add(gapNote('files'))
  if (hooks?.beforeDelete ?? hooks?.afterDelete) notes.add(gapNote('function'))
  if (hooks?.beforeCreate ?? hooks?.afterCreate)
    notes.add(t('An undo runs the workspace’s hooks for a new record again.'))
  const isUndoable = !secrets.some(({ column }) => isRequired(column))
  return {
    isUndoable,
    notes: [
      ...notes,
      ...(isUndoable ? [] : [t('A record that needs such a value cannot be restored at all.')]),
    ],
  }
}
