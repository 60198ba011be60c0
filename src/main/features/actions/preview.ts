import type { ActionPreview, ActionSample } from '@shared/action'
import { traitsOfAction } from '@shared/action-kinds'
import type { Inputs } from '@shared/contract'
import type { RecordChange } from '@shared/history'
import { LIMITS } from '@shared/limits'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { sql } from '../../platform/database/sql'
import { SchemaChanged } from '../../platform/database/statement-error'
import { addTitles } from '../history/changes'
import { shownFields } from '../history/visibility'
import { caveatsOfAction } from '../../core/records/caveats'
import { idOf } from '../../core/records/reach'
import { plainTitle, readValues } from '../../core/records/read/by-keys'
import type { Session } from '../../core/records/session'
import { write, type Writing } from '../../core/records/write'
import type { ServiceSession } from '../services/services'
import { choose, describeSkips } from './choose'
import { expectPlace, findAction } from './find'
import { runnerOf } from './kinds'

/** What running an action would do, for the question that comes before it. */
export async function previewAction(
  session: Session & Pick<ServiceSession, 'services'>,
  input: Inputs['actions.preview'],
  signal?: AbortSignal,
): Promise<ActionPreview> {
  const [permittedResource, action] = findAction(session, input)
  expectPlace(action, input)
  const { keys, ...preview } = await session.database.read(async (run) => {
    const chosen = action.on.includes('collection')
      ? { keys: [], skips: [] }
      : await choose(run, session, input, input)
    const [skipped, caveats] = await Promise.all([
      describeSkips(run, permittedResource, chosen.skips),
      caveatsOfAction(run, session, permittedResource, action),
    ])
    return { keys: chosen.keys, count: chosen.keys.length, skipped, caveats, effects: [] }
  }, signal)
  return {
    ...preview,
    ...(await runnerOf(action).forecast?.(session, permittedResource, keys, signal, action)),
  }
}

const CLIP = { text: 200, bytes: 16 }

/** The first few records before and after. While the input is not yet acceptable there is nothing to show. */
export async function sampleAction(
  session: Session,
  input: Inputs['actions.sample'],
  signal?: AbortSignal,
): Promise<ActionSample> {
  const [permittedResource, action] = findAction(session, input)
  expectPlace(action, input)
  const nothing = { records: [], caveats: { isUndoable: true, notes: [] } }
  const { sample } = runnerOf(action)
  if (!sample || action.on.includes('collection')) return nothing
  const intent = { action: action.name, rehearsal: 'forecast' as const, signal }
  try {
    const [records, { report }] = await write(
      session,
      permittedResource.name,
      intent,
      async (writing) => {
        await writing.run(sql`set local lock_timeout = 500`)
        const { perform } = await sample(writing, action, input.input)
        const fields = traitsOfAction(action).choosesFields
          ? input.input.map(({ name }) => name)
          : []
        const chosen = await choose(writing.run, session, input, {
          fields,
          most: LIMITS.namedSkips,
        })
        const keys = chosen.keys.slice(0, LIMITS.sampledRecords)
        return keys.length > 0 ? changesMadeBy(writing, keys, () => perform(keys)) : []
      },
    )
    // A sample's counts are too low unless it covers every record. Otherwise the write itself reports the losses.
    const isAll = records.length === input.keys?.length
    const { notes = [], losses = [] } = isAll ? { ...report?.undo, ...report } : {}
    return { records, caveats: { isUndoable: true, notes, losses } }
  } catch (error) {
    if (
      error instanceof SchemaChanged ||
      !(error instanceof Refusal) ||
      /cancelled|connection/.test(error.kind)
    )
      throw error
    return nothing
  }
}

async function changesMadeBy(
  { run, permittedResource }: Writing,
  keys: Key[],
  work: () => Promise<unknown>,
): Promise<RecordChange[]> {
  const earlier = await readValues(run, permittedResource, keys, CLIP)
  await work()
  const later = await readValues(run, permittedResource, keys, CLIP)
  const changes = earlier.map(({ key, values: before }): RecordChange => {
    const after = later.find((one) => idOf(one.key) === idOf(key))?.values
    const fields = shownFields(permittedResource)
      .filter(({ name, automatic }) => after && !automatic && before[name] !== after[name])
      .map(({ name }) => ({
        name,
        before: { value: before[name] ?? null },
        after: { value: after?.[name] ?? null },
      }))
    return {
      resource: permittedResource.name,
      key,
      title: plainTitle(permittedResource, key),
      operation: after ? 'update' : 'delete',
      exists: false,
      fields,
    }
  })
  await addTitles(run, permittedResource, changes)
  return changes
}
