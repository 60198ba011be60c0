import type { Change } from '@shared/contract'
import type { Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { authored, sql, type Parameter } from '../../../platform/database/sql'
import { formField } from '../../workspace/apply/terms'
import type { HookName, HookStep } from '../../workspace/declared'
import { HOOK_OPERATIONS, recordReferenceIn } from '../../workspace/hook-names'
import { findField } from '../../workspace/lookup'
import { isUserReference, userValues } from '../../workspace/user'
import { nowSql } from '../clock'
import { valuesOf } from '../context'
import { valueProblem } from '../field-problems'
import { recordingAuthoredSql } from './authored-sql'
import { refuseRecords, withChanges } from './batch'
import { isExempt } from './causes'
import { meeting, type Hooked } from './hook-conditions'
import { softDeletionIn } from './soft-deleting'
import { writingWithoutRole, type Writing } from './writing'

/** Runs a hook that is data. Each step takes all the records that meet its condition, and sees what the steps before it set. */
export async function runHookSteps(writing: Writing, name: HookName, all: Hooked[]): Promise<void> {
  const isUnchecked = comesBeforeSave(name) && !isExempt(writing.cause, 'format')
  for (const step of writing.resource.behaviour.hookSteps?.[name] ?? []) {
    const chosen = await meeting(
      writing,
      step.when,
      isUnchecked ? all.filter((one) => isReadable(writing, one)) : all,
    )
    if (chosen.length === 0) continue
    const { refuse } = step
    if (refuse !== undefined)
      refuseRecords(chosen.map((one) => [one.record, refusalOf(refuse, step, one)]))
    // In an undo the values are the history's.
    if (step.set.length > 0 && writing.cause.kind !== 'undo')
      await assign(writing, name, step, chosen)
    if (step.sql.length > 0) await runStatements(writing, name, step, chosen)
  }
}

const comesBeforeSave = (hook: HookName): boolean =>
  hook === 'beforeCreate' || hook === 'beforeUpdate'

/** Text that does not fit its field means nothing to a condition or a statement. The validation that follows refuses it. */
function isReadable({ resource }: Writing, { record: { changes } }: Hooked): boolean {
  return changes.every(({ name, value, checked }) => {
    const field = named(resource.fields, name)
    if (!field || value === null || value === checked) return true
    return field.column.type.kind === 'text' ? !value.includes('\0') : !valueProblem(field, value)
  })
}

/** Beside a field that the condition is about, if the user changed one. */
function refusalOf(message: string, { columns }: HookStep, { record }: Hooked): Refusal {
  const field = columns.find((name) => named(record.typed, name))
  return new Refusal('invalid', message, field === undefined ? [] : [{ field, message }])
}

function valueOf({ resource }: Writing, text: string, { values, previous }: Hooked): Value {
  if (isUserReference(text)) return userValues(resource.behaviour.user, text)[0] ?? null
  const about = recordReferenceIn(text)
  return about
    ? ((about.isPrevious ? previous : values)[formField(resource, about.name).name] ?? null)
    : text
}

async function assign(
  writing: Writing,
  hook: HookName,
  { set }: HookStep,
  chosen: Hooked[],
): Promise<void> {
  const { run, resource } = writing
  const timed = await Promise.all(
    set.map(async ({ name, value }): Promise<Change> => ({
      name,
      value:
        value === '$now'
          ? ((await run(sql`select ${nowSql(resource, findField(resource, name))}`)).rows[0]?.[0] ??
            null)
          : value,
    })),
  )
  const updates = chosen.map((one) => {
    const given = timed.map(({ name, value }) => ({
      name,
      value: value === null ? null : valueOf(writing, value, one),
    }))
    one.values = { ...one.values, ...valuesOf(given) }
    return { record: one.record, given }
  })
  if (comesBeforeSave(hook)) {
    for (const { record, given } of updates) record.changes = withChanges(record.changes, given)
    return
  }
  if (HOOK_OPERATIONS[hook] === 'delete' && !softDeletionIn(writing)) return
  // The record's own statement has run, or is one that writes no values.
  await writing.apply(
    writingWithoutRole(writing, resource, { kind: 'effect', follows: { how: 'set' } }),
    updates.flatMap(({ record: { key }, given }) =>
      key.length > 0 ? { operation: 'update' as const, key, changes: [], given } : [],
    ),
  )
}

async function runStatements(
  writing: Writing,
  hook: HookName,
  step: HookStep,
  chosen: Hooked[],
): Promise<void> {
  const { run, resource } = writing
  const watching: Writing = { ...writing, cause: { kind: 'effect' } }
  for (const some of step.isOrdered ? chosen.map((one) => [one]) : [chosen]) {
    const [first] = some
    if (!first) continue
    const keys = some.flatMap(({ record: { key } }) =>
      key.length > 0 && resource.key.length > 0 ? [key] : [],
    )
    const parameterOf = (reference: string): Parameter => {
      if (reference === '$keys') return keys.flat()
      return reference === '$user.roles'
        ? resource.behaviour.user.roles
        : valueOf(writing, reference, first)
    }
    const isGone = hook === 'afterDelete' && !softDeletionIn(writing)
    await recordingAuthoredSql(
      watching,
      isGone ? [] : keys,
      step.sql.map(({ text }) => text),
      async () => {
        for (const { text, references } of step.sql)
          await run(authored(text, references.map(parameterOf)))
      },
    )
  }
}
