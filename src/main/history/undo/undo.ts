import type { Inputs, Outputs } from '@shared/contract'
import type { Recorded } from '@shared/history'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { integer, parameter, sql } from '../../database/sql'
import { ReadOnlyConnection } from '../../database/statement-error'
import type { Job } from '../../records/jobs'
import type { Session } from '../../records/session'
import { write, type Writing } from '../../records/write/pipeline'
import { takeTurn } from '../../records/write/site-wide'
import { findField, findResource } from '../../workspace/lookup'
import { gapNote, secretNote } from '../caveats'
import { findEntry } from '../entries'
import { CHANGES } from '../sight'
import { expectAbsent } from './conflicts'
import { nothingToUndo, partsOf, type Part } from './parts'
import { mentionAgain, restore, revert, setRight, withdraw } from './reverse'

/** Takes an entry back, step by step from its last, as one new write. */

/** Any number will do, as long as every desk uses the same one. */
const LOCKS = 0x756e646f

export async function undoEntry(
  session: Session,
  { entry: id, reason }: Inputs['history.undo'],
  job: Job,
): Promise<Recorded> {
  const entry = await session.database.read((run) => findEntry(run, session, id, 1))
  if (session.database.readOnly) throw new ReadOnlyConnection()
  const [first] = entry.changes
  if (!first) throw nothingToUndo()
  const heading = { action: 'undo', undoes: entry.id, reason }
  const [, recorded] = await write(
    session,
    first.resource,
    heading,
    async (writing) => {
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
      await takeBack(writing, await partsOf(run, session, id), job)
    },
    job.signal,
  )
  return recorded
}

async function takeBack(writing: Writing, parts: Part[], job: Job): Promise<void> {
  const steps = new Map<number, Part[]>()
  for (const part of parts) steps.set(part.step, [...(steps.get(part.step) ?? []), part])
  const hadFiles = parts.some(({ gap }) => gap === 'files')
  let isAnyBack = false
  job.progress = { done: 0, total: parts.reduce((sum, { count }) => sum + count, 0) }
  for (const step of steps.values()) {
    const having = (operation: Part['operation']): Part[] =>
      step.filter((part) => part.operation === operation)
    // Rows come back before those that were unlinked from them are linked again.
    for (const part of having('delete')) {
      await takeTurn(writing, part.resource.table)
      await expectAbsent(writing, part)
    }
    for (const level of parentsFirst(having('delete'))) await restore(writing, level)
    for (const part of having('delete')) await setRight(writing, part)
    for (const part of having('update')) isAnyBack = (await revert(writing, part)) || isAnyBack
    if (having('create').length > 0) await withdraw(writing, having('create'), hadFiles)
    for (const part of having('mention')) await mentionAgain(writing, part)
    isAnyBack ||= having('delete').length + having('create').length > 0
    job.progress.done += step.reduce((sum, { count }) => sum + count, 0)
  }
  if (!isAnyBack) throw nothingToUndo()
}

/** A trigger or a row policy may look for a row's parent, so it comes in an earlier statement wherever it can. */
function parentsFirst(parts: Part[]): Part[][] {
  if (parts.length === 0) return []
  const waits = ({ resource: { table } }: Part): boolean =>
    table.foreignKeys.some(
      ({ target }) => target !== table && parts.some((other) => other.resource.table === target),
    )
  const ready = parts.filter((part) => !waits(part))
  return ready.length === 0 ? [parts] : [ready, ...parentsFirst(parts.filter(waits))]
}

/** An entry with what undoing it would not bring back. */
export function showEntry(
  session: Session,
  { entry: id }: Inputs['history.show'],
  signal?: AbortSignal,
): Promise<Outputs['history.show']> {
  return session.database.read(async (run) => {
    const entry = await findEntry(run, session, id)
    const gaps = await run(
      sql`select distinct gap from ${CHANGES} where entry = ${parameter(id)}::bigint and gap is not null order by 1`,
    )
    const withheld = entry.changes.flatMap(({ resource, operation, fields }) =>
      fields
        .filter(
          ({ before, after }) => operation !== 'create' && (before?.withheld ?? after?.withheld),
        )
        .map(({ name }) => findField(findResource(session.resources, resource), name).label),
    )
    const notes = [
      ...gaps.rows.flat().map((gap) => gapNote(gap ?? '')),
      ...(withheld.length > 0 ? [secretNote(withheld)] : []),
    ]
    return { entry, caveats: { isUndoable: entry.mayUndo, notes } }
  }, signal)
}
