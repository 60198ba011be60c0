import { type Attribute, attributeNamed, columnsOf } from '@shared/attribute'
import type { Change } from '@shared/contract'
import { complaint, t } from '@shared/language'
import { type FieldProblem, Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { sql } from '../../../platform/database/sql'
import { column } from '../columns'
import { byKeys, byPlace } from '../given-rows'
import { countSql } from '../read/filter'
import { into } from '../source'
import { sourceOf } from '../source-of'
import { RuleReader } from '../surroundings'
import {
  checkEach,
  refuseRecords,
  relinkedBy,
  storedRecords,
  valuesAfter,
  withChanges,
  type Batch,
  type PendingRecord,
} from './batch'

/** Holds a save to the form's rules, whatever it came from. */
export function applyRules(batch: Batch): Promise<void> | void {
  const { writing, operation, records } = batch
  // A deleted record comes back as it was.
  if (!writing.resource.hasRules || (writing.cause.kind === 'undo' && operation === 'create'))
    return
  const reader = new RuleReader(writing.run)
  return checkEach(records, (record) => applyTo(batch, reader, record))
}

async function applyTo(
  { writing, operation }: Batch,
  reader: RuleReader,
  record: PendingRecord,
): Promise<void> {
  const { resource } = writing
  const { key, before, changes, typed, request } = record
  const { nested, owner } = request
  const differing = changes.filter(({ name, value }) => value !== before[name])
  const names = differing.map(({ name }) => name)
  const state = await reader.stateOf(resource, {
    key,
    values: valuesAfter(record),
    changed: names,
    nested,
    owner,
  })
  record.state = state

  const attributes = (some: string[]): Attribute[] =>
    [...new Set(some)].flatMap((name) => attributeNamed(resource, name) ?? [])
  const typedIn = (attribute: Attribute): Change[] =>
    differing.filter(({ name }) => named(typed, name) && columnsOf(attribute).includes(name))
  const relinked = relinkedBy(request)
  const isTouched = (attribute: Attribute): boolean =>
    typedIn(attribute).length > 0 || relinked.includes(attribute.name)

  const locked = [
    ...attributes(state.disabled).filter(isTouched),
    // A field that has become hidden can still be cleared.
    ...attributes(state.hidden).filter(
      (attribute) =>
        relinked.includes(attribute.name) || typedIn(attribute).some(({ value }) => value !== null),
    ),
    ...attributes(state.values.map(({ name }) => name)).filter((attribute) =>
      typedIn(attribute).some(({ name, value }) => named(state.values, name)?.value !== value),
    ),
  ]
  if (locked.length > 0) {
    throw Refusal.ofFields(
      locked.map((attribute) =>
        problemAt(
          attribute,
          t('{field} cannot be changed, given the record’s other values.', {
            field: attribute.label,
          }),
        ),
      ),
    )
  }

  // A record that already fell short of a rule can still have its other fields changed.
  const already =
    operation === 'create' || state.required.length === 0
      ? []
      : (await reader.stateOf(resource, { key, values: before, owner })).required
  record.changes = withChanges(
    changes,
    state.values.filter(({ name, value }) => value !== before[name] || named(changes, name)),
  )
  record.required = attributes(state.required).filter(
    (attribute) => !already.includes(attribute.name) || isTouched(attribute),
  )
}

export function problemAt(
  attribute: Attribute,
  message = complaint('{subject} is required.')(attribute.label),
): FieldProblem {
  return { field: columnsOf(attribute)[0] ?? attribute.name, message }
}

export function missingFields(record: PendingRecord): FieldProblem[] {
  if (!record.required?.length) return []
  const values = valuesAfter(record)
  const isBlank = (name: string): boolean => values[name] === null || values[name]?.trim() === ''
  return record.required
    .filter((attribute) => columnsOf(attribute).some(isBlank))
    .map((attribute) => problemAt(attribute))
}

/** A required has-one, has-many or many-to-many must have a record, and an attachment a file, once everything is written. */
export async function expectChildren(batch: Batch): Promise<void> {
  const { run, resource } = batch.writing
  if (!resource.hasRules) return
  const source = sourceOf(resource)
  const stored = storedRecords(batch)
  const all = new Map(stored.flatMap(({ required = [] }) => required.map((one) => [one.name, one])))
  for (const [name, attribute] of all) {
    const relation = named(resource.relations, name)
    const isFiles = attribute.kind === 'field' && attribute.field.computed === 'files'
    if (!isFiles && (!relation || relation.kind === 'belongsTo')) continue
    const records = stored.filter(({ required = [] }) => named(required, name))
    const keys = records.map(({ key }) => key)
    const { place, rows } = byKeys(source, into(source), keys)
    const present = relation ? countSql(source, relation) : column(source, name)
    const having = byPlace((await run(sql`select ${place} ${rows} and ${present} > 0`)).rows)
    const refusal = Refusal.ofFields([
      isFiles
        ? problemAt(attribute)
        : problemAt(attribute, t('{field} needs at least one record.', { field: attribute.label })),
    ])
    refuseRecords(records.flatMap((record, at) => (having.has(at) ? [] : [[record, refusal]])))
  }
}
