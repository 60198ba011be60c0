import { Button, Checkbox, Popover, Stack } from '@mantine/core'
import { IconColumns3 } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import type { Attribute } from '@shared/attribute'
import type { Resource } from '@shared/resource'
import { availableColumns } from './columns'
import { t } from '@shared/language'

interface Props {
  resource: Resource
  chosen: Attribute[]
  /** Undefined goes back to the default columns. */
  onChange: (names: string[] | undefined) => void
}

export function ColumnChooser({ resource, chosen, onChange }: Props): ReactNode {
  const names = chosen.map(({ name }) => name)
  return (
    <Popover position="bottom-end" width={240} trapFocus returnFocus>
      <Popover.Target>
        <Button variant="default" ml="auto" leftSection={<IconColumns3 size={14} />}>
          {t('Columns')}
        </Button>
      </Popover.Target>
      <Popover.Dropdown p={0}>
        <Stack gap={10} p="sm" mah="60vh" style={{ overflowY: 'auto' }}>
          {availableColumns(resource).map(({ name, label }) => (
            <Checkbox
              key={name}
              size="xs"
              styles={{ label: { fontSize: 'var(--mantine-font-size-sm)' } }}
              label={label}
              checked={names.includes(name)}
              disabled={names.length === 1 && names.includes(name)}
              onChange={({ target }) =>
                onChange(
                  target.checked ? [...names, name] : names.filter((other) => other !== name),
                )
              }
            />
          ))}
        </Stack>
        <Button variant="subtle" mx={4} mb={4} onClick={() => onChange(undefined)}>
          {t('Use the default columns')}
        </Button>
      </Popover.Dropdown>
    </Popover>
  )
}
