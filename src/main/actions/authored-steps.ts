import type { Key, Value } from '@shared/record'
import { authored, sql, type Parameter } from '../database/sql'
import { hasKeyAmong } from '../records/identity'
import { readValues } from '../records/read/by-keys'
import { keyJson } from '../records/snapshot'
import { column, into, sourceOf } from '../records/source'
import { writingContext } from '../records/write/hooks'
import type { Writing } from '../records/write/pipeline'
import { noteFor, recordingChanges } from '../records/write/recording'
import { expectNoSecond, takeTurn } from '../records/write/site-wide'
import { stateRefusal } from '../records/write/state'
import { inputField } from '../workspace/apply/action-sql'
import type { ActionModel } from '../workspace/apply/actions'
import { formField } from '../workspace/apply/terms'
import type { ActionContext } from '../workspace/format/action'
import type { Values } from '../workspace/format/parts'
import { awaitWorkspace } from '../workspace/functions'
import { isUserReference, userValues } from '../workspace/user'

/** The parts of an action that a workspace's author wrote: its SQL and its functions. */

export function usesRecord({ behaviour }: ActionModel): boolean {
  return behaviour.sql.some(({ references }) =>
    references.some((one) => one.startsWith('$record.')),
  )
}

export async function runSql(
  writing: Writing,
  action: ActionModel,
  keys: Key[],
  input: Values,
): Promise<void> {
  const { run, resource } = writing
  const [record] = usesRecord(action) ? await readValues(run, resource, keys) : []
  function valueOf(reference: string): Parameter {
    if (reference === '$keys') return keys.flat()
    if (reference === '$user.roles') return resource.behaviour.user.roles
    if (isUserReference(reference)) return userValues(resource.behaviour.user, reference)[0] ?? null
    const name = reference.slice(reference.indexOf('.') + 1)
    return (
      (reference.startsWith('$input.')
        ? input[inputField(action.input, name).name]
        : record?.values[formField(resource, name).name]) ?? null
    )
  }
  await watched(writing, keys, async () => {
    for (const { text, references } of action.behaviour.sql)
      await run(authored(text, references.map(valueOf)))
  })
}

/** Returns what the function did, if that is a message for the user. */
export async function runFunction(
  writing: Writing,
  name: string,
  step: (context: ActionContext) => unknown,
  keys: Key[],
  input: Values,
): Promise<string | undefined> {
  const context = writingContext(writing)
  const records = (await readValues(writing.run, writing.resource, keys)).map(
    ({ values }) => values,
  )
  // One at a time, so that each change is recorded once and in its place.
  let last: Promise<unknown> = Promise.resolve()
  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = last.then(work)
    last = result.catch(() => undefined)
    return result
  }
  const result = await awaitWorkspace(name, () =>
    step({
      ...context,
      ...{ input, records, record: records[0] ?? {} },
      query: (...given) => inTurn(() => watched(writing, keys, () => context.query(...given))),
      create: (...given) => inTurn(() => context.create(...given)),
      update: (...given) => inTurn(() => context.update(...given)),
      remove: (...given) => inTurn(() => context.remove(...given)),
    }),
  ).finally(() => last)
  return typeof result === 'string' ? result : undefined
}

/** Records what SQL does to the chosen records, and holds it to their states and to a singleton's one record. */
async function watched<T>(writing: Writing, keys: Key[], work: () => Promise<T>): Promise<T> {
  const { run, resource } = writing
  const source = sourceOf(resource)
  const where = hasKeyAmong(source, keys)
  const state = resource.fields.find(({ behaviour }) => behaviour.isState)
  const states = async (): Promise<Value[][]> =>
    state && keys.length > 0
      ? (
          await run(
            sql`select ${keyJson(source)}, ${column(source, state.name)} from ${into(source)} where ${where}`,
          )
        ).rows
      : []

  await takeTurn(writing)
  const before = new Map((await states()).map(([key, value]) => [key, value]))
  const result = await (keys.length > 0
    ? recordingChanges(
        writing,
        { noted: { ...noteFor(writing, 'update'), hadHooks: false }, where },
        work,
      )
    : work())
  if (state && (await states()).some(([key, value]) => before.get(key) !== value))
    throw stateRefusal(resource, state)
  await expectNoSecond(writing, resource.table)
  return result
}
