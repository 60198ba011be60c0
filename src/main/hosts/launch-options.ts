import { type Command, Option } from 'commander'
import { Desk, type Target } from '../desk/desk'
import { homeFolder } from '../storage/home'

/** The flags that say which database to open, the same for every host. */
export interface LaunchOptions {
  demo?: boolean
  profile?: string
  url?: string
  readOnly?: boolean
}

export function addLaunchOptions(command: Command): Command {
  return command
    .addOption(new Option('--demo', 'use the demo shop').conflicts(['profile', 'url']))
    .addOption(new Option('--profile <name>', 'use a saved profile').conflicts('url'))
    .option('--url <url>', 'use a postgres:// URL (default: DATABASE_URL)')
    .option('--read-only', 'have PostgreSQL refuse every change')
}

export function targetOf({ demo, profile, url }: LaunchOptions): Target | undefined {
  if (demo) return { kind: 'demo' }
  if (profile !== undefined) return { kind: 'profile', name: profile }
  const address = url ?? (process.env.DATABASE_URL || undefined)
  return address === undefined ? undefined : { kind: 'url', url: address }
}

export function createDesk({ readOnly = false }: LaunchOptions): Desk {
  return new Desk(homeFolder(), readOnly)
}

/** A desk for a window, which shows how the connection is getting on. */
export function launchDesk(options: LaunchOptions): Desk {
  const desk = createDesk(options)
  const target = targetOf(options)
  if (target) desk.launch(target)
  return desk
}
