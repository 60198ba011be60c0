import { Button, Space } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { Link } from 'react-router'
import { t } from '@shared/language'
import { namesIn } from '@shared/presentation'
import { query } from '../../parts/api/queries'
import { recordPath } from '../../parts/navigation/paths'
import { targetOf, useResources } from '../../parts/resources/resources'
import { Dialog, DialogButtons } from '../../parts/page/Dialog'
import { Failure, Loading } from '../../parts/page/States'
import type { RecordDialogProps } from '../attributes/RecordLink'
import { blocksOf, RecordBlocks } from './RecordBlocks'

/** A related record's fields, over the page that links to it. */
export function RecordDialog({ relation, record, onClose }: RecordDialogProps): ReactNode {
  const resource = targetOf(useResources(), relation)
  const {
    data: row,
    error,
    refetch,
  } = useQuery(query('records.show', { resource: resource.name, key: record.key }))

  return (
    <Dialog title={row?.title ?? record.title} size={560} onClose={onClose}>
      {row ? (
        <RecordBlocks
          resource={resource}
          row={row}
          names={namesIn(blocksOf(resource, row))}
          withTables={false}
        />
      ) : error ? (
        <Failure error={error} retry={refetch} />
      ) : (
        <Loading />
      )}
      <Space h="md" />
      <DialogButtons>
        <Button
          component={Link}
          to={recordPath(resource.name, record.key)}
          variant="default"
          onClick={onClose}
        >
          {t('Open its page')}
        </Button>
      </DialogButtons>
    </Dialog>
  )
}
