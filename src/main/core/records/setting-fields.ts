import { type FieldType, isSecret } from '@shared/field-types'
import type { Value } from '@shared/record'
import { createReport } from '../workspace/apply/report'
import { typeNamed } from '../workspace/apply/setting-types'
import { isSecretSetting } from '../workspace/apply/settings'
import { standaloneField } from '../workspace/apply/standalone-field'
import type { DeclaredSetting, FieldModel, ResourceModel, SettingsModel } from '../workspace/model'

/** The field that a setting is edited and checked as. */

/** For a setting that the workspace does not declare. */
export function customField(resource: ResourceModel, name: string, type: FieldType): FieldModel {
  const options = { label: name, type: isSecretSetting(name) ? 'password' : type }
  return standaloneField({}, resource, name, options, createReport([]))
}

/** What the workspace declares comes before the row's type column, except that a secret stays one. Undefined where neither says anything. */
export function typedField(
  resource: ResourceModel,
  { types }: SettingsModel,
  name: string,
  declared: DeclaredSetting | undefined,
  typeName: Value | undefined,
): FieldModel | undefined {
  const type = typeNamed(types, typeName)
  if (!type) return declared?.field
  if (!declared) return customField(resource, name, type)
  const { field, isTyped } = declared
  if (isSecret(field) || (isTyped && !isSecret({ type }))) return field
  const { label, hint, required, behaviour } = field
  return {
    ...standaloneField({}, resource, name, { type }, createReport([])),
    label,
    hint,
    required,
    behaviour,
  }
}
