import { keysOf } from '@shared/keys-of'
import type { HookName } from './declared'
import type { HookOptions } from './format/hook'
import type { ResourceOptions } from './format/resource'
import type { Operation, ResourceModel } from './model'

export const HOOK_OPERATIONS: Record<HookName, Operation> = {
  beforeCreate: 'create',
  afterCreate: 'create',
  beforeUpdate: 'update',
  afterUpdate: 'update',
  beforeDelete: 'delete',
  afterDelete: 'delete',
}

/** The hooks that are data, each with its place in its list. */
export function hookStepsIn({
  hooks,
}: ResourceOptions): { name: HookName; place: number[]; step: HookOptions }[] {
  return keysOf(HOOK_OPERATIONS).flatMap((name) => {
    const hook = hooks?.[name]
    if (hook === undefined || typeof hook === 'function') return []
    return Array.isArray(hook)
      ? hook.map((step, index) => ({ name, place: [index], step }))
      : { name, place: [], step: hook }
  })
}

/** Whether any of these hooks is code, which may do anything and which no forecast calls. */
export function hasHookFunction(
  { behaviour: { hooks } }: ResourceModel,
  ...names: (HookName | undefined)[]
): boolean {
  return names.some((name) => name && typeof hooks?.[name] === 'function')
}

/** The field that `$record.NAME` or `$previous.NAME` names. */
export function recordReferenceIn(text: string): { name: string; isPrevious: boolean } | undefined {
  const [, group, name] = /^\$(record|previous)\.(.+)/.exec(text) ?? []
  return name === undefined ? undefined : { name, isPrevious: group === 'previous' }
}
