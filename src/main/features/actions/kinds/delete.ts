import { Refusal } from '@shared/refusal'
import { forecastDeleting } from '../../../core/records/write'
import { deleting } from '../perform'
import { runInTransaction } from '../transaction'
import type { ActionRunner } from './runner'

export const deleteRunner: ActionRunner = {
  run: (running) =>
    runInTransaction(running, async (writing, _, given) => {
      if (given.length > 0) throw new Refusal('invalid', 'delete takes no input.')
      return { perform: deleting(writing) }
    }),
  forecast: (session, resource, keys, signal) => forecastDeleting(session, resource, keys, signal),
}
