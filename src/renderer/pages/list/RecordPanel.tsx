import { ActionIcon, Button, Group, Title } from '@mantine/core'
import { IconChevronDown, IconChevronUp, IconX } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useEffect, useRef } from 'react'
import { Link } from 'react-router'
import { resourceFor } from '@shared/attribute'
import { t } from '@shared/language'
import { namesIn } from '@shared/presentation'
import type { Key } from '@shared/record'
import { isEditable, type Resource } from '@shared/resource'
import { ActionMenu } from '../../features/actions/ActionButtons'
import { offeredOn, targetOfRow } from '../../features/actions/target'
import { useActions } from '../../features/actions/use-actions'
import { DeletedMark } from '../../features/attributes/DeletedMark'
import { blocksOf, RecordBlocks } from '../../features/record/RecordBlocks'
import { query } from '../../parts/api/queries'
import { editPath, recordPath } from '../../parts/navigation/paths'
import { Failure, Loading } from '../../parts/page/States'
import classes from './ListPage.module.css'
import type { Panel } from './use-panel'

interface Props {
  resource: Resource
  recordKey: Key
  panel: Panel
  hasSteps: boolean
}

/** A record's fields and actions, beside its list. */
export function RecordPanel({ resource, recordKey, panel, hasSteps }: Props): ReactNode {
  const record = useQuery(query('records.show', { resource: resource.name, key: recordKey }))
  const row = record.error ? undefined : record.data
  const actions = useActions(resource)
  const heading = useRef<HTMLHeadingElement>(null)
  const id = JSON.stringify(recordKey)
  // On opening, and after a click on a row. A button that steps through the records keeps the focus.
  useEffect(() => {
    if (!document.activeElement?.matches('[data-panel] header :enabled')) heading.current?.focus()
  }, [id])

  const steps = [
    { label: t('Previous record'), Icon: IconChevronUp, run: panel.previous },
    { label: t('Next record'), Icon: IconChevronDown, run: panel.next },
  ]
  const controls = [
    ...(hasSteps ? steps : []),
    { label: t('Close the side panel'), Icon: IconX, run: panel.close },
  ]
  return (
    <aside className={classes.panel} aria-label={t('Side panel')} data-panel>
      <header>
        <Title ref={heading} order={2} size="md" tabIndex={-1} aria-live="polite">
          {row?.title ?? resource.singular}
        </Title>
        <DeletedMark row={row} />
        {controls.map(({ label, Icon, run }) => (
          <ActionIcon
            key={label}
            variant="subtle"
            color="gray"
            bg={run ? undefined : 'none'}
            aria-label={label}
            title={label}
            disabled={!run}
            onClick={run}
          >
            <Icon size={16} />
          </ActionIcon>
        ))}
      </header>
      <div key={id} className={classes.fields} tabIndex={0}>
        {row ? (
          <RecordBlocks
            resource={resource}
            row={row}
            names={namesIn(blocksOf(resource, row))}
            withTables={false}
          />
        ) : record.error ? (
          <Failure error={record.error} retry={record.refetch} />
        ) : (
          <Loading />
        )}
      </div>
      <Group component="footer" gap="xs">
        <Button
          component={Link}
          to={recordPath(resource.name, recordKey)}
          variant="default"
          mr="auto"
        >
          {t('Open its page')}
        </Button>
        {row && isEditable(resourceFor(resource, row)) && (
          <Button component={Link} to={editPath(resource.name, row.key)} variant="default">
            {t('Edit')}
          </Button>
        )}
        {row && (
          <ActionMenu
            label={t('Actions for {name}', { name: row.title })}
            offered={offeredOn(resource, row)}
            onStart={(action) => actions.start(action, targetOfRow(row))}
          />
        )}
      </Group>
      {actions.dialog}
    </aside>
  )
}
