import { chunksOf } from '@shared/chunks'
import type { Key } from '@shared/record'
import { named } from '@shared/resource'
import { hasIndex, type ForeignKey, type Table } from '../../platform/database/catalog/catalog'
import {
  allOf,
  identifier,
  integer,
  join,
  parameter,
  sql,
  type Sql,
} from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import type { ResourceModel } from '../workspace/model'
import { notDeletedSql } from './deleted'
import { isDependentKey, keysActingOn } from './dependent-keys'
import { hasKeyAmong, keyFrom, keyParts } from './identity'
import { lockOf } from './locking'
import { into, nested, type Source, withoutInheritingTables } from './source'
import { sourceOf } from './source-of'

/** PostgreSQL's foreign keys delete and unlink without saying what, so they are followed beforehand. */

/** Rows of one table, and not of those that inherit from it. */
export interface Rows {
  resource: ResourceModel
  keys: Key[]
}

export interface Hit extends Rows {
  foreignKey: ForeignKey
  /** They refer to something that goes along with the deleted records, and not to those themselves. */
  isIndirect: boolean
}

export interface Reach {
  /** The records themselves, by the table that holds each. */
  roots: Rows[]
  /** A row that is deleted is in one hit only. */
  hits: Hit[]
  /** Every key that points at a table from which something is deleted. */
  keys: Set<ForeignKey>
  /** Those of them that cannot be followed, and the tables with more rows than the limit. */
  unfollowed: Set<ForeignKey>
  cut: Set<Table>
}

export interface Following {
  /** How many rows of one table are followed. */
  limit: number
  /** Keeps the rows as they are, and new children out. */
  isLocking: boolean
  withBlockers: boolean
  /** Follows the workspace's `dependent` too. A write leaves this out, since its steps have dealt with those by then. */
  dependents?: { isSoft: boolean }
}

/** Keys in one statement. */
export const KEYS_AT_ONCE = 50_000
/** A relation that has no index is not worth reading a larger table for. */
const SCANNED_ROWS = 1_000_000

export async function reachOf(
  run: Run,
  resources: ResourceModel[],
  records: Rows,
  { limit, isLocking, withBlockers, dependents }: Following,
): Promise<Reach> {
  const roots = await byHolder(run, resources, records)
  const reach: Reach = { roots, hits: [], keys: new Set(), unfollowed: new Set(), cut: new Set() }
  const deleted = new Map(
    roots.map(({ resource, keys }) => [resource.table, new Set(keys.map(idOf))]),
  )
  const counts = new Map<Table, number>()
  const stepped = new Set(roots)
  const keysInto = (rows: Rows): ForeignKey[] =>
    dependents && stepped.has(rows)
      ? keysActingOn(rows.resource, dependents.isSoft)
      : rows.resource.table.referrers

  async function follow(parents: Rows, foreignKey: ForeignKey): Promise<Rows[]> {
    const { table, onDelete } = foreignKey
    reach.keys.add(foreignKey)
    if ((onDelete === 'blocks' && !withBlockers) || reach.cut.has(table)) return []
    const resource = followable(resources, foreignKey)
    if (!resource || isTooCostly(foreignKey)) return (reach.unfollowed.add(foreignKey), [])

    const source = sourceOf(resource)
    // Locking would leave out the rows that row security lets the login read but not update.
    const isLocked = isLocking && !table.isSecured && !/blocks|orphans/.test(onDelete)
    const { rows } = await run(sql`select ${join(keyParts(source))} from ${into(source)}
      where ${refersTo(source, foreignKey, parents)} limit ${integer(limit + 1)} ${isLocked ? lockOf(source, true) : sql``}`)
    const gone = deleted.get(table) ?? new Set()
    deleted.set(table, gone)
    const keys = rows.map(keyFrom).filter((key) => onDelete !== 'deletes' || !gone.has(idOf(key)))
    if (keys.length === 0) return []
    counts.set(table, (counts.get(table) ?? 0) + keys.length)
    if (rows.length > limit || (onDelete === 'deletes' && (counts.get(table) ?? 0) > limit))
      reach.cut.add(table)
    reach.hits.push({ resource, keys, foreignKey, isIndirect: !roots.includes(parents) })
    if (onDelete !== 'deletes') return []
    for (const key of keys) gone.add(idOf(key))
    const next = chunksOf(keys, KEYS_AT_ONCE).map((some) => ({ resource, keys: some }))
    if (isDependentKey(foreignKey)) for (const rows of next) stepped.add(rows)
    return next
  }

  for (let level = roots; level.length > 0;) {
    const found = await Promise.all(
      level.flatMap((parents) => keysInto(parents).map((key) => follow(parents, key))),
    )
    level = found.flat()
  }
  return reach
}

export const idOf = (key: Key): string => JSON.stringify(key)

/** A delete through a table also deletes from those that inherit from it, each with columns and keys of its own. */
async function byHolder(run: Run, resources: ResourceModel[], records: Rows): Promise<Rows[]> {
  const { resource, keys } = records
  if (
    resource.table.inheritingTables.length === 0 ||
    resource.behaviour.isOnly ||
    resource.key.length === 0
  )
    return [records]
  const inheritingTables = resource.table.inheritingTables
    .flatMap((heir) => ownResourceOf(resources, heir) ?? [])
    .filter(
      ({ identity, fields }) =>
        identity.kind !== 'content' && resource.key.every((name) => named(fields, name)),
    )
  const found = await Promise.all(
    [resource, ...inheritingTables].map(withoutInheritingTables).map(async (holder) => {
      const source = sourceOf(holder)
      const { rows } = await run(sql`select ${join(keyParts(source))} from ${into(source)}
        where ${hasKeyAmong({ ...source, resource }, keys)}`)
      return { resource: holder, keys: rows.map(keyFrom) }
    }),
  )
  return found.filter((rows) => rows.keys.length > 0)
}

const ownResources = new WeakMap<ResourceModel[], Map<string, ResourceModel>>()

/** A table's own resource comes before any other on it. */
export function ownResourceOf(
  resources: ResourceModel[],
  { id }: Pick<Table, 'id'>,
): ResourceModel | undefined {
  const byId =
    ownResources.get(resources) ??
    new Map([...resources].reverse().map((resource) => [resource.table.id, resource]))
  ownResources.set(resources, byId)
  return byId.get(id)
}

/** The resource through which a foreign key's rows can be found, if this login can do that. */
export function followable(
  resources: ResourceModel[],
  foreignKey: ForeignKey,
): ResourceModel | undefined {
  const { table, columns, target, targetColumns, declared, period } = foreignKey
  const child = ownResourceOf(resources, table)
  const isReadable = (owner: Table, names: (string | undefined)[], part?: string): boolean =>
    names.every((name) => name === undefined || named(owner.columns, name)?.readable) &&
    (part === undefined || owner.wholeReadable)
  const isKnown =
    child !== undefined &&
    child.identity.kind !== 'content' &&
    isReadable(
      table,
      [...columns, declared?.variant?.column, period?.column],
      foreignKey.partition,
    ) &&
    isReadable(target, [...targetColumns, period?.target], foreignKey.targetPartition)
  return isKnown ? (declared ? child : withoutInheritingTables(child)) : undefined
}

function isTooCostly({ table, columns, declared, onDelete }: ForeignKey): boolean {
  return (
    onDelete === 'orphans' &&
    (table.estimatedCount ?? 0) > SCANNED_ROWS &&
    ![...columns, declared?.variant?.column ?? ''].some((name) => hasIndex(table, name, 'ordered'))
  )
}

export function refersTo(child: Source, foreignKey: ForeignKey, { resource, keys }: Rows): Sql {
  const parent = nested(child, resource)
  const refers = sql`exists (select from ${into(parent)} where ${hasKeyAmong(parent, keys)} and ${joinedBy(foreignKey, child, parent)})`
  return isDependentKey(foreignKey) && foreignKey.skipsDeleted
    ? allOf([refers, notDeletedSql(child)])
    : refers
}

/** True where the row of `child` refers to that of `parent`. */
export function joinedBy(foreignKey: ForeignKey, child: Source, parent: Source): Sql {
  const { table, columns, target, targetColumns, declared, period } = foreignKey
  const isText = (owner: Table, name: string): boolean =>
    named(owner.columns, name)?.type.kind === 'text'
  const pairs = columns.map((name, index) => {
    const other = targetColumns[index] ?? ''
    // A polymorphic id is often text, to hold keys of any type.
    const as = isText(table, name) === isText(target, other) ? sql`` : sql`::text`
    return sql`${identifier(child.alias, name)}${as} = ${identifier(parent.alias, other)}${as}`
  })
  const inPartition = ({ alias }: Source, id: string | undefined): Sql =>
    id === undefined
      ? sql`true`
      : sql`${identifier(alias, 'tableoid')} in (select relid from pg_partition_tree(${parameter(id)}::oid))`
  const { variant } = declared ?? {}
  return allOf([
    ...pairs,
    variant
      ? sql`${identifier(child.alias, variant.column)} = ${parameter(variant.value)}`
      : sql`true`,
    period
      ? sql`${identifier(child.alias, period.column)} && ${identifier(parent.alias, period.target)}`
      : sql`true`,
    inPartition(child, foreignKey.partition),
    inPartition(parent, foreignKey.targetPartition),
  ])
}
