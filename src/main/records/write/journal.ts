import type { Recorded } from '@shared/history'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { integer, join, parameter, sql, type Sql } from '../../database/sql'
import type { Result, Run } from '../../database/transaction'
import type { Values } from '../../workspace/format/parts'
import type { ResourceModel } from '../../workspace/model'

/** How a connection keeps its history. */
export interface HistoryKeeping {
  isRequired: boolean
  isInstalled(run: Run): Promise<boolean>
  identity: string | null
  /** The roles that bind the user, as JSON. */
  roles: string | null
  /** Why writing was unlocked, which stands in where no reason is given. */
  reason?: string
}

/** What the user set out to do. */
export interface Heading {
  action: string
  label?: string
  reason?: string
  undoes?: string
  input?: Values
  startsWithLock?: boolean
}

const OPEN_ENTRY = sql`(select backdesk.open_entry())`

/** One transaction's entry in the history. Its statements are not waited for, so they cost no round trip. */
export class Journal {
  private entry: Promise<Result> | undefined
  private pending: Promise<unknown>[] = []
  private steps = 0
  private changes = 0
  private isUndoable = false
  private readonly slots = new Set<number>()

  isKept = false
  /** Until then `isKept` says nothing, and nothing may be written. */
  readonly known: Promise<void>

  constructor(
    private readonly run: Run,
    private readonly keeping: HistoryKeeping,
    readonly heading: Heading,
  ) {
    this.known = keeping.isInstalled(run).then((isKept) => {
      if (!isKept && keeping.isRequired) throw new Refusal('schema', needsHistory())
      this.isKept = isKept
    })
    this.follow(this.known)
  }

  /** PostgreSQL adds the time and the login, which no desk can set. */
  open(): void {
    if (this.entry || !this.isKept) return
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

  nextStep(): number {
    return ++this.steps
  }

  send(statement: Sql): void {
    this.follow(this.run(statement))
  }

  /** `rows` gives `key`, `operation`, `before` and `after`. */
  add(
    { resource, step, permission, fields = [], hadHooks = false, gap, isMention }: Noted,
    rows: Sql,
  ): void {
    if (!this.isKept) return
    this.open()
    const { table, key, name } = resource
    const values = [
      table.schema,
      table.name,
      key,
      name,
      permission,
      fields,
      String(hadHooks),
      gap ?? null,
    ]
    const types = [
      sql`text`,
      sql`text`,
      sql`text[]`,
      sql`text`,
      sql`text`,
      sql`text[]`,
      sql`boolean`,
      sql`text`,
    ]
    const added = this
      .run(sql`insert into backdesk.changes (entry, step, table_schema, table_name, key_columns,
        resource, permission, fields, had_hooks, gap, key, operation, before, after)
      select ${OPEN_ENTRY}, ${integer(step)}, ${join(values.map((value, index) => sql`${parameter(value)}::${types[index] ?? sql`text`}`))},
        key, operation, before, after
      from (${rows}) as noted`)
    this.follow(
      added.then(({ count }) => {
        this.changes += count
        this.isUndoable ||= count > 0 && !isMention
      }),
    )
  }

  /** Lends `work` a setting of the transaction, which can hold rows on the server from one statement to the next. */
  async withSlot<T>(work: (slot: Sql) => Promise<T>): Promise<T> {
    let number = 0
    while (this.slots.has(number)) number++
    this.slots.add(number)
    return work(parameter(`backdesk.before_${number}`)).finally(() => this.slots.delete(number))
  }

  /** Waits for what has been sent. */
  async settled(): Promise<Recorded> {
    await Promise.all(this.pending.splice(0))
    return this.changes > 0
      ? { entry: (await this.entry)?.rows[0]?.[0] ?? undefined, isUndoable: this.isUndoable }
      : {}
  }

  private follow(sent: Promise<unknown>): void {
    // `settled` reports it.
    sent.catch(() => undefined)
    this.pending.push(sent)
  }
}

/** What the changes of one statement have in common. */
export interface Noted {
  resource: ResourceModel
  step: number
  /** What a role needs to undo them. Null where they only followed from another change. */
  permission: string | null
  fields?: string[]
  hadHooks?: boolean
  gap?: Gap
  isMention?: boolean
}

/** What a write may have done that the history does not hold. */
export type Gap = 'function' | 'sql' | 'files' | 'cascade'

export function needsHistory(): string {
  return t(
    'This profile writes only where the history is kept, and this database does not have it yet.',
  )
}
