import type { PROFILES_PROCEDURES } from '@shared/contract/profiles'
import { tryProfile } from '../../application/try-profile'
import { addProfile } from '../../features/profiles/add-profile'
import { setService } from '../../features/profiles/set-service'
import { testAddress } from '../../features/profiles/test-login'
import { done, type Handlers } from '../context'

export const PROFILES_HANDLERS: Handlers<typeof PROFILES_PROCEDURES> = {
  'profiles.list': (_, { window }) => window.application.profiles.list(),
  'profiles.save': (input, { window }) => window.application.profiles.save(input),
  async 'profiles.remove'({ name, mustExist }, { window: { application } }) {
    if (mustExist) await application.profiles.find(name)
    return application.removeProfile(name).then(done)
  },
  'profiles.test': (input, { window }) => testAddress(window.application.profiles, input),
  'profiles.add': (input, { window }) => addProfile(window.application.profiles, input),
  'profiles.setService': (input, { window }) => setService(window.application.profiles, input),
  'profiles.try': ({ name }, { window }) => tryProfile(window, name),
}
