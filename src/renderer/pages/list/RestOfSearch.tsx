import { Button, Group, Loader, Text } from '@mantine/core'
import type { ReactNode } from 'react'
import { t } from '@shared/language'
import { allowing } from '../../parts/api/asking'

/** Under the hits that came early: what has become of the search for the others. */
export function RestOfSearch(props: { error: Error | null; retry: () => unknown }): ReactNode {
  const { error, retry } = props
  const allow = allowing(error)
  return (
    <Group role={error ? 'alert' : 'status'} gap="xs" p="md" justify="center" pos="sticky" left={0}>
      {!error && <Loader size={14} color="gray" />}
      <Text size="sm" c="dimmed">
        {error
          ? t('The other records were not searched. {reason}', { reason: error.message })
          : t('Still searching the other records…')}
      </Text>
      {error && (
        <Button variant="default" size="compact-sm" onClick={allow ?? retry}>
          {allow ? t('Read them anyway') : t('Try again')}
        </Button>
      )}
    </Group>
  )
}
