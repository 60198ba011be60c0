import type { Change, Edits, Inputs } from '@shared/contract'
import type { Recorded } from '@shared/history'
import type { Key, Row } from '@shared/record'
import { named } from '@shared/resource'
import type { Values } from '../../workspace/format/parts'
import { valuesOf } from '../context'
import { hasKey } from '../identity'
import { noteFiles } from '../read/files'
import { readSaved } from '../read/show'
import type { Session } from '../session'
import { sourceOf } from '../source'
import { checkChoices } from './choices'
import { lockUnchanged } from './conflicts'
import { checkDeclared } from './declared-validations'
import {
  checkFiles,
  expectNoFiles,
  removeAllFiles,
  withFiles,
  writeFiles,
  type FileEdit,
} from './files'
import { runHook } from './hooks'
import { writeLinks } from './links'
import { writeNested } from './nested'
import { authorize, write, type Writing } from './pipeline'
import { expectAllowed, expectReadableParents, expectStillAllowed, touchedBy } from './policy'
import { mention, noteFor } from './recording'
import { applyRules, expectChildren, missingFields } from './rules'
import { checkSetting, expectNoSecond, takeTurn } from './site-wide'
import { expectStateKept, withoutState } from './state'
import { insertRow, updateRow } from './statements'
import { acceptChanges, startingValues, validate, withChanges } from './validate'
import { together } from './together'

/** Fields that are not given get their defaults. */
export function createRecord(
  session: Session,
  input: Inputs['records.create'],
): Promise<Row & Recorded> {
  return saveRecord(session, input.resource, undefined, input)
}

/** Writes the given fields and no others, so other people's changes to the rest are kept. */
export function updateRecord(
  session: Session,
  input: Inputs['records.update'],
): Promise<Row & Recorded> {
  return saveRecord(session, input.resource, input.key, input)
}

async function saveRecord(
  session: Session,
  name: string,
  key: Key | undefined,
  edits: Edits & { reason?: string },
): Promise<Row & Recorded> {
  const action = key ? 'update' : 'create'
  const [row, recorded] = await withFiles(session, name, action, edits.files, (files) =>
    write(
      session,
      name,
      { action, reason: edits.reason, startsWithLock: Boolean(key) },
      (writing) =>
        saveAnd(writing, key, edits, [], files, (saved) =>
          readSaved({ ...writing, resource: writing.seen }, saved),
        ),
    ),
  )
  return { ...noteFiles(session, name, row), ...recorded }
}

/** Returns the record's key. `given` are values that do not come from the user: a nested record's parent, or what a hook writes. */
export function save(
  writing: Writing,
  key: Key | undefined,
  edits: Edits,
  given: Change[] = [],
  files: FileEdit[] = [],
): Promise<Key> {
  return saveAnd(writing, key, edits, given, files, (saved) => Promise.resolve(saved))
}

/** The steps of every create and update. With COMMIT they take four round trips, unless a hook or a relation asks for more. */
async function saveAnd<T>(
  writing: Writing,
  key: Key | undefined,
  edits: Edits,
  given: Change[],
  files: FileEdit[],
  last: (saved: Key) => Promise<T>,
): Promise<T> {
  const { resource, seen } = writing
  const operation = key ? 'update' : 'create'
  if (writing.session.history.isRequired) await writing.journal.known
  authorize(writing, operation, key && edits.changes.length + given.length + files.length === 0)

  expectStateKept({ ...writing, resource: seen }, edits.changes, key && {})
  const accepted = acceptChanges(seen, operation, withoutState(seen, edits.changes))
  const touched = touchedBy(seen, { ...edits, changes: accepted })
  const presets = (!key && seen.behaviour.guard?.presets) || []
  let changes = withChanges(
    withChanges(
      presets.filter(({ name }) => named(resource.fields, name)),
      accepted,
    ),
    given,
  )
  const [, , hidden, before] = await together([
    writing.journal.known,
    takeTurn(writing),
    key ? expectAllowed(writing, 'update', key, touched) : [],
    key ? lockUnchanged(writing, key, changes) : startingValues(resource),
  ])
  changes = withChanges(changes, await checkFiles(writing, key, files))
  const record = (): Values => ({ ...before, ...valuesOf(changes) })

  const ruling = await applyRules(resource, !key, before, changes, edits)
  changes = await runHook(writing, key ? 'beforeUpdate' : 'beforeCreate', before, ruling.changes)
  expectStateKept(writing, changes, key && before)
  await checkSetting(writing, changes, before)
  const declared = await checkDeclared(writing, operation, changes, record())
  const assignments = validate(resource, operation, changes, [
    ...declared,
    ...missingFields(ruling, record()),
  ])
  if (key) await expectNoFiles(writing, key, changes)

  writing.written.push(...assignments.map(({ field }) => field))
  const checks = together([
    expectReadableParents(writing, accepted, record()),
    checkChoices(writing, changes, edits.links ?? [], record()),
  ])
  // A hook may catch the refusal and carry on, so its statement must not have been sent.
  if (writing.cause.kind === 'effect') await checks
  const [, saved] = await together([
    checks,
    key
      ? updateRow(writing, key, assignments, touched, files.length > 0)
      : insertRow(writing, assignments),
  ])
  const isIt = hasKey(sourceOf(resource), saved)
  if (!key || resource.behaviour.settings) await expectNoSecond(writing, resource.table, isIt)
  if (!key) await removeAllFiles(writing, saved, 'backdesk')
  // Its links, its nested records or a hook's writes may be all that changes.
  const hasOthers = touched.length > accepted.length + files.length || resource.behaviour.hooks
  if (key && hasOthers && writing.cause.kind !== 'effect')
    mention(writing, noteFor(writing, 'update', touched), isIt)
  await writeFiles(writing, saved, files)
  await writeLinks(writing, saved, edits.links ?? [])
  await writeNested(writing, saved, edits.nested ?? [])
  await expectChildren(writing, saved, ruling)

  const after = key ? 'afterUpdate' : 'afterCreate'
  if (resource.behaviour.hooks?.[after]) {
    const { cells } = await readSaved(writing, saved, { isRaw: true })
    await runHook(writing, after, valuesOf(cells), changes, key && before)
  }
  const [, result] = await together([
    expectStillAllowed(writing, operation, saved, touched, hidden),
    last(saved),
  ])
  return result
}
