import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import { parseConnectionUrl } from '@shared/connection-url'
import type { Profile } from '@shared/profile'
import { messageOf, Refusal } from '@shared/refusal'
import { call } from '../api/call'
import { startAfresh } from '../api/queries'
import { saveProfile } from './save-profile'
import { t } from '@shared/language'

export interface ProfileValues extends Omit<Profile, 'port'> {
  port: string
  password: string
}

type Action = 'test' | 'save' | 'connect'

export interface ProfileForm {
  values: ProfileValues
  change(values: Partial<ProfileValues>): void
  /** Fills the fields in from a URL, and returns what is wrong with it or still to do. */
  readUrl(url: string): string | undefined
  run(action: Action): void
  running: Action | undefined
  /** What a test found. */
  success: string | undefined
  failure: Refusal | undefined
  problemOn(field: string): string | undefined
}

const BLANK: Profile = {
  name: '',
  host: 'localhost',
  port: 5432,
  database: '',
  user: '',
  tls: { mode: 'prefer' },
  readOnly: false,
}

export function useProfileForm(saved: Profile | undefined, onSaved: () => void): ProfileForm {
  const start = saved ?? BLANK
  const [values, setValues] = useState<ProfileValues>({
    ...start,
    port: String(start.port),
    password: '',
  })

  const action = useMutation({
    gcTime: 0,
    mutationFn: async (kind: Action): Promise<string | undefined> => {
      const { password, ...fields } = values
      const host = fields.host.trim()
      const name =
        fields.name.trim() || t('{database} on {host}', { database: fields.database, host })
      const profile = { ...fields, name, host, port: Number(fields.port) || 0 }

      // Testing first keeps a wrong password from replacing a right one in the keychain.
      const test =
        kind === 'save' ? undefined : await call('profiles.test', { address: profile, password })
      if (test && kind === 'test') {
        const words = { version: test.serverVersion }
        return test.encrypted
          ? t('Connected to PostgreSQL {version}, with TLS.', words)
          : t('Connected to PostgreSQL {version}, without TLS.', words)
      }
      await saveProfile({ profile, replaces: saved?.name, password })
      if (kind === 'connect') await call('connection.openProfile', { name }).then(startAfresh)
      onSaved()
      return undefined
    },
  })

  function change(changed: Partial<ProfileValues>): void {
    setValues((current) => ({ ...current, ...changed }))
    if (!action.isPending) action.reset()
  }

  function readUrl(text: string): string | undefined {
    try {
      const {
        host = 'localhost',
        port = 5432,
        user = '',
        database = user,
        password = '',
        ...url
      } = parseConnectionUrl(text)
      const tls = { ...values.tls, mode: url.tlsMode ?? values.tls.mode }
      change({ host, port: String(port), database, user, password, tls, options: url.options })
      if (url.files.cert)
        return t('For a client certificate, add the profile with “backdesk profiles add”.')
      return url.files.ca && t('The URL names a CA file. Choose that file below.')
    } catch (error) {
      return messageOf(error)
    }
  }

  const failure = action.error ? Refusal.from(action.error) : undefined
  return {
    values,
    change,
    readUrl,
    run: action.mutate,
    running: action.isPending ? action.variables : undefined,
    success: action.data,
    failure,
    problemOn: (field) => failure?.problems.find((problem) => problem.field === field)?.message,
  }
}
