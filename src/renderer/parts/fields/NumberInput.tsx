import { TextInput } from '@mantine/core'
import type { ReactNode } from 'react'
import { isWholeNumber } from '@shared/field-types'
import classes from './Fields.module.css'
import { useTyped } from './use-typed'
import type { InputProps } from './views'

/** A text input, because a number input would round what a double cannot hold. */
export function NumberInput(props: InputProps): ReactNode {
  const { field, value, onChange, control } = useTyped(props)
  return (
    <TextInput
      {...control}
      autoComplete="off"
      inputMode={isWholeNumber(field) && !field.divideBy ? 'numeric' : 'decimal'}
      classNames={{ input: classes.number }}
      value={value ?? ''}
      onChange={({ target }) => onChange(target.value)}
    />
  )
}
