import type { Change } from '@shared/contract'
import { isSecret } from '@shared/field-types'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { MASK, type Key, type Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { column, from } from '../../core/records/columns'
import { sourceOf } from '../../core/records/source-of'
import { identifier, integer, join, sql } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import { keyFrom, keyParts, tieBreakers } from '../../core/records/identity'
import { baseSql, isMasked } from '../../core/records/policy-sql'
import { decodeSetting, isSecretSettingSql, typeOfStored } from '../../core/records/setting-values'
import { customField, typedField } from '../../core/records/setting-fields'
import { typeNamed } from '../../core/workspace/apply/setting-types'
import type { FieldModel, ResourceModel, SettingsModel } from '../../core/workspace/model'

/** The rows of a table of settings, as one of its pages has them. */

export interface StoredSetting {
  name: string
  key: Key
  /** As the table holds it. A secret's is null. */
  text: Value
  isSecret: boolean
  isSet: boolean
  /** From the table's own columns, where the workspace names them. */
  type: Value
  fallback: Value
  description: Value
}

export function settingsOf(resource: ResourceModel): SettingsModel {
  const { settings } = resource.behaviour
  if (!settings) throw new Refusal('invalid', `${resource.name} is not a page of settings.`)
  if (
    [settings.key, settings.value].every(
      ({ name }) => named(resource.fields, name) && !isMasked(resource, name),
    )
  )
    return settings
  throw new Refusal(
    'forbidden',
    t('Your role does not allow this for {label}.', { label: resource.label }),
  )
}

export async function readStored(run: Run, resource: ResourceModel): Promise<StoredSetting[]> {
  const settings = settingsOf(resource)
  const source = sourceOf(resource)
  const name = column(source, settings.key.name)
  const { columns } = settings
  const own = [columns.type, columns.default, columns.description].map((one) =>
    one !== undefined && named(resource.fields, one) ? column(source, one) : sql`null`,
  )
  const { rows } =
    await run(sql`select ${name}, ${column(source, settings.value.name)}, ${isSecretSettingSql(settings, (one) => identifier(source.alias, one))},
      ${identifier(source.alias, settings.value.name)} is not null, ${join([...own, ...keyParts(source)])}
    from ${from(source)} where ${baseSql(source)} and ${name} is not null
    order by ${name}, ${join(tieBreakers(source).map(({ expression }) => expression))} limit ${integer(LIMITS.settings + 1)}`)
  if (rows.length > LIMITS.settings)
    throw new Refusal(
      'invalid',
      t('A page can have at most {limit} settings.', { limit: LIMITS.settings }),
    )
  return rows.map(
    ([
      found,
      text = null,
      secret,
      isSet,
      type = null,
      fallback = null,
      description = null,
      ...key
    ]) => ({
      ...{ type, fallback, description },
      name: found ?? '',
      text,
      isSecret: secret === 't',
      isSet: isSet === 't',
      key: keyFrom(key),
    }),
  )
}

/** What the workspace declares, and for the rest what the row says of itself. */
export function fieldOfSetting(
  resource: ResourceModel,
  name: string,
  stored: StoredSetting | undefined,
): FieldModel {
  const settings = settingsOf(resource)
  const declared = settings.declared.find(({ field }) => field.name === name)
  const { text = null, type, fallback = null, description } = stored ?? {}
  const field =
    typedField(resource, settings, name, declared, type) ??
    customField(resource, name, typeOfStored(settings, text ?? fallback))
  const value = decodeSetting(settings, field, fallback) ?? undefined
  return {
    ...field,
    hint: field.hint ?? (description || null),
    default: field.default ?? (value === undefined ? null : { kind: 'value', value }),
  }
}

/** The default for one that is not stored, or is NULL beside a default. Undefined if what is stored does not fit its type. */
export function valueOfSetting(
  settings: SettingsModel,
  field: FieldModel,
  stored: StoredSetting | undefined,
): Value | undefined {
  if (!stored)
    return field.default?.kind === 'value' && !isSecret(field) ? field.default.value : null
  if (stored.isSecret) return stored.isSet ? MASK : null
  return decodeSetting(settings, field, stored.text ?? stored.fallback)
}

/** What a new row's type column gets: the name that other rows use for its type, or else the first that means it. */
export function typeOfNewRow(
  resource: ResourceModel,
  { type }: FieldModel,
  stored: StoredSetting[],
): Change[] {
  const { columns, types } = settingsOf(resource)
  const field = named(resource.fields, columns.type ?? '')
  if (!field) return []
  const names = [...stored.map((row) => row.type), ...(field.choices ?? types.keys())]
  const value = names.find((name) => typeNamed(types, name) === type)
  return value ? [{ name: field.name, value }] : []
}
