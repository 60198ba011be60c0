import type { WORKSPACE_PROCEDURES } from '@shared/contract/workspace'
import { LIMITS } from '@shared/limits'
import { pack } from '@shared/outline'
import { describeAround, describeResource } from '../../core/workspace/describe'
import { done, type Handlers } from '../context'

export const WORKSPACE_HANDLERS: Handlers<typeof WORKSPACE_PROCEDURES> = {
  async 'resources.list'({ reload }, { window }) {
    if (reload) await window.session.office.reload()
    return window.session.snapshot().resources.map(describeResource)
  },
  async 'resources.open'({ include = [] }, { window: { session } }) {
    const [{ resources }, { revision }] = [session.snapshot(), session.office.feed]
    return resources.length > LIMITS.describedAtOnce
      ? { revision, described: describeAround(resources, include, 0), outlines: pack(resources) }
      : { revision, described: resources.map(describeResource) }
  },
  'resources.describe': async ({ names }, { window: { session } }) => ({
    revision: session.office.feed.revision,
    described: describeAround(session.snapshot().resources, names, LIMITS.describedAhead),
  }),
  'resources.reload': (_, { window }) => window.session.office.reload().then(done),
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
