import type { ACTIONS_PROCEDURES } from '@shared/contract/actions'
import { offeredActions } from '../../features/actions/offered'
import { previewAction, sampleAction } from '../../features/actions/preview'
import { runAction } from '../../features/actions/run'
import type { Handlers } from '../context'

export const ACTIONS_HANDLERS: Handlers<typeof ACTIONS_PROCEDURES> = {
  'actions.offered': (input, { reading, signal }) => offeredActions(reading(), input, signal),
  'actions.preview': (input, { window, reading, signal }) =>
    window.session.writing((session) => previewAction({ ...session, ...reading() }, input, signal)),
  'actions.sample': (input, { window, signal }) =>
    window.session.writing((session) => sampleAction(session, input, signal)),
  'actions.run': (input, { window }) =>
    window.activity.jobs.start(input.id, (job) =>
      window.session.writing((session) =>
        runAction(session, input, job, window.application.outside),
      ),
    ),
}
