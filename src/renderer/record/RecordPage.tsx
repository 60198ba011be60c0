import { Button } from '@mantine/core'
import { IconPencil, IconTrash } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { Link, useNavigate } from 'react-router'
import type { Key } from '@shared/record'
import { isEditable, isToOne, type Resource } from '@shared/resource'
import { query } from '../api/queries'
import { useCommand } from '../app/commands'
import { editPath } from '../app/paths'
import { useRememberedPath } from '../list/remembered'
import { PageBody, PageHeader } from '../page/Page'
import { Failure, Loading } from '../page/States'
import { DeleteDialog } from './DeleteDialog'
import { RecordFields } from './RecordFields'
import { RelatedTable } from './RelatedTable'

export function RecordPage({
  resource,
  recordKey,
}: {
  resource: Resource
  recordKey: Key
}): ReactNode {
  const navigate = useNavigate()
  const listPath = useRememberedPath()(resource.name)
  const record = useQuery(query('records.show', { resource: resource.name, key: recordKey }))
  const [deleting, setDeleting] = useState(false)

  const row = record.error ? undefined : record.data
  const edit = row && isEditable(resource) ? editPath(resource.name, row.key) : undefined
  useCommand('edit', () => edit && void navigate(edit))

  return (
    <>
      <PageHeader
        title={row?.title ?? resource.singular}
        trail={[{ label: resource.label, to: listPath }]}
        readOnlyReason={resource.readOnlyReason}
      >
        {row && resource.can.delete && (
          <Button
            variant="default"
            leftSection={<IconTrash size={14} />}
            onClick={() => setDeleting(true)}
          >
            Delete
          </Button>
        )}
        {edit && (
          <Button component={Link} to={edit} leftSection={<IconPencil size={14} />}>
            Edit
          </Button>
        )}
      </PageHeader>
      {row ? (
        <PageBody>
          <RecordFields resource={resource} row={row} />
          {resource.relations
            .filter((relation) => !isToOne(relation))
            .map((relation) => (
              <RelatedTable key={relation.name} owner={resource} row={row} relation={relation} />
            ))}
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
