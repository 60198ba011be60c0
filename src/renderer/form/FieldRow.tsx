import type { ReactNode } from 'react'
import type { Value } from '@shared/record'
import { type Field, isTextual, named } from '@shared/resource'
import { FieldDisplay } from '../fields/Display'
import { FIELD_VIEWS } from '../fields/registry'
import { emptiedValue, untouchedValue, valueOf, withValue } from './draft'
import { controlFor, FixedRow, FormRow, isWritable, type RowAction } from './FormRow'
import type { RecordForm } from './use-record-form'

export function FieldRow({ form, field }: { form: RecordForm; field: Field }): ReactNode {
  const { draft } = form
  const cell = draft.base && named(draft.base.cells, field.name)
  // Editing the start of a text would cut off the rest. A binary value is replaced whole.
  const isTooLong = cell?.clipped && field.type !== 'binary'

  if (!isWritable(form, field) || isTooLong) {
    if (!cell) return null
    return (
      <FixedRow label={field.label} reason={isTooLong ? 'Too long to edit here.' : undefined}>
        <FieldDisplay field={field} cell={cell} view="Cell" />
      </FixedRow>
    )
  }

  const value = valueOf(draft, field)
  const changed = named(draft.changes, field.name) !== undefined
  const isAutomatic = !changed && untouchedValue(draft, field) === undefined
  const set = (next: Value | undefined): void =>
    form.change((current) => withValue(current, field, next))

  function action(): RowAction | undefined {
    if (field.type === 'boolean' && !isAutomatic) return undefined
    if (field.nullable && (value !== null || isAutomatic))
      return { label: 'Clear', run: () => set(null) }
    return isTextual(field) && value === null
      ? { label: 'Use empty text', run: () => set('') }
      : undefined
  }

  const { Input } = FIELD_VIEWS[field.type]
  const placeholder = isAutomatic
    ? 'Filled in automatically'
    : value === ''
      ? 'Empty text'
      : undefined
  const control = { ...controlFor(form, field.label, [field]), placeholder }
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
