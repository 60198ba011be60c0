import { type ReactNode, useRef } from 'react'
import type { Resource } from '@shared/resource'
import { BatchBar, hasBatches } from '../../features/actions/BatchBar'
import { TicksContext, useTicks } from '../../features/actions/ticks'
import { FilterChips } from '../../features/filters/FilterBar'
import { useIsEditingCells } from '../../features/grid/grid'
import { GridBar } from '../../features/grid/GridBar'
import { LAYOUT_VIEWS } from '../../features/list-layouts/registry'
import { PeekContext } from '../../features/list/PeekButton'
import { ScopeTabs } from '../../features/list/ScopeTabs'
import { useCount } from '../../features/list/use-count'
import { ExportButton } from '../../features/transfer/ExportButton'
import { ListContext } from '../../parts/resources/list-context'
import { ListFooter } from './ListFooter'
import { ListHeader } from './ListHeader'
import classes from './ListPage.module.css'
import { ListRecords } from './ListRecords'
import { ListToolbar } from './ListToolbar'
import { RecordPanel } from './RecordPanel'
import { useList, withTitle } from './use-list'
import { useListAddress } from './use-list-address'
import { useListControls } from './use-list-controls'
import { usePanel } from './use-panel'
import { usePanelInput } from './use-panel-input'

export function ListPage({ resource }: { resource: Resource }): ReactNode {
  const navigation = useListAddress(resource.name)
  const { address, go } = navigation
  const list = useList(resource, address)
  const { selection, columns, records, scopes, isPaged, lacksScope } = list
  const controls = useListControls(resource, list, navigation)
  const { hasHeadings, replacesScopes } = LAYOUT_VIEWS[list.layout]
  const ticks = useTicks(selection)

  const counting = useCount(selection, !lacksScope)
  const page =
    isPaged && records.data && !records.error && records.early.length === 0
      ? {
          page: address.page,
          milestone: address.milestone,
          records: records.data,
          count: counting.count,
        }
      : undefined
  const panel = usePanel(list, page, navigation)
  const frame = useRef<HTMLDivElement>(null)
  const onClickInList = usePanelInput(frame, panel)

  const isEditing = useIsEditingCells(resource.name)

  const names = columns.map(({ name }) => name)
  const shown = hasHeadings ? names : withTitle(resource, names)
  const exported = { resource, selection, sort: controls.sort, shown }

  return (
    <ListContext value={controls}>
      <ListHeader resource={resource} selection={selection}>
        <ExportButton {...exported} />
      </ListHeader>
      {scopes.length > (replacesScopes ? 1 : 0) && (
        <ScopeTabs scopes={scopes} selection={selection} onScope={(scope) => go({ scope })} />
      )}
      <ListToolbar list={list} controls={controls} navigation={navigation} />
      <FilterChips resource={resource} filters={controls.filters} onChange={controls.setFilters} />
      <div className={classes.split}>
        <div
          ref={frame}
          className={classes.records}
          data-editing={isEditing ? '' : undefined}
          onClickCapture={onClickInList}
        >
          <TicksContext value={hasBatches(resource) ? ticks : undefined}>
            <PeekContext value={panel}>
              <ListRecords resource={resource} list={list} navigation={navigation} />
            </PeekContext>
          </TicksContext>
          {!list.isGrouped && (
            <BatchBar resource={resource} selection={selection} ticks={ticks}>
              <ExportButton
                {...exported}
                selection={{ ...selection, except: ticks.except }}
                keys={ticks.isAll ? undefined : ticks.rows.map(({ key }) => key)}
              />
            </BatchBar>
          )}
          <GridBar />
        </div>
        {panel.shown && (
          // The panel's fields are no part of the list.
          <ListContext value={undefined}>
            <RecordPanel
              resource={resource}
              recordKey={panel.shown}
              panel={panel}
              hasSteps={isPaged}
            />
          </ListContext>
        )}
      </div>
      {!lacksScope && <ListFooter {...{ list, controls, counting, page }} onPage={go} />}
    </ListContext>
  )
}
