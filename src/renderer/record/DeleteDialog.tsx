import { List, Text } from '@mantine/core'
import { useMutation, useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { Row } from '@shared/record'
import type { Resource } from '@shared/resource'
import { describeEffect, inSentence } from '@shared/wording'
import { call } from '../api/call'
import { forgetRecords, query } from '../api/queries'
import { ConfirmDialog } from '../page/Dialog'
import { reportSuccess } from '../page/notify'
import { Problem } from '../page/States'
import { t } from '@shared/language'

interface Props {
  resource: Resource
  row: Row
  onClose: () => void
  onDeleted: () => void
}

/** Says what will go with the record, or what blocks it, before anything is deleted. */
export function DeleteDialog({ resource, row, onClose, onDeleted }: Props): ReactNode {
  const record = { resource: resource.name, key: row.key }
  const preview = useQuery({ ...query('records.previewDelete', record), gcTime: 0 })
  const remove = useMutation({
    mutationFn: () => call('records.delete', record),
    onSuccess: () => {
      forgetRecords()
      reportSuccess(t('Deleted {name}.', { name: row.title }))
      onDeleted()
    },
  })

  const blockers = preview.data?.filter(({ effect }) => effect === 'blocks') ?? []
  const isBlocked = blockers.length > 0
  const effects = isBlocked ? blockers : (preview.data ?? [])
  const files = row.cells.flatMap((cell) => cell.files ?? []).length
  const singular = inSentence(resource.singular)

  return (
    <ConfirmDialog
      title={
        isBlocked
          ? t('{name} cannot be deleted', { name: row.title })
          : t('Delete {name}?', { name: row.title })
      }
      confirm={isBlocked ? undefined : t('Delete {thing}', { thing: singular })}
      cancel={isBlocked ? t('OK') : t('Cancel')}
      disabled={!preview.data}
      busy={remove.isPending}
      onConfirm={() => remove.mutate()}
      onClose={onClose}
    >
      {effects.length > 0 && (
        <List size="sm" spacing={4} fw={500}>
          {effects.map((effect) => (
            <List.Item key={`${effect.effect} ${effect.resource}`}>
              {describeEffect(effect)}
            </List.Item>
          ))}
        </List>
      )}
      {files > 0 && !isBlocked && (
        <Text size="sm" fw={500}>
          {files === 1
            ? t('Its file is deleted with it.')
            : t('Its {count} files are deleted with it.', { count: files })}
        </Text>
      )}
      {!preview.error && (
        <Text size="sm" c="dimmed">
          {preview.isPending
            ? t('Checking what depends on it…')
            : isBlocked
              ? t('Delete those records first, or move them off this {thing}.', { thing: singular })
              : `${effects.length === 0 ? t('Nothing else depends on it.') : ''} ${t('This cannot be undone.')}`}
        </Text>
      )}
      <Problem error={preview.error ?? remove.error} />
    </ConfirmDialog>
  )
}
