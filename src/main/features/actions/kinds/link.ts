import { LIMITS } from '@shared/limits'
import { withoutWriting } from '../../../core/records/write'
import { describeSkips } from '../choose'
import { checkInput } from '../input'
import { chooseAsAgreed } from '../stops'
import type { ActionRunner } from './runner'

/** It changes nothing. All that is left to do is to check its input and its records. */
export const linkRunner: ActionRunner = {
  run(running) {
    const { session, resource, action, request } = running
    return withoutWriting(session, resource, async (writing) => {
      const input = await checkInput(writing, action, request.input ?? [])
      const most = LIMITS.listedValues
      const { keys, skips } = await chooseAsAgreed(writing.run, running, { most })
      const skipped = await describeSkips(writing.run, resource, skips)
      return { count: keys.length, skipped, keys, input, message: action.behaviour.message }
    })
  },
  forecast: async () => ({ effects: [], caveats: { isUndoable: false, notes: [] } }),
}
