import { Button, Select } from '@mantine/core'
import { IconPlus } from '@tabler/icons-react'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { Link, useNavigate } from 'react-router'
import type { Resource } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { query } from '../api/queries'
import { useCommand } from '../app/commands'
import { newPath } from '../app/paths'
import { VIEWER_ZONE } from '../fields/formats'
import { AddFilter, FilterChips } from '../filters/FilterBar'
import { conditionOfFilters } from '../filters/filters'
import { PageFooter, PageHeader } from '../page/Page'
import { useScrollMemory } from '../page/scroll-memory'
import { Empty, Failure, Loading } from '../page/States'
import { ColumnChooser } from './ColumnChooser'
import { chosenColumns } from './columns'
import classes from './List.module.css'
import { CountLabel, Pager } from './Pager'
import { RecordTable } from './RecordTable'
import { useRemembered } from './remembered'
import { SearchBox } from './SearchBox'
import { NO_FILTERS, useListAddress } from './use-list-address'

const PAGE_SIZES = [25, 50, 100, 250, 500].map((size) => ({
  value: String(size),
  label: `${size} a page`,
}))

export function ListPage({ resource }: { resource: Resource }): ReactNode {
  const navigate = useNavigate()
  const scroller = useScrollMemory()
  const [{ search = '', filters = NO_FILTERS, sort, page }, go] = useListAddress(resource.name)
  const [{ columns: columnNames, pageSize = 25 }, remember] = useRemembered(resource.name)
  useCommand('new', () => resource.can.create && void navigate(newPath(resource.name)))

  const columns = chosenColumns(resource, columnNames)
  const selection = {
    resource: resource.name,
    search,
    filter: conditionOfFilters(filters),
    timeZone: VIEWER_ZONE,
  }
  const request = {
    ...selection,
    sort,
    page,
    limit: pageSize,
    columns: columns.map(({ name }) => name),
  }
  const records = useQuery({ ...query('records.list', request), placeholderData: keepPreviousData })

  const plural = inSentence(resource.label)
  const isNarrowed = search !== '' || filters.groups.length > 0
  const reset = (label: string): ReactNode => (
    <Button
      variant="default"
      onClick={() => go({ search: '', filters: undefined, sort: records.error ? undefined : sort })}
    >
      {label}
    </Button>
  )

  function content(): ReactNode {
    if (records.error) {
      return (
        <Failure
          error={records.error}
          retry={records.refetch}
          action={(isNarrowed || sort || page) && reset('Reset this list')}
        />
      )
    }
    if (!records.data) return <Loading />
    if (records.data.rows.length > 0) {
      return (
        <div ref={scroller} className={classes.scroller} aria-busy={records.isPlaceholderData}>
          <RecordTable
            resource={resource}
            columns={columns}
            rows={records.data.rows}
            sort={sort ?? resource.defaultSort}
            onSort={(next) => go({ sort: next })}
          />
        </div>
      )
    }
    if (typeof page === 'object') {
      return (
        <Empty
          title="This page is now empty"
          action={
            <Button variant="default" onClick={() => go({})}>
              Go to the first page
            </Button>
          }
        />
      )
    }
    return isNarrowed ? (
      <Empty title={`No ${plural} match`} action={reset('Clear the search and filters')} />
    ) : (
      <Empty title={`No ${plural} yet`} />
    )
  }

  return (
    <>
      <PageHeader
        title={resource.label}
        hint={resource.hint}
        readOnlyReason={resource.readOnlyReason}
      >
        {resource.can.create && (
          <Button component={Link} to={newPath(resource.name)} leftSection={<IconPlus size={14} />}>
            New {inSentence(resource.singular)}
          </Button>
        )}
      </PageHeader>
      <div className={classes.toolbar}>
        {resource.searchFields.length > 0 && (
          <SearchBox
            resource={resource}
            search={search}
            onSearch={(text) => go({ search: text })}
          />
        )}
        <AddFilter
          resource={resource}
          filters={filters}
          onChange={(next) => go({ filters: next })}
        />
        <ColumnChooser
          resource={resource}
          chosen={columns}
          onChange={(names) => remember({ columns: names })}
        />
      </div>
      <FilterChips
        resource={resource}
        filters={filters}
        onChange={(next) => go({ filters: next })}
      />
      {content()}
      <PageFooter>
        <CountLabel resource={resource} selection={selection} />
        <Select
          aria-label="Page size"
          size="xs"
          w={112}
          ml="auto"
          data={PAGE_SIZES}
          allowDeselect={false}
          value={String(pageSize)}
          onChange={(size) => remember({ pageSize: Number(size) })}
        />
        <Pager
          page={records.data}
          busy={records.isPlaceholderData}
          onPage={(next) => go({ page: next })}
        />
      </PageFooter>
    </>
  )
}
