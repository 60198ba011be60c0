import { z } from 'zod'
import { isSecret } from '@shared/field-types'
import type { RecordChange, RecordedValue } from '@shared/history'
import { LIMITS } from '@shared/limits'
import { sameKey, type Key, type Value } from '@shared/record'
import { named } from '@shared/resource'
import { formatProblem } from '@shared/value-format'
import { shortened } from '@shared/wording'
import { integer, sql, type Sql } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import { plainTitle, readTitles } from '../../core/records/read/by-keys'
import type { Session } from '../../core/records/session'
import { findField, findResource } from '../../core/workspace/lookup'
import type { FieldModel, ResourceModel } from '../../core/workspace/model'
import { shownFields } from './visibility'
import { STAMP } from './undo/parts'

/** From changes as they are stored to what a user is shown of them. */

/** What the history holds in place of an erased value. */
const ERASED = 0

const contentSchema = z
  .array(
    z.tuple([
      z.string(),
      z.union([z.string(), z.boolean(), z.null(), z.literal(ERASED)]).catch(false),
    ]),
  )
  .transform((pairs) => new Map(pairs))

export const storedChangeSchema = z.object({
  resource: z.string(),
  seenAs: z.string(),
  key: z.array(z.coerce.string()),
  keyColumns: z.array(z.string().nullable()),
  operation: z.enum(['create', 'update', 'delete', 'mention']),
  permission: z.string().nullable(),
  fields: z.array(z.coerce.string()),
  before: contentSchema,
  after: contentSchema,
})
export type StoredChange = z.infer<typeof storedChangeSchema>

/** What a list fetches of a change `c`. */
export function storedChangeSql(unclipped = false): Sql {
  const value = unclipped
    ? sql`value`
    : sql`case when jsonb_typeof(value) = 'string' then to_jsonb(left(value #>> '{}', ${integer(LIMITS.listText + 1)})) else value end`
  const content = (side: Sql): Sql =>
    sql`array(select jsonb_build_array(key, ${value}) from jsonb_each(${side}))`
  return sql`c.resource, c.key::json, c.key_columns as "keyColumns", c.operation, c.permission, c.fields,
    ${content(sql`c.before`)} as before, ${content(sql`c.after`)} as after`
}

/** A change of nothing but secrets leaves an undo nothing to do. */
export function isRestorable({ operation, before, after }: StoredChange): boolean {
  if (operation !== 'update') return operation !== 'mention'
  return [...before].some(
    ([name, value]) =>
      typeof value !== 'boolean' && typeof after.get(name) !== 'boolean' && !STAMP.test(name),
  )
}

export async function describeChanges(
  run: Run,
  session: Session,
  entries: { isOwn: boolean; changes: StoredChange[] }[],
  unclipped = false,
): Promise<RecordChange[][]> {
  const described = entries.map(({ isOwn, changes }) =>
    changes
      // A timeline note adds nothing where the record's own change is there too.
      .filter(
        (change) =>
          change.operation !== 'mention' ||
          change.after.size > 0 ||
          !changes.some(
            (other) =>
              other.operation !== 'mention' &&
              other.seenAs === change.seenAs &&
              sameKey(other.key, change.key),
          ),
      )
      .map((change) => describe(session, change, isOwn, unclipped)),
  )
  const all = described.flat()
  const resources = [...new Set(all.map(({ resource }) => resource))].map((name) =>
    findResource(session.resources, name),
  )
  await Promise.all(
    resources.map((resource) =>
      addTitles(
        run,
        resource,
        all.filter((change) => change.resource === resource.name),
      ),
    ),
  )
  return described
}

function describe(
  { resources }: Session,
  change: StoredChange,
  isOwn: boolean,
  unclipped: boolean,
): RecordChange {
  const { operation, before, after } = change
  const through = findResource(resources, change.seenAs)
  const written = named(resources, change.resource)
  const resource = written?.table === through.table && !written.behaviour.guard ? written : through
  const key =
    change.keyColumns.join() === resource.key.join() && change.key.length === resource.key.length
      ? change.key
      : []
  const fields = shownFields(resource, isOwn ? change.fields : [])
    .filter(({ name }) => before.has(name) || after.has(name))
    .map((field) => ({
      name: field.name,
      before: recordedValue(field, before.get(field.name), unclipped),
      after: recordedValue(field, after.get(field.name), unclipped),
    }))
  const { settings } = resource.behaviour
  const words =
    operation === 'update'
      ? []
      : (settings ? [settings.key] : resource.titleFields).flatMap(({ name }) => {
          const field = named(fields, name)
          return (field?.before ?? field?.after)?.value ?? []
        })
  const title =
    shortened(words.join(' '), 200) ||
    (key.length > 0
      ? plainTitle(resource, key)
      : operation === 'mention'
        ? resource.label
        : resource.singular)
  return { resource: resource.name, key, title, operation, exists: false, fields }
}

function recordedValue(
  field: FieldModel,
  stored: Value | boolean | typeof ERASED | undefined,
  unclipped: boolean,
): RecordedValue | undefined {
  if (stored === undefined || stored === null) return stored === null ? { value: null } : undefined
  if (stored === ERASED) return { value: null, withheld: 'erased' }
  // A field may have become a secret since.
  if (stored === true || isSecret(field)) return { value: null, withheld: 'secret' }
  if (stored === false) return { value: null, withheld: 'large' }
  const characters = !unclipped && stored.length > LIMITS.listText ? Array.from(stored) : []
  return characters.length > LIMITS.listText
    ? { value: characters.slice(0, LIMITS.listText).join(''), clipped: true }
    : { value: stored }
}

/** The records' titles as they are now, and those of the records that their values refer to. */
export async function addTitles(
  run: Run,
  resource: ResourceModel,
  changes: RecordChange[],
): Promise<void> {
  const parents = resource.relations.filter(
    ({ kind, variant, columns, targetColumns, resource: target }) =>
      kind === 'belongsTo' &&
      !variant &&
      columns.length === 1 &&
      targetColumns.join() === target.key.join(),
  )
  const fits = (owner: ResourceModel, key: Key): boolean =>
    key.length > 0 &&
    key.every((part, index) => !formatProblem(findField(owner, owner.key[index] ?? ''), part))
  await Promise.all([
    readTitles(
      run,
      resource,
      changes.map(({ key }) => key).filter((key) => fits(resource, key)),
    ).then((titles) => {
      for (const change of changes) {
        const title = titles.get(JSON.stringify(change.key))
        if (title !== undefined) Object.assign(change, { title, exists: true })
      }
    }),
    ...parents.map(async ({ columns: [name = ''], resource: target }) => {
      const values = changes
        .flatMap(({ fields }) =>
          [named(fields, name)?.before ?? [], named(fields, name)?.after ?? []].flat(),
        )
        .filter(({ value }) => value !== null && fits(target, [value]))
      const titles = await readTitles(
        run,
        target,
        values.map(({ value }) => [value ?? '']),
      )
      for (const value of values) value.title = titles.get(JSON.stringify([value.value]))
    }),
  ])
}
