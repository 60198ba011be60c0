import { Box, Select } from '@mantine/core'
import type { ReactNode } from 'react'
import classes from './Fields.module.css'
import type { DisplayProps, FieldViews, InputProps } from './views'
import { choiceColor, choiceLabel } from '@shared/resource'

function Choice({ field, value }: DisplayProps): ReactNode {
  const colour = choiceColor(field, value) ?? 'gray'
  return (
    <span className={classes.tag}>
      <Box component="span" className={classes.dot} bg={`${colour}.6`} />
      {choiceLabel(field, value)}
    </span>
  )
}

export function ChoiceInput({ field, value, onChange, control }: InputProps): ReactNode {
  const choices = [...new Set([...(field.choices ?? []), ...(value === null ? [] : [value])])]
  return (
    <Select
      {...control}
      data={choices.map((choice) => ({ value: choice, label: choiceLabel(field, choice) }))}
      searchable={choices.length > 8}
      allowDeselect={false}
      comboboxProps={{ withinPortal: false, floatingStrategy: 'fixed' }}
      value={value}
      onChange={onChange}
    />
  )
}

export const enumeration: FieldViews = { Cell: Choice, Value: Choice, Input: ChoiceInput }
