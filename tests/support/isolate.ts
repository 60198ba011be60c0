import { afterAll, vi } from 'vitest'
import { setLanguage } from '@shared/language'
import { endFile } from './file-scope'

// No test may reach the developer's own database, keyring or settings.
for (const name of Object.keys(process.env)) {
  if (/^(PG|AWS_|DATABASE_URL$|BACKDESK_(HOME|MANAGED)$|SSH_AUTH_SOCK$)/.test(name))
    Reflect.deleteProperty(process.env, name)
}
process.env.DBUS_SESSION_BUS_ADDRESS = 'unix:path=/nonexistent'
process.env.LC_ALL = process.env.LANGUAGE = 'en_US.UTF-8'
process.env.PGPASSFILE = '/nonexistent'

// Files share a worker's modules, which saves loading them again, so each leaves things as it found them.
const { TZ } = process.env
afterAll(async () => {
  await endFile()
  vi.unstubAllEnvs()
  setLanguage('en', 'en-US')
  if (TZ === undefined) delete process.env.TZ
  else process.env.TZ = TZ
})
