import { complaint, type Complaint } from '@shared/language'
import type { Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { identifier, integer, join, parameter, sql } from '../../../platform/database/sql'
import { passwordNamed } from '../../workspace/defaults/passwords'
import { singularOf } from '../../workspace/labels'
import type { FieldModel } from '../../workspace/model'
import { isFinished, METHOD, OPAQUE, schemeOf } from '../digests'
import { problemOn } from '../field-problems'
import { hasKeyAmong } from '../identity'
import { into } from '../source'
import { sourceOf } from '../source-of'
import { refuseRecords, type Batch } from './batch'
import { isExempt } from './causes'
import type { RecordChange } from './change-set'
import type { Writing } from './writing'

/** Plain text is never stored over a digest: it is hashed where the method is known, and refused where it is not. */

const SAMPLED_ROWS = 1000
/** Shorter than any digest in use. */
const SHORT = 20

/** The kind of one stored value. The value itself stays on the server. */
interface Stored {
  method: string | undefined
  isOpaque: boolean
  length: number
}

/** Rows of values for `fields`, one for each of the batch's records, as they are stored. */
export async function hashPasswords<Cell extends Value | undefined>(
  batch: Batch,
  fields: (FieldModel | undefined)[],
  rows: Cell[][],
): Promise<(Cell | string)[][]> {
  const { writing, records } = batch
  let stored: (Cell | string)[][] = rows
  for (const [place, field] of fields.entries()) {
    if (!field || !isGuarded(writing, field)) continue
    const texts = rows
      .map((row) => row[place])
      .map((value) => (isPlain(field, value) ? value : undefined))
    if (texts.every((text) => text === undefined)) continue

    const { scheme, isGuess = true } = field.behaviour.hash ?? {}
    const kinds = isGuess || scheme === 'refuse' ? await kindsStored(batch, field) : []
    const hash = hasherFor(writing, field, kinds)
    if (hash) {
      const digests = await Promise.all(texts.map(async (text) => text && hash(text)))
      stored = stored.map((row, at) =>
        row.map((value, index) => (index === place && digests[at]) || value),
      )
    } else if (holdsDigests(writing, field, kinds)) {
      const refusal = Refusal.ofFields([problemOn(writing.resource, field, cannotHash(field))])
      refuseRecords(
        records.flatMap((record, at) => {
          const text = texts[at]
          return text === undefined || isLikeStored(text, kinds) ? [] : [[record, refusal]]
        }),
      )
    }
  }
  return stored
}

/** Hashing is slow, so such records go one by one: the job shows progress, and a retry hashes none twice. */
export function needsHashing(writing: Writing, requests: RecordChange[]): boolean {
  return writing.resource.fields
    .filter((field) => field.hashed && isGuarded(writing, field))
    .some((field) =>
      requests.some(({ changes, given = [] }) =>
        isPlain(field, (named(given, field.name) ?? named(changes, field.name))?.value),
      ),
    )
}

function isGuarded({ cause }: Writing, { name, column, behaviour }: FieldModel): boolean {
  // What a sign-in puts there is the workspace's filler for a NOT NULL column, and nobody's password.
  if (isExempt(cause, 'format') || cause.kind === 'sign-in') return false
  if (behaviour.hash) return behaviour.hash.scheme !== 'none'
  return (
    (column.type.kind === 'text' || column.type.name === 'bytea') &&
    passwordNamed(name) !== undefined
  )
}

function isPlain({ column, hashed }: FieldModel, value: Value | undefined): value is string {
  if (typeof value !== 'string' || isFinished(value)) return false
  return Boolean(hashed) || column.type.name !== 'bytea' || !value.startsWith('\\x')
}

/** Of the records that are being changed, and of some others. */
async function kindsStored(
  { writing, operation, records }: Batch,
  field: FieldModel,
): Promise<Stored[]> {
  const source = sourceOf(writing.resource)
  const column = identifier(source.alias, field.name)
  const text =
    field.column.type.kind === 'text' ? sql`${column}::text` : sql`encode(${column}, 'escape')`
  const select = sql`select left(${text}, 1000) collate "C" as text from ${into(source)}`
  const parts = [sql`(${select} limit ${integer(SAMPLED_ROWS)})`]
  if (operation === 'update')
    parts.push(
      sql`${select} where ${hasKeyAmong(
        source,
        records.map(({ key }) => key),
      )}`,
    )
  const { rows } =
    await writing.run(sql`select distinct substring(text from ${parameter(METHOD)}::text),
      text ~ ${parameter(OPAQUE)}, length(text)
    from (${join(parts, sql` union all `)}) as sample where text !~ '^([*]?$|!)'`)
  return rows.map(([method, isOpaque, length]) => ({
    method: method ?? undefined,
    isOpaque: isOpaque === 't',
    length: Number(length),
  }))
}

/** At the cost that the application uses. A rehearsal stores nothing, so a cheap hash will do there. */
function hasherFor(
  { rehearsal }: Writing,
  { behaviour }: FieldModel,
  kinds: Stored[],
): ((password: string) => Promise<string>) | undefined {
  const scheme = schemeOf(behaviour.hash?.scheme)
  if (!scheme) return undefined
  const costs = kinds
    .flatMap(({ method = '' }) => scheme.method.exec(method)?.[1] ?? [])
    .map(Number)
  if (costs.length === 0 && kinds.some(({ length }) => length >= SHORT)) return undefined
  const { rehearsed, least, usual, most } = scheme.cost
  const cost = costs.length > 0 ? Math.min(most, Math.max(least, ...costs)) : usual
  return (password) => scheme.hash(password, rehearsal ? rehearsed : cost)
}

function holdsDigests(
  { resource }: Writing,
  { name, behaviour }: FieldModel,
  kinds: Stored[],
): boolean {
  if (behaviour.hash || kinds.some(({ method, isOpaque }) => method ?? isOpaque)) return true
  const isEvidentlyNot = kinds.length > 0 && kinds.every(({ length }) => length < SHORT)
  const isSignIn = /(^|_)(user|admin)$/.test(singularOf(resource.table.name))
  return (passwordNamed(name) === 'digest' || isSignIn) && !isEvidentlyNot
}

/** A finished digest of a method that only the stored ones vouch for. In an empty column, any will do. */
function isLikeStored(text: string, kinds: Stored[]): boolean {
  const [method] = new RegExp(METHOD).exec(text) ?? []
  const isOpaque = text.length <= 1000 && new RegExp(OPAQUE, 's').test(text)
  if (kinds.length === 0) return method !== undefined || isOpaque
  return kinds.some((kind) =>
    kind.method === undefined
      ? kind.isOpaque && isOpaque && kind.length === text.length
      : kind.method === method,
  )
}

function cannotHash({ behaviour }: FieldModel): Complaint {
  return behaviour.hash?.scheme === 'refuse'
    ? complaint('{subject} takes only a finished digest. Set the password in the application.')
    : complaint(
        '{subject} holds digests, and Backdesk cannot tell how the application makes them. Set the password there, or say how in the workspace, as with “hash: bcrypt”.',
      )
}
