import type { Change } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { Values } from '../../workspace/format/parts'
import type { HookContext, ResourceOptions } from '../../workspace/format/resource'
import { awaitWorkspace, valueFrom } from '../../workspace/functions'
import { findResource } from '../../workspace/lookup'
import { contextFor, valuesOf } from '../context'
import { remove } from './delete'
import { writeAlso, type Writing } from './pipeline'
import { save } from './save'

type HookName = keyof NonNullable<ResourceOptions['hooks']>

/** Runs a hook inside the write's transaction, and returns the changes as the hook left them. */
export async function runHook(
  writing: Writing,
  name: HookName,
  record: Values,
  changes: Change[],
): Promise<Change[]> {
  const { resource, session, run, depth } = writing
  const hook = resource.behaviour.hooks?.[name]
  if (!hook) return changes
  if (depth > LIMITS.hookDepth)
    throw new Refusal(
      'failed',
      `Hooks set each other off more than ${LIMITS.hookDepth} deep, at ${resource.name}.${name}.`,
    )

  // Another resource's fields are not on this form, so its problems are not passed on as such.
  const also = <T>(other: string, work: (inner: Writing) => Promise<T>): Promise<T> =>
    writeAlso(writing, findResource(session.resources, other), work).catch((error: unknown) => {
      throw new Refusal('invalid', Refusal.from(error).message)
    })
  const context: HookContext = {
    ...contextFor(resource, run),
    record,
    values: valuesOf(changes),
    refuse(message, field) {
      throw new Refusal('invalid', message, field === undefined ? [] : [{ field, message }])
    },
    create: (other, values) =>
      also(other, (inner) => save(inner, undefined, { changes: [] }, changesOf(values))),
    update: (other, key, values) =>
      also(other, (inner) => save(inner, key, { changes: [] }, changesOf(values))),
    remove: (other, key) => also(other, (inner) => remove(inner, key)),
  }
  await awaitWorkspace(name, () => hook(context))
  return changesOf(context.values).map((change) => ({ ...named(changes, change.name), ...change }))
}

function changesOf(values: HookContext['values']): Change[] {
  return Object.entries(values).map(([name, value]) => ({ name, value: valueFrom(value) }))
}
