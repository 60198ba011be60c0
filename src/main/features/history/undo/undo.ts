import { grouped } from '@shared/chunks'
import type { Inputs } from '@shared/contract'
import type { Undone } from '@shared/history'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { integer, parameter, sql } from '../../../platform/database/sql'
import { ReadOnlyConnection } from '../../../platform/database/statement-error'
import type { Job } from '../../../core/records/jobs'
import { lossFrom, lossNotes, type Loss } from '../../../core/records/losses'
import type { Session } from '../../../core/records/session'
import {
  lockForOneWriter,
  lockRelatedTables,
  write,
  type Writing,
} from '../../../core/records/write'
import { findEntry } from '../entries'
import { expectAbsent } from './conflicts'
import { restoreOverriddenValues } from './overrides'
import { countChanges, nothingToUndo, partsOf, type Part } from './parts'
import { piecesOf, wholePiece, type Piece } from './pieces'
import { repeatTimelineNote, restore, revert, withdraw, type Undoing } from './reverse'

/** Takes an entry back, step by step from its last, as one new write. */

/** Any number will do, as long as every desk uses the same one. */
const LOCKS = 0x756e646f

export async function undoEntry(
  session: Session,
  { entry: id, reason, dryRun, agreed }: Inputs['history.undo'],
  job: Job,
): Promise<Undone> {
  const entry = await session.database.read((run) =>
    findEntry(run, session, id, { most: 1, counted: 1 }),
  )
  if (session.database.readOnly) throw new ReadOnlyConnection()
  const [first] = entry.changes
  if (!first) throw nothingToUndo()
  const intent = { action: 'undo', undoes: entry.id, reason, dryRun, agreed, signal: job.signal }
  const [lost, recorded] = await write(session, first.resource, intent, async (writing) => {
    const { run } = writing
    await run(
      sql`select pg_advisory_xact_lock(${integer(LOCKS)}, (${parameter(id)}::bigint % 2147483647)::int)`,
    )
    const [later] = (
      await run(sql`select id from backdesk.history where undoes = ${parameter(id)}::bigint`)
    ).rows.flat()
    if (later)
      throw new Refusal(
        'conflict',
        t('This has been undone already, by entry {id}.', { id: later }),
      )
    const losses = await takeBack(writing, await partsOf(run, session, id), job)
    // An erasure or a pruning does not wait for an undo, and may have come between its pieces.
    await countChanges(run, id)
    return losses
  })
  const { instead = [], unrecorded = [] } = recorded.report ?? {}
  // If the undo fired triggers that wrote elsewhere, the database is not as it was, so those losses count too.
  return {
    ...recorded,
    notes: [...new Set([...lossNotes(session, lost), ...instead, ...unrecorded])],
  }
}

/** Returns what has not come back. */
async function takeBack(writing: Writing, parts: Part[], job: Job): Promise<Loss[]> {
  const { run } = writing
  await lockRelatedTables(
    writing,
    parts.map(({ resource }) => resource.table),
  )
  const undoing: Undoing = { writing, lacking: [] }
  const hadFiles = parts.some(({ gap }) => gap === 'files')
  const stored = parts.flatMap(({ gap }) => (gap === null ? [] : lossFrom(gap)))
  const changed = parts.filter(({ operation }) => operation !== 'mention')
  let isAnyBack = changed.some(({ operation }) => operation !== 'update')
  job.progress = { done: 0, total: changed.reduce((sum, { count }) => sum + count, 0) }
  async function eachPiece(
    some: Part[],
    work: (piece: Piece) => Promise<unknown>,
    isCounted = false,
  ): Promise<void> {
    for (const part of some)
      for await (const piece of piecesOf(run, part)) {
        await work(piece)
        if (isCounted) job.progress.done += piece.count
      }
  }
  async function allAtOnce(some: Part[], work: (pieces: Piece[]) => Promise<void>): Promise<void> {
    await work(await Promise.all(some.map((part) => wholePiece(run, part))))
    job.progress.done += some.reduce((sum, { count }) => sum + count, 0)
  }

  for (const step of grouped(parts, (part) => String(part.step))) {
    const having = (operation: Part['operation']): Part[] =>
      step.filter((part) => part.operation === operation)
    const deleted = having('delete')
    for (const { resource } of deleted) await lockForOneWriter(writing, resource.table)
    await eachPiece(deleted, (piece) => expectAbsent(writing, piece))
    // Rows come back before those that were unlinked from them are linked again.
    for (const level of parentsFirst(deleted)) {
      if (isCircular(level)) await allAtOnce(level, (pieces) => restore(undoing, pieces, true))
      else await eachPiece(level, (piece) => restore(undoing, [piece], false), true)
    }
    await eachPiece(
      having('update'),
      async (piece) => (isAnyBack = (await revert(undoing, piece)) || isAnyBack),
      true,
    )
    if (step.some(({ resource: { table } }) => table.triggers.create ?? table.triggers.update))
      await eachPiece(deleted, (piece) => restoreOverriddenValues(writing, piece))
    await eachPiece(
      having('mention').filter(({ permission }) => permission !== null),
      (piece) => repeatTimelineNote(undoing, piece),
    )
    const created = having('create')
    if (created.length > 0)
      await allAtOnce(created, (pieces) => withdraw(undoing, pieces, hadFiles))
  }
  if (!isAnyBack) throw nothingToUndo()
  const isStored = ({ fields = [] }: Loss): boolean =>
    stored.some((loss) => fields.every((name) => loss.fields?.includes(name)))
  return [...stored, ...undoing.lacking.filter((loss) => !isStored(loss))]
}

const refersTo = ({ resource: child }: Part, { resource: parent }: Part): boolean =>
  parent.table.referrers.some(
    ({ table, onDelete }) => table === child.table && onDelete !== 'orphans',
  )

function isCircular(level: Part[]): boolean {
  return level.some((part) => level.some((other) => refersTo(part, other)))
}

/** A trigger or a row policy may look for a row's parent, so it comes in an earlier statement wherever it can. */
function parentsFirst(parts: Part[]): Part[][] {
  if (parts.length === 0) return []
  const waits = (part: Part): boolean =>
    parts.some((other) => other.resource.table !== part.resource.table && refersTo(part, other))
  const ready = parts.filter((part) => !waits(part))
  return ready.length === 0
    ? [parts]
    : [...grouped(ready, ({ resource }) => resource.table.id), ...parentsFirst(parts.filter(waits))]
}
