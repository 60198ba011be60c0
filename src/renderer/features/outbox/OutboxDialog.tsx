import { Button, Group, Stack, Text } from '@mantine/core'
import { useMutation } from '@tanstack/react-query'
import { useState, type ReactNode } from 'react'
import { Link } from 'react-router'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import type { OutboxList, WaitingCall } from '@shared/service'
import { call } from '../../parts/api/call'
import { refetch } from '../../parts/api/queries'
import { formatTimestamp } from '../../parts/fields/formats'
import { recordPath } from '../../parts/navigation/paths'
import { ConfirmDialog, Dialog, DialogButtons } from '../../parts/page/Dialog'
import { Problem } from '../../parts/page/States'

const moment = (at: string): string => formatTimestamp(at.replace('T', ' '), 'minute')

/** The calls that are in trouble, each with Retry. */
export function OutboxDialog({
  outbox: { calls, count, obstacle },
  onClose,
}: {
  outbox: OutboxList
  onClose: () => void
}): ReactNode {
  const [discarding, setDiscarding] = useState<string>()
  const onSettled = (): Promise<void> => refetch('outbox.list')
  const retry = useMutation({
    async mutationFn(id: string | undefined) {
      const { failures } = await call('outbox.retry', { ids: id === undefined ? undefined : [id] })
      if (failures.length > 0) throw Refusal.ofLines('failed', [...new Set(failures)])
    },
    onSettled,
  })
  const discard = useMutation({
    mutationFn: (id: string) => call('outbox.discard', { ids: [id] }),
    onSettled: () => (setDiscarding(undefined), retry.reset(), onSettled()),
  })
  const isOff = obstacle !== undefined || retry.isPending

  return (
    <Dialog title={t('Undelivered calls')} size={620} onClose={onClose}>
      <Stack gap="sm">
        <Text size="sm" c="dimmed" role="status">
          {count === 0
            ? t('No call is waiting any more.')
            : (obstacle ??
              t('These changes are saved, and the application may not have heard of them.'))}
        </Text>
        <Stack component="ul" gap="sm" m={0} p={0}>
          {calls.map((waiting) => (
            <Group component="li" key={waiting.id} gap="xs" wrap="nowrap" align="start">
              <Described waiting={waiting} onLeave={onClose} />
              <Button
                variant="default"
                size="compact-sm"
                flex="none"
                disabled={isOff}
                loading={retry.isPending && retry.variables === waiting.id}
                onClick={() => retry.mutate(waiting.id)}
              >
                {t('Retry')}
              </Button>
              <Button
                variant="subtle"
                size="compact-sm"
                flex="none"
                disabled={isOff}
                onClick={() => setDiscarding(waiting.id)}
              >
                {t('Discard…')}
              </Button>
            </Group>
          ))}
        </Stack>
        {count > calls.length && (
          <Text size="sm" c="dimmed">
            {t('And {count} more.', { count: count - calls.length })}
          </Text>
        )}
        <Problem error={count > 0 && (retry.error ?? discard.error)} />
        <DialogButtons>
          <Button variant="default" data-autofocus onClick={onClose}>
            {t('Close')}
          </Button>
          {count > 1 && (
            <Button
              disabled={isOff}
              loading={retry.isPending && retry.variables === undefined}
              onClick={() => retry.mutate(undefined)}
            >
              {t('Retry all')}
            </Button>
          )}
        </DialogButtons>
      </Stack>
      {discarding !== undefined && (
        <ConfirmDialog
          title={t('Discard this call?')}
          confirm={t('Discard the call')}
          busy={discard.isPending}
          onConfirm={() => discard.mutate(discarding)}
          onClose={() => setDiscarding(undefined)}
        >
          <Text size="sm">
            {t('The change stays, and the application will not be told of it.')}
          </Text>
        </ConfirmDialog>
      )}
    </Dialog>
  )
}

function Described({
  waiting: { record, event, by, at, problem, dueAt },
  onLeave,
}: {
  waiting: WaitingCall
  onLeave: () => void
}): ReactNode {
  const change = { create: t('Created'), update: t('Edited'), delete: t('Deleted') }[event]
  const next =
    dueAt === null
      ? t('not tried again by itself')
      : problem && t('next try from {time}', { time: moment(dueAt) })
  return (
    <div style={{ flex: 1, overflowWrap: 'anywhere' }}>
      <Text size="sm" fw={500}>
        {record?.exists ? (
          <Link to={recordPath(record.resource, record.key)} onClick={onLeave}>
            {record.title}
          </Link>
        ) : (
          (record?.title ?? t('Record'))
        )}
      </Text>
      <Text size="sm">{problem ?? t('It is waiting to be delivered.')}</Text>
      <Text size="xs" c="dimmed">
        {[change, by, moment(at), next].filter(Boolean).join(' · ')}
      </Text>
    </div>
  )
}
