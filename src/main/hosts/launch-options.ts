import { type Command, Option } from 'commander'
import { Desk, type Target } from '../desk/desk'
import { homeFolder } from '../storage/home'

/** The flags that say which database to open, the same for every host. */
export interface LaunchOptions {
  demo?: boolean
  profile?: string
  url?: string
  readOnly?: boolean
  workspace?: string
  /** Leave even the demo's own workspace off. */
  isBare?: boolean
}

export function addLaunchOptions(command: Command): Command {
  return command
    .addOption(new Option('--demo', 'use the demo shop').conflicts(['profile', 'url']))
    .addOption(new Option('--profile <name>', 'use a saved profile').conflicts('url'))
    .option('--url <url>', 'use a postgres:// URL (default: DATABASE_URL)')
    .option('--workspace <file>', 'shape the back office with a YAML, JSON or TypeScript file')
    .option('--read-only', 'have PostgreSQL refuse every change')
}

export function targetOf({ demo, profile, url }: LaunchOptions): Target | undefined {
  if (demo) return { kind: 'demo' }
  if (profile !== undefined) return { kind: 'profile', name: profile }
  const address = url ?? (process.env.DATABASE_URL || undefined)
  return address === undefined ? undefined : { kind: 'url', url: address }
}

export function createDesk({ readOnly, workspace, isBare }: LaunchOptions, isWindow = false): Desk {
  return new Desk(homeFolder(), { readOnly, workspace, isBare, isWindow })
}

/** A desk for a window, which shows how the connection is getting on. */
export function launchDesk(options: LaunchOptions): Desk {
  const desk = createDesk(options, true)
  const target = targetOf(options)
  if (target) desk.launch(target)
  return desk
}
