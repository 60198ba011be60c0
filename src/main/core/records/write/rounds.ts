import { chunksOf } from '@shared/chunks'
import { rulesOf, type Clause } from '@shared/condition'
import type { Value } from '@shared/record'
import { named } from '@shared/resource'
import type { ForeignKey, Table } from '../../../platform/database/catalog/catalog'
import { sql } from '../../../platform/database/sql'
import { findPaths } from '../../workspace/lookup'
import type { Operation, RelationModel, ResourceModel } from '../../workspace/model'
import { byKeys } from '../given-rows'
import { hasKeyAmong } from '../identity'
import { followable, idOf, joinedBy } from '../reach'
import { keyJson } from '../snapshot'
import { into, nested } from '../source'
import { sourceOf } from '../source-of'
import { isExempt } from './causes'
import type { RecordChange } from './change-set'
import { columnsDeciding, isChecked } from './choices'
import { seesOtherRecords } from './owners'
import { needsHashing } from './passwords'
import { hasOrderedHooks } from './hooks'
import { pagesOn } from './singletons-and-settings'
import type { Writing } from './writing'

/** Cuts a change set into batches. Records go together only where that has the outcome of going one by one. */

export interface Round {
  requests: RecordChange[]
  isIndivisible?: boolean
}

const AT_ONCE: Record<Operation, number> = { create: 50_000, update: 2000, delete: 2000 }

export async function* roundsOf(writing: Writing, changes: RecordChange[]): AsyncIterable<Round> {
  for (let start = 0, end = 1; start < changes.length; start = end++) {
    const { operation = 'update' } = changes[start] ?? {}
    while (changes[end]?.operation === operation) end++
    const requests = changes.slice(start, end)
    yield* requests.length === 1 ? [{ requests }] : await split(writing, operation, requests)
  }
}

async function split(
  writing: Writing,
  operation: Operation,
  requests: RecordChange[],
): Promise<Round[]> {
  const names = new Set<string>()
  let hasOthers = false
  for (const { changes, given = [], links, nested: children, files } of requests) {
    for (const { name } of changes) names.add(name)
    for (const { name } of given) names.add(name)
    hasOthers ||= Boolean(links ?? children ?? files)
  }
  const isSingly =
    hasOthers ||
    needsHashing(writing, requests) ||
    goesOneByOne(writing, operation, [...names]) ||
    (operation === 'update' && swapsUniqueValues(writing.resource.table, requests))
  const size = isSingly ? 1 : AT_ONCE[operation]
  const { layers, circle } = inOrder(requests, await needsOf(writing, operation, requests))
  // A new record's parent is looked for before its statement, so it has to be there by then.
  const isLayered = operation === 'create' && checkedParents(writing, [...names]).length > 0
  return [
    ...(isLayered ? layers : [layers.flat()])
      .flatMap((layer) => chunksOf(layer, size))
      .map((some) => ({ requests: some })),
    ...(circle.length > 0 ? [{ requests: circle, isIndivisible: true }] : []),
  ]
}

/** Whether a step, in writing `names` of one record, can see what was done to the record before it. */
export function goesOneByOne(writing: Writing, operation: Operation, names: string[]): boolean {
  const { resource, permittedResource, cause } = writing
  const { table } = resource
  const conditions = (permittedResource.behaviour.guard?.grants ?? []).flatMap(
    ({ where, limits }) => [where, ...limits.map(({ when }) => when)],
  )
  return (
    hasOrderedHooks(writing, operation) ||
    pagesOn(writing, table).length > 0 ||
    (!isExempt(cause, 'rules') && seesOtherRecords(resource, operation, names)) ||
    resource.identity.kind === 'content' ||
    (operation === 'update' && resource.key.some((name) => names.includes(name))) ||
    conditions.some((clause) => leadsTo(table, resource, clause)) ||
    checkedParents(writing, names).some((relation) => dependsOn(table, relation, operation))
  )
}

function checkedParents(
  { resource, permittedResource }: Writing,
  names: string[],
): RelationModel[] {
  return resource.relations.filter(
    (relation) =>
      relation.kind === 'belongsTo' &&
      (isChecked(relation) || permittedResource.behaviour.guard) &&
      columnsDeciding(relation).some((name) => names.includes(name)),
  )
}

/** Whether writing to `table` can change which records a select offers. */
function dependsOn(table: Table, relation: RelationModel, operation: Operation): boolean {
  const { resource: target, behaviour } = relation
  return [{ resource: target, where: target.behaviour.where }, ...(behaviour.selects ?? [])].some(
    ({ resource, where }) =>
      where &&
      ((operation === 'update' && resource.table === table) || leadsTo(table, resource, where)),
  )
}

/** A field's own SQL may look at any table. */
function leadsTo(table: Table, resource: ResourceModel, clause: Clause | undefined): boolean {
  return (clause ? rulesOf(clause) : [])
    .flatMap(({ path }) => findPaths(resource, path))
    .some(
      ({ through, end }) =>
        through.some((relation) => relation.resource.table === table) ||
        (end.kind === 'field' && Boolean(end.field.behaviour.sql?.includes(table.name))),
    )
}

/** Where one record gives up a unique value that another takes, their order decides. */
function swapsUniqueValues({ indexes }: Table, requests: RecordChange[]): boolean {
  const unique = indexes.filter((index) => index.unique)
  const changes = requests
    .flatMap((request) => request.changes)
    .filter(({ name }) =>
      unique.some(
        ({ columns, expression }) => columns.includes(name) || expression?.includes(name),
      ),
    )
  const given = new Set(changes.map(({ name, was }) => was && `${name} ${was.toLowerCase()}`))
  return changes.some(({ name, value }) => value && given.has(`${name} ${value.toLowerCase()}`))
}

/** In a table that refers to itself: pairs of indexes [child, parent], of which the parent must be written first. */
async function needsOf(
  { run, resource, session }: Writing,
  operation: Operation,
  requests: RecordChange[],
): Promise<[number, number][]> {
  const own = resource.table.referrers.filter(({ table }) => table === resource.table)
  if (own.length === 0 || operation === 'update') return []
  if (operation === 'create') return own.flatMap((key) => parentsAmong(key, requests))

  const keys = requests.map(({ key = [] }) => key)
  const places = new Map(keys.map((key, place) => [idOf(key), place]))
  const child = sourceOf(resource)
  const parent = nested(child, resource)
  const { place, rows } = byKeys(child, sql`${into(child)}, ${into(parent)}`, keys)
  const found = await Promise.all(
    own
      .filter((key) => resource.key.length > 0 && followable(session.wholeResources, key))
      .map((key) =>
        run(sql`select ${keyJson(parent)}, ${place} ${rows}
          and ${joinedBy(key, child, parent)} and ${hasKeyAmong(parent, keys)}`),
      ),
  )
  return found
    .flatMap((result) => result.rows)
    .flatMap(([json, childPlace]): [number, number][] => {
      const parentPlace = places.get(json ?? '')
      return parentPlace === undefined ? [] : [[parentPlace, Number(childPlace) - 1]]
    })
}

function parentsAmong(key: ForeignKey, requests: RecordChange[]): [number, number][] {
  const valuesIn = ({ changes, given = [] }: RecordChange, names: string[]): Value[] =>
    names.map((name) => (named(given, name) ?? named(changes, name))?.value ?? null)
  const places = new Map<string, number>()
  for (const [place, request] of requests.entries()) {
    const values = valuesIn(request, key.targetColumns)
    const id = JSON.stringify(values)
    if (!values.includes(null) && !places.has(id)) places.set(id, place)
  }
  return requests.flatMap((request, place): [number, number][] => {
    const parent = places.get(JSON.stringify(valuesIn(request, key.columns)))
    return parent === undefined ? [] : [[place, parent]]
  })
}

/** Sorts items into layers that depend only on earlier layers. Items that depend on each other are returned as the circle. */
function inOrder<T>(items: T[], needs: [number, number][]): { layers: T[][]; circle: T[] } {
  if (needs.length === 0) return { layers: [items], circle: [] }
  const waits = items.map(() => 0)
  const waiting = new Map<number, number[]>()
  for (const [later, earlier] of needs.filter(([a, b]) => a !== b)) {
    waits[later] = (waits[later] ?? 0) + 1
    if (!waiting.get(earlier)?.push(later)) waiting.set(earlier, [later])
  }
  const layers: T[][] = []
  let ready = [...items.keys()].filter((place) => waits[place] === 0)
  while (ready.length > 0) {
    layers.push(ready.flatMap((place) => items.slice(place, place + 1)))
    ready = ready
      .flatMap((place) => waiting.get(place) ?? [])
      .filter((place) => (waits[place] = (waits[place] ?? 0) - 1) === 0)
      .sort((a, b) => a - b)
  }
  return { layers, circle: items.filter((_, place) => waits[place] !== 0) }
}
