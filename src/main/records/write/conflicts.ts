import { overrules } from '@shared/conflict'
import type { Change } from '@shared/contract'
import { t } from '@shared/language'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { join, sql, type Sql } from '../../database/sql'
import type { Values } from '../../workspace/format/parts'
import { findField } from '../../workspace/lookup'
import type { ResourceModel } from '../../workspace/model'
import { valuesOf } from '../context'
import { badKeyAsNotFound, hasKey } from '../identity'
import { baseSql } from '../read/filter'
import { readRecord } from '../read/show'
import type { Session } from '../session'
import { column, from, sourceOf } from '../source'
import type { Writing } from './pipeline'
import { problemOn } from './validate'
import { together } from './together'

/**
 * Locks the record, and refuses if someone else has changed one of the same fields.
 * Returns the record's values if the workspace has any use for them.
 */
export async function lockUnchanged(
  { run, resource, seen, session }: Writing,
  key: Key,
  changes: Change[],
): Promise<Values> {
  const source = sourceOf(resource)
  // Comparing a masked field would let a caller test guesses at it.
  const watched = changes.filter(
    ({ name, was }) => was !== undefined && findField(resource, name).type !== 'password',
  )
  const read = async (): Promise<Values> =>
    valuesOf((await readRecord(run, resource, key, { isRaw: true })).cells)
  const isNeeded =
    seen.behaviour.guard || needsRecord(resource) || isSettingsTable(session, resource)
  const [{ rows }, record] = await together([
    run(sql`select ${join(watched.map(({ name }) => column(source, name)))}
      from ${from(source)} where ${hasKey(source, key)} and ${baseSql(source)} ${lockOf(resource)}`).catch(
      badKeyAsNotFound(resource, key),
    ),
    isNeeded ? read() : undefined,
  ])

  const [current] = rows
  const conflicts = watched.flatMap((change, index) => {
    const field = findField(resource, change.name)
    const theirs = current?.[index]
    if (theirs === undefined || !overrules(field, change, theirs)) return []
    return {
      ...problemOn(resource, field, t('was changed by someone else')),
      theirs,
    }
  })
  if (conflicts.length > 0) throw Refusal.ofFields(conflicts, 'conflict')

  // With no row to lock it is either gone, which reading will say, or withheld by row security.
  return record ?? (current ? {} : read())
}

function needsRecord({ behaviour, hasRules, fields, relations }: ResourceModel): boolean {
  return (
    Boolean(hasRules || behaviour.hooks) ||
    fields.some((field) => field.behaviour.validate?.with) ||
    relations.some((relation) => relation.behaviour.selects || relation.behaviour.declared)
  )
}

/** A login that may only change the record's links may not lock it. */
export function lockOf({ table }: ResourceModel, isForDelete = false): Sql {
  if (!table.columns.some(({ updatable }) => updatable)) return sql``
  return isForDelete ? sql`for update` : sql`for no key update`
}

export function isSettingsTable({ wholeResources }: Session, { table }: ResourceModel): boolean {
  return wholeResources.some((other) => other.table === table && other.settings)
}
