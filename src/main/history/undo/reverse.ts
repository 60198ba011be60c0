import { z } from 'zod'
import { t } from '@shared/language'
import type { Key, Value } from '@shared/record'
import { messageOf, Refusal } from '@shared/refusal'
import { inSentence } from '@shared/wording'
import { anyOf, authored, identifier, join, sql, type Sql } from '../../database/sql'
import { StatementError } from '../../database/statement-error'
import type { Run } from '../../database/transaction'
import { hasKeyAmong, keyFrom, keyParts } from '../../records/identity'
import { hasKeyJson } from '../../records/snapshot'
import { cast, into, sourceOf } from '../../records/source'
import { lockOf } from '../../records/write/conflicts'
import { deleteRows } from '../../records/write/delete'
import { expectNoFilesToLose } from '../../records/write/files'
import {
  expectRows,
  stoppedByDatabase,
  type Cause,
  type Writing,
} from '../../records/write/pipeline'
import {
  mention,
  noteFor,
  recordingChanges,
  recordRows,
  type Watch,
} from '../../records/write/recording'
import { holdingScope } from '../../records/write/scope'
import { expectNoSecond, takeTurn } from '../../records/write/site-wide'
import { timestampsOf } from '../../records/write/statements'
import { explainViolation } from '../../records/write/violations'
import { isRequired } from '../../workspace/defaults/fields'
import type { FieldModel } from '../../workspace/model'
import { secretNote } from '../caveats'
import {
  conflictOf,
  differences,
  expectNothingAttached,
  expectUnchanged,
  rowsLike,
} from './conflicts'
import { beginHooks } from './hooks'
import { columnsOfPart, isKeptSql, keysOf, recordedSql, STAMP, type Part } from './parts'
import { expectMayUndo } from './policy'

/** The statements that take a part back. Each is set-based, and recorded like any other write. */

const OPPOSITE = {
  create: 'delete',
  update: 'update',
  delete: 'create',
  mention: 'mention',
} as const

/** The permission that will undo this undo is the opposite of the one that it takes. */
function writingFor(
  outer: Writing,
  { resource, seen, operation, permission, hadHooks }: Part,
): Writing {
  const whole = hadHooks
    ? resource
    : { ...resource, behaviour: { ...resource.behaviour, hooks: undefined } }
  const cause: Cause =
    permission === null
      ? { kind: 'effect' }
      : { kind: 'action', permission: permission === OPPOSITE[operation] ? operation : permission }
  return { ...outer, resource: whole, seen: seen ?? whole, cause, written: [] }
}

/** Brings deleted rows back. Tables that refer to each other go in one statement, at whose end PostgreSQL checks them. */
export async function restore(outer: Writing, parts: Part[]): Promise<void> {
  const { run } = outer
  const prepared = []
  for (const part of parts) {
    const writing = writingFor(outer, part)

    const fields = await columnsOfPart(run, part)
    await expectRestorable(run, part, fields)
    prepared.push({
      part,
      writing,
      fields,
      check: await expectMayUndo(writing, part, []),
      finish: await beginHooks(writing, part),
    })
  }
  const name = (index: number): Sql => identifier(`restored${index}`)
  const inserts = prepared.map(({ part, fields }, index) => {
    const source = sourceOf(part.resource)
    const values = fields.map((field) => {
      const { notNull, default: fallback } = field.column
      const otherwise =
        notNull && fallback !== null
          ? sql`else ${cast(sql`(${authored(fallback)})`, field.column)}`
          : sql``
      const value = recordedSql(part.resource, 'before', field)
      return field.type === 'password' || field.large
        ? sql`case when ${isKeptSql('before', field)} then ${value} ${otherwise} end`
        : value
    })
    return sql`${name(index)} as (insert into ${into(source)} (${join(fields.map((field) => identifier(field.name)))}) overriding system value
      select ${join(values)} from ${part.rows} where ${part.resource.key.length > 0 ? sql`not exists (select from ${into(source)} where ${hasKeyJson(source, sql`c.key`)})` : sql`true`} returning json_build_array(${join(keyParts(source))}) as key)`
  })
  const { rows } = await run(
    sql`with ${join(inserts)} select ${join(parts.map((_, index) => sql`(select json_agg(key) from ${name(index)})`))}`,
  ).catch(asConflict(prepared))

  const step = outer.journal.nextStep()
  for (const [index, { part, writing, check }] of prepared.entries()) {
    let keys = z.array(z.array(z.string())).parse(JSON.parse(rows[0]?.[index] ?? '[]'))
    // A parent's trigger may have made some of them already.
    if (keys.length !== part.count)
      keys = (
        await run(
          sql`select ${join(keyParts(sourceOf(part.resource)))} from ${into(sourceOf(part.resource))} where ${hasKeyAmong(sourceOf(part.resource), await keysOf(run, part))}`,
        )
      ).rows.map(keyFrom)
    if (keys.length !== part.count) throw stoppedByDatabase()
    const where = hasKeyAmong(sourceOf(part.resource), keys)
    recordRows(writing, { ...noteFor(writing, 'create'), step }, 'create', where)
    await expectNoSecond(writing, part.resource.table, where)
    await check(keys)
  }
  for (const { finish } of prepared) await finish()
}

/** Triggers take restored rows for new ones, and may number or count them again. This gives them their recorded values. */
export async function setRight(outer: Writing, part: Part): Promise<void> {
  const writing: Writing = {
    ...writingFor(outer, { ...part, hadHooks: false }),
    cause: { kind: 'effect' },
  }
  const { run, resource } = writing
  if (resource.key.length === 0) return
  const source = sourceOf(resource)
  const isIt = hasKeyJson(source, sql`c.key`)
  const all = await columnsOfPart(run, part)
  const names = sql`array_remove(array[${join(differences(part, all, 'before'))}]::text[], null)`
  const differing = async (): Promise<Value[][]> =>
    (
      await run(
        sql`select to_json(${names}), ${join(keyParts(source))} from ${part.rows} left join ${into(source)} on ${isIt} where ${names} <> '{}'`,
      )
    ).rows
  const rows = await differing()
  if (rows.length === 0) return
  const wrong = new Set(rows.flatMap(([json]) => z.array(z.string()).parse(JSON.parse(json ?? ''))))
  const fields = all.filter(({ name }) => wrong.has(name) && !resource.key.includes(name))
  const sets = fields.map(
    (field) =>
      sql`${identifier(field.name)} = case when ${isKeptSql('before', field)} then ${recordedSql(resource, 'before', field)} else ${identifier(source.alias, field.name)} end`,
  )
  const where = hasKeyAmong(
    source,
    rows.map((row) => keyFrom(row.slice(1))),
  )
  if (fields.length === wrong.size)
    await recordingChanges(writing, { noted: noteFor(writing, 'update'), where }, () =>
      run(
        sql`update ${into(source)} set ${join(sets)} from ${part.rows} where ${isIt} and ${where}`,
      ),
    )
  if ((await differing()).length > 0)
    throw new Refusal(
      'invalid',
      t(
        'A trigger in the database keeps {things} from coming back as they were, so nothing was undone.',
        { things: inSentence(resource.label) },
      ),
    )
}

async function expectRestorable(run: Run, { rows }: Part, fields: FieldModel[]): Promise<void> {
  for (const field of fields.filter(
    ({ type, large, column }) => (type === 'password' || large) && isRequired(column),
  )) {
    if (
      (await run(sql`select from ${rows} where not ${isKeptSql('before', field)} limit 1`)).count >
      0
    )
      throw new Refusal(
        'invalid',
        `${secretNote([field.label])} ${t('A record that needs such a value cannot be restored at all.')}`,
      )
  }
}

/** Gives updated rows their old values. Returns false if none of those is on record. */
export async function revert(outer: Writing, part: Part): Promise<boolean> {
  const writing = writingFor(outer, part)
  const { run, resource } = writing
  const source = sourceOf(resource)
  const [keys, changed] = await Promise.all([
    keysOf(run, part),
    columnsOfPart(run, part),
    takeTurn(writing),
  ])
  const isBack = (field: FieldModel): Sql =>
    sql`${isKeptSql('before', field)} and ${isKeptSql('after', field)}`
  const isStamp = ({ name }: FieldModel): boolean => STAMP.test(name) && !part.fields.includes(name)
  const { count } = await run(
    sql`select from ${part.rows} where ${anyOf(changed.filter((field) => !isStamp(field)).map(isBack))} limit 1`,
  )
  if (count === 0) return false

  const where = hasKeyAmong(source, keys)
  await lock(writing, where, false)
  const check = await expectMayUndo(writing, part, keys)
  await expectUnchanged(writing, part, changed)
  const fields = changed.filter((field) => field.column.updatable || !isStamp(field))
  const moved = fields.find(({ name }) => resource.key.includes(name))
  const [only] = keys
  if (moved && only) await expectNoFilesToLose(writing, only, moved)
  const finish = await beginHooks(writing, part)
  const values = new Map([
    ...fields.map((field): [string, Sql] => [
      field.name,
      sql`case when ${isBack(field)} then ${recordedSql(resource, 'before', field)} else ${identifier(source.alias, field.name)} end`,
    ]),
    ...timestampsOf(resource, 'update').filter(([name]) => !part.fields.includes(name)),
  ])
  const update = async (): Promise<Key[]> => {
    const result =
      await run(sql`update ${into(source)} set ${join([...values].map(([name, value]) => sql`${identifier(name)} = ${value}`))}
      from ${part.rows} where ${hasKeyJson(source, sql`c.key`)} returning ${join(keyParts(source))}`).catch(
        asConflict([{ part, fields }]),
      )
    expectRows(result, keys.length)
    return result.rows.map(keyFrom)
  }
  const watch: Watch<Key[]> = {
    noted: { ...noteFor(writing, 'update'), fields: part.fields },
    where,
    written: [...values.keys()],
    keyAfter: moved ? ([key = []]) => key : undefined,
  }
  const after = await holdingScope(writing, where, 'read', () =>
    recordingChanges(writing, watch, update),
  )
  await expectNoSecond(writing, resource.table, hasKeyAmong(source, after))
  await check(after)
  await finish()
  return true
}

/** Deletes created rows. */
export async function withdraw(outer: Writing, parts: Part[], hadFiles: boolean): Promise<void> {
  const { run } = outer
  const going = new Map<Part, Key[]>()
  for (const part of parts) {
    const writing = writingFor(outer, part)
    const isKeyed = part.resource.key.length > 0
    await takeTurn(writing)
    const keys = await (isKeyed ? keysOf(run, part) : rowsLike(writing, part, 'after'))
    await lock(writing, hasKeyAmong(sourceOf(part.resource), keys), true)
    await (
      await expectMayUndo(writing, part, keys)
    )([])
    if (isKeyed) await expectUnchanged(writing, part, await columnsOfPart(run, part))
    else if (keys.length < part.count)
      throw conflictOf([`${part.resource.singular}: ${t('It has been deleted since.')}`])
    going.set(part, keys)
  }
  for (const part of parts)
    await expectNothingAttached(writingFor(outer, part), part, going, hadFiles)
  for (const [part, keys] of going) {
    const writing = writingFor(outer, part)
    const source = sourceOf(part.resource)
    const where = hasKeyAmong(source, keys)
    const finish = await beginHooks(writing, part)
    await deleteRows(writing, where).catch(asConflict([{ part, fields: [] }]))
    if ((await run(sql`select from ${into(source)} where ${where} limit 1`)).count > 0)
      throw stoppedByDatabase()
    await finish()
  }
}

/** A mention changed nothing. It carries the permission for the changes that followed from it. */
export async function mentionAgain(outer: Writing, part: Part): Promise<void> {
  if (part.permission === null) return
  const writing = writingFor(outer, part)
  const keys = await keysOf(outer.run, part)
  await (
    await expectMayUndo(writing, part, keys)
  )(keys)
  mention(
    writing,
    { ...noteFor(writing, 'update'), fields: part.fields },
    keys.length > 0 ? hasKeyAmong(sourceOf(part.resource), keys) : undefined,
  )
}

function lock({ run, resource }: Writing, where: Sql, isForDelete: boolean): Promise<unknown> {
  return run(
    sql`select count(*) from (select from ${into(sourceOf(resource))} where ${where} ${lockOf(resource, isForDelete)}) as locked`,
  )
}

/** What was valid once breaks a constraint only because something else has changed. */
function asConflict(written: { part: Part; fields: FieldModel[] }[]): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof StatementError) || !error.reason.code?.startsWith('23')) throw error
    const at = written.find(({ part }) => part.table === error.reason.table) ?? written[0]
    throw conflictOf([messageOf(at ? explainViolation(error, at.part.resource, at.fields) : error)])
  }
}
