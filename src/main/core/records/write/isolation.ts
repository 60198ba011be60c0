import { chunksOf } from '@shared/chunks'
import { Refusal } from '@shared/refusal'
import { sql } from '../../../platform/database/sql'
import { SchemaChanged, StatementError } from '../../../platform/database/statement-error'
import { BACK_TO_SAVEPOINT } from '../../../platform/database/transaction'
import { explainViolation } from '../violations'
import { OneAtATime, RecordsRefused } from './batch'
import { LeftUnfinished } from './journal'
import type { Writing } from './writing'

/** Finds the records at fault among many that were written together. */

/** The items that fail when each follows the one before, with their refusals where those are known. */
export type AtFault<Item> = Map<Item, Refusal | undefined>

export interface Isolation<Item> {
  /** Without it, the first refusal is thrown. */
  onRefused?(item: Item, refusal: Refusal): void
  /** `onRefused` returns, and the write goes on. Each try must then be able to undo itself. */
  carriesOn?: boolean
  /** More batches follow, and may be got ready while the server records this one. If that fails, so does the whole write. */
  goesAhead?: boolean
  /** A quicker way than halves, where there is one for the try that has just failed. */
  findAtFault?(): Promise<AtFault<Item>> | undefined
}

/** Runs `work` on the items. If it is refused, it is tried without those that it names, or else on each half. */
export async function isolateRefusals<Item>(
  writing: Writing,
  items: Item[],
  work: (some: Item[]) => Promise<void>,
  isolation: Isolation<Item>,
): Promise<void> {
  const [first, second] = items
  if (first === undefined) return
  try {
    return await (second !== undefined || isolation.carriesOn
      ? withSavepoint(writing, () => work(items), undefined, isolation.goesAhead)
      : work(items))
  } catch (error) {
    const named: Map<unknown, Refusal> =
      error instanceof RecordsRefused ? error.refusals : new Map()
    const refusal = explainFailure([writing], error)
    const refuse = (item: Item, why: Refusal): void => {
      if (!isolation.onRefused) throw why
      isolation.onRefused(item, why)
    }
    if (isFatal(error)) throw refusal
    if (second === undefined) return refuse(first, refusal)
    for (const item of items) {
      const why = named.get(item)
      if (why) refuse(item, why)
    }
    const atFault = await isolation.findAtFault?.()
    const plain = atFault ? { ...isolation, findAtFault: undefined } : isolation
    if (atFault?.size && (await passesWithout(writing, items, atFault, work))) {
      for (const [item, why] of atFault)
        if (why) refuse(item, why)
        else await isolateRefusals(writing, [item], work, plain)
      return
    }
    const rest = items.filter((item) => !named.has(item))
    const size = error instanceof OneAtATime ? 1 : Math.ceil(items.length / 2)
    for (const some of rest.length < items.length ? [rest] : chunksOf(items, size))
      await isolateRefusals(writing, some, work, plain)
  }
}

/** The verdicts count only if all the others pass: a row is no duplicate of one that a later step refuses. */
async function passesWithout<Item>(
  writing: Writing,
  items: Item[],
  atFault: AtFault<Item>,
  work: (some: Item[]) => Promise<void>,
): Promise<boolean> {
  const others = items.filter((item) => !atFault.has(item))
  try {
    if (others.length > 0) await withSavepoint(writing, () => work(others))
    return true
  } catch (error) {
    if (isFatal(error)) throw explainFailure([writing], error)
    return false
  }
}

/** A failure in plain words, by the resource whose table it is about. */
export function explainFailure(writings: Writing[], error: unknown): Refusal {
  if (error instanceof RecordsRefused) return Refusal.from([...error.refusals.values()][0])
  const table = error instanceof StatementError ? error.reason.table : undefined
  const at = writings.find(({ resource }) => resource.table.name === table) ?? writings[0]
  const refusal = Refusal.from(at ? explainViolation(error, at.resource, at.written) : error)
  if (refusal !== error) refusal.cause = error
  return refusal
}

/** It says nothing about the records, so trying them again in parts would only repeat it. */
export function isFatal(error: unknown): boolean {
  return (
    error instanceof SchemaChanged ||
    error instanceof LeftUnfinished ||
    (error instanceof Refusal && /cancelled|connection/.test(error.kind)) ||
    (error instanceof StatementError &&
      /^(57|40|25|42|53|55)/.test(error.reason.code ?? '') &&
      // Row security refuses one row, with the code of a missing privilege.
      error.reason.routine !== 'ExecWithCheckOptions')
  )
}

const RELEASE = sql`release savepoint attempt`

/** Runs `work` so that its failure undoes only itself. Where `keeps` says no, so does its success. */
export async function withSavepoint<T>(
  { run, journal, counters, facts, afterCommit }: Writing,
  work: () => Promise<T>,
  keeps = (): Promise<boolean> | boolean => true,
  goesAhead = false,
): Promise<T> {
  const forgetEntries = await journal.mark()
  const forgetCounts = counters.mark()
  const [known, waiting] = [facts.length, new Set(afterCommit)]
  async function rollBack(): Promise<void> {
    await journal.settled().catch(() => undefined)
    await Promise.all([run(BACK_TO_SAVEPOINT), run(RELEASE), forgetCounts()])
    forgetEntries()
    facts.length = known
    for (const step of afterCommit) if (!waiting.has(step)) afterCommit.delete(step)
  }
  journal.send(sql`savepoint attempt`)
  let result: T
  let isKept: boolean
  try {
    result = await work()
    isKept = await keeps()
    if (isKept && goesAhead) await journal.leaveRunning(RELEASE)
    else if (isKept) await Promise.all([run(RELEASE), journal.settled()])
  } catch (error) {
    await journal.expectLeftDone()
    if (!isFatal(error)) await rollBack()
    throw error
  }
  if (!isKept) await rollBack()
  return result
}
