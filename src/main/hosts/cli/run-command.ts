import { CommanderError } from 'commander'
import { codeOf, Refusal } from '@shared/refusal'
import { UsageError } from './arguments'
import { tell } from './output'
import { createProgram } from './program'
import { Interrupted } from './signals'

/** Exit 0 on success, 1 on a refusal, 2 on wrong usage, and 128 and its number on a signal. */
function exitCodeOf(error: unknown): number {
  // commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2

  const { message, problems } = Refusal.from(error)
  const lines = problems.length > 1 ? problems.map((problem) => problem.message) : [message]
  for (const line of new Set(lines)) tell(line)
  if (error instanceof Interrupted) return error.exitCode
  return error instanceof UsageError ? 2 : 1
}

/** Runs the `backdesk` command, and resolves with its exit code. */
export function runCommand(args: string[]): Promise<number> {
  // A reader such as `head` may stop early.
  process.stdout.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') throw error
  })
  return createProgram()
    .parseAsync(args, { from: 'user' })
    .then(() => 0, exitCodeOf)
}
