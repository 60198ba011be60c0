import { findResource } from '../../core/workspace/lookup'
import { run, type RunOptions } from './action-commands'
import { UsageError } from './arguments'
import type { Context } from './context'

/** `backdesk restore`: the action of that name, among the deleted records. */
export function restore(
  context: Context,
  name: string,
  key: string[],
  options: RunOptions,
): Promise<void> {
  const { softDeletes, scopes = [] } = findResource(context.resources, name)
  if (!softDeletes)
    throw new UsageError(
      `${name} has no softDelete in the workspace. To take a delete back, use "backdesk undo".`,
    )
  const isMatching = Boolean(options.all ?? options.filter ?? options.search ?? options.scope)
  const scope = options.scope ?? scopes.find(({ listsDeleted }) => listsDeleted)?.name
  return run(
    context,
    name,
    'restore',
    key,
    isMatching ? { ...options, scope } : { ...options, yes: true },
  )
}
