import { Refusal } from '@shared/refusal'
import { sql } from '../../database/sql'
import { StatementError } from '../../database/statement-error'
import { BACK_TO_SAVEPOINT } from '../../database/transaction'
import type { Writing } from './pipeline'
import { explainViolation } from './violations'

/** Runs `work` so that its refusal undoes only itself, and returns that. Any other failure ends the whole write. */
export async function attempt(
  writing: Writing,
  work: () => Promise<unknown>,
): Promise<Refusal | undefined> {
  const { run, journal, afterCommit } = writing
  journal.open()
  await journal.settled()
  const waiting = new Set(afterCommit)
  journal.send(sql`savepoint attempt`)
  try {
    await work()
    await Promise.all([run(sql`release savepoint attempt`), journal.settled()])
    return undefined
  } catch (error) {
    const refusal = refusalIn(writing, error)
    await journal.settled().catch(() => undefined)
    await Promise.all([run(BACK_TO_SAVEPOINT), run(sql`release savepoint attempt`)])
    for (const step of afterCommit) if (!waiting.has(step)) afterCommit.delete(step)
    return refusal
  }
}

/** What a failure says about the records being written. One that says nothing about them is thrown. */
export function refusalIn({ resource, written }: Writing, error: unknown): Refusal {
  const refusal = Refusal.from(explainViolation(error, resource, written))
  // Class 57 is a time-out, which trying again in parts would only repeat.
  const isFatal =
    ['cancelled', 'connection'].includes(refusal.kind) ||
    (error instanceof StatementError &&
      /^(57|40|25|42|53|55)/.test(error.reason.code ?? '') &&
      // Row security refuses one row, with the code of a missing privilege.
      error.reason.routine !== 'ExecWithCheckOptions')
  if (isFatal) throw refusal
  return refusal
}
