import { CommanderError } from 'commander'
import { codeOf, Refusal } from '@shared/refusal'
import { UsageError } from './arguments'
import { tell } from './output'
import { createProgram } from './program'

/** Exit 0 on success, 1 on a refusal, 2 on wrong usage. */
function exitCodeOf(error: unknown): number {
  // commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2

  const { message, problems } = Refusal.from(error)
  const lines = problems.length > 1 ? problems.map((problem) => problem.message) : [message]
  for (const line of new Set(lines)) tell(line)
  return error instanceof UsageError ? 2 : 1
}

// A reader such as `head` may stop early.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE') throw error
})

createProgram()
  .parseAsync(process.argv, { from: 'node' })
  .catch((error: unknown) => (process.exitCode = exitCodeOf(error)))
