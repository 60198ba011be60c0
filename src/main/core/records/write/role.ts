import { rulesOf } from '@shared/condition'
import { complaint, t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { allOf, join, sql, type Sql } from '../../../platform/database/sql'
import { RESTORE_PERMISSION } from '../../workspace/apply/transfer'
import { allowances, isUnconditional, wholeResourceOf } from '../../workspace/guard'
import { firstColumnsOf } from '../../workspace/lookup'
import type { PermittedResource } from '../../workspace/model'
import { labelFor } from '../field-problems'
import { byKeys, byPlace } from '../given-rows'
import { badKeyAsNotFound, notFound } from '../identity'
import { allowedSql, baseSql } from '../policy-sql'
import { into } from '../source'
import { sourceOf } from '../source-of'
import { checkEach, storedRecords, touchedBy, type Batch, type PendingRecord } from './batch'
import { undoPermission } from './journal'

/** The role's conditions on each record: before the statement, and again after it. */

export async function checkRoleBefore(batch: Batch): Promise<void> {
  const { writing, operation, records } = batch
  const { resource, permittedResource, cause } = writing
  if (!permittedResource.behaviour.guard) return
  const verdictOn = await ask(batch, records)
  await checkEach(records, (record, place) => {
    const verdict = verdictOn(place)
    if (!verdict?.isReadable) throw notFound(resource, record.key)
    if (!verdict.isAllowed || (operation === 'delete' && !verdict.isPermitted))
      throw new Refusal(
        'forbidden',
        t('Your role does not allow this for this {thing}.', {
          thing: inSentence(permittedResource.singular),
        }),
      )
    refuseFields(permittedResource, verdict.lockedAmong(touchedBy(record)))
    record.role = { hidden: verdict.hidden, wasPermitted: verdict.isPermitted }
    // Undoing a soft delete takes the permission that the delete did.
    if (
      operation === 'delete' &&
      cause.kind !== 'action' &&
      !verdict.mayUndo &&
      !resource.softDeletes
    )
      writing.facts.push({ kind: 'beyond-role' })
  })
}

/** Throwing undoes the write, so no record can be moved out of the user's reach or made outside it. */
export async function checkRoleAfter(batch: Batch): Promise<void> {
  const { writing, operation, records } = batch
  const { permittedResource, cause } = writing
  const { guard } = permittedResource.behaviour
  if (!guard) return
  const stored = storedRecords(batch)
  const places = new Map(stored.map((record, place) => [record, place]))
  const verdictOn = await ask(batch, stored)
  // A record that a trigger moved, or that an action deleted, cannot be found to check, and that is no refusal.
  const mayVanish =
    cause.kind === 'action' ||
    ['read', ...permissionsOf(batch)].every((one) => isUnconditional(allowances(guard.grants, one)))
  await checkEach(records, (record) => {
    const verdict = verdictOn(places.get(record) ?? -1)
    const touched = touchedBy(record)
    if (!verdict && mayVanish) return
    if (!verdict?.isReadable || !verdict.isAllowed) throw outOfScope(permittedResource, touched)
    if (!verdict.isPermitted && !record.role?.wasPermitted)
      throw outOfScope(permittedResource, touched)
    if (record.role?.hidden.some((name) => !verdict.hidden.includes(name))) throw wouldReveal()
    const locked = verdict.lockedAmong(touched)
    if (operation === 'create') refuseFields(permittedResource, locked)
    if (cause.kind !== 'action' && (!verdict.mayUndo || locked.length > 0))
      writing.facts.push({ kind: 'beyond-role' })
  })
}

/** What must hold both before and after. An action's own permission is about the state that it starts from. */
function permissionsOf({ writing: { cause }, operation }: Batch): string[] {
  switch (cause.kind) {
    case 'import':
      return [operation, 'import']
    case 'restore':
      return [operation, 'import', RESTORE_PERMISSION]
    case 'action':
      return []
    case 'undo':
      return ['create', 'update', 'delete'].filter((one) => one === cause.permission)
    default:
      return [operation]
  }
}

interface Verdict {
  isReadable: boolean
  isAllowed: boolean
  /** For an undo, what need hold only before or after it: an action's permission, and the base condition. */
  isPermitted: boolean
  mayUndo: boolean
  hidden: string[]
  lockedAmong(names: string[]): string[]
}

async function ask(
  batch: Batch,
  records: PendingRecord[],
): Promise<(place: number) => Verdict | undefined> {
  const { writing, operation } = batch
  const { run, resource, permittedResource, cause } = writing
  if (records.length === 0) return () => undefined
  const source = sourceOf(permittedResource)
  const permissions = permissionsOf(batch)
  const touched = [...new Set(records.flatMap(touchedBy))]
  const masked = [...(permittedResource.behaviour.guard?.masked ?? [])]
  const mayChange = (name: string): Sql =>
    allOf([
      operation === 'create' ? sql`true` : allowedSql(source, 'read', name),
      allowedSql(source, (cause.kind === 'undo' && cause.permission) || operation, name),
    ])
  const tests = [
    allowedSql(source, 'read'),
    allOf(permissions.map((permission) => allowedSql(source, permission))),
    cause.kind === 'undo'
      ? sql`${allOf([allowedSql(source, cause.permission ?? ''), baseSql(source)])} is true`
      : sql`true`,
    allowedSql(source, undoPermission(cause, operation) ?? 'read'),
    ...masked.map((name) => allowedSql(source, 'read', name)),
    ...touched.map(mayChange),
  ]
  const keys = records.map(({ key }) => key)
  const { place, rows } = byKeys(source, into(sourceOf(resource)), keys)
  const result = await run(sql`select ${place}, ${join(tests)} ${rows}`).catch(
    badKeyAsNotFound(resource, keys[0] ?? []),
  )
  const found = byPlace(result.rows)
  return (at) => {
    const flags = found.get(at)?.map((flag) => flag === 't')
    if (!flags) return undefined
    const [isReadable = false, isAllowed = false, isPermitted = false, mayUndo = false, ...rest] =
      flags
    return {
      ...{ isReadable, isAllowed, isPermitted, mayUndo },
      hidden: masked.filter((_, index) => !rest[index]),
      lockedAmong: (names) => names.filter((name) => !rest[masked.length + touched.indexOf(name)]),
    }
  }
}

/** The refusal of a record that the role's conditions rule out. It is shown beside the changed fields that those conditions use. */
function outOfScope(permittedResource: PermittedResource, touched: string[]): Refusal {
  const message = t(
    'With these values the {thing} would be outside what your role allows, so nothing was saved.',
    { thing: inSentence(permittedResource.singular) },
  )
  const used = (permittedResource.behaviour.guard?.grants ?? [])
    .flatMap(({ where }) => (where ? rulesOf(where) : []))
    .flatMap(({ path }) => firstColumnsOf(wholeResourceOf(permittedResource), path))
  const fields = touched.filter((name) => used.includes(name))
  return new Refusal(
    'forbidden',
    message,
    fields.map((field) => ({ field, message })),
  )
}

function wouldReveal(): Refusal {
  return new Refusal(
    'forbidden',
    t('This change would show you a field that your role hides, so nothing was saved.'),
  )
}

function refuseFields(permittedResource: PermittedResource, names: string[]): void {
  const problems = names.map((name) => {
    const field = named(permittedResource.fields, name)
    const label = field
      ? labelFor(permittedResource, field)
      : (named(permittedResource.relations, name)?.label ?? name)
    return { field: name, message: complaint('{subject} is read-only for your role.')(label) }
  })
  if (problems.length > 0) throw Refusal.ofFields(problems, 'forbidden')
}
