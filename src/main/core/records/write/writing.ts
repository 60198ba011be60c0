import type { Key } from '@shared/record'
import type { Refusal } from '@shared/refusal'
import type { Table } from '../../../platform/database/catalog/catalog'
import type { Run } from '../../../platform/database/transaction'
import { asPermitted, wholeResourceOf } from '../../workspace/guard'
import type { FieldModel, PermittedResource, WholeResource } from '../../workspace/model'
import type { Session } from '../session'
import type { Cause } from './causes'
import type { RecordChange } from './change-set'
import type { Counters } from './counters'
import type { Fact } from './facts'
import type { Journal } from './journal'

/** A write that is rolled back. A `dry-run` is asked for. A `forecast` only fills a dialog, so it calls no hook. */
export type Rehearsal = 'dry-run' | 'forecast'

/** One resource's part in a transaction. */
export interface Writing {
  session: Session
  run: Run
  /** The whole resource: rules, hooks and validations see every field. */
  resource: WholeResource
  /** The same, as the user's role has it. A hook's own writes are not held to the role. */
  permittedResource: PermittedResource
  cause: Cause
  rehearsal: Rehearsal | undefined
  /** How many hooks led here. */
  depth: number
  /** The fields being written, to place a violation beside. */
  written: FieldModel[]
  /** What cannot be rolled back waits here. */
  afterCommit: Set<() => Promise<void>>
  /** What must see the records as the whole write leaves them waits here. */
  deferred: (() => Promise<void>)[]
  journal: Journal
  counters: Counters
  facts: Fact[]
  /** The tables that are known to be as the catalog has them. */
  unaltered: Set<Table>
  /** The way in for a step that writes other records, which take all the steps in turn. */
  apply(
    writing: Writing,
    changes: RecordChange[],
    isolation?: { onRefused(change: RecordChange, refusal: Refusal): void },
  ): Promise<(Key | undefined)[]>
}

/** Another resource, or another cause, in the same transaction. */
export function writingTo(
  outer: Writing,
  permittedResource: PermittedResource,
  cause = outer.cause,
): Writing {
  return {
    ...outer,
    resource: wholeResourceOf(permittedResource),
    permittedResource,
    cause,
    written: [],
  }
}

/** The same for a write that the user's role has no say in, or has allowed as a whole. */
export function writingWithoutRole(
  outer: Writing,
  resource: WholeResource,
  cause = outer.cause,
): Writing {
  return { ...writingTo(outer, asPermitted(resource), cause), resource }
}

/** Applies changes to other records than the one being saved. */
export function applyAlso(
  outer: Writing,
  permittedResource: PermittedResource,
  cause: Cause,
  changes: RecordChange[],
): Promise<(Key | undefined)[]> {
  const writing = { ...writingTo(outer, permittedResource, cause), depth: outer.depth + 1 }
  return outer.apply(writing, changes)
}
