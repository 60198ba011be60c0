import { isMoment } from '@shared/field-types'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { inSentence } from '@shared/wording'
import { identifier, integer, join, sql, type Sql } from '../../../platform/database/sql'
import { wholeResourceOf } from '../../workspace/guard'
import type { FieldModel, ResourceModel } from '../../workspace/model'
import { consequencesOf } from '../consequences'
import { softDeleteField } from '../deleted'
import { dependentKeysOf } from '../dependent-keys'
import { hasKeyAmong, keyFrom, keyParts } from '../identity'
import { idOf, joinedBy, refersTo, type Reach } from '../reach'
import { into, nested, type Source } from '../source'
import { sourceOf } from '../source-of'
import { Blocked } from '../violations'
import type { Batch } from './batch'
import { followingOf, isRestoring, type Following } from './causes'
import type { RecordChange } from './change-set'
import { isFatal } from './isolation'
import { restoringChange, softDeletionIn } from './soft-deleting'
import { writingWithoutRole, type Writing } from './writing'

/** `dependent`. The children take all the steps of their own resource, and no role binds that, as none binds a foreign key. */

const idIn = ({ table }: ResourceModel, key: Key): string => `${table.id} ${idOf(key)}`

function goingWith({ writing: { resource, cause }, records }: Batch): Set<string> {
  const going = new Set(followingOf(cause)?.going)
  for (const { key } of records) going.add(idIn(resource, key))
  return going
}

/** Before the statement, so that no foreign key is in its way. An undo has these records in the history. */
export async function deleteDependents(batch: Batch): Promise<void> {
  const { writing, records } = batch
  const { run, session, resource, cause, facts } = writing
  const isSoft = softDeletionIn(writing) !== undefined
  const foreignKeys = cause.kind === 'undo' ? [] : dependentKeysOf(resource, isSoft)
  if (foreignKeys.length === 0) return
  const going = goingWith(batch)
  const parents = { resource, keys: records.map(({ key }) => key) }

  for (const foreignKey of foreignKeys) {
    const { how, child } = foreignKey.dependent
    const most = how === 'restrict' ? going.size + 1 : undefined
    const keys = await childrenOf(
      writing,
      child,
      going,
      refersTo(sourceOf(child), foreignKey, parents),
      most,
    )
    if (how === 'restrict' && keys.length > 0) throw new Blocked(child.table)
    const hits = keys.length > 0 ? [{ resource: child, keys, foreignKey, isIndirect: false }] : []
    const reach: Reach = {
      roots: [parents],
      hits,
      keys: new Set([foreignKey]),
      unfollowed: new Set(),
      cut: new Set(),
    }
    for (const consequence of await consequencesOf(run, session, reach, hits))
      facts.push({ kind: 'consequence', consequence })

    if (how === 'nullify') {
      const given = (foreignKey.setColumns ?? []).map((name) => ({ name, value: null }))
      await follow(
        writing,
        child,
        { how },
        keys.map((key) => ({ operation: 'update', key, changes: [], given })),
      )
    } else {
      const all = new Set([...going, ...keys.map((key) => idIn(child, key))])
      const changes = keys.map((key): RecordChange => ({ operation: 'delete', key, changes: [] }))
      await follow(writing, child, { how: isSoft ? 'soft-delete' : 'destroy', going: all }, changes)
    }
  }
}

/** Before the statement, while the parents still say when they were deleted. Children that were deleted at another time stay so. */
export async function restoreDependents(batch: Batch): Promise<void> {
  const { writing, records } = batch
  const { resource, cause } = writing
  if (!isRestoring(cause)) return
  const going = goingWith(batch)
  for (const foreignKey of dependentKeysOf(resource, true)) {
    const { how, child } = foreignKey.dependent
    const source = sourceOf(child)
    const parent = nested(source, resource)
    const isAlong = how === 'destroy' && deletedTogetherSql(source, parent)
    if (!isAlong) continue
    const chosen = hasKeyAmong(
      parent,
      records.map(({ key }) => key),
    )
    const keys = await childrenOf(
      writing,
      child,
      going,
      sql`exists (select from ${into(parent)} where ${chosen} and ${joinedBy(foreignKey, source, parent)} and ${isAlong})`,
    )
    const all = new Set([...going, ...keys.map((key) => idIn(child, key))])
    await follow(
      writing,
      child,
      { how: 'restore', going: all },
      keys.map((key) => restoringChange(child, key)),
    )
  }
}

/** A boolean or a date does not say which records went together. */
function deletedTogetherSql(child: Source, parent: Source): Sql | undefined {
  const [own, other] = [softDeleteField(child.resource), softDeleteField(parent.resource)]
  if (!own || !other || !isMoment(own) || !isMoment(other)) return undefined
  const digits = Math.min(...[own, other].map(({ column }) => column.type.secondDigits ?? 6))
  const moment = ({ alias }: Source, { name }: FieldModel): Sql =>
    sql`round(extract(epoch from ${identifier(alias, name)})::numeric, ${integer(digits)})`
  return sql`${moment(child, own)} = ${moment(parent, other)}`
}

async function childrenOf(
  { run }: Writing,
  child: ResourceModel,
  going: Set<string>,
  where: Sql,
  most = LIMITS.batchRecords + 1,
): Promise<Key[]> {
  const source = sourceOf(child)
  const { rows } = await run(
    sql`select ${join(keyParts(source))} from ${into(source)} where ${where} limit ${integer(most)}`,
  )
  if (rows.length > LIMITS.batchRecords)
    throw new Refusal(
      'invalid',
      t('More than {limit} {things} depend on this. Deal with some of them first.', {
        limit: LIMITS.batchRecords,
        things: inSentence(child.label),
      }),
    )
  return rows.map(keyFrom).filter((key) => !going.has(idIn(child, key)))
}

async function follow(
  outer: Writing,
  child: ResourceModel,
  follows: Following,
  changes: RecordChange[],
): Promise<void> {
  if (changes.length === 0) return
  const writing = writingWithoutRole(outer, wholeResourceOf(child), { kind: 'effect', follows })
  await outer.apply(writing, changes, {
    onRefused({ operation }, refusal) {
      // A foreign key has taken it along with an earlier one.
      if (operation === 'delete' && refusal.kind === 'not-found') return
      if (refusal instanceof Blocked || isFatal(refusal)) throw refusal
      // The child's fields are not on this page.
      throw new Refusal(
        refusal.kind,
        t('{thing}: {reason}', { thing: child.singular, reason: refusal.message }),
      )
    },
  })
}
