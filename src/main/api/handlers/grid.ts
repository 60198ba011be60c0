import type { GRID_PROCEDURES } from '@shared/contract/grid'
import { readCarried } from '../../core/records/read/carried'
import { matchPasted } from '../../features/grid/match'
import { moveRecord } from '../../features/grid/move'
import { saveGrid } from '../../features/grid/save'
import type { Handlers } from '../context'

export const GRID_HANDLERS: Handlers<typeof GRID_PROCEDURES> = {
  'grid.save': (input, { window }) =>
    window.activity.jobs.start(input.id, (job) =>
      window.session.writing((session) => saveGrid(session, input, job)),
    ),
  'grid.match': (input, { reading, signal }) => matchPasted(reading(), input, signal),
  'grid.carried': (input, { reading, signal }) => readCarried(reading(), input, signal),
  'grid.move': (input, { window }) =>
    window.session.writing((session) => moveRecord(session, input)),
}
