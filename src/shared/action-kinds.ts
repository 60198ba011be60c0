/** What main and the window both need to know of a kind of action. */
export interface ActionTraits {
  /** A built-in batch is this write on each record. The other kinds run a workspace's steps. */
  operation?: 'update' | 'delete'
  /** Its input is whichever of the resource's fields the user picks. */
  choosesFields?: true
  /** It writes the field of the resource's state machine. */
  movesState?: true
}

const ACTION_KINDS = {
  declared: {},
  event: { movesState: true },
  edit: { operation: 'update', choosesFields: true },
  delete: { operation: 'delete' },
  // Whoever may delete a record may bring it back.
  restore: { operation: 'delete' },
} satisfies Record<string, ActionTraits>

export type ActionKind = keyof typeof ACTION_KINDS

export function traitsOfAction({ kind }: { kind: ActionKind }): ActionTraits {
  return ACTION_KINDS[kind]
}

/** A workspace says what it does, and a role grants it by name. */
export function isAuthored(action: { kind: ActionKind }): boolean {
  return traitsOfAction(action).operation === undefined
}
