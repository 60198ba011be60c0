import { z } from 'zod'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { named } from '@shared/resource'
import { counted, inSentence, listed } from '@shared/wording'
import { labelOf } from '../workspace/labels'
import { isCountable, namesOf, type TableName } from './consequences'
import { ownResourceOf } from './reach'
import type { Session } from './session'

/** What a write did that an undo cannot take back: how it is named, stored on its entry, and said. */

const kindSchema = z.enum([
  /** Rows that PostgreSQL counted and the history does not hold. */
  'unrecorded',
  /** Old values that are not kept. */
  'secret',
  'large',
  /** A view's record is not all of its table's. */
  'view',
  /** In an undo, a trigger gave these fields other values than the recorded ones. */
  'overridden',
  'files',
  /** Each of these five rules the undo out. */
  'call',
  'erased',
  'unreadable',
  'uninsertable',
  'unrestorable',
  /** These say only that something may be lost. */
  'function',
  'sql',
  'cascade',
  'unmeasured',
])

const lossSchema = z.object({
  kind: kindSchema,
  table: z.object({ id: z.string(), schema: z.string(), name: z.string() }).optional(),
  operation: z.enum(['create', 'update', 'delete']).optional(),
  count: z.int().optional(),
  fields: z.array(z.string()).optional(),
})
export type Loss = z.infer<typeof lossSchema>

/** A change's `gap`: a kind alone, or the whole loss as JSON. */
export function storedLoss({ table, ...loss }: Loss): string {
  if (!table) return loss.kind
  const { id, schema, name } = table
  return JSON.stringify({ ...loss, table: { id, schema, name } })
}

/** A kind that a later Backdesk has added reads as the vaguest one. */
export function lossFrom(gap: string): Loss {
  try {
    return lossSchema.parse(gap.startsWith('{') ? JSON.parse(gap) : { kind: gap })
  } catch {
    return { kind: 'unmeasured' }
  }
}

/** A loss's name in an agreement. It includes the count of rows, so agreeing to lose three does not cover four. */
export function lossId({ kind, table, operation, count }: Loss): string {
  const number = operation === 'delete' ? count : undefined
  return [kind, table?.id, operation, number].filter((part) => part !== undefined).join(' ')
}

/** Whether to stop and ask about a loss. The other kinds are known beforehand, so the dialog has already shown them. */
export function needsAgreement({ kind, table, operation }: Loss): boolean {
  return table !== undefined && (kind !== 'secret' || operation === 'delete')
}

export function rulesUndoOut({ kind }: Loss): boolean {
  return ['call', 'erased', 'unreadable', 'uninsertable', 'unrestorable'].includes(kind)
}

export function lossNotes(session: Session, losses: Loss[]): string[] {
  return [...new Set(losses.map((loss) => lossNote(session, loss)))]
}

export function lossNote(session: Session, loss: Loss): string {
  const table = loss.table && knownAs(session, loss.table)
  const things = table ? inSentence(namesOf(session, table).label) : ''
  const own = table && ownResourceOf(session.wholeResources, table)
  const labels = (loss.fields ?? []).map(
    (name) => named(own?.fields ?? [], name)?.label ?? labelOf(name),
  )
  const records =
    table && loss.count !== undefined && isCountable(session, table)
      ? counted(loss.count, namesOf(session, table))
      : things
  switch (loss.kind) {
    case 'unrecorded':
      return unrecordedNote(loss, records)
    case 'secret':
      return secretNote(labels)
    case 'large':
      return t('The old value of {fields} is too large to record, so undo cannot bring it back.', {
        fields: listed(labels),
      })
    case 'view':
      return t('{things} are a view, so undo can take back only what that shows.', {
        things: table ? namesOf(session, table).label : '',
      })
    case 'overridden':
      return t('A trigger in the database keeps {fields} of {things} from coming back as before.', {
        fields: listed(labels),
        things,
      })
    case 'files':
      return t('Undo does not bring back or take away attached files.')
    case 'erased':
      return t('Values in this entry have been erased, so it cannot be undone.')
    case 'call':
      return t('This calls the application, so it cannot be undone.')
    case 'unreadable':
      return t('Your database login cannot read all that this deletes, so you cannot undo it.')
    case 'uninsertable':
      return t('You cannot create {things}, so you cannot undo this.', { things })
    case 'unrestorable':
      return t('The database would not take these {things} back, so this cannot be undone.', {
        things,
      })
    case 'function':
      return t(
        'Undo cannot take back what a function does outside Backdesk, such as sending a message or running SQL on other records.',
      )
    case 'sql':
      return t('Undo restores the chosen records, and nothing else that this action’s SQL changes.')
    case 'cascade':
      return t(
        'Undo cannot bring back related records that your login cannot read, or more than {limit} of them.',
        { limit: LIMITS.recordedCascade },
      )
    case 'unmeasured':
      return t(
        'Backdesk cannot count what else the database changes, and undo leaves that as it is.',
      )
  }
}

function unrecordedNote({ operation }: Loss, records: string): string {
  if (operation === 'delete')
    return t('Undo cannot bring back {records} that the history does not hold.', { records })
  return operation === 'create'
    ? t('The database also adds {records}, which undo does not remove.', { records })
    : t('The database also changes {records}, which undo may not change back.', { records })
}

export function noHistoryNote(): string {
  return t('This database keeps no history, so this cannot be undone.')
}

function secretNote(labels: string[]): string {
  return t('The old value of {fields} is not recorded, so undo cannot bring it back.', {
    fields: listed([...new Set(labels)]),
  })
}

/** Finds a stored loss's table by name, since a restored database has other ids for the same tables. */
function knownAs({ wholeResources }: Session, stored: TableName): TableName {
  const isIt = ({ schema, name }: TableName): boolean =>
    schema === stored.schema && name === stored.name
  return wholeResources.find(({ table }) => isIt(table))?.table ?? { ...stored, id: '' }
}
