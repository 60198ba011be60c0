import type { SERVICES_PROCEDURES } from '@shared/contract/services'
import { discardCalls, listCalls } from '../../features/outbox/list'
import { serviceOptions } from '../../features/services/options'
import type { Handlers } from '../context'

export const SERVICES_HANDLERS: Handlers<typeof SERVICES_PROCEDURES> = {
  'services.options': (input, { window, signal }) =>
    serviceOptions(window.session.snapshot(), input, signal),
  'outbox.list': ({ isAll = false }, { window }) => listCalls(window.session.snapshot(), isAll),
  'outbox.retry': ({ ids }, { window }) => window.session.outbox.retry(ids),
  'outbox.discard': ({ ids }, { window }) => discardCalls(window.session.snapshot(), ids),
  'outbox.deliver': (_, { window }) => window.session.outbox.deliver(),
  'outbox.settle': (_, { window }) => window.opened.outbox.settle(),
}
