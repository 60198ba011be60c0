import type { LinkChange } from '@shared/contract'
import { t } from '@shared/language'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { inSentence } from '@shared/wording'
import { allOf, anyOf, identifier, join, sql, type Sql } from '../../database/sql'
import { findRelation } from '../../workspace/lookup'
import { hasKey, hasKeyAmong, keyFrom, keyParts } from '../identity'
import { allowedSql, unguarded } from '../policy-sql'
import {
  column,
  columnsMatch,
  from,
  into,
  nested,
  related,
  sourceOf,
  tableName,
  type Source,
} from '../source'
import { recordingDeletion } from './cascade'
import type { Writing } from './pipeline'
import { noteFor, recordRows } from './recording'
import { timestampsOf } from './statements'

/** Adds and removes many-to-many links. Only the difference is written, so two desks' edits merge. */
export async function writeLinks(writing: Writing, key: Key, changes: LinkChange[]): Promise<void> {
  for (const change of changes) await writeLink(writing, key, change)
}

async function writeLink(
  writing: Writing,
  key: Key,
  { relation: name, add, remove }: LinkChange,
): Promise<void> {
  const { run, resource, seen } = writing
  const relation = findRelation(resource, name)
  const { can, ...allowed } = findRelation(seen, name)
  const { link, columns, targetColumns } = relation
  if (!link) throw new Refusal('invalid', `${name} is not a many-to-many relation.`)

  if ((add.length > 0 && !can.link) || (remove.length > 0 && !can.unlink)) {
    throw Refusal.ofFields(
      [{ field: name, message: `${relation.label} ${t('is read-only')}.` }],
      'forbidden',
    )
  }

  const owner = sourceOf(resource)
  const target = nested(owner, allowed.resource)
  const links: Source = { resource: allowed.link?.resource ?? link.resource, alias: 'link' }
  const both = sql`${from(owner)}, ${from(target)}`
  const pairs = (keys: Key[]): Sql =>
    sql`${hasKey(owner, key)} and ${anyOf(keys.map((k) => hasKey(target, k)))}`
  const linked = related(owner, relation, target)
  const count = async (where: Sql): Promise<number> =>
    Number((await run(sql`select count(*) from ${both} where ${where}`)).rows[0]?.[0])
  const refuse = (message: string): Refusal => Refusal.ofFields([{ field: name, message }])
  const singular = inSentence(relation.resource.singular)

  const isLink = sql`${columnsMatch(unguarded(links), link.columns, owner, columns)}
    and ${columnsMatch(unguarded(links), link.targetColumns, target, targetColumns)}`
  async function expectLinksAllowed(keys: Key[], action: 'create' | 'delete'): Promise<void> {
    if (!links.resource.behaviour.guard) return
    const { count: denied } =
      await run(sql`select from ${into(links)}, ${both} where ${pairs(keys)} and ${isLink}
      and not (${allowedSql(links, 'read')} and ${allowedSql(links, action)}) limit 1`)
    if (denied > 0)
      throw refuse(t('Your role does not allow this for {label}.', { label: relation.label }))
  }

  const linking = {
    ...writing,
    resource: { ...link.resource, behaviour: { ...link.resource.behaviour, hooks: undefined } },
  }
  const stored = sourceOf(linking.resource)
  /** The same pairs, as a condition on the link table alone. */
  function joins(keys: Key[]): Sql {
    const [near, far] = [
      { resource, alias: 'near' },
      { resource: target.resource, alias: 'far' },
    ]
    return sql`exists (select from ${from(near)}, ${from(far)} where ${hasKey(near, key)} and ${hasKeyAmong(far, keys)}
      and ${columnsMatch(stored, link?.columns ?? [], near, columns)} and ${columnsMatch(stored, link?.targetColumns ?? [], far, targetColumns)})`
  }

  if (remove.length > 0) {
    await expectLinksAllowed(remove, 'delete')
    await recordingDeletion(linking, joins(remove), () =>
      run(sql`delete from ${into(stored)} where ${joins(remove)}`),
    )
    if ((await count(sql`${pairs(remove)} and ${linked}`)) > 0) {
      throw refuse(t('The database did not allow this {thing} to be removed.', { thing: singular }))
    }
  }

  if (add.length > 0) {
    // A composite key may give both sides a column in common, such as the tenant.
    const values = new Map([
      ...timestampsOf(link.resource, 'create'),
      ...link.targetColumns.map((to, i) => [to, column(target, targetColumns[i] ?? '')] as const),
      ...link.columns.map((to, i) => [to, column(owner, columns[i] ?? '')] as const),
    ])
    const shared = (relation.sharedColumns ?? []).map(
      (pair) => sql`${column(owner, pair.name)} = ${column(target, pair.target)}`,
    )
    const fresh = writing.journal.isKept
      ? (
          await run(
            sql`select ${join(keyParts(target))} from ${both} where ${pairs(add)} and not ${linked}`,
          )
        ).rows.map(keyFrom)
      : []
    await run(sql`insert into ${tableName(link.resource.table)} (${join([...values.keys()].map((to) => identifier(to)))})
      select ${join([...values.values()])} from ${both} where ${pairs(add)} and ${allOf(shared)} and not ${linked}`)
    recordRows(writing, noteFor(linking, 'create'), 'create', joins(fresh))
    await expectLinksAllowed(add, 'create')
    const wanted = new Set(add.map((k) => JSON.stringify(k))).size
    if ((await count(sql`${pairs(add)} and ${linked}`)) < wanted) {
      throw refuse(
        t('A chosen {thing} could not be added. It may have been deleted.', { thing: singular }),
      )
    }
  }
}
