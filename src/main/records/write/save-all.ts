import type { Change } from '@shared/contract'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { RelationModel } from '../../workspace/model'
import { valuesOf } from '../context'
import { hasKeyAmong } from '../identity'
import { readValues } from '../read/by-keys'
import { RECORD_CLIP } from '../read/show'
import { sourceOf } from '../source'
import { checkChoices, isChecked } from './choices'
import { isSettingsTable } from './conflicts'
import { checkDeclared } from './declared-validations'
import type { Writing } from './pipeline'
import { expectReadableParents } from './policy'
import { applyRules, expectChildren, missingFields, type Ruling } from './rules'
import { save } from './save'
import { expectNoSecond, takeTurn } from './site-wide'
import { expectStateKept } from './state'
import { updateRows } from './statements'
import { validate, withChanges } from './validate'

/** The steps of `save` for many records at once, in as few statements as their rules allow. */

/** Whether each record needs a `save` of its own, because a function or a choice depends on it. */
export function needsOwnSave({ session, resource, seen }: Writing, changes: Change[]): boolean {
  const { hooks } = resource.behaviour
  const isChanged = (name: string): boolean => named(changes, name) !== undefined
  const isDependent = (relation: RelationModel): boolean => {
    const { kind, columns, variant, select } = relation
    const involved = [...columns, ...(variant ? [variant.column] : []), ...(select?.uses ?? [])]
    return (
      kind === 'belongsTo' &&
      (isChecked(relation) || seen.behaviour.guard !== undefined) &&
      involved.some(isChanged) &&
      !involved.every(isChanged)
    )
  }
  return (
    Boolean(hooks?.beforeUpdate ?? hooks?.afterUpdate) ||
    isSettingsTable(session, resource) ||
    resource.fields.some(
      ({ name, hashed, behaviour }) => isChanged(name) && (hashed ?? behaviour.validate?.with),
    ) ||
    resource.relations.some(isDependent)
  )
}

/** The records are locked, and allowed. `typed` has been accepted, and `given` does not come from the user. */
export async function saveAll(
  writing: Writing,
  keys: Key[],
  typed: Change[],
  given: Change[],
): Promise<void> {
  const { resource } = writing
  const source = sourceOf(resource)
  await takeTurn(writing)
  for (const group of await ruled(writing, keys, typed, given)) {
    const { changes } = group.ruling
    if (needsOwnSave(writing, changes)) {
      for (const key of group.keys) await save(writing, key, { changes: typed }, given)
      continue
    }
    const values = valuesOf(changes)
    expectStateKept(writing, changes, {})
    const assignments = validate(
      resource,
      'update',
      changes,
      await checkDeclared(writing, 'update', changes, values),
    )
    await expectReadableParents(writing, typed, values)
    await checkChoices(writing, changes, [], values)
    writing.written.splice(0, Infinity, ...assignments.map(({ field }) => field))
    await updateRows(
      writing,
      hasKeyAmong(source, group.keys),
      group.keys.length,
      assignments,
      typed.map(({ name }) => name),
    )
    for (const key of group.keys) await expectChildren(writing, key, group.ruling)
  }
  await expectNoSecond(writing, resource.table)
}

interface Group {
  keys: Key[]
  ruling: Ruling
}

/** Rules run here rather than in SQL. The records for which they come to the same go together. */
async function ruled(
  { run, resource }: Writing,
  keys: Key[],
  typed: Change[],
  given: Change[],
): Promise<Group[]> {
  const changes = withChanges(typed, given)
  if (!resource.hasRules) return [{ keys, ruling: { changes, required: [] } }]
  const groups = new Map<string, Group>()
  for (const { key, values } of await readValues(run, resource, keys, RECORD_CLIP)) {
    const ruling = await applyRules(resource, false, values, changes, { changes: typed })
    const missing = missingFields(ruling, { ...values, ...valuesOf(ruling.changes) })
    if (missing.length > 0) throw Refusal.ofFields(missing)
    const id = JSON.stringify([ruling.changes, ruling.required.map(({ name }) => name)])
    const group = groups.get(id) ?? { keys: [], ruling }
    groups.set(id, group)
    group.keys.push(key)
  }
  return [...groups.values()]
}
