import { chunksOf, grouped } from '@shared/chunks'
import { LIMITS } from '@shared/limits'
import type { Key } from '@shared/record'
import { sql } from '../../../platform/database/sql'
import type { Result } from '../../../platform/database/transaction'
import { consequencesOf, withoutDeleted } from '../consequences'
import { hasKeyAmong } from '../identity'
import { idOf, reachOf, type Hit, type Reach, type Rows } from '../reach'
import { tablesInReach } from '../schema-check'
import { into } from '../source'
import { sourceOf } from '../source-of'
import { stoppedByDatabase, type Batch } from './batch'
import { followingOf } from './causes'
import { expectedOutcomes, tryOut, type DeleteOutcomes } from './delete-outcomes'
import { noteLostValues } from './delete-losses'
import { removeFilesOf } from './files'
import type { ChangeGroup } from './journal'
import { updateParents } from './parents'
import { addToTimelines, changeGroupFor, noteLoss, recordingChanges, recordRows } from './recording'
import { beforeRemoval } from './singletons-and-settings'
import { markDeleted, softDeletionIn } from './soft-deleting'
import { tally } from './tallies'
import type { Writing } from './writing'

/** Unlinked rows that one statement watches. */
const WATCHED_AT_ONCE = 20_000

/** Deletes the records with their files, and records them with all that goes along. With `softDelete` it only marks them. */
export async function deleteRows(batch: Batch): Promise<void> {
  const { writing, records } = batch
  const mark = softDeletionIn(writing)
  if (mark) return markDeleted(batch, mark)
  const { run, session, resource, journal, facts } = writing
  const source = sourceOf(resource)
  const keys = records.map(({ key }) => key)
  const statement = (): Promise<Result> =>
    run(sql`delete from ${into(source)} where ${hasKeyAmong(source, keys)}`)
  writing.written.splice(0)
  await beforeRemoval(writing, hasKeyAmong(source, keys))

  const reactions = tablesInReach(resource.table, 'delete').flatMap(
    ({ triggers }) => triggers.delete ?? [],
  )
  const following = {
    limit: LIMITS.recordedCascade,
    isLocking: true,
    withBlockers: reactions.length > 0,
  }
  const reach = await reachOf(run, session.wholeResources, { resource, keys }, following)
  const hits = withoutDeleted(reach)
  // A trigger may keep a row that a key would delete, or delete one that is in the way.
  const isOpen =
    reactions.includes('diverts') ||
    (reactions.length > 0 &&
      hits.some(({ foreignKey }) => /blocks|orphans/.test(foreignKey.onDelete)))
  const fates = isOpen
    ? await tryOut(writing, reach.roots, hits, statement)
    : expectedOutcomes(reach.roots, hits)

  const noted = changeGroupFor(writing, 'delete')
  const isHooks = writing.cause.kind === 'effect' && !followingOf(writing.cause)
  const staying = [...fates.kept, ...fates.spared, ...fates.hits.filter(isUnlinked)]
  const going = [...fates.roots, ...fates.hits.filter(isDeleted)]
  const [consequences, parents] = await Promise.all([
    isHooks ? [] : consequencesOf(run, session, reach, fates.hits),
    tally(writing, [...going, ...staying], -1),
    journal.isKept && noteLostValues(writing, going),
  ])
  for (const consequence of consequences) facts.push({ kind: 'consequence', consequence })
  const kept = new Set(fates.kept.flatMap((rows) => rows.keys.map(idOf)))
  await removeFilesOf(
    writing,
    keys.filter((key) => !kept.has(idOf(key))),
  )
  recordDeleted(writing, noted, keys, fates)
  noteUnlinkedThenDeleted(writing, reach, hits)

  const { count } = await watching(writing, noted, fates, statement)()
  if (!isOpen && count < keys.length) throw stoppedByDatabase()
  const tables = going.map((rows) => rows.resource.table)
  await updateParents(writing, [...parents, ...(await tally(writing, staying, 1))], tables)
}

const isDeleted = ({ foreignKey }: Hit): boolean => foreignKey.onDelete === 'deletes'

function recordDeleted(
  writing: Writing,
  noted: ChangeGroup,
  keys: Key[],
  fates: DeleteOutcomes,
): void {
  const { resource, facts } = writing
  const { step, permission } = noted
  const through = permission === null ? undefined : { resource, key: keys[0] ?? [] }
  for (const rows of [...fates.roots, ...fates.hits.filter(isDeleted)]) {
    const { table } = rows.resource
    const isRoot = fates.roots.includes(rows)
    const isOwn = isRoot && table === resource.table
    const own = { ...(isOwn ? noted : { step, permission: null }), resource: rows.resource }
    recordRows(writing, own, 'delete', rows.keys)
    const count = rows.keys.length
    facts.push({
      kind: 'written',
      table,
      operation: 'delete',
      count,
      through: isRoot ? through : undefined,
    })
    if (table.kind === 'v' && !showsAll(rows)) noteLoss(writing, { kind: 'view', table })
  }
  // Rows of an inheriting table are recorded as its own, and undone by the permission on this one.
  const ownCount = fates.roots.find((rows) => rows.resource.table === resource.table)?.keys.length
  if (
    ownCount !== keys.length &&
    (resource.table.inheritingTables.length > 0 || fates.kept.length > 0)
  )
    addToTimelines(writing, keys, { step, permission: fates.kept.length > 0 ? null : permission })
}

/** Whether a view has every column of its table. Only then does an undo bring back the whole row. */
function showsAll({ resource: { table } }: Rows): boolean {
  const [base, other] = table.bases
  const isShown = ({ name, generated }: { name: string; generated: boolean }): boolean =>
    generated || table.columns.some((column) => column.name === name && column.insertable)
  return Boolean(table.keyed?.isDirect && base && !other && base.columns.every(isShown))
}

/** A row can be unlinked just before another key deletes it. */
function noteUnlinkedThenDeleted({ facts }: Writing, reach: Reach, remaining: Hit[]): void {
  const countIn = (hits: Hit[], { resource }: Hit): number =>
    hits
      .filter((hit) => hit.resource.table === resource.table && isUnlinked(hit))
      .reduce((sum, { keys }) => sum + keys.length, 0)
  for (const [hit] of grouped(reach.hits.filter(isUnlinked), ({ resource }) => resource.table.id)) {
    if (!hit) continue
    const { table } = hit.resource
    const distinct = new Set(
      remaining.flatMap((one) =>
        one.resource.table === table && isUnlinked(one) ? one.keys.map(idOf) : [],
      ),
    )
    const count = countIn(reach.hits, hit) - distinct.size
    // Not under row security, where this allowance could cover up changes to hidden rows.
    if (count > 0 && !table.isSecured)
      facts.push({ kind: 'harmless', table, operation: 'update', count, isPhantom: true })
  }
}

const isUnlinked = ({ foreignKey }: Hit): boolean => /unlinks|resets/.test(foreignKey.onDelete)

/** Wraps the statement so that it records the rows that stay, and change. */
function watching(
  writing: Writing,
  noted: ChangeGroup,
  { hits, kept, spared }: DeleteOutcomes,
  statement: () => Promise<Result>,
): () => Promise<Result> {
  const { step } = noted
  let work = statement
  function watch(own: ChangeGroup, keys: Key[], expected: string[], isUncounted: boolean): void {
    for (const some of chunksOf(keys, WATCHED_AT_ONCE)) {
      const inner = work
      work = () =>
        recordingChanges(writing, { noted: own, keys: some, expected, isUncounted }, inner)
    }
  }
  // The row is found again by its key, so unlinking must not change that key.
  const canWatch = ({
    resource: { key },
    foreignKey: { columns, setColumns = columns },
  }: Hit): boolean => key.length > 0 && !setColumns.some((name) => key.includes(name))
  const unlinked = hits.filter((hit) => isUnlinked(hit) && canWatch(hit))
  for (const group of grouped(unlinked, ({ resource }) => resource.table.id)) {
    const { resource = writing.resource } = group[0] ?? {}
    const keys = [
      ...new Map(group.flatMap((hit) => hit.keys).map((key) => [idOf(key), key])).values(),
    ]
    const columns = group.flatMap(({ foreignKey }) => foreignKey.columns)
    watch({ resource, step, permission: null }, keys, columns, false)
    writing.facts.push({
      kind: 'written',
      table: resource.table,
      operation: 'update',
      count: keys.length,
    })
  }
  // A trigger may turn the delete into an update. Undoing that takes the permission to delete, and not the one to create.
  const permission = noted.permission === 'create' ? 'delete' : noted.permission
  for (const { resource, keys } of kept) {
    const isOwn = resource.table === writing.resource.table
    if (resource.key.length > 0)
      watch({ resource, step, permission: isOwn ? permission : null }, keys, [], true)
  }
  for (const { resource, keys } of spared.filter((rows) => rows.resource.key.length > 0))
    watch({ resource, step, permission: null }, keys, [], true)
  return work
}
