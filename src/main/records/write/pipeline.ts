import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import type { Result, Run } from '../../database/transaction'
import { allowances, wholeOf } from '../../workspace/guard'
import { findResource } from '../../workspace/lookup'
import type { FieldModel, ResourceModel } from '../../workspace/model'
import type { Session } from '../session'
import { explainViolation } from './violations'

export type Operation = 'create' | 'update' | 'delete'

/** One resource's part in a transaction. */
export interface Writing {
  session: Session
  run: Run
  /** The whole resource: rules, hooks and validations see every field. */
  resource: ResourceModel
  /** The same, as the user's role has it. A hook's own writes are not held to the role. */
  seen: ResourceModel
  /** How many hooks led here. */
  depth: number
  /** The fields being written, to place a violation that comes to light at COMMIT. */
  written: FieldModel[]
  /** What cannot be rolled back waits here. */
  afterCommit: (() => Promise<void>)[]
}

/** The frame of the write pipeline: one transaction, and failures in plain words. save.ts has its steps. */
export async function write<T>(
  session: Session,
  name: string,
  work: (writing: Writing) => Promise<T>,
): Promise<T> {
  const seen = findResource(session.resources, name)
  const resource = wholeOf(seen)
  const written: FieldModel[] = []
  try {
    const afterCommit: Writing['afterCommit'] = []
    const result = await session.database.write((run) =>
      work({ session, run, resource, seen, depth: 0, written, afterCommit }),
    )
    for (const step of afterCommit) await step()
    return result
  } catch (error) {
    throw explainViolation(error, resource, written)
  }
}

/** Writes to another resource in the same transaction. */
export async function writeAlso<T>(
  outer: Writing,
  seen: ResourceModel,
  work: (writing: Writing) => Promise<T>,
): Promise<T> {
  const resource = wholeOf(seen)
  const writing = { ...outer, resource, seen, depth: outer.depth + 1, written: [] }
  try {
    return await work(writing)
  } catch (error) {
    const { kind, message, problems } = Refusal.from(
      explainViolation(error, resource, writing.written),
    )
    throw new Refusal(kind, message, problems)
  }
}

/** `isLinksOnly`: an update that touches only other tables needs no rights on this one. */
export function authorize(
  { session, resource, seen }: Writing,
  operation: Operation,
  isLinksOnly = false,
): void {
  if (resource.behaviour.actions?.includes(operation) === false) {
    throw new Refusal(
      'forbidden',
      t('The workspace does not allow this for {label}.', { label: resource.label }),
    )
  }
  const { guard } = seen.behaviour
  if (guard && allowances(guard.grants, operation).length === 0)
    throw new Refusal(
      'forbidden',
      t('Your role does not allow this for {label}.', { label: resource.label }),
    )
  // On a read-only connection the statement is sent all the same: the guarantee is PostgreSQL's.
  const isWritable = resource.kind === 'table' && resource.identity.kind === 'key'
  if (isWritable && (resource.can[operation] || session.database.readOnly || isLinksOnly)) return
  throw new Refusal(
    'forbidden',
    resource.readOnlyReason ?? t('Your database login is not allowed to do this.'),
  )
}

/** Throwing undoes the transaction, so a write that hit no row or several leaves no trace. */
export function expectOneRow({ count }: Result): void {
  if (count === 1) return
  throw new Refusal(
    'forbidden',
    count === 0
      ? t('Nothing was changed: a row security rule or a trigger in the database stopped it.')
      : t('Nothing was changed: the key matches {count} records instead of one.', { count }),
  )
}
