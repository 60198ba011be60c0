import type { Check, Checkup } from '@shared/checkup'
import { t } from '@shared/language'
import { describeAddress } from '@shared/profile'
import { messageOf, Refusal } from '@shared/refusal'
import { schemaStatus } from '../administration/schema'
import type { Login } from '../database/client-config'
import { Database } from '../database/database'
import { reachServer, shakeHands } from '../database/reach'
import { sql } from '../database/sql'
import { isLoopback } from '../profiles/format'
import type { FoundProfile } from '../profiles/profiles'
import { logPath } from '../storage/log'
import type { Desk } from './desk'
import type { Target } from './destinations'

/** Tries each thing that a connection depends on, and changes nothing. */

type Finding = string | Omit<Check, 'name'>
const warning = (message: string): Finding => ({ status: 'warning', message })
const skipped = (message: string): Finding => ({ status: 'skipped', message })

const NAMES = [
  'profile',
  'keyring',
  'provider',
  'network',
  'tls',
  'login',
  'schema',
  'replica',
] as const

export async function examine(desk: Desk, target: Target): Promise<Checkup> {
  const found = new Map<Check['name'], Finding>()
  /** Returns whether the checks that depend on it can go on. */
  async function check(name: Check['name'], step: () => Promise<Finding>): Promise<boolean> {
    const finding = await step().catch((error: unknown): Finding => ({
      status: Refusal.from(error).kind === 'sign-in' ? 'warning' : 'failed',
      message: messageOf(error),
    }))
    found.set(name, finding)
    return typeof finding === 'string' || finding.status !== 'failed'
  }

  let profile: FoundProfile | undefined
  let way: { login: Login; release?: () => Promise<void> } | undefined
  await check('profile', async () => {
    profile = target.kind === 'profile' ? await desk.profiles.find(target.name) : undefined
    way = await desk.destinations.unsigned(target)
    return describeAddress(way.login.address)
  })
  await check('keyring', () => checkKeyring(desk))
  if (way) {
    const { login, release } = way
    try {
      const hasProvider = await check('provider', () => checkProvider(desk, profile))
      const isReached =
        (await check('network', () => reachServer(login).then(() => t('PostgreSQL answers.')))) &&
        (await check('tls', () => checkTls(login)))
      if (isReached && hasProvider) await checkInside(desk, target, check)
    } finally {
      login.route?.close()
      await release?.()
    }
  }
  const checks = NAMES.map((name): Check => {
    const finding = found.get(name) ?? skipped(t('Not tried, because of the above.'))
    return typeof finding === 'string'
      ? { name, status: 'ok', message: finding }
      : { name, ...finding }
  })
  return { checks, log: logPath(desk.home) }
}

async function checkKeyring({ profiles }: Desk): Promise<Finding> {
  const state = await profiles.keychain.state()
  if (state === 'open') return t('Passwords and sign-ins can be kept.')
  return warning(
    state === 'locked'
      ? t('The keychain is locked. Unlock it, or nothing can be read from it or kept.')
      : t('There is no keychain, so passwords and sign-ins last only until Backdesk is closed.'),
  )
}

async function checkProvider(desk: Desk, profile: FoundProfile | undefined): Promise<Finding> {
  if (!profile?.oidc) return skipped(t('There is no sign-in.'))
  await (await desk.destinations.signInFor(profile.name)).check()
  return t('The provider answers.')
}

async function checkTls(login: Login): Promise<Finding> {
  const { host, tls } = login.address
  if (await shakeHands(login))
    return tls.ca || tls.mode === 'verify-full'
      ? t('Encrypted, and the certificate is checked.')
      : warning(t('Encrypted, but the certificate is not checked. Use verify-full.'))
  return host.startsWith('/') || isLoopback(host)
    ? t('Not encrypted, on this computer or through a tunnel.')
    : warning(t('Not encrypted.'))
}

async function checkInside(
  desk: Desk,
  target: Target,
  check: (name: Check['name'], step: () => Promise<Finding>) => Promise<boolean>,
): Promise<void> {
  let opened: Database | undefined
  let release: (() => Promise<void>) | undefined
  try {
    await check('login', async () => {
      const destination = await desk.destinations.find(target)
      release = destination.release
      opened = await Database.open(destination.login, true)
      const { rows } = await opened.read((run) =>
        run(sql`select session_user, split_part(current_setting('server_version'), ' ', 1)`),
      )
      const [user = '', version = ''] = rows.flat().map(String)
      return t('Logged in as {user} to PostgreSQL {version}.', { user, version })
    })
    const database = opened
    if (!database) return
    await check('schema', () => checkSchema(database))
    await check('replica', () =>
      database.replica
        ? database.replica.catchUp().then(
            () => t('The replica is current.'),
            (error: unknown) => warning(messageOf(error)),
          )
        : Promise.resolve(skipped(t('There is no replica.'))),
    )
  } finally {
    await opened?.close()
    await release?.()
  }
}

async function checkSchema(database: Database): Promise<Finding> {
  return {
    current: t('Backdesk’s own tables are up to date.'),
    missing: warning(
      t('Backdesk’s own tables are not installed, so there is no history. Run: backdesk migrate'),
    ),
    older: warning(t('Backdesk’s own tables are from an earlier version. Run: backdesk migrate')),
    newer: warning(t('Backdesk’s own tables are from a later version. Update Backdesk.')),
  }[await database.read(schemaStatus)]
}
