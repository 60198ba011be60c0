import { Refusal } from '@shared/refusal'
import { restoringChange, writingWithoutRole } from '../../../core/records/write'
import { applying } from '../perform'
import { runInTransaction } from '../transaction'
import type { ActionRunner } from './runner'

export const restoreRunner: ActionRunner = {
  run: (running) =>
    runInTransaction(running, async (outer, _, given) => {
      if (given.length > 0) throw new Refusal('invalid', 'restore takes no input.')
      // The records were chosen by the role's permission to delete them, which need not cover the column.
      const writing = writingWithoutRole(outer, outer.resource, {
        kind: 'action',
        permission: 'delete',
        isRestoring: true,
      })
      return { perform: applying(writing, (key) => restoringChange(writing.resource, key)) }
    }),
}
