import type { Change, LinkChange } from '@shared/contract'
import { complaint, t } from '@shared/language'
import { type Key, sameKey } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { join, sql } from '../../../platform/database/sql'
import { pickedColumns } from '../../workspace/apply/multiselect'
import { findRelation } from '../../workspace/lookup'
import { column, from } from '../columns'
import { byKeys, byPlace } from '../given-rows'
import { lockOf } from '../locking'
import { readTitles } from '../read/by-keys'
import { into } from '../source'
import { sourceOf } from '../source-of'
import type { RecordChange } from './change-set'
import { isFatal } from './isolation'
import { parentValues } from './nested'
import { applyAlso, type Writing } from './writing'

/** A has-many's multi-select. Each pick is the user's own update of that record's foreign key, with all its steps. */
export async function writePicks(
  writing: Writing,
  key: Key,
  { relation: name, add, remove, taken = [] }: LinkChange,
): Promise<void> {
  const { run } = writing
  const relation = findRelation(writing.resource, name)
  const { resource: child, can, label } = findRelation(writing.permittedResource, name)
  const thing = inSentence(child.singular)
  const refusal = (message: string, kind?: Refusal['kind']): Refusal =>
    Refusal.ofFields([{ field: name, message }], kind)
  if (!can.link) throw refusal(complaint('{subject} is read-only.')(label), 'forbidden')
  if (remove.length > 0 && !can.unlink)
    throw refusal(
      t('A {thing} cannot be removed here, only moved: it must belong somewhere.', { thing }),
    )

  const wanted = await parentValues(writing, key, relation)
  const picked = pickedColumns(relation)
  const keys = [...remove, ...add]
  if (keys.length === 0) return
  const source = sourceOf(child)
  const locking = byKeys(source, into(source), keys)
  const { place, rows } = byKeys(source, from(source), keys)
  const [, found, titles] = await Promise.all([
    run(sql`select ${locking.rows} ${lockOf(source)}`),
    run(sql`select ${place}, ${join(wanted.map((one) => column(source, one.name)))} ${rows}`),
    readTitles(run, child, keys),
  ])
  const stored = byPlace(found.rows)

  const changes = keys.flatMap((one, at): RecordChange | [] => {
    const row = stored.get(at)
    const now = wanted.map((change, index): Change => ({ ...change, was: row?.[index] ?? null }))
    const own = now.filter((change) => picked.includes(change.name))
    const isHere = row !== undefined && now.every(({ value, was }) => value === was)
    // One that has left already is as the user wants it, so two desks' edits merge.
    if (at < remove.length)
      return isHere
        ? {
            operation: 'update',
            key: one,
            changes: own.map((change) => ({ ...change, value: null })),
          }
        : []
    const isForeign = now.some(
      (change) => change.value === null || (!own.includes(change) && change.value !== change.was),
    )
    if (!row || isForeign)
      throw refusal(t('A chosen {thing} could not be added. It may have been deleted.', { thing }))
    if (isHere) return []
    const seen = taken.find((pick) => sameKey(pick.key, one))?.from ?? []
    if (own.some(({ name: part, was }) => was !== null && was !== named(seen, part)?.value))
      throw refusal(
        t(
          '{name} was given to another record meanwhile. Take it off this list, or pick it again.',
          {
            name: titles.get(JSON.stringify(one)) ?? child.singular,
          },
        ),
        'conflict',
      )
    return { operation: 'update', key: one, changes: own }
  })

  // The picked records are not on the form, so their problems go beside the relation.
  for (const change of changes)
    await applyAlso(writing, child, { kind: 'user' }, [change]).catch((error: unknown) => {
      if (isFatal(error)) throw error
      const { kind, message } = Refusal.from(error)
      throw refusal(`${titles.get(JSON.stringify(change.key)) ?? child.singular}: ${message}`, kind)
    })
}
