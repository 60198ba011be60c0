import { grouped } from '@shared/chunks'
import type { Key, Value } from '@shared/record'
import { named } from '@shared/resource'
import type { Table } from '../../../platform/database/catalog/catalog'
import { allOf, identifier, join, parameter, sql, type Sql } from '../../../platform/database/sql'
import type { Result } from '../../../platform/database/transaction'
import { findField } from '../../workspace/lookup'
import type { FieldModel } from '../../workspace/model'
import { givenRows, givenValue, hasGivenKey } from '../given-rows'
import { hasKeyAmong, keyFrom, keyParts } from '../identity'
import { isInStates } from '../read/offers'
import { into, printed } from '../source'
import { sourceOf } from '../source-of'
import { nextVersion, timestampsOf, versionOf } from '../timestamps'
import { severalMatch, stoppedByDatabase, type Batch, type PendingRecord } from './batch'
import { isExempt } from './causes'
import { hashPasswords } from './passwords'
import { addToTimelines, changeGroupFor, recordingChanges } from './recording'

/** The old values that one statement holds on the server, to compare them afterwards. */
const BYTES_AT_ONCE = 4_000_000

/** One statement for the records that change the same fields. */
export async function updateRows(batch: Batch): Promise<void> {
  // Rails moves updated_at when only a record's files change.
  const changing = batch.records.filter(
    ({ changes, request }) => changes.length > 0 || request.files?.length,
  )
  const shapeOf = ({ changes, typed }: PendingRecord): string =>
    `${changes.map(({ name }) => name).join('\0')}\0${typed.map(({ name }) => name).join('\0')}`
  for (const group of grouped(changing, shapeOf))
    for (const records of bySize(group)) await updateAlike({ ...batch, records })
}

function bySize(records: PendingRecord[]): PendingRecord[][] {
  let [bytes, number] = [0, 0]
  return grouped(records, (record) => {
    bytes += record.bytes ?? 0
    if (bytes > BYTES_AT_ONCE) [bytes, number] = [record.bytes ?? 0, number + 1]
    return String(number)
  })
}

async function updateAlike(batch: Batch): Promise<void> {
  const { writing, records } = batch
  const { run, resource, cause, counters, facts } = writing
  const { table } = resource
  const [first] = records
  if (!first) return
  const source = sourceOf(resource)
  const fields = first.changes.map(({ name }) => findField(resource, name))
  const keys = records.map(({ key }) => key)
  const rows = await hashPasswords(
    batch,
    fields,
    records.map(({ changes }) => changes.map(({ value }) => value)),
  )
  const [values = []] = rows
  const isAlike = rows.every((row) => row.every((value, index) => value === values[index]))
  const sets = new Map([
    ...(isExempt(cause, 'conventions') ? [] : timestampsOf(resource, 'update')),
    ...fields.map(({ name, column }, index): [string, Sql] => [
      name,
      isAlike
        ? parameter(values[index] ?? null, name)
        : givenValue(resource, column, first.key.length + index),
    ]),
  ])
  const version = versionOf(resource)
  if (version) {
    // Whatever the cause, and whatever version a file brings: one that came round again would hide the change.
    const given = named(fields, version.name) && sets.get(version.name)
    sets.set(
      version.name,
      given ? sql`greatest(${given}, ${nextVersion(version)})` : nextVersion(version),
    )
  }
  if (sets.size === 0) return
  writing.written.splice(0, Infinity, ...fields)

  const isDue =
    cause.kind === 'action' && cause.transition
      ? isInStates(source, cause.transition.from)
      : sql`true`
  const chosen = isAlike
    ? sql`where ${allOf([hasKeyAmong(source, keys), isDue])}`
    : sql`from ${withKeys(keys, fields, rows)} where ${allOf([hasGivenKey(source), isDue])}`
  const asksKey = records.length === 1 && !table.triggers.hasRules
  const statement = sql`update ${into(source)} set ${join([...sets].map(([name, value]) => sql`${identifier(name)} = ${value}`))}
    ${chosen} ${asksKey ? sql`returning ${join(keyParts(source))}` : sql``}`
  const keyAfter = ({ rows: [returned], count }: Result): Key =>
    returned
      ? keyFrom(returned)
      : resource.key.map(
          (name, index) =>
            (count > 0 && named(first.changes, name)?.value) || first.key[index] || '',
        )

  const hasWritten = table.triggers.update === 'diverts' ? counters.since() : undefined
  const watch = {
    noted: changeGroupFor(
      writing,
      'update',
      first.typed.map(({ name }) => name),
    ),
    keys,
    expected: [...sets.keys()],
    keyAfter: records.length === 1 ? keyAfter : undefined,
  }
  const result = await recordingChanges(writing, watch, () => {
    const sent = run(statement)
    batch.onSent?.()
    return sent
  })
  const { count } = result
  if (count > records.length) throw severalMatch(count)
  if (count < records.length) {
    if (!hasWritten) throw stoppedByDatabase()
    await explainSkipped(batch, fields, rows, records.length - count, hasWritten)
  }
  if (records.length === 1) first.key = keyAfter(result)
  const through = watch.noted.permission === null ? undefined : { resource, key: first.key }
  facts.push({ kind: 'written', table, operation: 'update', count, through })
  // Rows that follow the key by ON UPDATE CASCADE are no loss: they follow it again when an undo changes it back.
  for (const follower of followersOf(table, [...sets.keys()]))
    facts.push({ kind: 'harmless', table: follower, operation: 'update', count: Infinity })
}

function withKeys(keys: Key[], fields: FieldModel[], rows: Value[][]): Sql {
  return givenRows(
    [...(keys[0] ?? []), ...fields],
    rows.map((row, index) => [...(keys[index] ?? []), ...row]),
  )
}

/** A trigger or a rule kept some rows from being written. That is no failure if they are as wanted, or if it wrote something else. */
async function explainSkipped(
  { writing, records }: Batch,
  fields: FieldModel[],
  rows: Value[][],
  count: number,
  hasWritten: () => Promise<boolean>,
): Promise<void> {
  const { run, resource, facts } = writing
  const source = sourceOf(resource)
  const keys = records.map(({ key }) => key)
  const isAsWanted = fields.map(({ name, column }, index) => {
    const [stored, wanted] = [
      identifier(source.alias, name),
      givenValue(resource, column, resource.key.length + index),
    ]
    return column.type.ordered && column.type.kind === 'plain'
      ? sql`${stored} is not distinct from ${wanted}`
      : sql`${printed(stored)} is not distinct from ${printed(wanted)} collate "C"`
  })
  const [{ count: asWanted }, isMoved] = await Promise.all([
    run(sql`select from ${withKeys(keys, fields, rows)}, ${into(source)}
      where ${allOf([hasGivenKey(source), ...isAsWanted])}`),
    hasWritten(),
  ])
  const isUnchanged = asWanted === records.length && !(isMoved && count === records.length)
  // With several records, there is no telling which of them made the trigger write elsewhere.
  if (!isUnchanged && !(isMoved && records.length === 1)) throw stoppedByDatabase()
  facts.push({ kind: 'instead', how: isUnchanged ? 'unchanged' : 'elsewhere', resource, count })
  if (!isUnchanged) addToTimelines(writing, keys)
}

function followersOf({ referrers }: Table, names: string[], known = new Set<unknown>()): Table[] {
  return referrers.flatMap((key) => {
    const moved = key.columns.filter((_, index) => names.includes(key.targetColumns[index] ?? ''))
    if (!key.followsUpdates || moved.length === 0 || known.has(key)) return []
    return [key.table, ...followersOf(key.table, moved, known.add(key))]
  })
}
