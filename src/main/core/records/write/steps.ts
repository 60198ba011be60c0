import type { Operation } from '../../workspace/model'
import type { Batch } from './batch'
import { isExempt, isRestoring, type Check } from './causes'
import { checkChoices } from './choices'
import { expectOptionsApplied } from './declared-options'
import { deleteRows } from './deleting'
import { deleteDependents, restoreDependents } from './dependents'
import { checkFiles, expectKeyWithoutFiles, writeFiles } from './files'
import { runAfterHooks, runBeforeHooks } from './hooks'
import { insertRows } from './inserting'
import { writeLinks } from './links'
import { lockRecords, refuseConflicts } from './lock'
import { writeNested } from './nested'
import { checkOwners, followRules, lockOwners } from './owners'
import { countNewRecords, keepingParents, recountRestored } from './parents'
import { addToOutbox } from './outbox'
import { checkPermission } from './permission'
import { addOwnersToTimelines } from './recording'
import { checkRoleAfter, checkRoleBefore } from './role'
import { applyRules, expectChildren } from './rules'
import { checkSettings, expectNoSecond, lockForOneWriter } from './singletons-and-settings'
import { expectStatesKept } from './state'
import { together } from './together'
import { checkUnique } from './unique'
import { updateRows } from './updating'
import { validate } from './validation'
import { watchTables } from './watching'

interface Step {
  run: (batch: Batch, all: Batch[]) => Promise<void> | void
  /** The default is all three. */
  on?: Operation[]
  /** A cause that is exempt from this check skips the step. */
  check?: Check
  /** It does not wait for the step before it, so that their statements share a round trip. */
  isAlongside?: boolean | ((batch: Batch) => boolean)
  /** It also holds for an input that is no record. */
  isForInput?: boolean
}

const SAVES: Operation[] = ['create', 'update']
const STORED: Operation[] = ['update', 'delete']

/** Whether the statement can be sent before the checks have answered. A failed check rolls it back, unless a hook might catch the failure. */
const mayGoAhead = ({ records, writing }: Batch): boolean =>
  records.length === 1 && writing.cause.kind !== 'effect' && !isRestoring(writing.cause)

/** Every write, whatever it came from. Each step takes a whole batch, so large writes need no second path. */
const STEPS: Step[] = [
  { run: checkPermission, isForInput: true },
  { run: expectOptionsApplied },
  { run: ({ writing }) => lockForOneWriter(writing) },
  { run: lockOwners, check: 'rules', isAlongside: true },
  { run: lockRecords, on: STORED, isAlongside: true },
  { run: watchTables, isAlongside: true },
  { run: checkRoleBefore, on: STORED, isAlongside: true },
  { run: refuseConflicts, on: STORED },
  { run: checkFiles, on: SAVES },
  { run: checkOwners, check: 'rules' },
  { run: applyRules, on: SAVES, check: 'rules', isForInput: true },
  { run: runBeforeHooks, check: 'hooks' },
  { run: expectStatesKept, on: SAVES, check: 'state' },
  { run: checkSettings, on: SAVES, check: 'settings' },
  { run: validate, on: SAVES, isForInput: true },
  { run: expectKeyWithoutFiles, on: ['update'] },
  { run: checkChoices, on: SAVES, isForInput: true },
  { run: checkUnique, on: SAVES, isAlongside: true },
  { run: deleteDependents, on: ['delete'] },
  {
    run: restoreDependents,
    on: ['update'],
    isAlongside: ({ writing }) => !isRestoring(writing.cause),
  },
  { run: addToOutbox, on: ['delete'], check: 'hooks' },
  // These three also keep the timestamps and the history, and the last two their parents' counters.
  { run: insertRows, on: ['create'], isAlongside: mayGoAhead },
  {
    run: (batch) => keepingParents(batch, () => updateRows(batch)),
    on: ['update'],
    isAlongside: mayGoAhead,
  },
  { run: deleteRows, on: ['delete'] },
  { run: countNewRecords, on: ['create'] },
  { run: recountRestored, on: ['create'] },
  { run: expectNoSecond, on: SAVES },
  { run: addOwnersToTimelines, on: ['update'] },
  { run: writeFiles, on: SAVES },
  { run: writeLinks, on: SAVES },
  { run: writeNested, on: SAVES },
  { run: followRules, check: 'rules' },
  { run: expectChildren, on: SAVES, check: 'validations' },
  { run: runAfterHooks, check: 'hooks' },
  { run: addToOutbox, on: SAVES, check: 'hooks' },
  { run: checkRoleAfter, on: SAVES },
]

/** Several batches are new rows of tables that refer to each other. `last` shares the last step's round trip. */
export async function runSteps(batches: Batch[], last?: () => Promise<unknown>): Promise<void> {
  let running: Promise<void>[] = []
  const start = async (step: Step, batch: Batch): Promise<void> => step.run(batch, batches)
  for (const step of STEPS) {
    for (const batch of batches.filter((one) => isDue(step, one))) {
      const { isAlongside = false } = step
      const waits = !(typeof isAlongside === 'function' ? isAlongside(batch) : isAlongside)
      if (waits || batches.length > 1) running = (await together(running), [])
      running.push(start(step, batch))
    }
  }
  if (batches[0]?.operation === 'delete') running = (await together(running), [])
  await together([...running, last?.()])
}

function isDue({ on, check, isForInput }: Step, { operation, writing: { cause } }: Batch): boolean {
  return (
    (on?.includes(operation) ?? true) &&
    !(check && isExempt(cause, check)) &&
    (cause.kind !== 'input' || isForInput === true)
  )
}
