import { Button } from '@mantine/core'
import type { ComponentType, ReactNode } from 'react'
import { t } from '@shared/language'
import type { Resource } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { FirstRowButton } from '../../features/grid/FirstRowButton'
import { useHasNewRows } from '../../features/grid/grid'
import { LAYOUT_VIEWS } from '../../features/list-layouts/registry'
import type { RowsProps } from '../../features/list-layouts/views'
import type { ListAddress } from '../../parts/navigation/paths'
import { useScrollMemory } from '../../parts/page/scroll-memory'
import { Empty, Failure, Loading } from '../../parts/page/States'
import classes from '../../features/list/List.module.css'
import { rowSecurityNote } from '../../features/list/row-security'
import { RestOfSearch } from './RestOfSearch'
import type { List } from './use-list'

interface Props {
  Rows: ComponentType<RowsProps>
  resource: Resource
  list: List
  address: ListAddress
  go: (change: ListAddress) => void
}

/** One page of a list, or why there is none. */
export function PagedRecords({
  Rows,
  resource,
  list: { records, columns, selection, layout },
  address,
  go,
}: Props): ReactNode {
  const scroller = useScrollMemory()
  const { hasCells } = LAYOUT_VIEWS[layout]
  const hasNewRows = useHasNewRows(resource.name)
  const { search, filters, sort, page } = address
  const things = inSentence(resource.label)
  const isNarrowed = Boolean(search || filters?.groups.length)
  const button = (label: string, change: ListAddress): ReactNode => (
    <Button variant="default" onClick={() => go(change)}>
      {label}
    </Button>
  )
  const cleared = { search: '', filters: undefined }

  const isEarly = records.early.length > 0
  if (records.error && !isEarly) {
    return (
      <Failure
        error={records.error}
        retry={records.refetch}
        action={
          (isNarrowed || sort || page) &&
          button(t('Reset this list'), { ...cleared, sort: undefined })
        }
      />
    )
  }
  const rows = isEarly ? records.early : records.data?.rows
  if (!rows) return <Loading />

  if (rows.length > 0 || (hasCells && hasNewRows && page === undefined)) {
    return (
      <div
        ref={scroller}
        className={classes.scroller}
        aria-busy={!isEarly && records.isPlaceholderData}
      >
        <Rows
          resource={resource}
          columns={columns}
          rows={rows}
          isLastPage={!isEarly && records.data?.next === null}
          sort={sort ?? resource.defaultSort}
          onSort={(next) => go({ sort: next })}
        />
        {isEarly && <RestOfSearch error={records.error} retry={records.refetch} />}
      </div>
    )
  }
  if (typeof page === 'object')
    return (
      <Empty title={t('This page is now empty')} action={button(t('Go to the first page'), {})} />
    )
  const security = rowSecurityNote(resource)
  if (!isNarrowed && (selection.scope ?? 'all') === 'all')
    return security ? (
      <Empty title={t('No {things} that you can see', { things })}>{security}</Empty>
    ) : (
      <Empty
        title={t('No {things} yet', { things })}
        action={hasCells && <FirstRowButton resource={resource} selection={selection} />}
      />
    )
  return (
    <Empty
      title={t('No {things} match', { things })}
      action={isNarrowed && button(t('Clear the search and filters'), cleared)}
    >
      {security}
    </Empty>
  )
}
