import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import { expectFitForProfile, parseConnectionUrl } from '@shared/connection-url'
import type { EditedService } from '@shared/contract/profiles'
import type { ListedProfile, Profile } from '@shared/profile'
import { messageOf, Refusal } from '@shared/refusal'
import { call } from '../../parts/api/call'
import { startAfresh } from '../../parts/api/queries'
import { saveProfile } from './save-profile'
import { t } from '@shared/language'

export interface ProfileValues extends Omit<Profile, 'port'> {
  port: string
  password: string
  services: EditedService[]
  /** With commas or spaces between. */
  imageHosts: string
}

type Action = 'test' | 'save' | 'connect'

export interface ProfileForm {
  values: ProfileValues
  change(values: Partial<ProfileValues>): void
  /** The pasted URL, and what is wrong with it or still to do. Nothing runs while there is a problem. */
  url: { text: string; problem?: string }
  /** Fills the fields in from it. */
  readUrl(url: string): void
  /** It may hold a password, which should not stay on screen. */
  hideUrl(): void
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

export function useProfileForm(saved: ListedProfile | undefined, onSaved: () => void): ProfileForm {
  const start = saved ?? BLANK
  const [values, setValues] = useState<ProfileValues>({
    ...start,
    port: String(start.port),
    password: '',
    services: (saved?.services ?? []).map((name) => ({ name, was: name })),
    imageHosts: saved?.imageHosts?.join(', ') ?? '',
  })

  const [url, setUrl] = useState<{ text: string; problem?: string; namesCa?: boolean }>({
    text: '',
  })
  const problem =
    url.problem ??
    (url.namesCa && !values.tls.ca
      ? t('The URL names a CA file. Choose that file below.')
      : undefined)

  const action = useMutation({
    gcTime: 0,
    mutationFn: async (kind: Action): Promise<string | undefined> => {
      // The fields are not what the URL means, and would lead to another server or a weaker check.
      if (problem)
        throw new Refusal(
          'invalid',
          url.problem ? t('Correct the pasted URL first, or clear it.') : problem,
        )
      const { password, services, imageHosts: hosts, ...fields } = values
      const host = fields.host.trim()
      const name =
        fields.name.trim() || t('{database} on {host}', { database: fields.database, host })
      const profile = { ...fields, name, host, port: Number(fields.port) || 0 }

      // Testing first keeps a wrong password from replacing a right one in the keychain.
      const test =
        kind === 'save' ? undefined : await call('profiles.test', { address: profile, password })
      if (test && kind === 'test') {
        const version = test.serverVersion
        return test.encrypted
          ? t('Connected to PostgreSQL {version}, with TLS.', { version })
          : t('Connected to PostgreSQL {version}, without TLS.', { version })
      }
      const imageHosts = hosts.split(/[\s,]+/).filter(Boolean)
      await saveProfile({ profile, replaces: saved?.name, password, services, imageHosts })
      if (kind === 'connect') await call('connection.openProfile', { name }).then(startAfresh)
      onSaved()
      return undefined
    },
  })

  function change(changed: Partial<ProfileValues>): void {
    setValues((current) => ({ ...current, ...changed }))
    if (!action.isPending) action.reset()
  }

  function readUrl(text: string): void {
    change({})
    if (!text.trim()) return setUrl({ text })
    try {
      const read = parseConnectionUrl(text)
      const { host = 'localhost', port = 5432, user = '', database = user, password = '' } = read
      const { tlsMode: mode = values.tls.mode, options, demands, files, keywords } = read
      expectFitForProfile(read)
      if (keywords.service || files.cert)
        throw new Refusal(
          'invalid',
          t('For {name}, add the profile with “backdesk profiles add”.', {
            name: keywords.service ? 'service' : 'sslcert',
          }),
        )
      const tls = { mode, ca: keywords.sslrootcert ? undefined : values.tls.ca }
      change({ host, port: String(port), database, user, password, tls, options, demands })
      setUrl({ text, namesCa: files.ca !== undefined && mode !== 'disable' })
    } catch (error) {
      setUrl({ text, problem: messageOf(error) })
    }
  }

  const failure = action.error ? Refusal.from(action.error) : undefined
  return {
    values,
    change,
    url: { text: url.text, problem },
    readUrl,
    hideUrl: () => problem ?? setUrl({ text: '' }),
    run: action.mutate,
    running: action.isPending ? action.variables : undefined,
    success: action.data,
    failure,
    problemOn: (field) => failure?.problems.find((problem) => problem.field === field)?.message,
  }
}
