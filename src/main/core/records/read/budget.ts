import type { Budget } from '@shared/contract/parts'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import type { Table } from '../../../platform/database/catalog/catalog'
import { compile } from '../../../platform/database/sql'
import type { Run } from '../../../platform/database/transaction'
import { limitsRows } from '../../workspace/guard'
import type { Session } from '../session'
import { tableName } from '../source'
import { nodesOf, type PlanNode, planOf } from './plan'
import { rowsRead } from './rows-read'

const MOST_ROWS: Record<Budget, number> = {
  asked: LIMITS.unaskedRows,
  ahead: LIMITS.rowsReadAhead,
}

const KEPT_STATEMENTS = 500
/** For each reading of the catalog, statements that are cheap whatever their parameters. */
const cheapStatements = new WeakMap<object, Set<string>>()

/** A session whose reads are planned first, and refused as `costly` if they would read more rows than the budget has. */
export function withinBudget(session: Session, budget: Budget | undefined): Session {
  if (budget === undefined) return session
  const { database, wholeResources } = session
  const most = MOST_ROWS[budget]
  const tables = wholeResources.map(({ table }) => table)
  const large = tables
    .filter((table) => mayHoldMore(table, most))
    .map((table) => compile(tableName(table)).text)
  const cheap = cheapStatements.get(wholeResources) ?? new Set()
  cheapStatements.set(wholeResources, cheap)

  const checking =
    (run: Run): Run =>
    async (statement, copying) => {
      const { text } = compile(statement)
      const isSuspect =
        /^\s*(select|with)\b/.test(text) && large.some((name) => text.includes(name))
      if (isSuspect && !cheap.has(text)) {
        const plan = await planOf(run, statement)
        const rows = rowsRead(plan, tables)
        if (rows > most) throw tooCostly(session, rows)
        if (rows <= MOST_ROWS.ahead && isPlainWalk(plan) && cheap.size < KEPT_STATEMENTS)
          cheap.add(text)
      }
      return run(statement, copying)
    }
  return {
    ...session,
    database: {
      readOnly: database.readOnly,
      write: (work, signal) => database.write(work, signal),
      rehearse: (work, signal) => database.rehearse(work, signal),
      read: (work, signal, purpose) => database.read((run) => work(checking(run)), signal, purpose),
    },
  }
}

function mayHoldMore(table: Table, rows: number): boolean {
  return [table, ...table.bases, ...table.inheritingTables].some(
    ({ estimatedCount }) => (estimatedCount ?? 0) > rows,
  )
}

/** It follows indexes up to a limit and throws no row away, so no value can make it read more. */
function isPlainWalk(plan: PlanNode): boolean {
  return nodesOf(plan).every(
    (node) =>
      !node.Filter && /^(Limit|Result|Subquery Scan|Index (Only )?Scan)$/.test(node['Node Type']),
  )
}

/** A table's size is not for a user who sees only some of its rows. */
function tooCostly({ resources, wholeResources }: Session, rows: number): Refusal {
  const millions = Number((rows / 1_000_000).toPrecision(2))
  const isKnown = !resources.some(limitsRows) && resources.length === wholeResources.length
  if (!isKnown || rows < 1_000_000)
    return new Refusal('costly', t('No index serves this, so it would read a great many rows.'))
  return new Refusal(
    'costly',
    t('No index serves this, so it would read about {millions} million rows.', { millions }),
  )
}
