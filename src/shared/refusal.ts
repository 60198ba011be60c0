import type { WriteReport } from './write-report'

export type RefusalKind =
  /** The input cannot be used as it stands. */
  | 'invalid'
  | 'not-found'
  | 'forbidden'
  /** Someone else changed a field that this write also changes. */
  | 'conflict'
  /** The write would do more than the user has agreed to. Its `report` has the true figures. */
  | 'unconfirmed'
  /** The server cannot be reached, or the link dropped. */
  | 'connection'
  | 'password'
  /** Nobody is signed in, or no longer. */
  | 'sign-in'
  /** Someone signed in, and is not let in. */
  | 'denied'
  /** It needs the `backdesk` schema, or a later version of it. */
  | 'schema'
  /** The read would go through more rows than its `budget` allows. */
  | 'costly'
  | 'cancelled'
  | 'failed'

/** What is wrong with one field of a form, as a sentence. */
export interface FieldProblem {
  field: string
  message: string
  /** The nested record that it concerns, by its place in the request. */
  within?: { relation: string; index: number }
  /** Among records that are saved together, the one that it concerns, by its place in the request. */
  row?: number
  /** For a conflict, the value that is stored now. */
  theirs?: string | null
}

export interface RefusalData {
  kind: RefusalKind
  message: string
  problems: FieldProblem[]
  report?: WriteReport
}

/** An error whose message is written for the user. It crosses every host unchanged. */
export class Refusal extends Error implements RefusalData {
  constructor(
    readonly kind: RefusalKind,
    message: string,
    readonly problems: FieldProblem[] = [],
    readonly report?: WriteReport,
  ) {
    super(message)
    this.name = 'Refusal'
  }

  static ofFields(problems: FieldProblem[], kind: RefusalKind = 'invalid'): Refusal {
    const messages = new Set(problems.map((problem) => problem.message))
    return new Refusal(kind, [...messages].join(' '), problems)
  }

  /** Several things to say, none of them about a form's field. */
  static ofLines(kind: RefusalKind, lines: string[]): Refusal {
    return Refusal.ofFields(
      lines.map((message) => ({ field: '', message })),
      kind,
    )
  }

  static from(error: unknown): Refusal {
    return error instanceof Refusal ? error : new Refusal('failed', messageOf(error))
  }

  toJSON(): RefusalData {
    const { kind, message, problems, report } = this
    return { kind, message, problems, report }
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** The `code` of a Node or PostgreSQL error. */
export function codeOf(error: unknown): string | undefined {
  const code = error instanceof Error && 'code' in error ? error.code : undefined
  return typeof code === 'string' ? code : undefined
}

/** A refusal to open a database that the user can answer. */
export function isQuestion({ kind }: RefusalData): boolean {
  return ['password', 'sign-in', 'denied', 'schema'].includes(kind)
}

/** Someone else may have changed or deleted what the write started from. */
export function isStale({ kind }: RefusalData): boolean {
  return kind === 'conflict' || kind === 'not-found'
}
