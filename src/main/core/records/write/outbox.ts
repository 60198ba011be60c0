import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { join, parameter, sql } from '../../../platform/database/sql'
import { hasKeyAmong } from '../identity'
import { idOf } from '../reach'
import { filterSql } from '../read/filter'
import { keyJson } from '../snapshot'
import { into } from '../source'
import { sourceOf } from '../source-of'
import { relinkedBy, storedRecords, type Batch } from './batch'

/**
 * Notes the calls that are due once the write has committed, in its own transaction. A row holds the key and no
 * other value, so it can show nothing that is hidden, and deliver nothing that is stale.
 */
export async function addToOutbox(batch: Batch): Promise<void> {
  const { writing, operation } = batch
  const { resource, session, run, rehearsal } = writing
  const { outbox, history } = session
  const calls = resource.behaviour.afterCommit?.filter(({ on }) => on.includes(operation)) ?? []
  if (calls.length === 0 || !outbox) return
  const keys = storedRecords(batch)
    .filter(
      ({ changes, request }) =>
        operation !== 'update' || changes.length + relinkedBy(request).length > 0,
    )
    .map(({ key }) => key)
  if (keys.length === 0) return
  if (!(await outbox.isInstalled(run))) throw new Refusal('schema', needsOutbox(resource.label))
  if (rehearsal) return

  const source = sourceOf(resource)
  const { table } = resource
  for (const { name, when } of calls) {
    const rows = when
      ? sql`select ${keyJson(source)} from ${into(source)}
          where ${hasKeyAmong(source, keys)} and ${filterSql(source, when)}`
      : sql`select unnest(${parameter(keys.map(idOf))}::text[])`
    const texts = [history.identity, resource.name, name, operation, table.schema, table.name]
    await run(sql`insert into backdesk.outbox (identity, resource, hook, event, table_schema, table_name, key_columns, key)
      select ${join(texts.map((text) => sql`${parameter(text)}::text`))}, ${parameter(resource.key)}::text[], key
      from (${rows}) as changed(key)`)
  }
  writing.afterCommit.add(outbox.added)
}

/** The write is refused, since its call would be lost. */
export function needsOutbox(label: string): string {
  return t(
    'A change to {label} calls the application, which needs the latest version of Backdesk’s own tables. An administrator has to migrate them.',
    { label },
  )
}
