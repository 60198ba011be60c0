import type { Change } from '@shared/contract'
import { Refusal } from '@shared/refusal'
import type { Result, Run } from '../../database/transaction'
import { findResource } from '../../workspace/lookup'
import type { ResourceModel } from '../../workspace/model'
import type { Session } from '../session'
import { type Assignment, validate } from './validate'
import { explainViolation } from './violations'

export interface Write {
  resource: string
  operation: 'create' | 'update' | 'delete'
  changes: Change[]
}

export interface Writing {
  run: Run
  resource: ResourceModel
  assignments: Assignment[]
}

/** The write pipeline: permission, validation, one transaction, and failures in plain words. */
export async function write<T>(
  session: Session,
  request: Write,
  work: (writing: Writing) => Promise<T>,
): Promise<T> {
  const { operation, changes } = request
  const resource = findResource(session.resources, request.resource)
  authorize(session, resource, request)
  const assignments = operation === 'delete' ? [] : validate(resource, operation, changes)

  try {
    return await session.database.write((run) => work({ run, resource, assignments }))
  } catch (error) {
    throw explainViolation(
      error,
      resource,
      assignments.map(({ field }) => field),
    )
  }
}

function authorize(session: Session, resource: ResourceModel, { operation, changes }: Write): void {
  const isWritable = resource.kind === 'table' && resource.identity.kind === 'key'
  // An update of links alone needs rights on the link table only. On a read-only connection the
  // statement is sent all the same: the guarantee is PostgreSQL's, not a flag of ours.
  const leftToDatabase =
    session.database.readOnly || (operation === 'update' && changes.length === 0)
  if (isWritable && (resource.can[operation] || leftToDatabase)) return

  const reason =
    resource.readOnlyReason ?? `Your database login may not ${operation} ${resource.name}.`
  throw new Refusal('forbidden', reason)
}

/** Throwing undoes the transaction, so a write that hit no row or several leaves no trace. */
export function expectOneRow({ count }: Result): void {
  if (count === 1) return
  throw new Refusal(
    'forbidden',
    count === 0
      ? 'Nothing was changed: a row security rule or a trigger in the database stopped it.'
      : `Nothing was changed: the key matches ${count} records instead of one.`,
  )
}
