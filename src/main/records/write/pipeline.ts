import type { Recorded } from '@shared/history'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import type { Result, Run } from '../../database/transaction'
import { allowances, wholeOf } from '../../workspace/guard'
import { findResource } from '../../workspace/lookup'
import type { FieldModel, Operation, ResourceModel } from '../../workspace/model'
import type { Session } from '../session'
import { Journal, type Heading } from './journal'
import { onlyOne } from './site-wide'
import { explainViolation } from './violations'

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
  afterCommit: Set<() => Promise<void>>
  journal: Journal
  cause: Cause
}

/** Why a record is being written, which decides what allows it, and what will allow undoing it. */
export type Cause =
  | { kind: 'user' }
  /** A hook or a function asked for it. */
  | { kind: 'effect' }
  | { kind: 'action'; permission: string; transition?: { from: string[]; to: string } }
  /** A singleton's record or a seed, which Backdesk makes whatever the role. */
  | { kind: 'first-use' }

/** The frame of the write pipeline: one transaction, one entry in the history, and failures in plain words. save.ts has its steps. */
export async function write<T>(
  session: Session,
  name: string,
  heading: Heading,
  work: (writing: Writing) => Promise<T>,
  signal?: AbortSignal,
): Promise<[T, Recorded]> {
  const seen = findResource(session.resources, name)
  const resource = wholeOf(seen)
  const written: FieldModel[] = []
  try {
    const afterCommit: Writing['afterCommit'] = new Set()
    const outcome = await session.database.write(async (run): Promise<[T, Recorded]> => {
      const journal = new Journal(run, session.history, heading)
      // An update waits for it together with its lock.
      if (!heading.startsWithLock) await journal.known
      const result = await work({
        session,
        run,
        resource,
        seen,
        depth: 0,
        written,
        afterCommit,
        journal,
        cause: { kind: 'user' },
      })
      return [result, await journal.settled()]
    }, signal)
    for (const step of afterCommit) await step()
    return outcome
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
  { session, resource, seen, cause }: Writing,
  operation: Operation,
  isLinksOnly = false,
): void {
  // These have been allowed under names of their own.
  if (cause.kind === 'action' || cause.kind === 'first-use') return
  if (resource.singleton && operation !== 'update') throw onlyOne(resource)
  if (resource.behaviour.operations?.includes(operation) === false) {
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
  if (count === 0) throw stoppedByDatabase()
  if (count > 1)
    throw new Refusal(
      'forbidden',
      t('Nothing was changed: the key matches {count} records instead of one.', { count }),
    )
}

export function expectRows({ count }: Result, wanted: number): void {
  if (count !== wanted) throw stoppedByDatabase()
}

export function stoppedByDatabase(): Refusal {
  return new Refusal(
    'forbidden',
    t('Nothing was changed: a row security rule or a trigger in the database stopped it.'),
  )
}
