import type { Inputs } from '@shared/contract'
import { ERASE_ACTION, type Erasable, type Erased } from '@shared/history'
import { notFound } from '../../core/records/identity'
import type { Session } from '../../core/records/session'
import { addToTimelines, write } from '../../core/records/write'
import { findResource } from '../../core/workspace/lookup'
import { join, parameter, sql } from '../../platform/database/sql'
import { ReadOnlyConnection } from '../../platform/database/statement-error'
import type { Run } from '../../platform/database/transaction'
import { concernsSql, lineageOf, type Lineage } from './lineage'
import { expectRemovable } from './pruning'
import { CHANGES } from './visibility'

/** Takes one record's values out of the history, under every key that it has had, and removes its comments. */

type Address = Inputs['history.previewErasing']

async function findLineage(run: Run, session: Session, address: Address): Promise<Lineage> {
  const resource = findResource(session.resources, address.resource)
  await expectRemovable(run, session)
  const lineage = await lineageOf(run, resource, address.key, Infinity)
  if (lineage.exists) return lineage
  // A record whose entries have been pruned may still have comments.
  const { count } = await run(
    sql`select from ${CHANGES} as c where ${concernsSql(lineage)} limit 1`,
  )
  if (count > 0 || (await erase(run, lineage, { isTrial: true })).comments > 0) return lineage
  throw notFound(resource, address.key)
}

async function erase(
  run: Run,
  { ids }: Lineage,
  { isTrial }: { isTrial: boolean },
): Promise<Erasable> {
  const { rows } =
    await run(sql`select * from backdesk.erase_values(array[${join(ids.map(({ id }) => id))}],
    ${parameter(ids.map(({ until }) => until))}::bigint[], ${isTrial ? sql`true` : sql`false`})`)
  const [entries = 0, comments = 0] = rows.flat().map(Number)
  return { entries, comments }
}

export function previewErasing(
  session: Session,
  address: Address,
  signal?: AbortSignal,
): Promise<Erasable> {
  return session.database.read(
    async (run) => erase(run, await findLineage(run, session, address), { isTrial: true }),
    signal,
  )
}

export async function eraseHistory(
  session: Session,
  input: Inputs['history.erase'],
): Promise<Erased> {
  if (session.database.readOnly) throw new ReadOnlyConnection()
  const intent = { action: ERASE_ACTION, reason: input.reason }
  const [erased, { entry = null }] = await write(
    session,
    input.resource,
    intent,
    async (writing) => {
      const lineage = await findLineage(writing.run, session, input)
      const due = await erase(writing.run, lineage, { isTrial: true })
      if (due.entries + due.comments === 0) return due
      // PostgreSQL erases nothing until this is on the record's timeline.
      addToTimelines(writing, [lineage.key], { permission: null })
      return erase(writing.run, lineage, { isTrial: false })
    },
  )
  return { ...erased, entry }
}
