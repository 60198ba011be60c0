import type { ActionPreview } from '@shared/action'
import type { Inputs } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import { caveatsOfAction } from '../history/caveats'
import { hasKeyAmong } from '../records/identity'
import { effectsOfDeleting } from '../records/read/delete-preview'
import type { Session } from '../records/session'
import { sourceOf } from '../records/source'
import { choose, describeSkips } from './choose'
import { expectPlace, findAction } from './find'

/** What running an action would do, for the question that comes before it. */
export function previewAction(
  session: Session,
  input: Inputs['actions.preview'],
  signal?: AbortSignal,
): Promise<ActionPreview> {
  const [seen, action] = findAction(session, input)
  expectPlace(action, input)
  return session.database.read(async (run) => {
    const { keys, skips } = action.on.includes('collection')
      ? { keys: [], skips: [] }
      : await choose(run, session, input, input)
    const source = sourceOf(seen)
    const sample = hasKeyAmong(source, keys.slice(0, LIMITS.previewedRecords + 1))
    const [skipped, effects, caveats] = await Promise.all([
      describeSkips(run, seen, skips),
      action.kind === 'delete' ? effectsOfDeleting(run, session, source, sample) : [],
      caveatsOfAction(run, session, seen, action),
    ])
    return { count: keys.length, skipped, effects: effects ?? [], caveats }
  }, signal)
}
