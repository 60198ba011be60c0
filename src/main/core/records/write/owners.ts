import { Refusal } from '@shared/refusal'
import { join, sql } from '../../../platform/database/sql'
import type { Values } from '../../workspace/format/parts'
import type { Operation, ResourceModel, RuleLink } from '../../workspace/model'
import { related } from '../columns'
import { isLocking, lockedMessage } from '../form-state'
import { badKeyAsNotFound, hasKeyAmong, keyParts } from '../identity'
import { lockOf } from '../locking'
import { referenceIn } from '../rule-records'
import { fieldsInRules, ownerColumnsOf } from '../rule-state'
import { into, nested } from '../source'
import { sourceOf } from '../source-of'
import { isWithin, RuleReader } from '../surroundings'
import { checkEach, relinkedBy, valuesAfter, type Batch, type PendingRecord } from './batch'
import { followingOf, isExempt } from './causes'
import { type Family, lackingIn, settle } from './family'
import { together } from './together'

/** Holds the rules between an owner and its nested records, whichever of them is written. */

/** A hook may write records that a rule keeps users from, as the application could. */
const BY_HAND = ['user', 'import', 'undo']

function linksOf({ writing }: Batch, { request }: PendingRecord): RuleLink[] {
  return (writing.resource.behaviour.owners ?? []).filter((link) => !isWithin(link, request.owner))
}

/** A record that moves has two owners. */
function sidesOf(operation: Operation, record: PendingRecord): Values[] {
  return [
    ...(operation === 'create' ? [] : [record.before]),
    ...(operation === 'delete' ? [] : [valuesAfter(record)]),
  ]
}

/** Whether writing `names` of one nested record can change what its owner's rules say, or leave it without a record that they require. */
function concernsOwner(
  { relation, does }: RuleLink,
  operation: Operation,
  names: string[],
): boolean {
  const { rowFields } = relation.ruled ?? {}
  const among = (some: string[]): boolean => names.some((name) => some.includes(name))
  if (operation === 'create') return rowFields !== undefined
  if (operation === 'delete' || among(ownerColumnsOf(relation)))
    return rowFields !== undefined || does.require
  return among(rowFields ?? [])
}

/** Whether one record's rules can see what was done to another of the same batch. */
export function seesOtherRecords(
  resource: ResourceModel,
  operation: Operation,
  names: string[],
): boolean {
  const { owners = [], reads = [] } = resource.behaviour
  return (
    [...reads].some(([relation]) => relation.resource.table === resource.table) ||
    owners.some(
      (link) =>
        link.owner.table === resource.table ||
        // A rule may set one of the fields that the owner reads.
        link.relation.ruled?.rowFields !== undefined ||
        concernsOwner(link, operation, names),
    )
  )
}

/** Owners are locked before their records, as their form does it, so that neither changes under the other's rules. */
export async function lockOwners(batch: Batch): Promise<void> {
  const { writing, operation, records } = batch
  const { run, resource } = writing
  if (!resource.hasRules || !resource.behaviour.owners) return
  const locks = resource.behaviour.owners.flatMap((link) => {
    const alone = records.filter(({ request }) => !isWithin(link, request.owner))
    const owner = sourceOf(link.owner)
    const row = nested(owner, link.relation.resource)
    const keys = operation === 'create' ? [] : alone.map(({ key }) => key)
    const named = alone.flatMap(
      (record) => referenceIn(valuesAfter(record), link.owner, link.relation) ?? [],
    )
    const wheres = [...new Map(named.map((one) => [one.id, one])).values()]
      .sort((a, b) => (a.id < b.id ? -1 : 1))
      .map((one) => one.where(owner))
    if (keys.length > 0)
      wheres.unshift(
        sql`exists (select from ${into(row)} where ${hasKeyAmong(row, keys)} and ${related(owner, link.relation, row)})`,
      )
    return wheres.map((where) =>
      run(
        sql`select from ${into(owner)} where ${where} order by ${join(keyParts(owner))} ${lockOf(owner)}`,
      ).catch(badKeyAsNotFound(resource, keys[0] ?? [])),
    )
  })
  await together(locks)
}

/** Refuses a record whose owner has locked its nested records, and notes what was lacking already. */
export async function checkOwners(batch: Batch): Promise<void> {
  const { writing, operation, records } = batch
  const { run, resource, cause } = writing
  if (!resource.behaviour.owners && !resource.behaviour.owned) return
  const reader = new RuleReader(run)
  // A deleted record comes back as it was.
  const isBound =
    resource.hasRules &&
    BY_HAND.includes(cause.kind) &&
    !(cause.kind === 'undo' && operation === 'create')
  await checkEach(isBound ? records : [], async (record) => {
    const isChanged =
      operation !== 'update' ||
      relinkedBy(record.request).length > 0 ||
      record.changes.some(({ name, value }) => value !== record.before[name])
    for (const link of linksOf(batch, record).filter(({ does }) => does.lock && isChanged))
      for (const values of sidesOf(operation, record)) {
        const owner = await reader.ownerOf(link, values)
        if (owner && isLocking(owner.state, link)) throw new Refusal('invalid', lockedMessage(link))
      }
  })
  if (isExempt(cause, 'validations')) return
  const found = await together(
    (await familiesOf(batch, reader, true)).map((family) => lackingIn(run, family)),
  )
  batch.lacking = new Set(found.flat().map(({ id }) => id))
}

/** After the write: gives owners and nested records the values that rules now set, and refuses what they now lack. */
export async function followRules(batch: Batch): Promise<void> {
  const { writing, lacking } = batch
  const { run, resource, cause } = writing
  // What follows a delete must not rewrite, or be refused by, an owner that is itself about to go.
  if ((!resource.behaviour.owners && !resource.behaviour.owned) || followingOf(cause)) return
  async function follow(): Promise<void> {
    for (const family of await familiesOf(batch, new RuleReader(run), false)) {
      await settle(writing, family)
      const found = lacking ? await lackingIn(run, family) : []
      const problems = found.filter(({ id }) => !lacking?.has(id)).map(({ problem }) => problem)
      if (problems.length === 0) continue
      const distinct = [...new Map(problems.map((one) => [one.message, one])).values()]
      if (family.isOwn) throw Refusal.ofFields(distinct)
      throw new Refusal(
        'invalid',
        `${family.owner.singular}: ${distinct.map(({ message }) => message).join(' ')}`,
      )
    }
  }
  // An undo takes an owner and its records back one after the other, and only the end state counts.
  if (cause.kind === 'undo') writing.deferred.push(follow)
  else await follow()
}

/** Before the write it is not known what rules and hooks will add, so any change counts. */
async function familiesOf(batch: Batch, reader: RuleReader, isBefore: boolean): Promise<Family[]> {
  const { writing, operation, records } = batch
  const { resource } = writing
  const { owned = [] } = resource.behaviour
  const read = fieldsInRules(resource)
  const families = new Map<string, Family>()
  const add = (family: Family): unknown =>
    families.set(JSON.stringify([family.owner.name, family.key]), family)

  await together(
    records.map(async (record) => {
      const { key, request, changes, before } = record
      const names = changes
        .filter(({ name, value }) => value !== before[name])
        .map(({ name }) => name)
      for (const link of resource.hasRules ? linksOf(batch, record) : []) {
        const mayConcern = isBefore && link.relation.ruled?.rowFields !== undefined
        if (!mayConcern && !concernsOwner(link, operation, names)) continue
        for (const values of sidesOf(operation, record)) {
          const owner = await reader.ownerOf(link, values)
          if (owner)
            add({
              owner: link.owner,
              key: owner.key,
              changed: [],
              isByHand: BY_HAND.includes(writing.cause.kind),
            })
        }
      }
      if (operation === 'delete' || key.length === 0 || request.isFollowing) return
      const reaches = owned.some(({ relation: { name, ruled }, does }) => {
        const isTouched = relinkedBy(request).includes(name)
        if (operation === 'create' && !isTouched) return false
        const deciding = [...(ruled?.ownerFields ?? []), ...(does.act ? (read ?? names) : [])]
        const isJoined = does.act || ruled?.rowFields !== undefined || deciding.length > 0
        return isJoined && (isBefore || isTouched || names.some((one) => deciding.includes(one)))
      })
      if (reaches) add({ owner: resource, key, changed: isBefore ? [] : names, isOwn: true })
    }),
  )
  return [...families.values()]
}
