import { text } from 'node:stream/consumers'
import { Option } from 'commander'
import type { Command } from 'commander'
import type { Call, Target } from '@shared/contract'
import { describeAddress, type Environment, environmentSchema } from '@shared/profile'
import { messageOf, Refusal } from '@shared/refusal'
import { managedJsonSchema } from '../../features/profiles/format'
import { parseServiceFlags } from '../../features/profiles/service-access'
import { targetOf } from '../launch-options'
import { UsageError } from './arguments'
import { type GlobalOptions, withContract, withRemedy } from './context'
import { printJson, printTable, tell } from './output'
import { askSecret } from './prompt'

/** `backdesk profiles …`, `login` and `logout`. */
export function addProfileCommands(program: Command): void {
  const globals = (): GlobalOptions => program.opts()
  const profiles = program
    .command('profiles')
    .description('list, add, remove and check connection profiles')

  profiles
    .command('list')
    .description('list the profiles, those of this machine first')
    .action(() => withContract(globals(), (call) => list(call, globals())))
  profiles
    .command('add')
    .description('save a profile, from --url or from a file')
    .argument('<name>')
    .option('--file <file>', 'a JSON or YAML file with one profile')
    .addOption(
      new Option('--environment <name>', 'production opens read-only').choices(
        environmentSchema.options,
      ),
    )
    .action((name: string, options: AddOptions) =>
      withContract(globals(), (call) => add(call, name, { ...globals(), ...options })),
    )
  profiles
    .command('service')
    .description("add, change or remove one of a profile's services")
    .argument('<profile>')
    .argument('<name>')
    .argument('[address]')
    .option('--secret', 'keep a secret in the keychain, typed or from standard input')
    .addOption(
      new Option('--access-token', "send the signed-in user's access token").conflicts('secret'),
    )
    .addOption(
      new Option('--remove', 'remove it, with its secret').conflicts(['secret', 'accessToken']),
    )
    .action((profile: string, name: string, url: string | undefined, options: ServiceFlags) =>
      withContract(globals(), (call) => setService(call, { profile, name, url }, options)),
    )
  profiles
    .command('remove')
    .description('remove a profile, with its password and sign-in')
    .argument('<name>')
    .action((name: string) =>
      withContract(globals(), async (call) => {
        await call('profiles.remove', { name, mustExist: true })
        tell(`Removed ${name}.`)
      }),
    )
  profiles
    .command('check')
    .description('try each profile: provider, tunnel, TLS, login and workspace')
    .argument('[name...]')
    .action((names: string[]) => withContract(globals(), (call) => check(call, names, globals())))
  profiles
    .command('schema')
    .description("print the JSON Schema of the machine's file")
    .action(() => printJson(managedJsonSchema()))

  program
    .command('login')
    .description("sign in to a profile's provider, in the browser")
    .option('--provider <name>', 'which provider, where the profile has several')
    .action(({ provider }: { provider?: string }) =>
      withContract(globals(), (call) => login(call, globals(), provider)),
    )
  program
    .command('logout')
    .description('sign out, and clear the keychain')
    .action(() =>
      withContract(globals(), async (call) => {
        await call('signIn.signOut', { profile: await profileName(call, globals()) })
        tell('Signed out.')
      }),
    )
}

async function list(call: Call, { json }: GlobalOptions): Promise<void> {
  const rows = (await call('profiles.list', {})).map((profile) => ({
    name: profile.name,
    address: describeAddress(profile),
    environment: profile.environment ?? null,
    readOnly: profile.readOnly || profile.environment === 'production',
    signIn: profile.providers !== undefined,
    managed: profile.locked === 'managed',
    services: profile.services,
  }))
  if (json) return printJson(rows)
  printTable([
    ['name', 'address', 'environment', 'notes'],
    ...rows.map(({ name, address, environment, readOnly, signIn, managed, services }) => [
      name,
      address,
      environment ?? '',
      [
        managed && 'managed',
        signIn && 'sign-in',
        readOnly && 'read-only',
        services && `services: ${services.join(' ')}`,
      ]
        .filter(Boolean)
        .join(', '),
    ]),
  ])
}

interface AddOptions {
  file?: string
  environment?: Environment
}

async function add(call: Call, name: string, options: AddOptions & GlobalOptions): Promise<void> {
  const { file, url, environment, readOnly, workspace } = options
  if ((file === undefined) === (url === undefined))
    throw new UsageError('Give either --url or --file.')
  const from = url === undefined ? { file: file ?? '' } : { url }
  const { passwordKept } = await call('profiles.add', {
    name,
    from,
    environment,
    readOnly,
    workspace,
    services: parseServiceFlags(options.service),
    imageHosts: options.imageHost,
  })
  tell(
    `Added ${name}.${passwordKept === 'memory' ? ' The keychain is missing or locked, so its password was not kept.' : ''}`,
  )
}

interface ServiceFlags {
  secret?: boolean
  accessToken?: boolean
  remove?: boolean
}

async function setService(
  call: Call,
  service: { profile: string; name: string; url?: string },
  { secret: hasSecret, accessToken: sendsAccessToken, remove }: ServiceFlags,
): Promise<void> {
  const { name, url } = service
  if (!(url ?? hasSecret ?? sendsAccessToken ?? remove))
    throw new UsageError('Give an address, --secret, --access-token or --remove.')
  const secret = hasSecret
    ? (
        (process.stdin.isTTY
          ? await askSecret(`Secret for ${name}: `)
          : await text(process.stdin)) ?? ''
      ).trim()
    : undefined
  if (secret === '') throw new UsageError('No secret was given.')
  const { passwordKept } = await call('profiles.setService', {
    ...service,
    secret,
    sendsAccessToken,
    remove,
  })
  if (passwordKept === 'memory')
    throw new Refusal('failed', 'The keychain is missing or locked, so the secret was not kept.')
  tell(remove ? `Removed ${name}.` : `Saved ${name}.`)
}

async function check(call: Call, names: string[], { json }: GlobalOptions): Promise<void> {
  const chosen =
    names.length > 0 ? names : (await call('profiles.list', {})).map(({ name }) => name)
  const results = []
  for (const name of chosen) {
    const outcome = await call('profiles.try', { name }).then(
      (message) => ({ ok: true, message }),
      (error: unknown) => ({
        ok: false,
        message: messageOf(withRemedy(error, { kind: 'profile', name })),
      }),
    )
    results.push({ name, ...outcome })
  }
  if (json) printJson(results)
  else printTable(results.map(({ name, ok, message }) => [name, ok ? 'ok' : 'failed', message]))
  const failed = results.filter(({ ok }) => !ok).length
  if (failed > 0) throw new Refusal('failed', `${failed} of ${results.length} profiles failed.`)
}

async function profileName(call: Call, options: GlobalOptions): Promise<string> {
  const target =
    options.profile === undefined ? await call('connection.usualTarget', {}) : targetOf(options)
  if (target?.kind === 'profile') return target.name
  throw new UsageError('Name the profile with --profile.')
}

async function login(call: Call, options: GlobalOptions, provider?: string): Promise<void> {
  const profile = await profileName(call, options)
  const { link } = await call('signIn.start', { profile, provider })
  tell(`Sign in with your browser: ${link}`)
  await call('signIn.finish', { profile })
  const target: Target = { kind: 'profile', name: profile }
  const { identity, roles } = await call('connection.open', { target }).catch((error: unknown) =>
    Promise.reject(withRemedy(error, target)),
  )
  const { connection } = await call('app.status', {})
  if (!connection?.user?.isKept)
    throw new Refusal(
      'failed',
      `${identity} was let in, but the sign-in cannot outlast this command: that needs a keychain, and a provider that gives a refresh token.`,
    )
  if (options.json) printJson({ identity, roles })
  else tell(`Signed in as ${identity}${roles.length > 0 ? ` (${roles.join(', ')})` : ''}.`)
}
