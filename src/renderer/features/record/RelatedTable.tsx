import { Button, Group, Text, Title } from '@mantine/core'
import { IconPlus } from '@tabler/icons-react'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { Link } from 'react-router'
import { t } from '@shared/language'
import type { Row } from '@shared/record'
import type { Relation, Resource } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { askingQuery } from '../../parts/api/asking'
import { listPath, newPath } from '../../parts/navigation/paths'
import { targetOf, useResources } from '../../parts/resources/resources'
import { chosenColumns, presetFor } from '../../parts/resources/columns'
import { LAYOUT_VIEWS } from '../list-layouts/registry'
import { CountLabel } from '../list/CountLabel'
import { Pager } from '../list/Pager'
import { RecordCards } from '../list/RecordCards'
import { RecordTable } from '../list/RecordTable'
import { useRemembered } from '../../parts/resources/remembered'
import { Failure } from '../../parts/page/States'
import { useReached } from '../../parts/page/use-reached'
import { rowSecurityNote } from '../list/row-security'
import { useCount } from '../list/use-count'
import { useRelatedAddress } from './use-related-address'
import classes from './Record.module.css'

const PAGE_SIZE = 10

interface Props {
  owner: Resource
  row: Row
  relation: Relation
}

/** The records behind a has-many or many-to-many. It reads nothing until it is scrolled to. */
export function RelatedTable({ owner, row, relation }: Props): ReactNode {
  const resource = targetOf(useResources(), relation)
  const [remembered] = useRemembered(resource.name)
  const position = relation.nested?.position
  const [address, setAddress] = useRelatedAddress(relation.name)
  const {
    page,
    milestone,
    sort = position ? { path: position, descending: false } : undefined,
  } = address
  const [ref, isReached] = useReached()

  // The column that leads back to this page would say the same on every row.
  const columns = chosenColumns(useResources(), resource, remembered.columns).filter(
    (column) =>
      !(
        relation.kind === 'hasMany' &&
        column.kind === 'relation' &&
        column.relation.kind === 'belongsTo' &&
        column.relation.columns.join() === relation.targetColumns.join()
      ),
  )
  const selection = {
    resource: resource.name,
    within: { resource: owner.name, key: row.key, relation: relation.name },
  }
  const request = {
    ...selection,
    sort,
    page,
    limit: PAGE_SIZE,
    columns: columns.map(({ name }) => name),
  }
  const records = useQuery({
    ...askingQuery('records.list', request),
    placeholderData: keepPreviousData,
    enabled: isReached,
  })
  const { data } = records
  const counting = useCount(selection, Boolean(data?.rows.length))

  const preset = resource.can.create ? presetFor(relation, row) : undefined
  // The columns of a list of cards leave out the title, so as a table it would name no record.
  const { name: look = 'default' } = relation.looks?.show ?? {}
  const isUsuallyCards = LAYOUT_VIEWS[resource.listLayout ?? 'table'].hasCards === true
  const isCards =
    (look === 'cards' || (look !== 'table' && isUsuallyCards)) && Boolean(data?.rows.length)

  return (
    <section ref={ref} aria-label={relation.label}>
      <Group gap="xs" mb={8} mih={30}>
        <Title order={2} size="md">
          {relation.label}
        </Title>
        {data && data.rows.length > 0 && <CountLabel resource={resource} counting={counting} />}
        <Group gap="xs" ml="auto">
          <Button component={Link} to={listPath(resource.name, selection)} variant="subtle">
            {t('Open as a list')}
          </Button>
          {preset && (
            <Button
              component={Link}
              to={newPath(resource.name, preset)}
              variant="default"
              leftSection={<IconPlus size={14} />}
            >
              {t('New {thing}', { thing: inSentence(resource.singular) })}
            </Button>
          )}
          {(data?.next || data?.previous || page) && (
            <Pager
              shown={data && { page, milestone, records: data, count: counting.count }}
              busy={records.isPlaceholderData}
              onPage={(next) => setAddress({ sort, ...next })}
            />
          )}
        </Group>
      </Group>
      <div className={isCards ? classes.cards : classes.related}>
        {records.error ? (
          <Failure error={records.error} retry={records.refetch} />
        ) : data && isCards ? (
          <RecordCards resource={resource} columns={columns} rows={data.rows} />
        ) : data?.rows.length ? (
          <RecordTable
            resource={resource}
            columns={columns}
            rows={data.rows}
            sort={sort ?? resource.defaultSort}
            onSort={(next) => setAddress({ sort: next })}
          />
        ) : (
          <Text size="sm" c="dimmed" px={14} py={10}>
            {data ? t('No {things}.', { things: inSentence(resource.label) }) : t('Loading…')}{' '}
            {data && rowSecurityNote(resource)}
          </Text>
        )}
      </div>
    </section>
  )
}
