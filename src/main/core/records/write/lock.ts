import { overrules } from '@shared/conflict'
import type { Change } from '@shared/contract'
import { isSecret } from '@shared/field-types'
import { complaint, t } from '@shared/language'
import type { Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { allOf, integer, join, sql, type Sql } from '../../../platform/database/sql'
import { findField } from '../../workspace/lookup'
import type { FieldModel, ResourceModel } from '../../workspace/model'
import { notDeletedSql } from '../deleted'
import { problemOn } from '../field-problems'
import { byKeys } from '../given-rows'
import { badKeyAsNotFound, keyFrom, keyParts, notFound } from '../identity'
import { lockOf } from '../locking'
import { fieldsInRules, ownerColumnsOf } from '../rule-state'
import { allowedSql, baseSql, isMasked, WITH_DELETED } from '../policy-sql'
import { recordedFields, sizeSql } from '../snapshot'
import { into } from '../source'
import { sourceOf } from '../source-of'
import { checkEach, severalMatch, type Batch, type PendingRecord } from './batch'
import { isExempt } from './causes'
import { columnsDeciding } from './choices'
import { hooksOf } from './hooks'
import { valuesFrom, valuesSql } from './read-back'
import { pagesOn } from './singletons-and-settings'
import { columnsOfUnique } from './unique'

/** Locks the records, so that what the steps find stays true, and reads the values that they will look at. */
export async function lockRecords(batch: Batch): Promise<void> {
  const { writing, operation, records } = batch
  const { run, resource, permittedResource, cause } = writing
  const source = sourceOf(resource)
  const changed = new Set(records.flatMap(({ changes }) => changes.map(({ name }) => name)))
  const fields = fieldsToRead(batch, changed)
  const key = keyParts(source)
  const large = recordedFields(resource).filter(
    ({ name, large: isLarge }) =>
      isLarge && (changed.has(name) || resource.table.triggers.changed.includes(name)),
  )
  const sizes = large.map((field) => sql`coalesce(${sizeSql(source, field)}, 0)::int8`)
  const outputs = [join([integer(0), ...sizes], sql` + `), ...key, ...valuesSql(source, fields)]
  const where = allOf([
    isExempt(cause, 'base') ? sql`true` : baseSql(source, WITH_DELETED),
    allowedSql(sourceOf(permittedResource), 'read'),
  ])

  const isOpen = isExempt(cause, 'base') ? sql`true` : notDeletedSql(source)

  const found = new Map<PendingRecord, Value[][]>()
  const deleted = new Set<PendingRecord>()
  async function read(some: PendingRecord[], lock: Sql): Promise<void> {
    const keys = some.map((record) => record.key)
    const { place, rows } = byKeys(source, into(source), keys)
    const result = await run(
      sql`select ${place}, ${isOpen}, ${join(outputs)} ${rows} and ${where} ${lock}`,
    ).catch(badKeyAsNotFound(resource, keys[0] ?? []))
    for (const [at, isKept, ...row] of result.rows) {
      const record = some[Number(at) - 1]
      if (record && isKept !== 't') deleted.add(record)
      if (record && !found.get(record)?.push(row)) found.set(record, [row])
    }
  }
  await read(records, lockOf(source, operation === 'delete'))
  // Row security may let a row be read, deleted or linked that it does not let be locked.
  const missing = records.filter((record) => !found.has(record))
  if (missing.length > 0 && resource.table.isSecured) await read(missing, sql``)

  await checkEach(records, (record) => {
    const [row, ...twins] = found.get(record) ?? []
    if (!row) throw notFound(resource, record.key)
    if (deleted.has(record)) throw isDeletedRefusal(resource)
    if (twins.length > 0 && resource.key.length > 0) throw severalMatch(twins.length + 1)
    record.bytes = Number(row[0])
    record.key = keyFrom(row.slice(1, 1 + key.length))
    record.before = valuesFrom(fields, row.slice(1 + key.length))
  })
}

function isDeletedRefusal({ singular }: ResourceModel): Refusal {
  return new Refusal(
    'not-found',
    t('This {thing} is deleted. It can only be restored.', { thing: inSentence(singular) }),
  )
}

/** Refuses if someone else has changed one of the same fields since the user looked. */
export function refuseConflicts(batch: Batch): Promise<void> {
  const { resource } = batch.writing
  return checkEach(batch.records, (record) => {
    const { before } = record
    const conflicts = startedFrom(batch, record).flatMap((change) => {
      const theirs = change.was === undefined ? undefined : before[change.name]
      if (theirs === undefined) return []
      const field = findField(resource, change.name)
      // Comparing a masked field would let a caller test guesses at it.
      return !isSecret(field) && overrules(field, change, theirs)
        ? {
            ...problemOn(resource, field, complaint('{subject} was changed by someone else.')),
            theirs,
          }
        : []
    })
    if (conflicts.length > 0) throw Refusal.ofFields(conflicts, 'conflict')
  })
}

/** The values to check for conflicts. A conflict reveals the stored value, so a delete leaves out the fields that the role may hide. */
function startedFrom(
  { writing: { permittedResource }, operation }: Batch,
  record: PendingRecord,
): Change[] {
  return operation === 'delete'
    ? record.request.changes.filter(
        ({ name }) => named(permittedResource.fields, name) && !isMasked(permittedResource, name),
      )
    : record.changes
}

/** A batch of wide rows would otherwise be read whole, for the sake of a rule on one short field. */
function fieldsToRead(batch: Batch, changed: Set<string>): FieldModel[] {
  const { writing, operation, records } = batch
  const { resource, cause } = writing
  const isRuled = operation === 'update' && resource.hasRules && !isExempt(cause, 'rules')
  const ruled = isRuled ? fieldsInRules(resource) : []
  const isAllWanted =
    !ruled ||
    hooksOf(writing, operation).some(Boolean) ||
    pagesOn(writing, resource.table).length > 0 ||
    resource.fields.some(
      ({ name, behaviour }) => behaviour.validate?.with && (isRuled || changed.has(name)),
    )
  const wanted = new Set([
    ...(ruled ?? []),
    ...(resource.behaviour.owners ?? []).flatMap(({ relation }) => ownerColumnsOf(relation)),
    ...(isRuled ? changed : []),
    ...(operation === 'update' ? columnsOfUnique(resource) : []),
    ...records.flatMap((record) =>
      startedFrom(batch, record).flatMap(({ name, was }) => (was === undefined ? [] : name)),
    ),
    ...resource.relations
      .map(columnsDeciding)
      .flatMap((names) => (isRuled || names.some((name) => changed.has(name)) ? names : [])),
  ])
  return resource.fields.filter(({ name, computed, behaviour }) =>
    computed
      ? computed === 'sql' && wanted.has(name)
      : isAllWanted || wanted.has(name) || (behaviour.isState && operation === 'update'),
  )
}
