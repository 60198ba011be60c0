import type { APP_PROCEDURES } from '@shared/contract/app'
import { done, type Handlers } from '../context'
import { PERMISSION_CHECKS } from '../permissions'

export const APP_HANDLERS: Handlers<typeof APP_PROCEDURES> = {
  'app.status': (_, { window }) => window.status(),
  'app.setTheme': ({ theme }, { window }) =>
    window.application.preferences.change({ theme }).then(done),
  'app.takeLink': async (_, { window }) => window.takeLink(),
  'app.language': (_, { window }) => window.application.useLanguage(),
  'app.setLanguage': ({ language }, { window }) =>
    window.application.useLanguage(language).then(done),

  'preferences.list': (_, { window: { application, session } }) =>
    application.preferences.lists(session.id),
  'preferences.save': (input, { window: { application, session } }) =>
    application.preferences.saveList(session.id, input).then(done),

  'draft.keep': ({ of = 'form', text }, { window }) =>
    window.activity.drafts.keep(of, text).then(done),
  // It does not wait for a database that is still being opened, which can have no draft.
  async 'draft.take'({ of = 'form' }, { window }) {
    if (!window.hasDatabase) return null
    PERMISSION_CHECKS.user(window)
    return window.activity.drafts.take(of)
  },

  'jobs.progress': async ({ id }, { window }) => window.activity.jobs.progressOf(id),
  async 'jobs.cancel'({ id }, { window }) {
    window.activity.jobs.cancel(id)
    return null
  },
}
