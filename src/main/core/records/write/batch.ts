import type { Attribute } from '@shared/attribute'
import type { Change } from '@shared/contract'
import { t } from '@shared/language'
import type { FormState } from '@shared/presentation'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { StatementError } from '../../../platform/database/statement-error'
import type { Values } from '../../workspace/format/parts'
import type { Operation } from '../../workspace/model'
import { valuesOf } from '../context'
import { startingValues } from '../field-problems'
import type { CheckedChange, RecordChange } from './change-set'
import type { Writing } from './writing'

/** Records of one resource and one operation, on their way through the steps together. */
export interface Batch {
  writing: Writing
  operation: Operation
  records: PendingRecord[]
  /** They refer to each other, so they cannot go one by one. */
  isIndivisible?: boolean
  /** What rules found lacking in their owners and nested records before the write. */
  lacking?: Set<string>
  /** Called once their statement has been sent. */
  onSent?(): void
}

export interface PendingRecord {
  request: RecordChange
  /** Empty until a new record is stored, and afterwards if the database put it where it cannot be found. */
  key: Key
  /** What the user changed, and all that is to be written. */
  typed: Change[]
  changes: CheckedChange[]
  /** Its values, as far as a step has a use for them. */
  before: Values
  state?: FormState
  /** What rules say that this save must not leave blank. */
  required?: Attribute[]
  /** The size of the old values that the history will hold. */
  bytes?: number
  /** What the role allowed on it before the statement. */
  role?: { hidden: string[]; wasPermitted: boolean }
}

const NO_VALUES: Values = {}

export function batchOf(writing: Writing, requests: RecordChange[]): Batch {
  const { operation = 'update' } = requests[0] ?? {}
  const before = operation === 'create' ? startingValues(writing.resource) : NO_VALUES
  const records = requests.map((request) => {
    const { key = [], changes } = request
    return { request, key, typed: changes, changes, before }
  })
  return { writing, operation, records }
}

export function valuesAfter({ before, changes }: PendingRecord): Values {
  return { ...before, ...valuesOf(changes) }
}

export function withChanges(changes: Change[], later: Change[] = []): Change[] {
  if (later.length === 0 || changes.length === 0) return later.length === 0 ? changes : later
  return [...changes.filter(({ name }) => !named(later, name)), ...later]
}

/** The relations and attachments that the user is changing. */
export function relinkedBy(request: RecordChange): string[] {
  const { links = [], nested = [], files = [], relinked = [] } = request
  return [
    ...files.map(({ field }) => field.name),
    ...[...links, ...nested].map(({ relation }) => relation),
    ...relinked,
  ]
}

export function touchedBy({ typed, request }: PendingRecord): string[] {
  return [...typed.map(({ name }) => name), ...relinkedBy(request)]
}

/** Those that can be found after the statement. */
export function storedRecords({ records }: Batch): PendingRecord[] {
  return records.filter(({ key }) => key.length > 0)
}

/** A step's verdict on some of a batch's records. The others can be tried again without them. */
export class RecordsRefused extends Error {
  constructor(readonly refusals: Map<RecordChange, Refusal>) {
    super()
  }
}

/** A batch turns out to depend on the order of its records. */
export class OneAtATime extends Error {}

export function refuseRecords(refusals: [PendingRecord, Refusal][]): void {
  if (refusals.length > 0)
    throw new RecordsRefused(new Map(refusals.map(([{ request }, why]) => [request, why])))
}

/** Checks every record before it refuses any, so that one pass finds all that are at fault. */
export async function checkEach(
  records: PendingRecord[],
  check: (record: PendingRecord, place: number) => Promise<void> | void,
): Promise<void> {
  const refusals: [PendingRecord, Refusal][] = []
  const failures: unknown[] = []
  const waiting: Promise<void>[] = []
  function note(record: PendingRecord, error: unknown): void {
    // A failed statement takes those of the other records with it, so it tells nothing about any one.
    const isVerdict =
      error instanceof Refusal &&
      !(error instanceof StatementError) &&
      !/cancelled|connection/.test(error.kind)
    if (isVerdict) refusals.push([record, error])
    else failures.push(error)
  }
  for (const [place, record] of records.entries()) {
    try {
      const checking = check(record, place)
      if (checking) waiting.push(checking.catch((error: unknown) => note(record, error)))
    } catch (error) {
      note(record, error)
    }
  }
  await Promise.all(waiting)
  if (failures.length > 0) throw failures[0]
  refuseRecords(refusals)
}

export function stoppedByDatabase(): Refusal {
  return new Refusal(
    'forbidden',
    t('Nothing was changed: a row security rule or a trigger in the database stopped it.'),
  )
}

export function severalMatch(count: number): Refusal {
  return new Refusal(
    'forbidden',
    t('Nothing was changed: the key matches {count} records instead of one.', { count }),
  )
}
