import { z } from 'zod'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import {
  allOf,
  identifier,
  integer,
  parameter,
  sql,
  type Sql,
} from '../../../platform/database/sql'
import type { Run } from '../../../platform/database/transaction'
import type { Session } from '../../../core/records/session'
import { fromText } from '../../../core/records/source'
import { isMovedByUpdates } from '../../../core/records/timestamps'
import { undoingResource } from '../../../core/records/undo-rights'
import { wholeResourceOf } from '../../../core/workspace/guard'
import type {
  FieldModel,
  PermittedResource,
  ResourceModel,
  WholeResource,
} from '../../../core/workspace/model'
import { CHANGES } from '../visibility'

/** An entry taken apart: what one of its statements did to one table. */

const partSchema = z.object({
  step: z.int(),
  schema: z.string(),
  table: z.string(),
  keyColumns: z.array(z.string()),
  resource: z.string(),
  operation: z.enum(['create', 'update', 'delete', 'mention']),
  permission: z.string().nullable(),
  fields: z.array(z.string()),
  hadHooks: z.boolean(),
  gap: z.string().nullable(),
  count: z.int(),
  isWhole: z.boolean(),
  /** The usual size of one's old and new values. */
  bytes: z.int(),
})

export interface Part extends Omit<z.infer<typeof partSchema>, 'resource'> {
  entry: string
  resource: WholeResource
  /** As the user's role has it. Undefined for what followed from another change, which that one's permission covers. */
  permittedResource: PermittedResource | undefined
  /** Its changes, as `c`. */
  rows: Sql
}

/** Columns that every write moves, and that so say nothing about a conflict. */
export const STAMP = /^((updated|modified)_(at|on)|updatedAt|last_(update|modified)|lock_version)$/

/** Whether the column is such a one, or one that the framework keeps up, and the user did not set it. */
export function isStampOf({ resource, fields }: Part, name: string): boolean {
  const field = named(resource.fields, name)
  return (
    (STAMP.test(name) || (field !== undefined && isMovedByUpdates(field))) && !fields.includes(name)
  )
}

/** Latest first. Refuses unless the user could, by their role and login, undo all of it. */
export async function partsOf(run: Run, session: Session, entry: string): Promise<Part[]> {
  const id = sql`${parameter(entry)}::bigint`
  const [{ rows }, total] = await Promise.all([
    run(sql`select to_json(part) from (
      select step, table_schema as schema, table_name as "table", key_columns as "keyColumns", resource, operation, permission, fields,
        had_hooks as "hadHooks", gap, count(*), bool_and(is_whole) is true as "isWhole",
        avg(coalesce(octet_length(before::text), 0) + coalesce(octet_length(after::text), 0))::int as bytes
      from ${CHANGES} where entry = ${id} group by 1, 2, 3, 4, 5, 6, 7, 8, 9, 10) as part order by step desc`),
    countChanges(run, entry),
  ])
  const stored = rows.map(([json]) => partSchema.parse(JSON.parse(json ?? '')))
  const unreadable = new Refusal(
    'forbidden',
    t(
      'This changed data that your database login cannot read, or that is no longer there, so it cannot be undone from here.',
    ),
  )
  if (stored.reduce((sum, { count }) => sum + count, 0) !== total) throw unreadable
  if (stored.every(({ permission }) => permission === null)) throw nothingToUndo()

  return stored.map((part) => {
    const { step, schema, table, operation, permission, gap } = part
    const onTable = session.wholeResources.filter(
      (one) => one.table.schema === schema && one.table.name === table,
    )
    const resource = named(onTable, part.resource) ?? onTable[0]
    if (!resource || !part.isWhole || resource.key.join() !== part.keyColumns.join())
      throw unreadable
    const permittedResource =
      permission === null
        ? undefined
        : undoingResource(session, resource.table, { ...part, permission })
    if (permission !== null && !permittedResource) throw notPermitted(resource)
    const texts = {
      table_schema: schema,
      table_name: table,
      resource: part.resource,
      operation,
      permission,
      gap,
    }
    const rows = sql`(select key, record, before, after from ${CHANGES}
      where entry = ${id} and step = ${integer(step)} and fields = ${parameter(part.fields)}::text[]
      and ${allOf(Object.entries(texts).map(([name, text]) => sql`${identifier(name)} ${text === null ? sql`is null` : sql`= ${parameter(text)}`}`))}) as c`
    return {
      ...part,
      entry,
      resource: permittedResource ? wholeResourceOf(permittedResource) : resource,
      permittedResource,
      rows,
    }
  })
}

/** Of the whole entry, whatever the login can read of it. Refuses one that has been erased from or pruned. */
export async function countChanges(run: Run, entry: string): Promise<number> {
  const { rows } = await run(sql`select backdesk.change_count(${parameter(entry)}::bigint)`)
  const count = Number(rows[0]?.[0])
  if (count >= 0) return count
  throw new Refusal(
    'invalid',
    t('Some of this entry has been erased or pruned from the history, so it cannot be undone.'),
  )
}

export function nothingToUndo(): Refusal {
  return new Refusal('invalid', t('Nothing in this entry can be undone.'))
}

export function notPermitted({ label }: ResourceModel): Refusal {
  return new Refusal(
    'forbidden',
    t('Undoing this takes a permission for {label} that you do not have.', { label }),
  )
}

export type Side = 'before' | 'after'

/** True where the history holds the value. It holds no secrets, and no values that were too large. */
export function isKeptSql(side: Side, { name }: FieldModel): Sql {
  return sql`jsonb_typeof(${identifier('c', side)} -> ${parameter(name)}::text) in ('string', 'null')`
}

export function recordedSql({ table }: ResourceModel, side: Side, field: FieldModel): Sql {
  return fromText(
    sql`(${identifier('c', side)} ->> ${parameter(field.name)}::text)`,
    table,
    field.column,
  )
}
