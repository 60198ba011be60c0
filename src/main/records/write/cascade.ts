import { LIMITS } from '@shared/limits'
import type { Key } from '@shared/record'
import { named } from '@shared/resource'
import type { ForeignKey, Table } from '../../database/catalog/catalog'
import { identifier, integer, join, sql, type Sql } from '../../database/sql'
import type { ResourceModel } from '../../workspace/model'
import { hasKeyAmong, keyFrom, keyParts } from '../identity'
import { into, sourceOf, type Source } from '../source'
import { lockOf } from './conflicts'
import type { Noted } from './journal'
import type { Writing } from './pipeline'
import { mention, noteFor, recordingChanges, recordRows } from './recording'

/** PostgreSQL's foreign keys delete and unlink without saying what, so they are followed beforehand. */

type Reached = Map<ResourceModel, Map<string, Key>>

/** Runs `work`, which deletes the rows of `where`, and records them with all that goes with them. */
export async function recordingDeletion<T>(
  writing: Writing,
  where: Sql,
  work: () => Promise<T>,
): Promise<T> {
  const { resource, journal } = writing
  if (!journal.isKept) return work()
  const noted = noteFor(writing, 'delete')
  // The lock also keeps new children out.
  journal.send(
    sql`select from ${into(sourceOf(resource))} where ${where} ${lockOf(resource, true)}`,
  )
  const { deleted, unlinked, isWhole } = await follow(writing, where)
  const effect = (other: ResourceModel): Noted => ({
    resource: other,
    step: noted.step,
    permission: null,
  })

  recordRows(writing, noted, 'delete', where)
  if (!isWhole) mention(writing, { ...noted, permission: null, gap: 'cascade' }, where)
  for (const [child, keys] of deleted)
    recordRows(writing, effect(child), 'delete', hasKeyAmong(sourceOf(child), [...keys.values()]))

  let watched = work
  for (const [child, keys] of unlinked) {
    const kept = [...keys].flatMap(([id, key]) => (deleted.get(child)?.has(id) ? [] : [key]))
    const inner = watched
    watched = () =>
      recordingChanges(
        writing,
        { noted: effect(child), where: hasKeyAmong(sourceOf(child), kept), written: [] },
        inner,
      )
  }
  return watched()
}

async function follow(
  { run, session, resource }: Writing,
  where: Sql,
): Promise<{ deleted: Reached; unlinked: Reached; isWhole: boolean }> {
  const found = {
    deleted: new Map() satisfies Reached,
    unlinked: new Map() satisfies Reached,
    isWhole: true,
  }
  let room: number = LIMITS.recordedCascade
  let level = [{ parent: resource, rows: where }]

  while (level.length > 0) {
    const next: typeof level = []
    const paths = level.flatMap(({ parent, rows }) =>
      parent.table.referrers
        .filter(({ onDelete }) => onDelete !== 'blocks')
        .map((foreignKey) => ({ parent, rows, foreignKey })),
    )
    await Promise.all(
      paths.map(async ({ parent, rows, foreignKey }) => {
        const child = followable(session.wholeResources, foreignKey)
        if (!child || child.table.rowPolicies.length > 0) found.isWhole = false
        if (!child) return
        const source = sourceOf(child)
        const isRoot = child.table === resource.table ? where : sql`false`
        const result = await run(sql`select ${join(keyParts(source))} from ${into(source)}
          where ${refersTo(source, foreignKey, parent, rows)} and ${isRoot} is not true
          limit ${integer(room + 1)} ${lockOf(child, true)}`)
        if (result.count > room) return void (found.isWhole = false)
        room -= result.count

        const tally: Reached = foreignKey.onDelete === 'deletes' ? found.deleted : found.unlinked
        const known = tally.get(child) ?? new Map<string, Key>()
        const fresh = result.rows.map(keyFrom).filter((key) => !known.has(JSON.stringify(key)))
        if (fresh.length === 0) return
        for (const key of fresh) known.set(JSON.stringify(key), key)
        tally.set(child, known)
        if (tally === found.deleted) next.push({ parent: child, rows: hasKeyAmong(source, fresh) })
      }),
    )
    level = next
  }
  return found
}

/** The resource through which a foreign key's rows can be recorded, if this login can do that. */
export function followable(
  resources: ResourceModel[],
  { table, columns, target, targetColumns, onDelete }: ForeignKey,
): ResourceModel | undefined {
  const child = resources.find((resource) => resource.table === table)
  const isKnown =
    child?.identity.kind === 'key' ||
    (child?.identity.kind === 'position' && onDelete !== 'unlinks')
  const isReadable = (owner: Table, names: string[]): boolean =>
    names.every((name) => named(owner.columns, name)?.readable)
  return isKnown && isReadable(table, columns) && isReadable(target, targetColumns)
    ? child
    : undefined
}

/** True of the rows of `child` that point at the parent's `rows`, which is a condition on `sourceOf(parent)`. */
function refersTo(
  child: Source,
  { columns, targetColumns }: ForeignKey,
  parent: ResourceModel,
  rows: Sql,
): Sql {
  const owner = sourceOf(parent)
  return sql`(${join(columns.map((name) => identifier(child.alias, name)))}) in
    (select ${join(targetColumns.map((name) => identifier(owner.alias, name)))} from ${into(owner)} where ${rows})`
}
