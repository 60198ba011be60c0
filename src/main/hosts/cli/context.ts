import type { Call, Target } from '@shared/contract'
import { messageOf, Refusal } from '@shared/refusal'
import type { Resource } from '@shared/resource'
import { describeProblem, type WorkspaceProblem } from '@shared/status'
import { createApi } from '../../api/api'
import { ReadOnlyConnection, StatementError } from '../../platform/database/statement-error'
import { type LaunchOptions, startWindow, targetOf } from '../launch-options'
import { UsageError } from './arguments'
import { nodeOutside } from './browser'
import { tell } from './output'
import { askPassword } from './prompt'
import { untilSignal } from './signals'

export interface Context {
  call: Call
  /** Says where the next file that a procedure makes is to go. */
  saveAs: (path: string) => void
  resources: Resource[]
  /** The workspace's mistakes, which have been printed. */
  problems: WorkspaceProblem[]
  advice: WorkspaceProblem[]
  json: boolean
}

export type GlobalOptions = LaunchOptions & { json?: boolean; unlock?: string; open?: boolean }

export type Connected = (
  work: (context: Context) => Promise<void> | void,
  options?: GlobalOptions,
) => Promise<void>

/** Serves the contract to a command, with no database open yet. */
export function withContract<T>(
  options: GlobalOptions,
  work: (call: Call, saveAs: Context['saveAs']) => Promise<T>,
): Promise<T> {
  let path: string | undefined
  const outside = { ...nodeOutside(options.open ?? true), chooseTarget: async () => path }
  const window = startWindow(options, outside, { ask: askPassword })
  return untilSignal(window, () => work(createApi(window).call, (chosen) => (path = chosen)))
}

export async function requiredTarget(call: Call, options: GlobalOptions): Promise<Target> {
  const target = targetOf(options) ?? (await call('connection.usualTarget', {}))
  const isImplied = target?.kind === 'url' && options.url === undefined
  if (isImplied)
    await call('connection.expectUrls', {}).catch((error: unknown) => {
      const { kind, message } = Refusal.from(error)
      throw kind === 'forbidden'
        ? new Refusal(kind, `${message} Unset DATABASE_URL, or name a --profile.`)
        : error
    })
  if (target) return target
  throw new UsageError('Name a database with --demo, --profile, --url or DATABASE_URL.')
}

/** A window asks its way past these. A command says which other command does. */
export function withRemedy(error: unknown, target: Target): unknown {
  const { kind, message } = Refusal.from(error)
  const flag = target.kind === 'profile' ? ` --profile ${JSON.stringify(target.name)}` : ''
  const remedy = kind === 'sign-in' ? 'login' : kind === 'schema' ? 'migrate' : undefined
  return remedy ? new Refusal(kind, `${message} Run: backdesk ${remedy}${flag}`) : error
}

/** The command's write is done whatever becomes of its calls, so their failure is not its own. */
async function settleOutbox(call: Call): Promise<void> {
  const { failures, waiting = 0 } = await call('outbox.settle', {}).catch((error: unknown) => ({
    failures: [messageOf(error)],
    waiting: undefined,
  }))
  for (const failure of new Set(failures)) tell(failure)
  if (waiting > 0) tell(`Calls that wait in the outbox: ${waiting}. See: backdesk outbox list`)
}

export function connect(
  options: GlobalOptions,
  work: (context: Context) => Promise<void> | void,
): Promise<void> {
  return withContract(options, async (call, saveAs) => {
    const target = await requiredTarget(call, options)
    try {
      await call('connection.open', { target })
      if (options.unlock !== undefined)
        await call('connection.unlockWriting', { reason: options.unlock })
      const { problems, advice = [] } = await call('workspace.status', {})
      for (const problem of problems) tell(describeProblem(problem))
      await work({
        call,
        saveAs,
        resources: await call('resources.list', {}),
        problems,
        advice,
        json: options.json ?? false,
      })
      await settleOutbox(call)
    } catch (error) {
      const isReadOnly =
        error instanceof ReadOnlyConnection ||
        (error instanceof StatementError && error.reason.code === '25006')
      const isLocked = isReadOnly && (await call('app.status', {})).connection?.unlock
      throw isLocked
        ? new Refusal(
            'forbidden',
            `${messageOf(error)} Add --unlock REASON to write to production.`,
          )
        : withRemedy(error, target)
    }
  })
}
