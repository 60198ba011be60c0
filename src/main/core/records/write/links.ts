import type { LinkChange } from '@shared/contract'
import { complaint, t } from '@shared/language'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { inSentence } from '@shared/wording'
import { allOf, anyOf, join, sql, type Sql } from '../../../platform/database/sql'
import { findRelation } from '../../workspace/lookup'
import { column, columnsMatch, from, related } from '../columns'
import { hasKey, keyFrom, keyParts } from '../identity'
import { into, nested } from '../source'
import { sourceOf } from '../source-of'
import type { Batch } from './batch'
import type { RecordChange } from './change-set'
import { isFatal } from './isolation'
import { writePicks } from './picks'
import { applyAlso, type Writing } from './writing'

/** Adds and removes many-to-many links. Only the difference is written, so two desks' edits merge. */
export async function writeLinks({ writing, records }: Batch): Promise<void> {
  for (const { key, request } of records)
    for (const change of request.links ?? []) {
      const { multiselect } = findRelation(writing.permittedResource, change.relation)
      await (multiselect ? writePicks : writeLink)(writing, key, change)
    }
}

async function writeLink(
  writing: Writing,
  key: Key,
  { relation: name, add, remove }: LinkChange,
): Promise<void> {
  const { run, resource, permittedResource } = writing
  const relation = findRelation(resource, name)
  const { can, ...allowed } = findRelation(permittedResource, name)
  const { link, columns, targetColumns, label } = relation
  if (!link || !allowed.link)
    throw new Refusal('invalid', `${name} is not a many-to-many relation.`)
  if ((add.length > 0 && !can.link) || (remove.length > 0 && !can.unlink))
    throw Refusal.ofFields(
      [{ field: name, message: complaint('{subject} is read-only.')(label) }],
      'forbidden',
    )

  const owner = sourceOf(resource)
  const target = nested(owner, allowed.resource)
  const links = sourceOf(link.resource, 'link')
  const both = sql`${from(owner)}, ${from(target)}`
  const pairs = (keys: Key[]): Sql =>
    sql`${hasKey(owner, key)} and ${anyOf(keys.map((one) => hasKey(target, one)))}`
  const linked = related(owner, relation, target)
  const countLinked = async (keys: Key[]): Promise<number> =>
    (await run(sql`select from ${both} where ${pairs(keys)} and ${linked}`)).count
  const refuse = (message: string): Refusal => Refusal.ofFields([{ field: name, message }])
  const thing = inSentence(relation.resource.singular)

  const linkTable = allowed.link.resource
  /** The link table is on no form, so its problems go beside the relation. */
  const write = (changes: RecordChange[]): Promise<unknown> =>
    applyAlso(writing, linkTable, { kind: 'link' }, changes).catch((error: unknown) => {
      if (isFatal(error)) throw error
      const { kind, message } = Refusal.from(error)
      const isRoles =
        permittedResource.behaviour.guard && (kind === 'forbidden' || kind === 'not-found')
      throw refuse(isRoles ? t('Your role does not allow this for {label}.', { label }) : message)
    })

  if (remove.length > 0) {
    const { rows } =
      await run(sql`select distinct ${join(keyParts(links))} from ${into(links)}, ${both}
      where ${pairs(remove)} and ${columnsMatch(links, link.columns, owner, columns)}
        and ${columnsMatch(links, link.targetColumns, target, targetColumns)}`)
    await write(rows.map((row) => ({ operation: 'delete', key: keyFrom(row), changes: [] })))
    if ((await countLinked(remove)) > 0 && link.resource.table.triggers.delete !== 'diverts')
      throw refuse(t('The database did not allow this {thing} to be removed.', { thing }))
  }

  if (add.length > 0) {
    // A composite key may give both sides a column in common, such as the tenant.
    const values = new Map([
      ...link.targetColumns.map((to, i) => [to, column(target, targetColumns[i] ?? '')] as const),
      ...link.columns.map((to, i) => [to, column(owner, columns[i] ?? '')] as const),
    ])
    const shared = (relation.sharedColumns ?? []).map(
      (pair) => sql`${column(owner, pair.name)} = ${column(target, pair.target)}`,
    )
    const { rows } = await run(sql`select ${join([...values.values()])} from ${both}
      where ${pairs(add)} and ${allOf(shared)} and not ${linked}`)
    await write(
      rows.map((row) => ({
        operation: 'create',
        changes: [],
        given: [...values.keys()].map((to, index) => ({ name: to, value: row[index] ?? null })),
      })),
    )
    if ((await countLinked(add)) < new Set(add.map((one) => JSON.stringify(one))).size)
      throw refuse(t('A chosen {thing} could not be added. It may have been deleted.', { thing }))
  }
}
