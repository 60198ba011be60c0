import type { WORKSPACE_PROCEDURES } from '@shared/contract/workspace'
import { describeResource } from '../../core/workspace/describe'
import type { Handlers } from '../context'

export const WORKSPACE_HANDLERS: Handlers<typeof WORKSPACE_PROCEDURES> = {
  async 'resources.list'({ reload }, { window }) {
    if (reload) await window.session.office.reload()
    return window.session.snapshot().resources.map(describeResource)
  },
  'workspace.status': ({ after }, { window, signal }) =>
    window.opened.office.feed.read(after, signal),
  async 'workspace.origin'(_, { window }) {
    const { choice, isPublished } = window.session.office.source
    if (choice.file !== undefined) return 'file'
    return isPublished ? 'published' : 'none'
  },
  async 'workspace.translate'({ folder }, { window: { session } }) {
    const { translateApplication } = await import('../../features/init/translate')
    return translateApplication(folder, session.database, session.who.user)
  },
}
