import type { ReactNode } from 'react'
import type { Value } from '@shared/record'
import { type Field, isTextual, named } from '@shared/resource'
import { FieldDisplay } from '../fields/Display'
import { viewsFor } from '../fields/registry'
import { emptiedValue, untouchedValue, withValue } from './draft'
import { controlFor, FixedRow, FormRow, type RowAction } from './FormRow'
import { type FormScope, isWritable, shownValue } from './scope'
import { t } from '@shared/language'

export function FieldRow({ form, field }: { form: FormScope; field: Field }): ReactNode {
  const { draft } = form
  const cell = draft.base && named(draft.base.cells, field.name)
  // Editing the start of a text would cut off the rest. A binary value is replaced whole.
  const isTooLong = cell?.clipped && field.type !== 'binary'

  if (!isWritable(form, field) || isTooLong) {
    if (!cell) return null
    return (
      <FixedRow label={field.label} reason={isTooLong ? t('Too long to edit here.') : undefined}>
        <FieldDisplay field={field} cell={cell} view="Cell" />
      </FixedRow>
    )
  }

  const value = shownValue(form, field)
  const changed = named(draft.changes, field.name) !== undefined
  const isAutomatic = !changed && untouchedValue(draft, field) === undefined
  const set = (next: Value | undefined): void =>
    form.change((current) => withValue(current, field, next))

  function action(): RowAction | undefined {
    if (field.type === 'boolean' && !isAutomatic) return undefined
    if (field.nullable && (value !== null || isAutomatic))
      return { label: t('Clear'), run: () => set(null) }
    return isTextual(field) && value === null
      ? { label: t('Use empty text'), run: () => set('') }
      : undefined
  }

  const { Input } = viewsFor(
    field.editsText ? { ...field, type: 'string' } : field,
    field.looks?.form,
  )
  const placeholder = isAutomatic
    ? t('Filled in automatically')
    : value === ''
      ? t('Empty text')
      : undefined
  const control = { ...controlFor(form, field, [field]), placeholder }
  return (
    <FormRow control={control} changed={changed} action={action()}>
      <Input
        field={field}
        value={value}
        control={control}
        onChange={(next) => set(next === '' ? emptiedValue(draft, field) : next)}
      />
    </FormRow>
  )
}
