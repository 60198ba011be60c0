import type { Value } from './record'

/** What the inspector shows. */

export interface TracedStatement {
  id: number
  /** The procedure that ran it. */
  procedure: string
  text: string
  parameters: (Value | Value[])[]
  /** With the parameters written in, for psql. */
  runnable: string
  /** With the wait for the network. Undefined while it runs. */
  milliseconds?: number
  rows?: number
  error?: string
}

export interface Explanation {
  plan: string
  /** For each large table that is read row by row, an index that may spare that. */
  advice: { table: string; rows: number; index?: string }[]
}

export interface RawRecord {
  /** `isWithheld`: masked, hidden by the role, or too large. It is left out of both copies. */
  columns: { name: string; type: string; value: Value; isWithheld: boolean }[]
  json: string
  insert: string
}
