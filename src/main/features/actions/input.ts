import type { Change } from '@shared/contract'
import { isSecret, typeOf } from '@shared/field-types'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { nowSql } from '../../core/records/clock'
import { from } from '../../core/records/columns'
import { sourceOf } from '../../core/records/source-of'
import { sql } from '../../platform/database/sql'
import { valuesOf } from '../../core/records/context'
import { startingValues } from '../../core/records/field-problems'
import { hasKeyAmong } from '../../core/records/identity'
import { lockOf } from '../../core/records/locking'
import { readValues } from '../../core/records/read/by-keys'
import { checkForm, type Writing } from '../../core/records/write'
import type { BodyTemplate } from '../../core/workspace/call-model'
import { isSecretName } from '../../core/workspace/defaults/fields'
import { wordsOfSql } from '../../core/workspace/expression'
import type { Values } from '../../core/workspace/format/parts'
import { findField } from '../../core/workspace/lookup'
import type { ActionModel, PermittedResource } from '../../core/workspace/model'
import { isUserReference, userValues } from '../../core/workspace/user'

/** From what was typed into an action's form to what the action sets. */

const isUntouched = ({ value, was }: Change): boolean => was === value

/**
 * An input that started from the record's value, and was left alone, stands for whatever that value is now.
 * So does one that was left out, and whose default is a field of the record.
 */
export async function refreshed(
  { run, permittedResource }: Writing,
  { input: form }: ActionModel,
  keys: Key[] = [],
  given: Change[],
): Promise<Change[]> {
  const missing = (form?.fields ?? []).filter(
    ({ name, startsFrom }) => startsFrom && !named(given, name),
  )
  if (keys.length !== 1 || (!given.some(isUntouched) && missing.length === 0)) return given
  const source = sourceOf(permittedResource)
  await run(sql`select from ${from(source)} where ${hasKeyAmong(source, keys)} ${lockOf(source)}`)
  const [record] = await readValues(run, permittedResource, keys)
  return [
    ...given.map((change) => {
      const now = isUntouched(change) ? record?.values[change.name] : undefined
      return now === undefined ? change : { name: change.name, value: now, was: now }
    }),
    ...missing.flatMap(({ name, startsFrom = '' }) => {
      const value = record?.values[startsFrom]
      return typeof value === 'string' ? { name, value } : []
    }),
  ]
}

/** Holds the input to its form, as a save holds a new record to its own. */
export async function checkInput(
  writing: Writing,
  { name, input: form }: ActionModel<PermittedResource>,
  given: Change[],
): Promise<Values> {
  if (!form) {
    if (given.length > 0) throw new Refusal('invalid', `${name} takes no input.`)
    return {}
  }
  const checked = await checkForm(writing, form, 'create', given)
  const values = { ...startingValues(form), ...valuesOf(checked) }
  return Object.fromEntries(
    form.fields.map((field) => {
      const value = values[field.name] ?? null
      return [field.name, value === null ? null : (typeOf(field).normalise?.(value) ?? value)]
    }),
  )
}

/** What the history keeps of it: no secret, and no field of the record, since those are among its changes. */
export function recordedInput(
  { input: form, behaviour }: ActionModel,
  given: Change[],
): Values | undefined {
  const isKept = ({ name }: Change): boolean =>
    !form?.fields.some((field) => field.name === name && isSecret(field)) &&
    !isSecretName(name) &&
    !behaviour.sql.some(
      ({ text, references }) =>
        references.includes(`$input.${name}`) && wordsOfSql(text).some(isSecretName),
    ) &&
    !isSentAsSecret(behaviour.http?.body, name) &&
    !behaviour.set.some(({ value }) => value === `$input.${name}`)
  return form && valuesOf(given.filter(isKept))
}

/** Whether a call's body has the input under a key such as `password`. */
function isSentAsSecret(body: BodyTemplate | undefined, input: string, isUnder = false): boolean {
  if (!body || 'json' in body) return false
  if ('term' in body) return isUnder && body.term.input === input
  if ('items' in body) return body.items.some((item) => isSentAsSecret(item, input, isUnder))
  return body.members.some(([key, one]) => isSentAsSecret(one, input, isUnder || isSecretName(key)))
}

/** The values that the action gives every record. A field of the record that was left out of the form, or left alone on it, stays as it is. */
export async function assignedBy(
  { run, resource }: Writing,
  { to, behaviour }: ActionModel,
  given: Change[],
  input: Values,
): Promise<Change[]> {
  const changes: Change[] = []
  for (const { name, value } of behaviour.set) {
    const isOwn = value === `$input.${name}`
    const typed = isOwn ? named(given, name) : undefined
    if (isOwn && (typed ? isUntouched(typed) && typed.value === input[name] : input[name] === null))
      continue
    const resolved =
      value === '$now'
        ? (await run(sql`select ${nowSql(resource, findField(resource, name))}`)).rows[0]?.[0]
        : value?.startsWith('$input.')
          ? input[value.slice('$input.'.length)]
          : value !== null && isUserReference(value)
            ? userValues(resource.behaviour.user, value)[0]
            : value
    changes.push({ name, value: resolved ?? null, was: typed?.was })
  }
  return to === undefined || !resource.states
    ? changes
    : [...changes, { name: resource.states.field, value: to }]
}
