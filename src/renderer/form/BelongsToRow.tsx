import { type ReactNode, useState } from 'react'
import { type Option, sameKey, type Value } from '@shared/record'
import { named, type Relation, relationAttribute } from '@shared/resource'
import { AttributeDisplay } from '../fields/Display'
import { RecordSelect } from '../select/RecordSelect'
import { useOptionTitle } from '../select/use-options'
import { untouchedValue, valueOf, withValue } from './draft'
import { controlFor, FixedRow, FormRow, isWritable } from './FormRow'
import type { RecordForm } from './use-record-form'

/** One select that sets all of a foreign key's columns. */
export function BelongsToRow({
  form,
  relation,
}: {
  form: RecordForm
  relation: Relation
}): ReactNode {
  const { resource, draft } = form
  const source = { resource: resource.name, relation: relation.name }
  const fields = relation.columns.flatMap((name) => named(resource.fields, name) ?? [])
  const values = fields.map((field) => valueOf(draft, field)).filter((value) => value !== null)
  const isSet = values.length === fields.length
  const changed = fields.some(({ name }) => named(draft.changes, name))

  const [picked, setPicked] = useState<Option>()
  const stored = changed ? undefined : named(draft.base?.links ?? [], relation.name)
  const known = picked && sameKey(picked.values.map(String), values) ? picked : stored
  const title = useOptionTitle(source, isSet ? values : undefined, known?.title)

  if (!fields.some((field) => isWritable(form, field))) {
    if (!draft.base) return null
    return (
      <FixedRow label={relation.label}>
        <AttributeDisplay attribute={relationAttribute(relation)} row={draft.base} view="Cell" />
      </FixedRow>
    )
  }

  const setAll = (valueAt: (index: number) => Value | undefined): void =>
    form.change((current) =>
      fields.reduce((next, field, index) => withValue(next, field, valueAt(index)), current),
    )
  // A column that cannot be NULL, such as a tenant shared with other keys, keeps its value.
  const clear = (): void => setAll((index) => (fields[index]?.nullable ? null : values[index]))

  const isAutomatic = !changed && fields.some((field) => untouchedValue(draft, field) === undefined)
  const isOptional = fields.some((field) => field.nullable)
  const control = {
    ...controlFor(form, relation.label, fields),
    ...(isOptional && { withAsterisk: false, 'aria-required': false }),
    placeholder: isAutomatic ? 'Filled in automatically' : undefined,
  }
  return (
    <FormRow
      control={control}
      changed={changed}
      action={isSet && isOptional ? { label: 'Clear', run: clear } : undefined}
    >
      <RecordSelect
        source={source}
        title={title}
        control={control}
        onSelect={(option) => {
          setPicked(option)
          setAll((index) => option.values[index])
        }}
      />
    </FormRow>
  )
}
