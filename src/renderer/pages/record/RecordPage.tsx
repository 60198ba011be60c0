import { Button } from '@mantine/core'
import { IconPencil, IconTrash } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import { useState, type ReactNode } from 'react'
import { Link, useNavigate } from 'react-router'
import { isOffPage, resourceFor } from '@shared/attribute'
import { t } from '@shared/language'
import type { Key } from '@shared/record'
import { isEditable, named, type Resource } from '@shared/resource'
import { ActionButtons } from '../../features/actions/ActionButtons'
import { StateDiagram } from '../../features/actions/StateDiagram'
import { offeredOn, targetOfRow } from '../../features/actions/target'
import { useActions } from '../../features/actions/use-actions'
import { withTextValues } from '../../features/attributes/texts'
import { DeletedMark } from '../../features/attributes/DeletedMark'
import { RecordMenu } from '../../features/menu/RecordMenu'
import { call } from '../../parts/api/call'
import { query } from '../../parts/api/queries'
import { useCommand } from '../../parts/navigation/commands'
import { editPath } from '../../parts/navigation/paths'
import { Timeline } from '../../features/history/Timeline'
import { parentOf, useAncestors, useTrail } from '../../features/menu/ancestry'
import { Layout } from '../../parts/page/Layout'
import { PageBody, PageHeader } from '../../parts/page/Page'
import { Failure, Loading } from '../../parts/page/States'
import { DeleteDialog } from '../../features/record/DeleteDialog'
import { blocksOf, RecordBlocks } from '../../features/record/RecordBlocks'
import { useResources } from '../../parts/resources/resources'
import { useHasHistory } from '../../parts/writing/use-has-history'

export function RecordPage({
  resource,
  recordKey,
}: {
  resource: Resource
  recordKey: Key
}): ReactNode {
  const navigate = useNavigate()
  const resources = useResources()
  const record = useQuery(query('records.show', { resource: resource.name, key: recordKey }))
  const [deleting, setDeleting] = useState(false)

  const row = record.error ? undefined : record.data
  const ancestors = useAncestors(parentOf(resource, row))
  const { trail, list: listPath } = useTrail(ancestors, resource)
  const allowed = resourceFor(resource, row)
  const edit = row && isEditable(allowed) ? editPath(resource.name, row.key) : undefined
  const actions = useActions(resource, () =>
    // An action can take the record out of this resource.
    call('records.show', { resource: resource.name, key: row?.key ?? recordKey }).catch(() =>
      navigate(listPath, { replace: true }),
    ),
  )
  const hasHistory = useHasHistory()
  const state = named(resource.fields, resource.states?.field ?? '')
  useCommand('edit', () => edit && void navigate(edit))

  return (
    <>
      <PageHeader
        title={resource.singleton ? resource.label : (row?.title ?? resource.singular)}
        trail={resource.singleton ? [] : trail}
        readOnlyReason={resource.readOnlyReason}
        mark={<DeletedMark row={row} />}
      >
        {row && (
          <ActionButtons
            offered={offeredOn(resource, row)}
            room={2}
            busy={actions.busy}
            onStart={(action) => actions.start(action, targetOfRow(row))}
          />
        )}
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
          {resource.states && state && !isOffPage(resource, state.name, 'show') && (
            <StateDiagram
              machine={resource.states}
              field={state}
              current={named(row.cells, state.name)?.value ?? null}
            />
          )}
          <Layout
            blocks={withTextValues(blocksOf(resource, row), {
              resources,
              resource,
              row,
              page: 'show',
            })}
            draw={(names) => <RecordBlocks resource={resource} row={row} names={names} />}
          />
          {hasHistory && resource.kind === 'table' && resource.key.length > 0 && (
            <Timeline record={{ resource: resource.name, key: row.key }} />
          )}
          <RecordMenu records={[...ancestors, { resource, row }]} />
        </PageBody>
      ) : record.error ? (
        <Failure error={record.error} retry={record.refetch} />
      ) : (
        <Loading />
      )}
      {actions.dialog}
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
