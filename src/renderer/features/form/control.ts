import type { Field } from '@shared/field'
import { t } from '@shared/language'
import { named, type Relation } from '@shared/resource'
import type { Control } from '../../parts/fields/views'
import type { OptionSource } from '../../parts/select/use-options'
import { type FormScope, shownValue } from './scope'

/** The label, required mark, hint and error for the input that sets `fields`. */
export function controlFor(
  form: FormScope,
  { name, label }: Pick<Field, 'name' | 'label'>,
  fields: Field[],
): Control {
  const { required, disabled, values } = form.state
  const isRequired =
    required.includes(name) ||
    (fields.some((field) => field.required) &&
      (fields.length === 1 || !fields.some((field) => field.nullable)))
  const isSuggested = fields.some((field) => named(form.draft.changes, field.name)?.isSuggested)
  return {
    label,
    withAsterisk: isRequired,
    'aria-required': isRequired,
    disabled: disabled.includes(name) || fields.some((field) => named(values, field.name)),
    description:
      [isSuggested && t('Suggested. You can change it.'), fields.at(-1)?.hint]
        .filter(Boolean)
        .join(' ') || undefined,
    error: form.problemOn(fields.map((field) => field.name)),
  }
}

/** The form's values that a relation's options depend on. */
export function formValuesFor(
  form: FormScope,
  { select, sharedColumns = [] }: Relation,
): OptionSource['form'] {
  const names = [...(select?.uses ?? []), ...sharedColumns.map(({ name }) => name)]
  return form.resource.fields
    .filter(({ name }) => names.includes(name))
    .map((field) => ({ name: field.name, value: shownValue(form, field) }))
}
