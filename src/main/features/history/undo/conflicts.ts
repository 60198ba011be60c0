import { z } from 'zod'
import { amountOf } from '@shared/divided'
import { choiceLabel } from '@shared/field'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import type { Key, Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { shortened } from '@shared/wording'
import { comparable } from '../../../core/records/columns'
import { sourceOf } from '../../../core/records/source-of'
import {
  allOf,
  identifier,
  integer,
  join,
  parameter,
  sql,
  type Sql,
} from '../../../platform/database/sql'
import { labelFor } from '../../../core/records/field-problems'
import { fileFieldsOf, hasFilesSql } from '../../../core/records/files'
import { hasKeyAmong, keyFrom, keyParts } from '../../../core/records/identity'
import { followable, joinedBy } from '../../../core/records/reach'
import { plainTitle, readTitles, readValues } from '../../../core/records/read/by-keys'
import type { Session } from '../../../core/records/session'
import { withoutSecrets, hasKeyJson, keyJson, snapshotSql } from '../../../core/records/snapshot'
import { into, nested, printed } from '../../../core/records/source'
import type { Writing } from '../../../core/records/write'
import { limitsRows } from '../../../core/workspace/guard'
import type { FieldModel, ResourceModel } from '../../../core/workspace/model'
import { CHANGES, isAfterSql, shownFields } from '../visibility'
import { isKeptSql, isStampOf, recordedSql, type Part, type Side } from './parts'
import type { Piece } from './pieces'

/** Finds where the data has moved on since an entry, before its undo writes anything there. */

const NAMED = 10

interface Conflict {
  key: Key
  why: string
}

/** For rows that the part created or updated: each is still there, with the values that it was left with. */
export async function expectUnchanged(
  writing: Writing,
  part: Part,
  fields: FieldModel[],
): Promise<void> {
  const { resource, rows } = part
  const source = sourceOf(resource)
  const differing = differences(part, fields, 'after')
  // The key may have gone to another record since.
  const isOther = sql`exists (select from ${CHANGES} as later where later.record = c.record and ${isAfterSql(part.entry)} and case when later.operation = 'create'
    then (select undoes is null from backdesk.history where id = later.entry) and not exists (select from backdesk.history where undoes = later.entry) end offset 0)`
  const found = await writing.run(sql`select c.key, to_json(now.names) from ${rows}
    left join lateral (select array_remove(array[${join(differing)}]::text[], null) as names from ${into(source)} where ${hasKeyJson(source, sql`c.key`)} and not ${isOther} limit 1) as now on true
    where now.names is distinct from '{}' limit ${integer(NAMED)}`)
  const conflicts = await Promise.all(
    found.rows.map(async ([json, names]) => {
      const key = texts(json)
      return {
        key,
        why: names
          ? await changedSince(writing, part, key, texts(names))
          : t('It has been deleted since.'),
      }
    }),
  )
  await refuseFor(writing, part, conflicts)
}

/** For each field, its name where the row differs from that side of its change `c`, and else NULL. */
export function differences(part: Part, fields: FieldModel[], side: Side): Sql[] {
  const { resource, operation } = part
  const { alias } = sourceOf(resource)
  // Read back through its type, since another login may print the same moment in another zone.
  return fields
    .filter(({ name }) => !isStampOf(part, name))
    .filter(({ behaviour }) => operation === 'update' || !behaviour.isKeptByChildren)
    .map(
      (
        field,
      ) => sql`case when ${isKeptSql(side, field)} ${operation === 'update' ? sql`and ${isKeptSql('before', field)}` : sql``}
    then case when ${printed(identifier(alias, field.name))} is distinct from ${printed(recordedSql(resource, side, field))} collate "C" then ${parameter(field.name)}::text end end`,
    )
}

/** Names the fields and their values, as far as the user may see them. */
async function changedSince(
  { run, session }: Writing,
  part: Part,
  key: Key,
  names: string[],
): Promise<string> {
  const permittedResource = permittedResourceOf(session, part)
  const [now] = permittedResource
    ? await readValues(run, permittedResource, [key], { text: 80, bytes: 16 })
    : []
  const fields =
    permittedResource && now
      ? shownFields(permittedResource).filter(({ name }) => names.includes(name))
      : []
  const lines = fields.map((field) => {
    const value = now?.values[field.name] ?? null
    const label = labelFor(part.resource, field)
    return value === null
      ? t('{label} has since been emptied.', { label })
      : t('{label} has since been changed to “{value}”.', {
          label,
          value: shortened(choiceLabel(field, amountOf(field, value)), 60),
        })
  })
  return lines.join(' ') || t('It has been changed since.')
}

/** For rows that the part deleted. */
export async function expectAbsent(writing: Writing, part: Piece): Promise<void> {
  const { run } = writing
  const source = sourceOf(part.resource)
  const taken =
    part.resource.key.length > 0
      ? (
          await run(
            sql`select c.key from ${part.rows} where exists (select from ${into(source)} where ${hasKeyJson(source, sql`c.key`)}) limit ${integer(NAMED)}`,
          )
        ).rows.map(([json]) => texts(json))
      : part.resource.isLinkTable
        ? (await rowsLike(writing, part, 'before')).slice(0, 1).map(() => [])
        : []
  await refuseFor(
    writing,
    part,
    taken.map((key) => ({ key, why: t('A record with its key exists again.') })),
  )
}

/** Deleting these rows must take nothing along that came later. `going` is all that this step deletes. */
export async function expectNothingAttached(
  writing: Writing,
  part: Part,
  going: ReadonlyMap<Part, Key[]>,
  hadFiles: boolean,
): Promise<void> {
  const { run, session } = writing
  const { resource } = part
  const source = sourceOf(resource)
  const where = hasKeyAmong(source, going.get(part) ?? [])
  const keysWhere = async (test: Sql, why: string): Promise<Conflict[]> =>
    (
      await run(
        sql`select ${join(keyParts(source))} from ${into(source)} where ${where} and ${test} limit ${integer(NAMED)}`,
      )
    ).rows.map((key) => ({ key: keyFrom(key), why }))

  const referred = resource.table.referrers.map((foreignKey) => {
    const child = followable(session.wholeResources, foreignKey)
    if (!child) return []
    const other = nested(source, child)
    const leaving = [...going].flatMap(([one, keys]) =>
      one.resource.table === child.table ? keys : [],
    )
    const things = named(session.resources, child.name)?.label ?? t('Other records')
    return keysWhere(
      sql`exists (select from ${into(other)} where ${joinedBy(foreignKey, other, source)} and not ${hasKeyAmong(other, leaving)})`,
      t('{things} have come to refer to it since.', { things }),
    )
  })
  const addedLater = sql`exists (select from ${CHANGES} as later where later.gap = 'files' and ${isAfterSql(part.entry)}
    and later.record = backdesk.record_id(${parameter(part.schema)}, ${parameter(part.table)}, ${keyJson(source)}) offset 0)`
  const files =
    fileFieldsOf(session.wholeResources, resource.table).length > 0
      ? keysWhere(
          allOf([hasFilesSql(session.wholeResources, source), hadFiles ? addedLater : sql`true`]),
          t('Files have been attached to it since.'),
        )
      : []
  await refuseFor(writing, part, (await Promise.all([...referred, files])).flat())
}

/** A table with no key: as many of its rows as the part has with the same content. */
export async function rowsLike(
  { run, session }: Writing,
  { resource, rows, changes }: Piece,
  side: Side,
): Promise<Key[]> {
  const source = sourceOf(resource)
  const content = withoutSecrets(session.wholeResources, resource.table, sql`content`, sql`content`)
  // Such rows are mostly reached through a foreign key, which spares describing all the others.
  const near = resource.table.foreignKeys
    .flatMap(({ columns: [name = ''] }) => named(resource.fields, name) ?? [])
    .filter(({ name }) => changes.every((change) => typeof change[side].get(name) === 'string'))
    .map(
      (field) =>
        sql`${comparable(source, field)} in (select ${recordedSql(resource, side, field)} from ${rows})`,
    )
  const found = await run(sql`select part0, part1 from (
      select part0, part1, ${content} as content, row_number() over (partition by ${content}) as place
      from (select ${join(keyParts(source))}, ${snapshotSql(source, LIMITS.recordedNewBytes)} from ${into(source)} where ${allOf(near)}) as one(part0, part1, content)) as present
    join (select ${identifier(side)} as content, count(*) from ${rows} group by 1) as wanted using (content) where place <= count`)
  return found.rows.map(keyFrom)
}

export function conflictOf(lines: string[]): Refusal {
  return Refusal.ofLines('conflict', [
    t('The data has changed since, so nothing was undone.'),
    ...new Set(lines),
  ])
}

async function refuseFor(
  { run, session }: Writing,
  part: Part,
  conflicts: Conflict[],
): Promise<void> {
  if (conflicts.length === 0) return
  const permittedResource = permittedResourceOf(session, part)
  const keys = part.resource.key.length > 0 ? conflicts.map(({ key }) => key) : []
  const titles = permittedResource && (await readTitles(run, permittedResource, keys))
  const titleFor = (key: Key): string =>
    titles?.get(JSON.stringify(key)) ??
    (permittedResource && !limitsRows(permittedResource)
      ? plainTitle(permittedResource, key)
      : (permittedResource?.singular ?? t('A related record')))
  throw conflictOf(conflicts.slice(0, NAMED).map(({ key, why }) => `${titleFor(key)}: ${why}`))
}

function permittedResourceOf(
  { resources }: Session,
  { permittedResource, resource }: Part,
): ResourceModel | undefined {
  return permittedResource ?? named(resources, resource.name)
}

function texts(json: Value | undefined): string[] {
  return z.array(z.string()).parse(JSON.parse(json ?? '[]'))
}
