/** Why records are being written. That decides what allows the write, and it is the only way to be spared a check. */
export type Cause =
  /** A form, an inline edit, a batch edit, a setting or a command. */
  | { kind: 'user' }
  | { kind: 'import' }
  /** An import that brings an export back as it was. */
  | { kind: 'restore' }
  | {
      kind: 'action'
      permission: string
      transition?: { from: string[]; to: string }
      /** It brings back a record that was soft-deleted. */
      isRestoring?: true
    }
  /** A hook or a function asked for it, or it is a row of a staging table. */
  | { kind: 'effect'; follows?: Following }
  /** A row of a many-to-many's link table. */
  | { kind: 'link' }
  /** A singleton's record or a seed, which Backdesk makes whatever the role. */
  | { kind: 'first-use' }
  /** `permission` is null for what only followed from another change. */
  | { kind: 'undo'; permission: string | null; hadHooks: boolean }
  /** Backdesk's own correction: it frees a position for a nested record, or resets what a trigger changed during an undo. */
  | { kind: 'repair' }
  | { kind: 'sign-in' }
  /** Nothing is written: an action's input or a setting's value is held to its fields. */
  | { kind: 'input' }

/** An effect that the workspace declares: what `dependent` does to children, or what a hook sets on its own record. */
export interface Following {
  how: 'destroy' | 'soft-delete' | 'nullify' | 'restore' | 'set'
  /** The records that are on their way already, by table and key. A circle of dependents ends at them. */
  going?: Set<string>
}

export type Check =
  /** The resource offers the operation, to this role and login. */
  | 'operation'
  | 'readOnly'
  /** The record meets its resource's base condition. */
  | 'base'
  | 'rules'
  | 'hooks'
  | 'state'
  | 'settings'
  /** A value fits its field, and a password is hashed. */
  | 'format'
  /** The workspace's validations, and what its rules require. */
  | 'validations'
  /** A chosen record is one that its select offers. */
  | 'choices'
  /** Timestamps, and the workspace's defaults. */
  | 'conventions'

/** A value that was stored once may be stored again, although it would not be accepted as a new one today. */
const AS_IT_WAS: Check[] = ['state', 'validations', 'choices']

const EXEMPTIONS: Record<Cause['kind'], Check[]> = {
  user: [],
  import: [],
  restore: [...AS_IT_WAS, 'readOnly', 'rules', 'hooks', 'conventions'],
  effect: [],
  // The role allows these by the action's, the relation's or the entry's own permission, and not as a create, update or delete.
  action: ['operation'],
  link: ['operation', 'base'],
  'first-use': ['operation'],
  undo: [...AS_IT_WAS, 'operation', 'base', 'format', 'settings'],
  repair: [
    ...AS_IT_WAS,
    'operation',
    'base',
    'format',
    'settings',
    'rules',
    'hooks',
    'conventions',
  ],
  'sign-in': ['operation'],
  input: ['operation'],
}

/** Only the mark changes, on a record that no form or list has. */
const RESTORING: Check[] = [...AS_IT_WAS, 'operation', 'base', 'rules']

/** The parent's write was allowed, and takes along all its children, whichever resource lists them. */
const FOLLOWING: Record<Following['how'], Check[]> = {
  destroy: ['operation', 'base'],
  'soft-delete': ['operation', 'base'],
  // As with a foreign key's SET NULL, the children are not saved anew.
  nullify: [...RESTORING, 'hooks', 'conventions'],
  restore: RESTORING,
  // It would set its own hook off again.
  set: ['operation', 'base', 'rules', 'hooks'],
}

export function isRestoring(cause: Cause): boolean {
  return cause.kind === 'action'
    ? cause.isRestoring === true
    : followingOf(cause)?.how === 'restore'
}

export function followingOf(cause: Cause): Following | undefined {
  return cause.kind === 'effect' ? cause.follows : undefined
}

export function isExempt(cause: Cause, check: Check): boolean {
  const following = followingOf(cause)
  if (following) return FOLLOWING[following.how].includes(check)
  if (isRestoring(cause)) return RESTORING.includes(check)
  // An undo runs hooks only if the write did. Rows that a foreign key changed were never checked, so they come back unchecked.
  if (cause.kind === 'undo' && check === 'hooks') return !cause.hadHooks
  if (cause.kind === 'undo' && check === 'rules') return cause.permission === null
  return EXEMPTIONS[cause.kind].includes(check)
}
