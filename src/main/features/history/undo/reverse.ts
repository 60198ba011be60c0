import type { Change } from '@shared/contract'
import { t } from '@shared/language'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { sourceOf } from '../../../core/records/source-of'
import { join, sql } from '../../../platform/database/sql'
import { StatementError } from '../../../platform/database/statement-error'
import { byKeys, byPlace } from '../../../core/records/given-rows'
import { hasKeyAmong, keyFrom, keyParts } from '../../../core/records/identity'
import { lockOf } from '../../../core/records/locking'
import { lossNote, type Loss } from '../../../core/records/losses'
import { plainTitle } from '../../../core/records/read/by-keys'
import { into } from '../../../core/records/source'
import {
  apply,
  applyTogether,
  addToTimelines,
  lockForOneWriter,
  writingTo,
  writingWithoutRole,
  type RecordChange,
  type Writing,
} from '../../../core/records/write'
import { isRequired } from '../../../core/workspace/defaults/fields'
import { limitsRows } from '../../../core/workspace/guard'
import type { FieldModel } from '../../../core/workspace/model'
import { conflictOf, expectNothingAttached, expectUnchanged, rowsLike } from './conflicts'
import { noteOverridden } from './overrides'
import { isStampOf, notPermitted, type Part } from './parts'
import type { Content, Piece } from './pieces'

/** Turns each piece of an entry into the change set that takes it back. */

export interface Undoing {
  writing: Writing
  /** Values that the history does not have, and so do not come back. */
  lacking: Loss[]
}

function writingFor(
  outer: Writing,
  { resource, permittedResource, permission, hadHooks }: Part,
): Writing {
  const cause = { kind: 'undo' as const, permission, hadHooks }
  return permittedResource
    ? { ...writingTo(outer, permittedResource, cause), resource }
    : writingWithoutRole(outer, resource, cause)
}

/** The value that a column gets back, if it is on record. */
function recorded(
  { lacking }: Undoing,
  { resource: { table } }: Part,
  { name }: FieldModel,
  ...sides: Content[]
): Change | undefined {
  const values = sides.map((side) => side.get(name))
  const withheld = values.find((value) => typeof value === 'boolean')
  const kind = withheld ? 'secret' : 'large'
  if (
    withheld !== undefined &&
    !lacking.some((one) => one.table === table && one.fields?.[0] === name)
  )
    lacking.push({ kind, table, fields: [name] })
  const [value] = values
  return withheld === undefined && (typeof value === 'string' || value === null)
    ? { name, value }
    : undefined
}

/** Brings deleted rows back. Several pieces refer to each other, and so need one statement. */
export async function restore(
  undoing: Undoing,
  pieces: Piece[],
  isCircular: boolean,
): Promise<void> {
  const { session } = undoing.writing
  const parts = []
  for (const piece of pieces) {
    const writing = writingFor(undoing.writing, piece)
    // A parent's trigger may have made some of them already.
    const present = await presentAmong(writing, piece)
    const changes = piece.changes.flatMap(({ before }, place): RecordChange | [] => {
      const given = piece.columns.flatMap((field): Change | [] => {
        const change = recorded(undoing, piece, field, before)
        if (change || !before.has(field.name)) return change ?? []
        if (!isRequired(field.column))
          return field.nullable ? { name: field.name, value: null } : []
        const losses = [
          ...undoing.lacking,
          { kind: 'unrestorable' as const, table: piece.resource.table },
        ]
        throw new Refusal('invalid', losses.map((loss) => lossNote(session, loss)).join(' '))
      })
      return present.has(place) ? [] : { operation: 'create', changes: [], given }
    })
    parts.push({ writing, changes, piece })
  }
  const [only] = parts
  if (!only) return
  await (isCircular ? applyTogether(parts) : apply(only.writing, only.changes)).catch(
    (error: unknown) => refuse(only.piece, error),
  )
}

/** Gives updated rows their old values. Returns false if none of those is on record. */
export async function revert(undoing: Undoing, piece: Piece): Promise<boolean> {
  const writing = writingFor(undoing.writing, piece)
  const isStamp = ({ name }: { name: string }): boolean => isStampOf(piece, name)
  // A timestamp such as updated_at is not put back: the undo sets it anew.
  const columns = piece.columns.filter(
    (field) => !isStamp(field) || (field.column.updatable && !field.automatic),
  )
  const isTyped = ({ name }: Change): boolean =>
    piece.permission !== null && piece.fields.includes(name)
  const changes = piece.changes.flatMap(({ key, before, after }): RecordChange | [] => {
    const back = columns.flatMap((field) => recorded(undoing, piece, field, before, after) ?? [])
    if (back.every(isStamp)) return []
    return {
      operation: 'update',
      key,
      changes: back.filter(isTyped),
      given: back.filter((one) => !isTyped(one)),
    }
  })
  if (changes.length === 0) return false

  await lock(
    writing,
    piece.changes.map(({ key }) => key),
    false,
  )
  await expectUnchanged(writing, piece, piece.columns)
  await applyTo(writing, piece, changes)
  if (piece.resource.table.triggers.update) await noteOverridden(writing, piece)
  return true
}

/** Deletes created rows. */
export async function withdraw(
  { writing: outer }: Undoing,
  pieces: Piece[],
  hadFiles: boolean,
): Promise<void> {
  const going = new Map<Piece, Key[]>()
  for (const piece of pieces) {
    const writing = writingFor(outer, piece)
    const isKeyed = piece.resource.key.length > 0
    const keys = isKeyed
      ? piece.changes.map(({ key }) => key)
      : await rowsLike(writing, piece, 'after')
    await lock(writing, keys, true)
    if (isKeyed) await expectUnchanged(writing, piece, piece.columns)
    else if (keys.length < piece.count)
      throw conflictOf([
        t('{thing}: It has been deleted since.', { thing: piece.resource.singular }),
      ])
    going.set(piece, keys)
  }
  for (const piece of pieces) await expectNothingAttached(outer, piece, going, hadFiles)
  for (const [piece, keys] of going) {
    const writing = writingFor(outer, piece)
    // Those of an earlier piece may have taken them along.
    const left = piece === pieces[0] ? keys : await existingAmong(writing, keys)
    await applyTo(
      writing,
      piece,
      left.map((key) => ({ operation: 'delete', key, changes: [] })),
    )
  }
}

/** A timeline note changed no row. Undoing it checks the role and the rules for the links or nested records that it stands for. */
export async function repeatTimelineNote({ writing: outer }: Undoing, piece: Piece): Promise<void> {
  const { resource, permission, fields } = piece
  if (permission === null) return
  const writing = writingFor(outer, { ...piece, hadHooks: false })
  const keys = piece.changes.flatMap(({ key }) => (key.length > 0 ? [key] : []))
  const relinked = fields.filter(
    (name) => named(resource.relations, name) && !named(resource.fields, name),
  )
  if (writing.permittedResource.behaviour.guard || (resource.hasRules && relinked.length > 0)) {
    const present = await existingAmong(writing, keys)
    await applyTo(
      writing,
      piece,
      present.map((key) => ({ operation: 'update', key, changes: [], relinked })),
    )
  }
  addToTimelines(writing, keys, {
    fields,
    permission: permission === 'create' ? 'delete' : permission,
  })
}

function applyTo(writing: Writing, piece: Piece, changes: RecordChange[]): Promise<unknown> {
  return apply(writing, changes, {
    onRefused: ({ key }, refusal) => refuse(piece, refusal, changes.length > 1 ? key : undefined),
  })
}

function refuse({ resource, permittedResource }: Piece, error: unknown, key?: Key): never {
  const refusal = Refusal.from(error)
  const { kind, message, cause = refusal } = refusal
  const title =
    key && permittedResource && !limitsRows(permittedResource)
      ? `${plainTitle(permittedResource, key)}: `
      : ''
  // These values were valid once, so a violation means that other data has changed since: a conflict.
  if (cause instanceof StatementError && cause.reason.code?.startsWith('23'))
    throw conflictOf([title + message])
  if (permittedResource?.behaviour.guard && kind === 'not-found') throw notPermitted(resource)
  throw title && kind === 'invalid' ? new Refusal(kind, title + message) : error
}

async function lock(writing: Writing, keys: Key[], isForDelete: boolean): Promise<void> {
  const source = sourceOf(writing.resource)
  await lockForOneWriter(writing)
  await writing.run(sql`select count(*) from (select from ${into(source)}
    where ${hasKeyAmong(source, keys)} ${lockOf(source, isForDelete)}) as locked`)
}

async function existingAmong({ run, resource }: Writing, keys: Key[]): Promise<Key[]> {
  const source = sourceOf(resource)
  const { rows } = await run(
    sql`select ${join(keyParts(source))} from ${into(source)} where ${hasKeyAmong(source, keys)}`,
  )
  return rows.map(keyFrom)
}

async function presentAmong(
  { run, resource }: Writing,
  { changes }: Piece,
): Promise<Map<number, unknown>> {
  if (resource.key.length === 0) return new Map()
  const source = sourceOf(resource)
  const { place, rows } = byKeys(
    source,
    into(source),
    changes.map(({ key }) => key),
  )
  return byPlace((await run(sql`select ${place} ${rows}`)).rows)
}
