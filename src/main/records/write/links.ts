import type { LinkChange } from '@shared/contract'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { inSentence } from '@shared/wording'
import { anyOf, identifier, join, type Sql, sql } from '../../database/sql'
import { findRelation } from '../../workspace/lookup'
import { hasKey } from '../identity'
import {
  column,
  columnsMatch,
  from,
  nested,
  related,
  type Source,
  sourceOf,
  tableName,
} from '../source'
import type { Writing } from './pipeline'

/** Adds and removes many-to-many links. Only the difference is written, so two desks' edits merge. */
export async function writeLinks(writing: Writing, key: Key, changes: LinkChange[]): Promise<void> {
  for (const change of changes) await writeLink(writing, key, change)
}

async function writeLink(
  { run, resource }: Writing,
  key: Key,
  { relation: name, add, remove }: LinkChange,
): Promise<void> {
  const relation = findRelation(resource, name)
  const { link, columns, targetColumns } = relation
  if (!link) throw new Refusal('invalid', `${name} is not a many-to-many relation.`)

  const owner = sourceOf(resource)
  const target = nested(owner, relation.resource)
  const links: Source = { resource: link.resource, alias: 'link' }
  const both = sql`${from(owner)}, ${from(target)}`
  const pairs = (keys: Key[]): Sql =>
    sql`${hasKey(owner, key)} and ${anyOf(keys.map((k) => hasKey(target, k)))}`
  const linked = related(owner, relation, target)
  const count = async (where: Sql): Promise<number> =>
    Number((await run(sql`select count(*) from ${both} where ${where}`)).rows[0]?.[0])
  const refuse = (message: string): Refusal => Refusal.ofFields([{ field: name, message }])
  const singular = inSentence(relation.resource.singular)

  if (remove.length > 0) {
    await run(sql`delete from ${from(links)} using ${both} where ${pairs(remove)}
      and ${columnsMatch(links, link.columns, owner, columns)}
      and ${columnsMatch(links, link.targetColumns, target, targetColumns)}`)
    if ((await count(sql`${pairs(remove)} and ${linked}`)) > 0) {
      throw refuse(`The database did not allow this ${singular} to be removed.`)
    }
  }

  if (add.length > 0) {
    // A composite key may give both sides a column in common, such as the tenant.
    const values = new Map([
      ...link.targetColumns.map((to, i) => [to, column(target, targetColumns[i] ?? '')] as const),
      ...link.columns.map((to, i) => [to, column(owner, columns[i] ?? '')] as const),
    ])
    await run(sql`insert into ${tableName(link.resource.table)} (${join([...values.keys()].map((to) => identifier(to)))})
      select ${join([...values.values()])} from ${both} where ${pairs(add)} and not ${linked}`)
    const wanted = new Set(add.map((k) => JSON.stringify(k))).size
    if ((await count(sql`${pairs(add)} and ${linked}`)) < wanted) {
      throw refuse(`A chosen ${singular} could not be added. It may have been deleted.`)
    }
  }
}
