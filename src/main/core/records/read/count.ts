import { rulesOf } from '@shared/condition'
import type { Inputs } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import type { Count } from '@shared/record'
import { named } from '@shared/resource'
import { integer, type Sql, sql } from '../../../platform/database/sql'
import type { Run } from '../../../platform/database/transaction'
import { limitsRows } from '../../workspace/guard'
import { storedFields } from '../../workspace/model'
import { from } from '../columns'
import { isMasked } from '../policy-sql'
import type { Session } from '../session'
import { plannedRows } from './plan'
import { select } from './selection'

const CAP = LIMITS.countedRecords

/** Counts up to a cap. Past it, gives the planner's estimate where that means something. */
export function countRecords(
  session: Session,
  input: Inputs['records.count'],
  signal?: AbortSignal,
): Promise<Count> {
  return session.database.read(
    async (run): Promise<Count> => {
      const { source, where, clauses } = await select(run, session, input)
      const records = sql`select from ${from(source)} where ${where}`
      const { where: base } = source.resource.behaviour
      const rules = [...clauses, ...(base ? [base] : [])].flatMap(rulesOf)
      // The planner's figures come from every row and value, those that the user may not read included.
      const isOpen =
        !limitsRows(source.resource) && !rules.some(({ path }) => isMasked(source.resource, path))
      const isWhole = isOpen && rules.length === 0 && !input.search?.trim() && !input.within
      // The planner has no statistics about substrings, nor about what lies behind a relation.
      const isEstimable =
        isOpen &&
        !input.search?.trim() &&
        !input.within &&
        rules.every(
          ({ path, predicate }) =>
            named(storedFields(source.resource), path) && !/cont|start|end/.test(predicate),
        )

      // The planner would take a list of exceptions to leave out half of the records.
      async function estimated(): Promise<number> {
        if (!input.except) return plannedRows(run, records)
        const all = await select(run, session, { ...input, except: undefined })
        const whole = sql`select from ${from(all.source)} where ${all.where}`
        return (await plannedRows(run, whole)) - input.except.length
      }

      if (input.exact) return { count: await count(run, records), accuracy: 'exact' }

      // A table known to be far past the cap is not touched at all.
      const isHuge = isWhole && (source.resource.estimatedCount ?? 0) > CAP * 5
      const early = isHuge ? await estimated() : 0
      if (early > CAP * 5) return { count: early, accuracy: 'estimate' }

      const capped = await count(run, sql`${records} limit ${integer(CAP + 1)}`)
      if (capped <= CAP) return { count: capped, accuracy: 'exact' }
      const planned = isEstimable ? await estimated() : 0
      return planned > CAP
        ? { count: planned, accuracy: 'estimate' }
        : { count: CAP, accuracy: 'at-least' }
    },
    signal,
    'figure',
  )
}

async function count(run: Run, records: Sql): Promise<number> {
  const { rows } = await run(sql`select count(*) from (${records}) as counted`)
  return Number(rows[0]?.[0])
}
