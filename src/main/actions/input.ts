import { textOf } from '@shared/condition'
import type { Change } from '@shared/contract'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { integer, sql, type Sql } from '../database/sql'
import { valuesOf } from '../records/context'
import { cast } from '../records/source'
import { checkChoices } from '../records/write/choices'
import { checkDeclared } from '../records/write/declared-validations'
import type { Writing } from '../records/write/pipeline'
import { applyRules, missingFields } from '../records/write/rules'
import { acceptChanges, startingValues, validate } from '../records/write/validate'
import type { ActionModel } from '../workspace/apply/actions'
import { isSecretName } from '../workspace/defaults/fields'
import { isTrue } from '../workspace/evaluate'
import { wordsOfSql } from '../workspace/expression'
import type { Values } from '../workspace/format/parts'
import { findField } from '../workspace/lookup'
import type { FieldModel, ResourceModel } from '../workspace/model'
import { isUserReference, userValues } from '../workspace/user'

/** From what was typed into an action's form to what the action sets. */

/** Holds the input to its form, as a save holds a new record to its own. */
export async function checkInput(
  writing: Writing,
  { name, input: form }: ActionModel,
  given: Change[],
): Promise<Values> {
  if (!form) {
    if (given.length > 0) throw new Refusal('invalid', `${name} takes no input.`)
    return {}
  }
  const onForm = { ...writing, resource: form, seen: form }
  const before = startingValues(form)
  const accepted = acceptChanges(form, 'create', given)
  const ruling = await applyRules(form, true, before, accepted, { changes: accepted })
  const values = { ...before, ...valuesOf(ruling.changes) }
  const declared = await checkDeclared(onForm, 'create', ruling.changes, values)
  validate(form, 'create', ruling.changes, [...declared, ...missingFields(ruling, values)])
  await checkChoices(onForm, ruling.changes, [], values)
  return Object.fromEntries(
    form.fields.map(({ name: field, type }) => {
      const value = values[field] ?? null
      return [field, type === 'boolean' && value !== null ? textOf(isTrue(value)) : value]
    }),
  )
}

/** What the history keeps of it: no secret, and no field of the record, since those are among its changes. */
export function recordedInput(
  { input: form, behaviour }: ActionModel,
  given: Change[],
): Values | undefined {
  const isKept = ({ name }: Change): boolean =>
    named(form?.fields ?? [], name)?.type !== 'password' &&
    !isSecretName(name) &&
    !behaviour.sql.some(
      ({ text, references }) =>
        references.includes(`$input.${name}`) && wordsOfSql(text).some(isSecretName),
    ) &&
    !behaviour.set.some(({ value }) => value === `$input.${name}`)
  return form && valuesOf(given.filter(isKept))
}

/** The values that the action gives every record. A field of the record that was left out of the form stays as it is. */
export async function assignedBy(
  { run, resource }: Writing,
  { to, behaviour }: ActionModel,
  given: Change[],
  input: Values,
): Promise<Change[]> {
  const changes: Change[] = []
  for (const { name, value } of behaviour.set) {
    if (value === `$input.${name}` && input[name] === null && !named(given, name)) continue
    const resolved =
      value === '$now'
        ? (await run(sql`select ${nowSql(resource, findField(resource, name))}`)).rows[0]?.[0]
        : value?.startsWith('$input.')
          ? input[value.slice('$input.'.length)]
          : value !== null && isUserReference(value)
            ? userValues(resource.behaviour.user, value)[0]
            : value
    changes.push({ name, value: resolved ?? null })
  }
  return to === undefined || !resource.states
    ? changes
    : [...changes, { name: resource.states.field, value: to }]
}

/** By the database's clock, and no finer than the column. Rails keeps UTC in its zoneless columns. */
function nowSql({ fields }: ResourceModel, field: FieldModel): Sql {
  const moment = sql`current_timestamp(${integer(field.column.type.secondDigits ?? 6)})`
  const isUtc =
    field.type === 'timestamp' && !field.zoned && fields.some(({ automatic }) => automatic)
  return cast(isUtc ? sql`(${moment} at time zone 'UTC')` : moment, field.column)
}
