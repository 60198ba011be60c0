import { Button, Group, Text } from '@mantine/core'
import type { ReactNode } from 'react'
import { t } from '@shared/language'
import type { Resource } from '@shared/resource'
import { describeCount } from '@shared/wording'
import { allowing } from '../../parts/api/asking'
import type { Counting } from './use-count'

export function CountLabel({
  resource,
  counting: { count, error, countExactly },
}: {
  resource: Resource
  counting: Counting
}): ReactNode {
  const isHeavy = allowing(error) !== undefined
  const text = count
    ? describeCount(count, resource)
    : isHeavy
      ? t('not counted')
      : error
        ? t('could not be counted')
        : t('counting…')

  return (
    <Group gap={4} wrap="nowrap">
      <Text size="sm" c="dimmed" role="status" title={error?.message}>
        {text.charAt(0).toUpperCase() + text.slice(1)}
      </Text>
      {(count ? count.accuracy !== 'exact' : isHeavy) && (
        <Button variant="subtle" size="compact-xs" onClick={countExactly}>
          {t('Count exactly')}
        </Button>
      )}
    </Group>
  )
}
