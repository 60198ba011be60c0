import type { Inputs } from '@shared/contract'
import { intervalOf, PRUNE_ACTION, type Prunable, type Pruned } from '@shared/history'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import type { Session } from '../../core/records/session'
import { hasOwnTable } from '../../platform/database/own-tables'
import { join, parameter, sql } from '../../platform/database/sql'
import { ReadOnlyConnection } from '../../platform/database/statement-error'
import type { Run } from '../../platform/database/transaction'
import { expectHistory } from './visibility'

/** Removes the history's oldest entries. The work is PostgreSQL's, since no login may delete them itself. */

export async function expectRemovable(run: Run, session: Session): Promise<void> {
  await expectHistory(run, session)
  if (!(await hasOwnTable(run, 'entry_tables')))
    throw new Refusal(
      'schema',
      t('Removing from the history needs the latest version of Backdesk’s own tables.'),
    )
}

export function previewPruning(
  session: Session,
  { olderThan }: Inputs['history.previewPruning'],
  signal?: AbortSignal,
): Promise<Prunable> {
  return session.database.read(async (run) => {
    await expectRemovable(run, session)
    const { rows } = await run(sql`select to_json(cutoff) #>> '{}', entry_count, change_count
      from date_trunc('second', now() - ${parameter(intervalOf(olderThan) ?? null)}::interval) as cutoff,
        backdesk.prunable(cutoff)`)
    const [before, entries, changes] = rows.flat()
    return { before: before ?? '', entries: Number(entries), changes: Number(changes) }
  }, signal)
}

/** Each step is a transaction of its own, which also brings the counts in the pruning's entry up to date. */
export async function pruneHistory(
  session: Session,
  input: Inputs['history.prune'],
  signal?: AbortSignal,
): Promise<Pruned> {
  if (session.database.readOnly) throw new ReadOnlyConnection()
  const { before, entries: due } = await previewPruning(session, input, signal)
  const pruned: Pruned = { before, entries: 0, changes: 0, comments: 0, entry: null }
  async function step(run: Run): Promise<Omit<Pruned, 'before'>> {
    const entry = pruned.entry ?? (await openEntry(run, session, input.reason))
    const { rows } = await run(
      sql`select * from backdesk.prune_step(${parameter(entry)}, ${parameter(before)})`,
    )
    const [entries = 0, changes = 0, comments = 0] = rows.flat().map(Number)
    return { entry, entries, changes, comments }
  }
  for (let isDone = due === 0; !isDone;) {
    const removed = await session.database.write(step, signal).catch((error: unknown) => {
      throw pruned.entry === null ? error : stoppedPartway(pruned.entry, Refusal.from(error))
    })
    pruned.entry = removed.entry
    for (const what of ['entries', 'changes', 'comments'] as const) pruned[what] += removed[what]
    isDone = removed.entries + removed.changes === 0
  }
  return pruned
}

/** It concerns no resource, so it cannot be a write's entry. */
async function openEntry(run: Run, { history }: Session, reason?: string): Promise<string | null> {
  const values = [history.identity, history.roles, PRUNE_ACTION, reason || history.reason]
  await run(sql`insert into backdesk.history (identity, roles, action, reason)
    values (${join(values.map((value) => parameter(value ?? null)))})`)
  return (await run(sql`select backdesk.open_entry()`)).rows[0]?.[0] ?? null
}

function stoppedPartway(entry: string, { kind, message }: Refusal): Refusal {
  return new Refusal(
    kind,
    t(
      'Pruning stopped partway, and entry {entry} says how much it had removed. Run it again to go on. Its last step failed: {reason}',
      { entry, reason: message },
    ),
  )
}
