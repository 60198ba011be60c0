import type { ProcedureName } from '@shared/contract'
import type { Budget } from '@shared/contract/parts'
import type { InputOf, OutputOf, Procedures } from '@shared/contract/procedure'
import type { Window } from '../application/window'
import { withinBudget } from '../core/records/read/budget'
import type { Session } from '../core/records/session'

/** What a handler works with. The procedure's permission has been checked. */
export interface CallContext {
  window: Window
  signal: AbortSignal | undefined
  /** The resources and the database, for a read that the page can cancel and inspect. `detail` tells it from its like. */
  reading(detail?: string, budget?: Budget): Session
}

/** One handler for each of a feature's procedures. */
export type Handlers<Feature extends Procedures> = {
  [Name in keyof Feature]: (
    input: InputOf<Feature[Name]>,
    context: CallContext,
  ) => Promise<OutputOf<Feature[Name]>>
}

export function contextOf(window: Window, name: ProcedureName, signal?: AbortSignal): CallContext {
  return {
    window,
    signal,
    reading(detail = '', budget) {
      const session = withinBudget(window.session.snapshot(), budget)
      // What is read ahead is no part of the page that is inspected.
      return budget === 'ahead'
        ? session
        : window.activity.traced(session, `${name} ${detail}`.trim())
    },
  }
}

/** The output of a procedure that has none. JSON has no undefined. */
export function done(): null {
  return null
}
