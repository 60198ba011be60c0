/** What main and the window both need to know of a kind of action. */
export interface ActionTraits {
  /** A built-in batch is this write on each record. The other kinds run a workspace's steps. */
  operation?: 'update' | 'delete'
  /** Its input is whichever of the resource's fields the user picks. */
  choosesFields?: true
  /** It writes the field of the resource's state machine. */
  movesState?: true
  /** It only leads somewhere, so it needs no right to write and is not in the history. */
  isLink?: true
  /** It calls a service, which nothing can take back. */
  calls?: true
}

const ACTION_KINDS = {
  declared: {},
  event: { movesState: true },
  http: { calls: true },
  link: { isLink: true },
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
