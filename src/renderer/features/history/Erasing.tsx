import { Button, Text } from '@mantine/core'
import { useMutation, useQuery } from '@tanstack/react-query'
import { useState, type ReactNode } from 'react'
import { t } from '@shared/language'
import { call } from '../../parts/api/call'
import { query } from '../../parts/api/queries'
import type { RecordAddress } from '../../parts/navigation/paths'
import { reportSuccess } from '../../parts/notices/notify'
import { ConfirmDialog } from '../../parts/page/Dialog'
import { Loading, Problem } from '../../parts/page/States'
import { ReasonInput } from '../../parts/writing/ReasonInput'
import { afterWrite, withdrawUndo } from '../../parts/writing/report-write'

/** For an administrator who can write. */
export function EraseButton({ record }: { record: RecordAddress }): ReactNode {
  const { isAdministrator, readOnly } = useQuery(query('app.status', {})).data?.connection ?? {}
  const [isAsking, setAsking] = useState(false)
  if (!isAdministrator || (readOnly && !isAsking)) return null
  return (
    <>
      <Button variant="subtle" size="compact-xs" onClick={() => setAsking(true)}>
        {t('Erase old values')}
      </Button>
      {isAsking && <EraseDialog record={record} onClose={() => setAsking(false)} />}
    </>
  )
}

function EraseDialog({
  record,
  onClose,
}: {
  record: RecordAddress
  onClose: () => void
}): ReactNode {
  const { data, error } = useQuery({ ...query('history.previewErasing', record), gcTime: 0 })
  const [reason, setReason] = useState('')
  const erasing = useMutation({
    mutationFn: () => call('history.erase', { ...record, reason }),
    onSuccess() {
      onClose()
      withdrawUndo()
      reportSuccess(t('The old values have been erased.'))
      void afterWrite()
    },
  })
  const isEmpty = data?.entries === 0 && data.comments === 0
  return (
    <ConfirmDialog
      title={t('Erase this record’s old values?')}
      confirm={t('Erase')}
      busy={erasing.isPending}
      disabled={!data || isEmpty}
      onConfirm={() => erasing.mutate()}
      onClose={() => erasing.isPending || onClose()}
    >
      {!data && !error && <Loading />}
      {isEmpty && <Text size="sm">{t('The history holds no values of this record.')}</Text>}
      {data && !isEmpty && (
        <>
          {data.entries > 0 && (
            <Text size="sm">
              {t(
                '{count, plural, one {# entry loses} other {# entries lose}} this record’s values, with the input and the reasons given for it, and can no longer be undone.',
                { count: data.entries },
              )}
            </Text>
          )}
          {data.comments > 0 && (
            <Text size="sm">
              {t('{count, plural, one {# comment is removed.} other {# comments are removed.}}', {
                count: data.comments,
              })}
            </Text>
          )}
          <Text size="sm" c="dimmed">
            {t(
              'The record itself stays as it is, and so does the history of related records. The erasure is recorded, and cannot be undone.',
            )}
          </Text>
          <ReasonInput value={reason} onChange={setReason} />
        </>
      )}
      <Problem error={error ?? erasing.error} />
    </ConfirmDialog>
  )
}
