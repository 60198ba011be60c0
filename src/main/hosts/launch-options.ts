import type { Target } from '@shared/contract'
import { type Command, Option } from 'commander'
import { Application } from '../application/application'
import type { FileHost } from '../features/attachments/deliver'
import type { Outside } from '../features/sign-in/provider'
import { Window } from '../application/window'
import type { WindowOptions } from '../application/destinations'
import { homeFolder } from '../platform/storage/home'
import { log, traitsOf } from '../platform/storage/log'
import { version } from '../../../package.json'

/** The flags that say which database to open, the same for every host. */
export interface LaunchOptions {
  demo?: boolean
  profile?: string
  url?: string
  readOnly?: boolean
  workspace?: string
  as?: string
  storage?: string
  service?: string[]
  imageHost?: string[]
  /** A page to go to. */
  link?: string
  /** Leave even the demo's own workspace off. */
  isBare?: boolean
}

/** A profile's own services must not be replaced, or a flag could send its token elsewhere. */
function forEach(flags: string, description: string): Option {
  return new Option(flags, `${description}; repeatable`)
    .argParser<string[]>((value, earlier = []) => [...earlier, value])
    .conflicts('profile')
}

export function addLaunchOptions(command: Command): Command {
  return command
    .addOption(new Option('--demo', 'use the demo shop').conflicts(['profile', 'url']))
    .addOption(new Option('--profile <name>', 'use a saved profile').conflicts('url'))
    .option('--url <url>', 'use a postgres:// URL (default: DATABASE_URL)')
    .option('--workspace <file>', 'shape the back office with a YAML, JSON or TypeScript file')
    .option('--as <role>', "preview one of the workspace's roles")
    .option('--storage <folder>', "with --url, the root of Active Storage's Disk service")
    .addOption(forEach('--service <name=url>', 'with --url, a service that the workspace may call'))
    .addOption(forEach('--image-host <host>', 'with --url, a host that pictures may come from'))
    .option('--read-only', 'have PostgreSQL refuse every change')
}

export function targetOf({ demo, profile, url }: LaunchOptions): Target | undefined {
  if (demo) return { kind: 'demo' }
  if (profile !== undefined) return { kind: 'profile', name: profile }
  const address = url ?? (process.env.DATABASE_URL || undefined)
  return address === undefined ? undefined : { kind: 'url', url: address }
}

/** An application with its first window, which has nothing open yet. */
export function startWindow(
  { readOnly, workspace, isBare, as, storage, service, imageHost }: LaunchOptions,
  outside: Outside & FileHost,
  host: Pick<WindowOptions, 'isInteractive' | 'ask'>,
): Window {
  const application = new Application(homeFolder(), outside)
  return new Window(application, {
    ...{ readOnly, workspace, isBare, as, storage, service, imageHost },
    ...host,
  })
}

/** The same for a person, who is shown how opening the database is getting on. */
export function launchWindow(options: LaunchOptions, outside: Outside & FileHost): Window {
  const window = startWindow(options, outside, { isInteractive: true })
  const { home } = window.application
  log(home, { event: 'start', version })
  process.on('uncaughtExceptionMonitor', (error) =>
    log(home, { event: 'crash', ...traitsOf(error) }),
  )
  window.link = options.link
  window.launch(targetOf(options))
  return window
}
