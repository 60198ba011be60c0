import type { Change, Edits, Inputs } from '@shared/contract'
import type { Key, Row } from '@shared/record'
import type { Values } from '../../workspace/format/parts'
import { valuesOf } from '../context'
import { readSaved } from '../read/show'
import type { Session } from '../session'
import { checkChoices } from './choices'
import { lockUnchanged } from './conflicts'
import { checkDeclared } from './declared-validations'
import { runHook } from './hooks'
import { writeLinks } from './links'
import { writeNested } from './nested'
import { authorize, write, type Writing } from './pipeline'
import { expectAllowed, expectReadableParents, expectStillAllowed, touchedBy } from './policy'
import { applyRules, expectChildren, missingFields } from './rules'
import { insertRow, updateRow } from './statements'
import { acceptChanges, startingValues, validate, withChanges } from './validate'

/** Fields that are not given get their defaults. */
export function createRecord(session: Session, input: Inputs['records.create']): Promise<Row> {
  return write(session, input.resource, async (writing) =>
    readSaved({ ...writing, resource: writing.seen }, await save(writing, undefined, input)),
  )
}

/** Writes the given fields and no others, so other people's changes to the rest are kept. */
export function updateRecord(session: Session, input: Inputs['records.update']): Promise<Row> {
  return write(session, input.resource, async (writing) =>
    readSaved({ ...writing, resource: writing.seen }, await save(writing, input.key, input)),
  )
}

/**
 * The steps of every create and update, and the record's key after them. `given` are values that
 * do not come from the user: a nested record's parent, or what a hook writes.
 */
export async function save(
  writing: Writing,
  key: Key | undefined,
  edits: Edits,
  given: Change[] = [],
): Promise<Key> {
  const { resource, seen } = writing
  const operation = key ? 'update' : 'create'
  authorize(writing, operation, key && edits.changes.length + given.length === 0)

  const accepted = acceptChanges(seen, operation, edits.changes)
  const touched = touchedBy(seen, edits)
  if (key) await expectAllowed(writing, 'update', key, touched)
  const presets = (!key && seen.behaviour.guard?.presets) || []
  let changes = withChanges(withChanges(presets, accepted), given)
  const before = key ? await lockUnchanged(writing, key, changes) : startingValues(resource)
  const record = (): Values => ({ ...before, ...valuesOf(changes) })

  const ruling = await applyRules(resource, !key, before, changes, edits)
  changes = await runHook(writing, key ? 'beforeUpdate' : 'beforeCreate', before, ruling.changes)
  const declared = await checkDeclared(writing, operation, changes, record())
  const assignments = validate(resource, operation, changes, [
    ...declared,
    ...missingFields(ruling, record()),
  ])
  await expectReadableParents(writing, accepted, record())
  await checkChoices(writing, changes, edits.links ?? [], record())

  writing.written.push(...assignments.map(({ field }) => field))
  const saved = key
    ? await updateRow(writing, key, assignments)
    : await insertRow(writing, assignments)
  await writeLinks(writing, saved, edits.links ?? [])
  await writeNested(writing, saved, edits.nested ?? [])
  await expectChildren(writing, saved, ruling)

  const after = key ? 'afterUpdate' : 'afterCreate'
  if (resource.behaviour.hooks?.[after]) {
    const { cells } = await readSaved(writing, saved, { isRaw: true })
    await runHook(writing, after, valuesOf(cells), changes, key && before)
  }
  await expectStillAllowed(writing, operation, saved, touched)
  return saved
}
