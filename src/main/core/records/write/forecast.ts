import type { DeletePreview } from '@shared/action'
import type { Inputs } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { join, sql } from '../../../platform/database/sql'
import type { Run } from '../../../platform/database/transaction'
import { wholeResourceOf } from '../../workspace/guard'
import { hasHookFunction } from '../../workspace/hook-names'
import { findResource } from '../../workspace/lookup'
import type { PermittedResource } from '../../workspace/model'
import { caveatsOfDeleting, hookNotes } from '../caveats'
import { from } from '../columns'
import {
  consequencesOf,
  describeConsequences,
  withoutDeleted,
  type Consequence,
} from '../consequences'
import { badKeyAsNotFound, hasKey, keyFrom, keyParts, notFound } from '../identity'
import { baseSql } from '../policy-sql'
import { reachOf, type Hit, type Reach } from '../reach'
import { expectDescribed, expectUnaltered, tablesInReach } from '../schema-check'
import type { Session } from '../session'
import { sourceOf } from '../source-of'
import { Blocked } from '../violations'
import { apply } from './apply'
import { write } from './transaction'

/** What a delete will do, for the question that comes before it. */

const LIMIT = LIMITS.previewedRecords

export async function previewDelete(
  session: Session,
  { resource: name, key }: Inputs['records.previewDelete'],
  signal?: AbortSignal,
): Promise<DeletePreview> {
  const permittedResource = findResource(session.resources, name)
  const source = sourceOf(permittedResource)
  const { rows } = await session.database
    .read(
      (run) =>
        run(sql`select ${join(keyParts(source))} from ${from(source)}
          where ${hasKey(source, key)} and ${baseSql(source)} limit 1`),
      signal,
    )
    .catch(badKeyAsNotFound(permittedResource, key))
  if (rows.length === 0) throw notFound(permittedResource, key)
  return forecastDeleting(session, permittedResource, rows.map(keyFrom), signal)
}

/**
 * Rehearses the delete, since only PostgreSQL knows what its keys and triggers come to. Where that is not
 * allowed, would wait for a lock or is too much work for a dialog, the keys are followed by reading.
 */
export async function forecastDeleting(
  session: Session,
  permittedResource: PermittedResource,
  keys: Key[],
  signal?: AbortSignal,
): Promise<DeletePreview> {
  const resource = wholeResourceOf(permittedResource)
  const dependents = { isSoft: resource.softDeletes === true }
  const following = { limit: LIMIT, isLocking: false, withBlockers: true, dependents }
  const sample = { resource, keys: keys.slice(0, LIMIT) }
  const { reach, foreseen, caveats } = await session.database.read(async (run) => {
    const tables = tablesInReach(resource.table, 'delete')
    expectDescribed(tables, 'delete')
    await expectUnaltered(run, tables)
    const found = await reachOf(run, session.wholeResources, sample, following)
    return {
      reach: found,
      foreseen: await forecastByReading(run, session, found, withoutDeleted(found)),
      caveats: await caveatsOfDeleting(run, session, permittedResource),
    }
  }, signal)
  const describe = (consequences: Consequence[]): DeletePreview['effects'] =>
    describeConsequences(
      session,
      consequences.map((one) => ({
        ...one,
        more: one.more || (keys.length > LIMIT && one.count > 0),
      })),
      LIMIT,
    )
  const isLarge =
    keys.length > LIMIT ||
    foreseen.some(({ effect, more }) => more && !/blocks|orphans/.test(effect))
  if (isLarge || !permittedResource.can.delete || keys.length === 0)
    return { effects: describe(foreseen), caveats }

  try {
    const intent = { action: 'delete', rehearsal: 'forecast' as const, signal }
    const [, { report, isUndoable = false }] = await write(
      session,
      permittedResource.name,
      intent,
      async (writing) => {
        await writing.run(sql`set local lock_timeout = 500`)
        return apply(
          writing,
          keys.map((key) => ({ operation: 'delete', key, changes: [] })),
        )
      },
    )
    const { consequences = [], undo, losses, instead } = report ?? {}
    return {
      effects: consequences,
      instead,
      caveats: { isUndoable, notes: [...(undo?.notes ?? []), ...hookNotes(resource)], losses },
    }
  } catch (error) {
    const { kind, message } = Refusal.from(error)
    if (error instanceof Blocked)
      return {
        effects: describe(await blockersOf(session, reach, foreseen, error, signal)),
        caveats,
      }
    if (kind === 'failed') return { effects: describe(foreseen), caveats }
    // A function, which a forecast does not call, may clear the way.
    if (kind !== 'invalid' && kind !== 'forbidden') throw error
    return {
      effects: describe(foreseen),
      caveats,
      refusal: hasHookFunction(resource, 'beforeDelete') ? undefined : message,
    }
  }
}

/** Counts what the foreign keys would reach, without running the delete. */
async function forecastByReading(
  run: Run,
  session: Session,
  reach: Reach,
  hits: Hit[],
): Promise<Consequence[]> {
  const refusesNull = ({
    foreignKey: { table, columns, setColumns = columns, onDelete },
  }: Hit): boolean =>
    table.columns.some(
      (column) =>
        setColumns.includes(column.name) &&
        column.refusesNull &&
        (onDelete === 'unlinks' || (onDelete === 'resets' && column.default === null)),
    )
  const found = await consequencesOf(
    run,
    session,
    reach,
    hits.map((hit) => (refusesNull(hit) ? blocking(hit) : hit)),
  )
  const hidden = [...reach.keys].filter((key) => reach.unfollowed.has(key) || key.table.isSecured)
  return [
    ...found,
    ...hidden.map(({ table }): Consequence => ({ table, effect: 'unknown', count: 0 })),
  ]
}

function blocking(hit: Hit): Hit {
  return { ...hit, foreignKey: { ...hit.foreignKey, onDelete: 'blocks' } }
}

/** The rows that block a delete, in the table that PostgreSQL named. They may be rows that another key would have deleted later. */
async function blockersOf(
  session: Session,
  reach: Reach,
  foreseen: Consequence[],
  { by }: Blocked,
  signal?: AbortSignal,
): Promise<Consequence[]> {
  const isNamed = ({ schema, name }: Blocked['by']): boolean =>
    schema === by.schema && name === by.name
  if (foreseen.some(({ effect, table }) => effect === 'blocks' && isNamed(table))) return foreseen
  const hits = reach.hits
    .filter(
      ({ resource, foreignKey }) => isNamed(resource.table) && foreignKey.onDelete !== 'deletes',
    )
    .map(blocking)
  const counted = await session.database.read(
    (run) => consequencesOf(run, session, reach, hits),
    signal,
  )
  const [found] = counted.filter(({ effect }) => effect === 'blocks')
  const table = [...reach.keys].find((key) => isNamed(key.table))?.table ?? { ...by, id: '' }
  // A preview does not tell whether there are records that the role hides.
  const isHidden =
    session.history.roles !== null &&
    foreseen.some((one) => one.effect === 'unknown' && isNamed(one.table))
  return !found && isHidden
    ? foreseen
    : [...foreseen, found ?? { table, effect: 'blocks', count: 0 }]
}
