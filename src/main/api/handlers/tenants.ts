import type { TENANTS_PROCEDURES } from '@shared/contract/tenants'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { tenantsAmong } from '../../core/workspace/tenants'
import { done, type Handlers } from '../context'

export const TENANTS_HANDLERS: Handlers<typeof TENANTS_PROCEDURES> = {
  async 'tenants.list'(_, { window: { application, session } }) {
    const { resources = [], listed = [] } = session.office.current ?? {}
    const schemas = tenantsAmong(resources)
    if (schemas.length === 0) return { schemas, listed: [] }
    const last = await application.preferences.tenant(session.id)
    return { schemas, chosen: schemas.find((schema) => schema === last) ?? schemas[0], listed }
  },
  async 'tenants.choose'({ schema }, { window: { application, session } }) {
    if (!tenantsAmong(session.snapshot().resources).includes(schema))
      throw new Refusal('not-found', t('There is no tenant “{schema}”.', { schema }))
    return application.preferences.saveTenant(session.id, schema).then(done)
  },
}
