import { type Attribute, attributeNamed, columnsOf } from '@shared/attribute'
import type { Change } from '@shared/contract'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { type FormState, stateOfRows } from '@shared/presentation'
import type { Key } from '@shared/record'
import { type FieldProblem, Refusal } from '@shared/refusal'
import { inSentence } from '@shared/wording'
import type { Run } from '../../../platform/database/transaction'
import { wholeResourceOf } from '../../workspace/guard'
import { findField } from '../../workspace/lookup'
import type { ResourceModel, RuleLink } from '../../workspace/model'
import { isSameValue } from '../form-conditions'
import { hasKey } from '../identity'
import { readRows, readWhere, ruledFieldsOf, type Stored } from '../rule-records'
import { type Owner, RuleReader } from '../surroundings'
import type { RecordChange } from './change-set'
import { isFatal } from './isolation'
import { problemAt } from './rules'
import { type Writing, writingWithoutRole } from './writing'

/** A stored owner with its nested records, as the rules between them see it. */
export interface Family {
  owner: ResourceModel
  key: Key
  /** What this write has changed of the owner. */
  changed: string[]
  /** The owner is the record being saved, and not the parent of one. */
  isOwn?: boolean
  /** A user is changing its records one by one, and must leave one where that is required. */
  isByHand?: boolean
}

type Member = Stored & { state: FormState }

async function readOwner(run: Run, { owner, key, changed }: Family): Promise<Member | undefined> {
  const [found] = await readWhere(run, owner, ruledFieldsOf(owner), (source) => hasKey(source, key))
  return (
    found && { ...found, state: await new RuleReader(run).stateOf(owner, { ...found, changed }) }
  )
}

async function readMembers(
  run: Run,
  { owner: resource, relation }: RuleLink,
  { key, state }: Member,
): Promise<{ owner: Owner; rows: Member[] }> {
  const reader = new RuleReader(run)
  const owner = { resource, relation, state: stateOfRows(state, relation.name) }
  const stored = await readRows(run, resource, key, relation, ruledFieldsOf(relation.resource))
  const rows = stored.map(async (row) => ({
    ...row,
    state: await reader.stateOf(relation.resource, { ...row, owner }),
  }))
  return { owner, rows: await Promise.all(rows) }
}

/** What rules set among `names`, and the record does not hold. */
async function outstanding(
  run: Run,
  resource: ResourceModel,
  { values, state }: Member,
  names: string[],
): Promise<Change[]> {
  const changes: Change[] = []
  for (const { name, value } of state.values.filter((one) => names.includes(one.name)))
    if (
      !(await isSameValue(run, resource, findField(resource, name), [values[name] ?? null, value]))
    )
      changes.push({ name, value })
  return changes
}

/** Writes what rules set on an owner because of its nested records, and then on those because of it. */
export async function settle(writing: Writing, family: Family): Promise<void> {
  const { run } = writing
  const { owned = [] } = family.owner.behaviour
  const found = await readOwner(run, family)
  if (!found) return
  const given = await outstanding(
    run,
    family.owner,
    found,
    owned.flatMap(({ sets }) => sets.owner),
  )
  if (given.length > 0)
    await follow(writing, family.owner, [
      { operation: 'update', key: found.key, changes: [], given, isFollowing: true },
    ])
  const current = (given.length > 0 && (await readOwner(run, family))) || found

  for (const link of owned.filter(({ does, sets }) => does.act || sets.row.length > 0)) {
    const { resource } = link.relation
    const { owner, rows } = await readMembers(run, link, current)
    const names = [...link.sets.row, ...owner.state.values.map(({ name }) => name)]
    const changes = await Promise.all(
      rows.map(async (row): Promise<RecordChange> => {
        const values = await outstanding(run, resource, row, names)
        return { operation: 'update', key: row.key, changes: [], given: values, owner }
      }),
    )
    await follow(
      writing,
      resource,
      changes.filter((change) => change.given?.length),
    )
  }
}

/** As with a hook's write, the role has no say: the workspace asked for it. */
async function follow(
  outer: Writing,
  resource: ResourceModel,
  changes: RecordChange[],
): Promise<void> {
  if (changes.length === 0) return
  if (outer.depth > LIMITS.hookDepth)
    throw new Refusal(
      'failed',
      `The rules of ${resource.name} lead to other records more than ${LIMITS.hookDepth} levels deep.`,
    )
  const writing = writingWithoutRole(outer, wholeResourceOf(resource), { kind: 'effect' })
  await outer.apply({ ...writing, depth: outer.depth + 1 }, changes).catch((error: unknown) => {
    if (isFatal(error)) throw error
    // Its problems are about another record's fields, so they have no place on this one's form.
    const { kind, message } = Refusal.from(error)
    throw new Refusal(kind, `${resource.singular}: ${message}`)
  })
}

/** What rules require and is not there. Each has an id, so that what was lacking before a write can be told from what is new. */
export async function lackingIn(
  run: Run,
  family: Family,
): Promise<{ id: string; problem: FieldProblem }[]> {
  const { owner, isByHand } = family
  const found = await readOwner(run, family)
  if (!found) return []
  const blanksIn = (resource: ResourceModel, { values, state }: Member): Attribute[] =>
    state.required
      .flatMap((name) => attributeNamed(resource, name) ?? [])
      .filter((one) =>
        columnsOf(one).some((name) => values[name] === null || values[name]?.trim() === ''),
      )
  const idOf = (...parts: unknown[]): string => JSON.stringify([owner.name, found.key, ...parts])
  const { owned = [], reads } = owner.behaviour
  const looksAtRows = owned.some(({ relation }) => reads?.has(relation))
  const lacking = (looksAtRows ? blanksIn(owner, found) : []).map((one) => ({
    id: idOf(one.name),
    problem: problemAt(one),
  }))

  for (const link of owned) {
    const { name, label, resource } = link.relation
    const { rows } = await readMembers(run, link, found)
    if (rows.length === 0 && isByHand && found.state.required.includes(name))
      lacking.push({
        id: idOf(name),
        problem: {
          field: name,
          message: t('{field} needs at least one record.', { field: label }),
        },
      })
    for (const row of rows)
      for (const one of blanksIn(resource, row)) {
        const message = t('{field} is required for every {thing}.', {
          field: one.label,
          thing: inSentence(resource.singular),
        })
        lacking.push({ id: idOf(name, row.key, one.name), problem: { field: name, message } })
      }
  }
  return lacking
}
