import { setImmediate } from 'node:timers/promises'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { integer, join, parameter, sql, type Sql } from '../../../platform/database/sql'
import type { Result, Run } from '../../../platform/database/transaction'
import type { Values } from '../../workspace/format/parts'
import type { Operation, ResourceModel } from '../../workspace/model'
import type { HistoryKeeping } from '../session'
import type { Cause } from './causes'

/** What the history stores once for the whole write: the action, its reason and its input. */
export interface EntryHeading {
  action: string
  label?: string
  reason?: string
  undoes?: string
  input?: Values
}

/** What the changes of one statement have in common. */
export interface ChangeGroup {
  resource: ResourceModel
  step: number
  /** What a role needs to undo them. Null where they only followed from another change. */
  permission: string | null
  fields?: string[]
  hadHooks?: boolean
  gap?: string
}

const OPEN_ENTRY = sql`(select backdesk.open_entry())`

/** A statement that was left running has failed. Its savepoint is gone, so the whole write fails. */
export class LeftUnfinished extends Refusal {
  constructor(error: unknown) {
    const { kind, message } = Refusal.from(error)
    super(kind, message)
    this.cause = error
  }
}

/** One transaction's entry in the history. Its statements are not waited for, so they cost no round trip. */
export class Journal {
  private entry: Promise<Result> | undefined
  private pending: Promise<unknown>[] = []
  /** Inserts into the history whose answers nothing needs. */
  private storing: Promise<unknown>[] = []
  /** What `leaveRunning` has not waited for. */
  private left: Promise<unknown> = Promise.resolve()
  private steps = 0
  private readonly slots = new Set<number>()

  /** How many changes it holds, and how many of those an undo would take back. */
  size = { all: 0, undoable: 0 }
  /** One for each kind of change that takes a permission to undo. */
  readonly kinds = new Map<string, ChangeGroup>()
  /** The database has a history. */
  isKept = false
  /** Until then `isKept` says nothing, and nothing may be written. */
  readonly known: Promise<void>

  /** A rehearsal stores nothing, so that it uses up no entry's number. */
  constructor(
    private readonly run: Run,
    private readonly keeping: HistoryKeeping,
    readonly heading: EntryHeading,
    private readonly isRehearsal: boolean,
  ) {
    this.known = keeping.isInstalled(run).then((isKept) => {
      if (!isKept && keeping.isRequired) throw new Refusal('schema', needsHistory())
      this.isKept = isKept
    })
    this.follow(this.known)
  }

  nextStep(): number {
    return ++this.steps
  }

  send(statement: Sql): void {
    this.follow(this.run(statement))
  }

  /** `rows` gives `key`, `operation`, `before` and `after`, for `count` records. */
  add(noted: ChangeGroup, rows: Sql, count: number, isUndoable: boolean): void {
    if (!this.isKept) return
    if (!this.isRehearsal) {
      const sent = this.run(this.insertSql(noted, sql`(${rows}) as noted`))
      this.follow(sent, this.storing)
    }
    this.count(noted, count, isUndoable ? count : 0)
  }

  /** The same where only the server can tell what the rows are. `summary` selects from them, as `noted`. */
  addAndAsk(
    noted: ChangeGroup,
    rows: Sql,
    where: Sql,
    summary: Sql,
    read: (result: Result) => void,
  ): void {
    const adding = this.isRehearsal
      ? sql``
      : sql`, added as (${this.insertSql(noted, sql`noted where ${where}`)})`
    this.follow(this.run(sql`with noted as (${rows}) ${adding} ${summary}`).then(read))
  }

  count(noted: ChangeGroup, all: number, undoable: number): void {
    const { resource, permission, fields = [] } = noted
    this.size = { all: this.size.all + all, undoable: this.size.undoable + undoable }
    if (permission !== null && all > 0)
      this.kinds.set(JSON.stringify([resource.name, permission, fields]), noted)
  }

  /** Lends `work` a setting of the transaction, which can hold rows on the server from one statement to the next. */
  async withSlot<T>(work: (slot: Sql) => Promise<T>): Promise<T> {
    let number = 0
    while (this.slots.has(number)) number++
    this.slots.add(number)
    return work(parameter(`backdesk.before_${number}`)).finally(() => this.slots.delete(number))
  }

  /** Before a savepoint, which must not take the entry itself back. Returns what to call after rolling back to it. */
  async mark(): Promise<() => void> {
    await this.known
    this.open()
    await Promise.all([...this.pending.splice(0), ...this.storing.splice(0)])
    const { size } = this
    return () => void (this.size = size)
  }

  /** Waits for what has been sent. */
  async settled(): Promise<void> {
    await Promise.all([this.left, ...this.pending.splice(0), ...this.storing.splice(0)])
  }

  /** Sends `last`, and waits neither for it nor for the history's inserts, so that the desk can work while the server does. */
  async leaveRunning(last: Sql): Promise<void> {
    await Promise.all(this.pending.splice(0))
    const running = Promise.all([...this.storing.splice(0), this.run(last)]).catch(
      (error: unknown) => {
        throw new LeftUnfinished(error)
      },
    )
    this.left = Promise.all([this.left, running]).then(() => undefined)
    this.left.catch(() => undefined)
    // Statements leave only when the event loop turns.
    await setImmediate()
  }

  /** Throws if something that was left running has failed, which is then the cause of any later failure. */
  async expectLeftDone(): Promise<void> {
    await this.left
  }

  /** The entry's number, if it holds anything. */
  async id(): Promise<string | undefined> {
    await this.settled()
    return (this.size.all > 0 && (await this.entry)?.rows[0]?.[0]) || undefined
  }

  /** PostgreSQL adds the time and the login, which no desk can set. */
  private open(): void {
    if (this.entry || !this.isKept || this.isRehearsal) return
    const { action, label, undoes, input } = this.heading
    const { identity, roles } = this.keeping
    const reason = this.heading.reason || this.keeping.reason
    const values = [identity, roles, action, label, reason, undoes, JSON.stringify({ input })]
    this
      .send(sql`insert into backdesk.history (identity, roles, action, label, reason, undoes, details)
      values (${join(values.map((value) => parameter(value ?? null)))})`)
    this.entry = this.run(sql`select ${OPEN_ENTRY}`)
    this.follow(this.entry)
  }

  private insertSql(noted: ChangeGroup, rows: Sql): Sql {
    this.open()
    const { resource, step, permission, fields = [], hadHooks = false, gap = null } = noted
    const { table, key, name } = resource
    const texts = [table.schema, table.name, name, permission, gap]
    return sql`insert into backdesk.changes (entry, step, table_schema, table_name, resource, permission, gap,
        key_columns, fields, had_hooks, key, operation, before, after)
      select ${OPEN_ENTRY}, ${integer(step)}, ${join(texts.map((text) => sql`${parameter(text)}::text`))},
        ${parameter(key)}::text[], ${parameter(fields)}::text[], ${hadHooks ? sql`true` : sql`false`},
        key, operation, before, after
      from ${rows}`
  }

  private follow(sent: Promise<unknown>, among = this.pending): void {
    // `settled` reports it.
    sent.catch(() => undefined)
    among.push(sent)
  }
}

const OPPOSITE = { create: 'delete', update: 'update', delete: 'create' }

/** The permission needed to undo a write. Undoing a create needs `delete`, a delete needs `create`, and an action needs its own. */
export function undoPermission(cause: Cause, operation: Operation): string | null {
  switch (cause.kind) {
    case 'action':
      return cause.permission
    case 'undo':
      return cause.permission === operation ? OPPOSITE[operation] : cause.permission
    case 'effect':
    case 'first-use':
    case 'repair':
      return null
    default:
      return OPPOSITE[operation]
  }
}

export function needsHistory(): string {
  return t(
    'This profile writes only where the history is kept, and this database does not have it yet.',
  )
}
