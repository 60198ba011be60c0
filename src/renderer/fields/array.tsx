import { Box, Button, CloseButton, Group, Input, Stack } from '@mantine/core'
import { IconPlus } from '@tabler/icons-react'
import { type ReactNode, useState } from 'react'
import type { Value } from '@shared/record'
import { arrayText, itemsOf } from './array-text'
import { ChoiceInput } from './enum'
import classes from './Fields.module.css'
import { code, LineInput } from './text'
import type { DisplayProps, FieldViews, InputProps } from './views'

const MOST_INPUTS = 50

function Items({ view, ...props }: DisplayProps & { view: 'Cell' | 'Value' }): ReactNode {
  const items = props.clipped ? undefined : itemsOf(props.value)
  const Fallback = code[view]
  if (!items) return <Fallback {...props} />
  if (items.length === 0) return <i className={classes.absent}>no items</i>

  return items.map((item, index) => (
    <span key={index} className={classes.tag}>
      {item || <i className={classes.absent}>{item === null ? 'not set' : 'empty'}</i>}
    </span>
  ))
}

function ItemsInput(props: InputProps): ReactNode {
  const { field, value, onChange, control } = props
  const items = value === null ? [] : itemsOf(value)
  // Decided once, so that the input does not change under someone typing an array as text.
  const [asText] = useState(!items || items.length > MOST_INPUTS)
  if (asText || !items) return <code.Input {...props} />

  const { label, description, error, withAsterisk } = control
  const ItemInput = field.choices ? ChoiceInput : LineInput
  const change = (next: Value[]): void => onChange(arrayText(next))

  return (
    <Input.Wrapper {...{ label, description, error, withAsterisk }} labelElement="div">
      <Stack gap={6} role="group" aria-label={label}>
        {items.map((item, index) => (
          <Group key={`${index} of ${items.length}`} gap={4} wrap="nowrap">
            <Box flex={1}>
              <ItemInput
                field={field}
                value={item}
                onChange={(text) => change(items.with(index, text))}
                control={{
                  'aria-label': `${label} ${index + 1}`,
                  placeholder: item === null ? 'Not set' : 'Empty text',
                }}
              />
            </Box>
            <CloseButton
              aria-label={`Remove ${label} ${index + 1}`}
              onClick={() => change(items.toSpliced(index, 1))}
            />
          </Group>
        ))}
        <Group gap="xs" mih={36}>
          <Button
            variant="default"
            leftSection={<IconPlus size={14} />}
            onClick={() => change([...items, field.choices?.[0] ?? ''])}
          >
            Add an item
          </Button>
          {items.length === 0 && (
            <span className={classes.absent}>
              {value === null ? (control.placeholder ?? 'Not set') : 'No items'}
            </span>
          )}
        </Group>
      </Stack>
    </Input.Wrapper>
  )
}

export const array: FieldViews = {
  Cell: (props) => <Items {...props} view="Cell" />,
  Value: (props) => <Items {...props} view="Value" />,
  Input: ItemsInput,
}
