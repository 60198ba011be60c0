import { useMemo } from 'react'
import type { Attribute } from '@shared/attribute'
import type { Inputs, Selection } from '@shared/contract'
import { type ListLayout, shownLayout } from '@shared/list-layouts'
import { conditionOfFilters, NO_FILTERS } from '@shared/preferences'
import type { Scope } from '@shared/presentation'
import { named, type Resource } from '@shared/resource'
import { LAYOUT_VIEWS } from '../../features/list-layouts/registry'
import { type ListAddress, type ListShape, shapeSchema } from '../../parts/navigation/paths'
import { VIEWER_ZONE } from '../../parts/fields/formats'
import { chosenColumns } from '../../parts/resources/columns'
import { useRemembered } from '../../parts/resources/remembered'
import { useResources } from '../../parts/resources/resources'
import { type Records, useRecords } from './use-records'

export interface List {
  selection: Selection
  columns: Attribute[]
  pageSize: number
  /** The scopes that have a tab. */
  scopes: Scope[]
  /** The address names a scope that this user does not have. Nothing is shown in its place. */
  lacksScope: boolean
  layout: ListLayout
  isGrouped: boolean
  /** The records come a page at a time, as `request` asks. */
  isPaged: boolean
  request: Inputs['records.list']
  shape: ListShape
  /** Not read for a layout that reads its own. */
  records: Records
}

/** The records at `address`, in the columns and page size that the user or the workspace chose. */
export function useList(resource: Resource, address: ListAddress): List {
  const { search = '', filters = NO_FILTERS, sort, page, within } = address
  const [remembered] = useRemembered(resource.name)
  const shape = useMemo(
    () => address.shape ?? shapeSchema.parse(remembered),
    [address.shape, remembered],
  )
  const layout = shownLayout(resource, shape.layout)
  const { Rows, replacesScopes, hasHeadings } = LAYOUT_VIEWS[layout]
  const scopes = (resource.scopes ?? []).filter(
    ({ name, group }) =>
      replacesScopes === undefined || group !== replacesScopes || name === address.scope,
  )
  const lacksScope = ![undefined, 'all', ...scopes.map(({ name }) => name)].includes(address.scope)
  const isGrouped = Boolean(shape.groupBy?.length)
  const isPaged = Rows !== undefined && !isGrouped && !lacksScope
  const resources = useResources()
  const names = address.columns ?? remembered.columns
  // The usual columns of cards leave out the title, so as a table they would name no record.
  const needsTitle = hasHeadings && LAYOUT_VIEWS[resource.listLayout ?? 'table'].hasCards
  const columns = useMemo(
    () =>
      chosenColumns(
        resources,
        resource,
        names ?? (needsTitle && withTitle(resource, resource.listColumns)),
      ),
    [resources, resource, names, needsTitle],
  )
  const pageSize = remembered.pageSize ?? resource.pageSize ?? 25
  const scope =
    named(scopes, address.scope ?? '') ??
    scopes.find(({ name, isDefault }) => (within ? name === 'all' : isDefault)) ??
    scopes[0]
  const selection = {
    resource: resource.name,
    within,
    scope: lacksScope ? address.scope : scope?.name,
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
  return {
    selection,
    columns,
    pageSize,
    scopes,
    lacksScope,
    layout,
    isGrouped,
    isPaged,
    request,
    shape,
    records: useRecords(resource, request, isPaged),
  }
}

/** The named columns, after those that make up a record's title. */
export function withTitle({ titleColumns = [] }: Resource, names: string[]): string[] {
  return [...new Set([...titleColumns.filter((name) => !names.includes(name)), ...names])]
}
