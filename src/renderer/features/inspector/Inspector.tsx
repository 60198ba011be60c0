import { CloseButton, Group, SegmentedControl, Title } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { useLocation, useSearchParams } from 'react-router'
import { t } from '@shared/language'
import { useResource } from '../../parts/resources/resources'
import classes from './Inspector.module.css'
import { RawView } from './RawView'
import { Statements } from './Statements'

/** A panel beside the page: the SQL that the page ran, and on a record's page the record as it is stored. */
export default function Inspector({ onClose }: { onClose: () => void }): ReactNode {
  const { pathname } = useLocation()
  const [address] = useSearchParams()
  const resource = useResource(address.get('resource'))
  const key = address.getAll('key')
  const isRecord = resource && ['/record', '/edit'].includes(pathname)
  const [tab, setTab] = useState('sql')
  return (
    <aside className={classes.panel} aria-label={t('Inspector')}>
      <Group className={classes.header} gap="xs">
        <Title order={2} size="md" mr="auto">
          {t('Inspector')}
        </Title>
        {isRecord && (
          <SegmentedControl
            size="xs"
            value={tab}
            onChange={setTab}
            data={[
              { value: 'sql', label: 'SQL' },
              { value: 'raw', label: t('Raw record') },
            ]}
          />
        )}
        <CloseButton aria-label={t('Close the inspector')} onClick={onClose} />
      </Group>
      <div className={classes.body}>
        {isRecord && tab === 'raw' ? (
          <RawView key={String(address)} resource={resource} recordKey={key} />
        ) : (
          <Statements />
        )}
      </div>
    </aside>
  )
}
