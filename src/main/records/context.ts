import type { Row } from '@shared/record'
import { authored } from '../database/sql'
import type { Run } from '../database/transaction'
import type { ReadContext, Values } from '../workspace/format/parts'
import type { ResourceModel } from '../workspace/model'

/** What a workspace's functions are given. Their SQL runs in the pipeline's own transaction. */
export function contextFor(resource: ResourceModel, run: Run): ReadContext {
  return {
    user: resource.behaviour.user,
    async query(text, values) {
      const { rows, columns } = await run(authored(text, values))
      return rows.map((row) =>
        Object.fromEntries(columns.map((name, index) => [name, row[index] ?? null])),
      )
    },
  }
}

export function valuesOf(cells: Row['cells']): Values {
  return Object.fromEntries(cells.map(({ name, value }) => [name, value]))
}
