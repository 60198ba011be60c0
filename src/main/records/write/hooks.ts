import { arrayText } from '@shared/array-text'
import type { Change } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { Values } from '../../workspace/format/parts'
import type { HookContext, ResourceOptions } from '../../workspace/format/resource'
import { awaitWorkspace, valueFrom } from '../../workspace/functions'
import { findResource } from '../../workspace/lookup'
import type { ResourceModel } from '../../workspace/model'
import { contextFor, valuesOf } from '../context'
import { remove } from './delete'
import { writeAlso, type Writing } from './pipeline'
import { save } from './save'
import { watched } from './watching'

type HookName = keyof NonNullable<ResourceOptions['hooks']>

/** Runs a hook inside the write's transaction, and returns the changes as the hook left them. */
export async function runHook(
  writing: Writing,
  name: HookName,
  record: Values,
  changes: Change[],
  previous = record,
): Promise<Change[]> {
  const { resource, depth } = writing
  const hook = resource.behaviour.hooks?.[name]
  if (!hook) return changes
  if (depth > LIMITS.hookDepth)
    throw new Refusal(
      'failed',
      `Hooks set each other off more than ${LIMITS.hookDepth} deep, at ${resource.name}.${name}.`,
    )

  const values: HookContext['values'] = valuesOf(changes)
  const isStored = name !== 'beforeCreate' && name !== 'afterDelete'
  const keys = isStored ? [resource.key.map((part) => record[part] ?? '')] : []
  const context = await withContext(
    { ...writing, cause: { kind: 'effect' } },
    keys,
    async (given) => {
      const own: HookContext = { ...given, record, previous, values }
      await awaitWorkspace(name, () => hook(own))
      return own
    },
  )
  return changesOf(resource, context.values).map((change) => ({
    ...named(changes, change.name),
    ...change,
  }))
}

type WritingContext = Omit<HookContext, 'record' | 'previous' | 'values'>

/** Calls a function that is run for the records with `keys`. Its writes take turns, so that each is recorded once and in its place. */
export function withContext<T>(
  writing: Writing,
  keys: Key[],
  work: (context: WritingContext) => Promise<T>,
): Promise<T> {
  const context = writingContext(writing)
  let last: Promise<unknown> = Promise.resolve()
  function inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
    const result = last.then(step)
    last = result.catch(() => undefined)
    return result
  }
  return work({
    ...context,
    query: (text, values) =>
      inTurn(() => watched(writing, keys, [text], () => context.query(text, values))),
    create: (...given) => inTurn(() => context.create(...given)),
    update: (...given) => inTurn(() => context.update(...given)),
    remove: (...given) => inTurn(() => context.remove(...given)),
  }).finally(() => last)
}

/** What hooks and actions' functions can do. An undo restores what they wrote through it, so there it writes nothing. */
function writingContext(writing: Writing): WritingContext {
  const { resource, session, run, journal } = writing
  // Another resource's fields are not on this form, so its problems are not passed on as such.
  async function also<T>(
    other: string,
    inUndo: T,
    work: (inner: Writing) => Promise<T>,
  ): Promise<T> {
    if (journal.heading.undoes !== undefined) return inUndo
    return writeAlso(
      { ...writing, cause: { kind: 'effect' } },
      findResource(session.wholeResources, other),
      work,
    ).catch((error: unknown) => {
      const { kind, message } = Refusal.from(error)
      throw new Refusal(kind === 'cancelled' || kind === 'connection' ? kind : 'invalid', message)
    })
  }
  return {
    ...contextFor(resource, run),
    refuse(message, field) {
      throw new Refusal('invalid', message, field === undefined ? [] : [{ field, message }])
    },
    create: (other, values) =>
      also(other, [], (inner) =>
        save(inner, undefined, { changes: [] }, changesOf(inner.resource, values)),
      ),
    update: (other, key, values) =>
      also(other, key, (inner) =>
        save(inner, key, { changes: [] }, changesOf(inner.resource, values)),
      ),
    remove: (other, key) => also(other, undefined, (inner) => remove(inner, key)),
  }
}

/** `undefined` means that a field is left alone, as it does for a missing entry. */
export function changesOf({ fields }: ResourceModel, values: Record<string, unknown>): Change[] {
  return Object.entries(values).flatMap(([name, value]) => {
    if (value === undefined) return []
    const isArray = Array.isArray(value) && named(fields, name)?.type === 'array'
    return { name, value: isArray ? arrayText(value.map(valueFrom)) : valueFrom(value) }
  })
}
