import type { Table } from '../../../platform/database/catalog/catalog'
import { type PlanNode, tableOf } from './plan'

/** How many rows a plan will read, as nearly as can be told without running it. */

/** These take all their input before they give a row. */
const BLOCKING = ['Sort', 'Hash', 'Bitmap Heap Scan', 'SetOp']
/** These keep what they have read, so running them again reads nothing. */
const KEEPING = ['Materialize', 'Hash', 'CTE Scan']
/** What a scan costs the planner for each row, for a partition, whose size the catalog does not hold. */
const COST_OF_A_ROW = 0.025
/** A parallel plan gives its rows for one of the two workers and their leader. */
const WORKERS = 2.4

export function rowsRead(plan: PlanNode, tables: Table[]): number {
  return Math.round(readUnder(plan, tables, 1))
}

/** `share` is how much of the node's output is asked for. */
function readUnder(node: PlanNode, tables: Table[], share: number): number {
  const { 'Node Type': type, Strategy, Plans: children = [], Filter = '' } = node
  const isBlocking = BLOCKING.includes(type) || (type === 'Aggregate' && Strategy !== 'Sorted')
  const inputs = children.filter((child) => !/Plan$/.test(child['Parent Relationship'] ?? ''))
  const [outer] = inputs
  // The planner knows nothing about substrings, and a search that finds little reads to the end.
  const isSearch = / ~~?\*? /.test(Filter)
  const limited = type === 'Limit' && outer ? node['Plan Rows'] / (outer['Plan Rows'] || 1) : 1
  const asked = isBlocking || isSearch ? 1 : Math.min(1, share * limited)
  const own = node['Relation Name'] === undefined ? 0 : scanned(node, tables) * asked

  const below = children.map((child) => {
    const whole = (): number => readUnder(child, tables, 1)
    const name = child['Subplan Name']
    switch (child['Parent Relationship']) {
      case 'InitPlan':
        return whole()
      case 'SubPlan':
        if (Filter.includes(`hashed ${name}`)) return whole()
        return whole() * (name && Filter.includes(name) && own ? own : givenBy(node) * share)
      case 'Inner':
        if (type === 'Nested Loop' && outer && !KEEPING.includes(child['Node Type']))
          return whole() * givenBy(outer) * asked
    }
    return readUnder(child, tables, asked)
  })
  return below.reduce((sum, rows) => sum + rows, own)
}

function givenBy(node: PlanNode): number {
  return node['Plan Rows'] * (node['Parallel Aware'] ? WORKERS : 1)
}

/** The rows that a scan looks at if it runs to its end. */
function scanned(node: PlanNode, tables: Table[]): number {
  const isWhole = /^(Seq|Index|Index Only) Scan$/.test(node['Node Type']) && !node['Index Cond']
  if (!node.Filter) return givenBy(node)
  const size = tableOf(node, tables)?.estimatedCount ?? Infinity
  const byCost = Math.max(givenBy(node), node['Total Cost'] / COST_OF_A_ROW)
  if (isWhole) return Number.isFinite(size) ? size : byCost
  // Its cost is mostly for fetching pages where it is short, and for rows where it is long.
  return node['Total Cost'] > 1000 ? Math.min(size, byCost) : givenBy(node)
}
