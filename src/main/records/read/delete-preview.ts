import type { Inputs } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import type { DeleteEffect, Value } from '@shared/record'
import { named } from '@shared/resource'
import { describeCount, inSentence } from '@shared/wording'
import type { ForeignKey, Table } from '../../database/catalog/catalog'
import { allOf, identifier, integer, join, parameter, type Sql, sql } from '../../database/sql'
import type { Run } from '../../database/transaction'
import { labelsOf } from '../../workspace/defaults/resources'
import { limitsRows } from '../../workspace/guard'
import { findResource } from '../../workspace/lookup'
import type { ResourceModel } from '../../workspace/model'
import { badKeyAsNotFound, hasKey, keyParts, notFound } from '../identity'
import { isMasked } from '../policy-sql'
import type { Session } from '../session'
import { cast, column, from, type Source, sourceOf } from '../source'
import { baseSql } from './filter'

const CAP = LIMITS.previewedRecords

/** A record that the delete reaches, with the values by which others may refer to it. */
interface Reached {
  id: string
  referred: Map<string, Value>
}

type Tally = Map<Table, Set<string>>

/** Follows the foreign keys from a record to everything that its deletion would touch. */
export function previewDelete(
  session: Session,
  { resource: name, key }: Inputs['records.previewDelete'],
  signal?: AbortSignal,
): Promise<DeleteEffect[]> {
  const resource = findResource(session.resources, name)
  return session.database.read(async (run) => {
    const source = sourceOf(resource)
    const effects = await effectsOfDeleting(
      run,
      session,
      source,
      allOf([hasKey(source, key), baseSql(source)]),
    ).catch(badKeyAsNotFound(resource, key))
    if (!effects) throw notFound(resource, key)
    return effects
  }, signal)
}

/** Undefined if there is no such record. */
export async function effectsOfDeleting(
  run: Run,
  session: Session,
  source: Source,
  where: Sql,
): Promise<DeleteEffect[] | undefined> {
  const { resource } = source
  // A table's own resource comes before any other on it.
  const byTable = new Map([...session.resources].reverse().map((model) => [model.table, model]))
  const roots = await fetch(run, source, where)
  if (roots.length === 0) return undefined

  const tallies: Record<DeleteEffect['effect'], Tally> = {
    blocks: new Map(),
    deletes: new Map([[resource.table, new Set(roots.map(({ id }) => id))]]),
    unlinks: new Map(),
    unknown: new Map(),
  }
  const blockingIndirectly = new Set<Table>()
  const queue = [{ table: resource.table, records: roots }]
  for (const { table, records } of queue) {
    const follow = async (foreignKey: ForeignKey): Promise<void> => {
      const child = byTable.get(foreignKey.table)
      const children = await referring(run, child, foreignKey, records)
      // Said whether or not there are such records, since that is not the user's to know.
      const isPartial =
        child && (limitsRows(child) || foreignKey.columns.some((name) => isMasked(child, name)))
      if (isPartial) tallies.unknown.set(foreignKey.table, new Set())
      const tally = tallies[children ? foreignKey.onDelete : 'unknown']
      const seen = tally.get(foreignKey.table) ?? new Set()
      const fresh = seen.size > CAP ? [] : (children ?? []).filter(({ id }) => !seen.has(id))
      tally.set(foreignKey.table, new Set([...seen, ...fresh.map(({ id }) => id)]))
      if (tally === tallies.blocks && fresh.length > 0 && records !== roots)
        blockingIndirectly.add(foreignKey.table)
      if (tally === tallies.deletes && fresh.length > 0)
        queue.push({ table: foreignKey.table, records: fresh })
    }
    await Promise.all(table.referrers.map(follow))
  }

  // What is deleted anyway neither blocks nor is left unlinked.
  for (const [table, ids] of [...tallies.blocks, ...tallies.unlinks]) {
    for (const id of tallies.deletes.get(table) ?? []) ids.delete(id)
  }
  for (const { id } of roots) tallies.deletes.get(resource.table)?.delete(id)

  return (['blocks', 'deletes', 'unlinks', 'unknown'] as const).flatMap((effect) =>
    [...tallies[effect]]
      .filter(([, ids]) => ids.size > 0 || effect === 'unknown')
      .map(([table, ids]) => ({
        ...effectOf(effect, table, byTable.get(table), ids.size, roots.length > CAP),
        ...(effect === 'blocks' && blockingIndirectly.has(table) && { isIndirect: true }),
      })),
  )
}

/** The records that point at `parents`, or undefined where the login cannot find out. */
async function referring(
  run: Run,
  child: ResourceModel | undefined,
  { columns, target, targetColumns }: ForeignKey,
  parents: Reached[],
): Promise<Reached[] | undefined> {
  const referred = targetColumns.flatMap((name) => named(target.columns, name) ?? [])
  const readable =
    referred.every(({ name }) => parents[0]?.referred.has(name)) &&
    columns.every((name) => child && named(child.fields, name))
  if (!child || !readable) return undefined

  const source = sourceOf(child)
  const lists = referred.map(({ name }) =>
    parents.map((parent) => parent.referred.get(name) ?? null),
  )
  const where = sql`(${join(columns.map((name) => column(source, name)))}) in (
    select ${join(referred.map((c) => cast(identifier('parent', c.name), c)))}
    from unnest(${join(lists.map((list) => sql`${parameter(list)}::text[]`))})
      as parent(${join(referred.map(({ name }) => identifier(name)))}))`
  return fetch(run, source, where)
}

async function fetch(run: Run, source: Source, where: Sql): Promise<Reached[]> {
  const { table, fields } = source.resource
  const names = [...new Set(table.referrers.flatMap((key) => key.targetColumns))].filter((name) =>
    named(fields, name),
  )
  const { rows } = await run(sql`
    select ${join([...names.map((name) => column(source, name)), ...keyParts(source)])}
    from ${from(source)} where ${where} limit ${integer(CAP + 1)}`)
  return rows.map((row) => ({
    id: JSON.stringify(row.slice(names.length)),
    referred: new Map(names.map((name, index) => [name, row[index] ?? null])),
  }))
}

function effectOf(
  effect: DeleteEffect['effect'],
  table: Table,
  resource: ResourceModel | undefined,
  found: number,
  isSample: boolean,
): DeleteEffect {
  const labels = resource ?? labelsOf(table)
  const count = Math.min(found, CAP)
  const more = found > CAP || isSample
  const description =
    effect === 'unknown'
      ? inSentence(labels.label)
      : describeCount({ count, accuracy: more ? 'at-least' : 'exact' }, labels)
  return {
    resource: resource?.name ?? `${table.schema}.${table.name}`,
    effect,
    count,
    more,
    description,
  }
}
