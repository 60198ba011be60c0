import { grouped } from '@shared/chunks'
import { t } from '@shared/language'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { inSentence } from '@shared/wording'
import { allOf, identifier, join, sql, type Sql } from '../../../platform/database/sql'
import { wholeResourceOf } from '../../workspace/guard'
import { findField } from '../../workspace/lookup'
import type { ResourceModel } from '../../workspace/model'
import { presentSql } from '../clock'
import { columnsMatch } from '../columns'
import { notDeletedSql, softDeleteField } from '../deleted'
import { valueProblem } from '../field-problems'
import { givenRows, givenValue } from '../given-rows'
import { hasKeyAmong, keyFrom, keyParts } from '../identity'
import { idOf, type Rows } from '../reach'
import { into, nested } from '../source'
import { sourceOf } from '../source-of'
import { parentStampsOf } from '../timestamps'
import { storedRecords, type Batch } from './batch'
import { isExempt } from './causes'
import { linkedSql, tally, type Link, type Tally } from './tallies'
import { watchTables } from './watching'
import { writingWithoutRole, type Writing } from './writing'

/**
 * `counterCache` and `touch`. The rows' parents are read before a statement and after it, and each counter moves by the
 * difference. The history holds none of this: an undo is a write like any other, so it moves the counters as they are by then.
 */

/** Wraps an update's statement. */
export async function keepingParents(batch: Batch, statement: () => Promise<void>): Promise<void> {
  const { writing } = batch
  const records = batch.records.filter(
    ({ changes, request }) => changes.length > 0 || request.files?.length,
  )
  const names = new Set(records.flatMap(({ changes }) => changes.map(({ name }) => name)))
  if (!writing.resource.behaviour.parentLinks?.some((link) => isAffected(link, names)))
    return statement()
  const rows = (): Rows[] => [{ resource: writing.resource, keys: records.map(({ key }) => key) }]
  const before = await tally(writing, rows(), -1)
  await statement()
  await updateParents(writing, [...before, ...(await tally(writing, rows(), 1))])
}

function isAffected(
  { child, columns, variant, touched, isPartial }: Link,
  changed: Set<string>,
): boolean {
  const deciding = [...columns, variant?.column, softDeleteField(child)?.name]
  return (
    touched.length > 0 ||
    isPartial ||
    child.table.triggers.update !== undefined ||
    deciding.some((name) => name && changed.has(name))
  )
}

export async function countNewRecords(batch: Batch): Promise<void> {
  const { writing } = batch
  if (!writing.resource.behaviour.parentLinks) return
  const keys = storedRecords(batch).map(({ key }) => key)
  await updateParents(writing, await tally(writing, [{ resource: writing.resource, keys }], 1))
}

/** `gone` are tables from which the statement deleted, so that a parent may be missing. */
export async function updateParents(
  writing: Writing,
  tallies: Tally[],
  gone: ResourceModel['table'][] = [],
  touchedSoFar = new Set<string>(),
): Promise<void> {
  const isTouching = !isExempt(writing.cause, 'conventions')
  for (const link of new Set(tallies.map((one) => one.link))) {
    const touched = isTouching ? link.touched : []
    const fields = link.targetColumns.map((name) => findField(link.parent, name))
    const moves = grouped(
      tallies.filter((one) => one.link === link),
      ({ values }) => JSON.stringify(values),
    )
      .map((group) => ({
        values: group[0]?.values ?? [],
        change: group.reduce((sum, { change }) => sum + change, 0),
      }))
      .filter(({ change }) => touched.length > 0 || (link.counter && change !== 0))
      // A polymorphic id may be text that its parent's key cannot hold.
      .filter(({ values }) =>
        fields.every(
          (field, index) => !link.variant || !valueProblem(field, values[index] ?? null),
        ),
      )
    if (moves.length === 0) continue
    const keys = await updateParent(writing, { ...link, touched }, moves)
    // Row security passes a parent over without a word, and its count would then be wrong for good.
    if (
      link.counter &&
      link.parent.table.isSecured &&
      keys.length < moves.length &&
      !gone.includes(link.parent.table)
    )
      throw cannotUpdate(link)

    // As in Rails, a record that is touched touches its own parents.
    const fresh = keys.filter((key) => {
      const id = `${link.parent.table.id} ${idOf(key)}`
      return touched.length > 0 && !touchedSoFar.has(id) && touchedSoFar.add(id)
    })
    const above = await tally(writing, [{ resource: link.parent, keys: fresh }], 1)
    await updateParents(
      writing,
      above.map((one) => ({ ...one, change: 0 })),
      [],
      touchedSoFar,
    )
  }
}

async function updateParent(
  outer: Writing,
  link: Link,
  moves: Omit<Tally, 'link'>[],
): Promise<Key[]> {
  const { parent, targetColumns, counter, touched } = link
  if ([...touched, ...(counter ? [counter] : [])].some(({ column }) => !column.updatable))
    throw cannotUpdate(link)
  const source = sourceOf(parent)
  const own = (name: string): Sql => identifier(source.alias, name)
  const sets = new Map([
    ...touched.map((field): [string, Sql] => [field.name, presentSql(field, true)]),
    ...parentStampsOf(parent, touched.length > 0),
  ])
  // Added to what is stored, as the application does, so that neither overwrites the other's count.
  if (counter)
    sets.set(
      counter.name,
      sql`coalesce(${own(counter.name)}, 0) + ${identifier('f', `v${targetColumns.length}`)}::int8`,
    )
  const given = givenRows(
    [...targetColumns, 'change'],
    moves.map(({ values, change }) => [...values, String(change)]),
  )
  const isParent = targetColumns.map(
    (name, index) =>
      sql`${own(name)} = ${givenValue(parent, findField(parent, name).column, index)}`,
  )
  return updateQuietly(
    outer,
    parent,
    sql`${join([...sets].map(([name, value]) => sql`${identifier(name)} = ${value}`))}
    from ${given} where ${allOf(isParent)}`,
  )
}

/** A parent that comes back brings the count that it had, and then its children come back and are counted. So it starts from those that are there. */
export async function recountRestored(batch: Batch): Promise<void> {
  const { writing } = batch
  const { resource, session, cause } = writing
  if (
    (cause.kind !== 'undo' && cause.kind !== 'restore') ||
    !resource.fields.some(({ behaviour }) => behaviour.isKeptByChildren)
  )
    return
  const links = [
    ...new Set(session.wholeResources.flatMap(({ behaviour }) => behaviour.parentLinks ?? [])),
  ]
  const source = sourceOf(resource)
  const chosen = hasKeyAmong(
    source,
    storedRecords(batch).map(({ key }) => key),
  )
  for (const { name } of resource.fields) {
    const counts = links
      .filter(({ parent, counter }) => parent.table === resource.table && counter?.name === name)
      .map((link) => {
        const child = nested(source, link.child)
        return sql`(select count(*) from ${into(child)} where ${columnsMatch(child, link.columns, source, link.targetColumns)}
          and ${linkedSql(child, link)} and ${notDeletedSql(child)})`
      })
    if (counts.length === 0) continue
    const count = join(counts, sql` + `)
    await updateQuietly(
      writing,
      resource,
      sql`${identifier(name)} = ${count} where ${chosen} and coalesce(${identifier(source.alias, name)}, 0) <> ${count}`,
    )
  }
}

/** An update that the history does not hold, and that is no loss. Returns the keys of its rows. */
async function updateQuietly(outer: Writing, resource: ResourceModel, rest: Sql): Promise<Key[]> {
  const source = sourceOf(resource)
  const writing = writingWithoutRole(outer, wholeResourceOf(resource))
  const [, { rows }] = await Promise.all([
    watchTables({ writing, operation: 'update', records: [] }),
    outer.run(sql`update ${into(source)} set ${rest} returning ${join(keyParts(source))}`),
  ])
  outer.facts.push({
    kind: 'harmless',
    table: resource.table,
    operation: 'update',
    count: rows.length,
  })
  return rows.map(keyFrom)
}

function cannotUpdate({ parent, child }: Link): Refusal {
  return new Refusal(
    'forbidden',
    t(
      'A change to {things} also changes their {parent}, which your database login cannot update.',
      {
        things: inSentence(child.label),
        parent: inSentence(parent.singular),
      },
    ),
  )
}
