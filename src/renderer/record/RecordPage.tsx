import { Button } from '@mantine/core'
import { IconPencil, IconTrash } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { Link, useNavigate } from 'react-router'
import { resourceFor } from '@shared/attribute'
import { t } from '@shared/language'
import type { Key } from '@shared/record'
import { isEditable, type Resource } from '@shared/resource'
import { query } from '../api/queries'
import { useCommand } from '../app/commands'
import { editPath } from '../app/paths'
import { Layout } from '../page/Layout'
import { PageBody, PageHeader } from '../page/Page'
import { Failure, Loading } from '../page/States'
import { parentOf, RecordMenu, useAncestors, useTrail } from '../page/ancestry'
import { DeleteDialog } from './DeleteDialog'
import { blocksOf, RecordBlocks } from './RecordBlocks'

export function RecordPage({
  resource,
  recordKey,
}: {
  resource: Resource
  recordKey: Key
}): ReactNode {
  const navigate = useNavigate()
  const record = useQuery(query('records.show', { resource: resource.name, key: recordKey }))
  const [deleting, setDeleting] = useState(false)

  const row = record.error ? undefined : record.data
  const ancestors = useAncestors(parentOf(resource, row))
  const { trail, list: listPath } = useTrail(ancestors, resource)
  const allowed = resourceFor(resource, row)
  const edit = row && isEditable(allowed) ? editPath(resource.name, row.key) : undefined
  useCommand('edit', () => edit && void navigate(edit))

  return (
    <>
      <PageHeader
        title={row?.title ?? resource.singular}
        trail={trail}
        readOnlyReason={resource.readOnlyReason}
      >
        {row && allowed.can.delete && (
          <Button
            variant="default"
            leftSection={<IconTrash size={14} />}
            onClick={() => setDeleting(true)}
          >
            {t('Delete')}
          </Button>
        )}
        {edit && (
          <Button component={Link} to={edit} leftSection={<IconPencil size={14} />}>
            {t('Edit')}
          </Button>
        )}
      </PageHeader>
      {row ? (
        <PageBody>
          <Layout
            blocks={blocksOf(resource)}
            draw={(names) => <RecordBlocks resource={resource} row={row} names={names} />}
          />
          <RecordMenu records={[...ancestors, { resource, row }]} />
        </PageBody>
      ) : record.error ? (
        <Failure error={record.error} retry={record.refetch} />
      ) : (
        <Loading />
      )}
      {deleting && row && (
        <DeleteDialog
          resource={resource}
          row={row}
          onClose={() => setDeleting(false)}
          onDeleted={() => void navigate(listPath, { replace: true })}
        />
      )}
    </>
  )
}
