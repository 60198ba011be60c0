import { z } from 'zod'
import { LIMITS } from '@shared/limits'
import type { Table } from '../../../platform/database/catalog/catalog'
import { sql, type Sql } from '../../../platform/database/sql'
import type { Run } from '../../../platform/database/transaction'

/** What PostgreSQL says that it would do for a statement. */

const nodeSchema = z.object({
  'Node Type': z.string(),
  'Parent Relationship': z.string().optional(),
  'Subplan Name': z.string().optional(),
  'Relation Name': z.string().optional(),
  Schema: z.string().optional(),
  Alias: z.string().optional(),
  Strategy: z.string().optional(),
  'Parallel Aware': z.boolean().optional(),
  'Plan Rows': z.number(),
  'Total Cost': z.number(),
  Filter: z.string().optional(),
  'Index Cond': z.string().optional(),
  'Sort Key': z.array(z.string()).optional(),
  get Plans() {
    return z.array(nodeSchema).optional()
  },
})
export type PlanNode = z.infer<typeof nodeSchema>

export async function planOf(run: Run, statement: Sql): Promise<PlanNode> {
  const { rows } = await run(sql`explain (verbose, format json) ${statement}`)
  const [{ Plan }] = z.tuple([z.object({ Plan: nodeSchema })]).parse(JSON.parse(rows[0]?.[0] ?? ''))
  return Plan
}

export async function plannedRows(run: Run, statement: Sql): Promise<number> {
  return (await planOf(run, statement))['Plan Rows']
}

export function nodesOf(node: PlanNode): PlanNode[] {
  return [node, ...(node.Plans ?? []).flatMap(nodesOf)]
}

export function tableOf(node: PlanNode, tables: Table[]): Table | undefined {
  return tables.find(({ schema, name }) => schema === node.Schema && name === node['Relation Name'])
}

/** Reading all of it is more than a click should do. */
export function isLarge({ estimatedCount }: Table): boolean {
  return (estimatedCount ?? 0) > LIMITS.countedRecords
}
