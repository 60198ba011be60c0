import { Alert, Button, Group, Loader, Stack, Text } from '@mantine/core'
import { IconAlertCircle } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import { messageOf, Refusal } from '@shared/refusal'
import { t } from '@shared/language'
import { allowing } from '../api/asking'
import { revealInDialog } from './reveal'

/** What a page shows while it has no content: loading, empty, or failed. */

function Centred({ role, children }: { role?: string; children: ReactNode }): ReactNode {
  return (
    <Stack role={role} align="center" justify="center" ta="center" gap={6} h="100%" flex={1} p="xl">
      {children}
    </Stack>
  )
}

export function Loading({ children }: { children?: ReactNode }): ReactNode {
  return (
    <Centred role="status">
      <Loader size="sm" color="gray" />
      <Text size="sm" c="dimmed">
        {children ?? t('Loading…')}
      </Text>
    </Centred>
  )
}

export function Empty({
  title,
  children,
  action,
}: {
  title: string
  children?: ReactNode
  action?: ReactNode
}): ReactNode {
  return (
    <Centred>
      <Text fw={600}>{title}</Text>
      {children && (
        <Text size="sm" c="dimmed" maw={440}>
          {children}
        </Text>
      )}
      {action && <Group mt="xs">{action}</Group>}
    </Centred>
  )
}

export function Failure({
  error,
  retry,
  action,
}: {
  error: unknown
  retry: () => unknown
  action?: ReactNode
}): ReactNode {
  const { kind, message } = Refusal.from(error)
  const allow = allowing(error)
  if (allow)
    return (
      <Centred role="alert">
        <Text fw={600}>{t('This is a heavy read on production')}</Text>
        <Text size="sm" c="dimmed" maw={520}>
          {message}
        </Text>
        <Group mt="xs" gap="xs">
          <Button variant="default" onClick={allow}>
            {t('Read them anyway')}
          </Button>
          {action}
        </Group>
      </Centred>
    )
  const title =
    kind === 'not-found'
      ? t('Not found')
      : kind === 'connection'
        ? t('No connection')
        : t('This could not be shown')
  return (
    <Centred role="alert">
      <IconAlertCircle size={24} color="var(--mantine-color-error)" aria-hidden />
      <Text fw={600}>{title}</Text>
      <Text size="sm" c="dimmed" maw={520}>
        {message}
      </Text>
      <Group mt="xs" gap="xs">
        <Button variant="default" onClick={() => void retry()}>
          {t('Try again')}
        </Button>
        {action}
      </Group>
    </Centred>
  )
}

/** A failure beside content that stays, such as a form. */
export function Problem({ error }: { error: unknown }): ReactNode {
  if (!error) return null
  const { problems } = Refusal.from(error)
  const allow = allowing(error)
  const isLines = problems.length > 1 && problems.every(({ field }) => field === '')
  return (
    <Alert
      key={messageOf(error)}
      ref={revealInDialog}
      color="red"
      p="sm"
      icon={<IconAlertCircle size={16} />}
      styles={{ message: { overflowWrap: 'anywhere' } }}
    >
      {isLines
        ? problems.map(({ message }) => <div key={message}>{message}</div>)
        : messageOf(error)}
      {allow && (
        <Button variant="default" size="compact-xs" display="block" mt={6} onClick={allow}>
          {t('Read them anyway')}
        </Button>
      )}
    </Alert>
  )
}
