import type { HISTORY_PROCEDURES } from '@shared/contract/history'
import { addComment, listComments, removeComment } from '../../features/history/comments'
import { listHistory, showEntry } from '../../features/history/entries'
import { eraseHistory, previewErasing } from '../../features/history/erasing'
import { previewPruning, pruneHistory } from '../../features/history/pruning'
import { undoEntry } from '../../features/history/undo/undo'
import { done, type Handlers } from '../context'

export const HISTORY_HANDLERS: Handlers<typeof HISTORY_PROCEDURES> = {
  'history.list': (input, { window, signal }) =>
    listHistory(window.session.snapshot(), input, signal),
  'history.show': (input, { window, signal }) =>
    showEntry(window.session.snapshot(), input, signal),
  'history.undo': (input, { window }) =>
    window.activity.jobs.start(input.id, (job) =>
      window.session.writing((session) => undoEntry(session, input, job)),
    ),

  'history.previewPruning': (input, { window, signal }) =>
    previewPruning(window.session.snapshot(), input, signal),
  'history.prune': (input, { window, signal }) =>
    window.session.writing((session) => pruneHistory(session, input, signal)),
  'history.previewErasing': (input, { window, signal }) =>
    previewErasing(window.session.snapshot(), input, signal),
  'history.erase': (input, { window }) =>
    window.session.writing((session) => eraseHistory(session, input)),

  'comments.list': (input, { window: { session }, signal }) =>
    listComments(session.snapshot(), input, session.who.isAdministrator, signal),
  'comments.add': (input, { window }) =>
    window.session.writing((session) => addComment(session, input)).then(done),
  async 'comments.remove'(input, { window }) {
    const { isAdministrator } = window.session.who
    return window.session
      .writing((session) => removeComment(session, input, isAdministrator))
      .then(done)
  },
}
