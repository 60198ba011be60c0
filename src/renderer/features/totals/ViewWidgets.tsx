import { ActionIcon, Group, Stack } from '@mantine/core'
import { IconPinnedOff } from '@tabler/icons-react'
import { type ReactNode, useMemo, useState } from 'react'
import { Link } from 'react-router'
import { t } from '@shared/language'
import type { Resource } from '@shared/resource'
import type { SavedView } from '@shared/view'
import { call } from '../../parts/api/call'
import { refetch } from '../../parts/api/queries'
import { reportFailure, reportSuccess } from '../../parts/notices/notify'
import { resourceNamed, useResources } from '../../parts/resources/resources'
import { useTenancy } from '../../parts/resources/tenancy'
import { FiguresToggle } from '../dashboard/FiguresToggle'
import { WidgetFrame, WidgetGrid } from '../dashboard/WidgetFrame'
import { CancelButton } from './CancelButton'
import type { GroupSort } from './group-tree'
import { isChart, planOf } from './summary-plan'
import { SummaryContent } from './SummaryContent'
import classes from './Totals.module.css'
import { useSummary } from './use-summary'
import { listOfView } from './view-list'

/** The saved views that are on Home, each as a widget. */
export function ViewWidgets({ views }: { views: SavedView[] }): ReactNode {
  const resources = useResources()
  const gridOf = (isGrouped: boolean): ReactNode => {
    const widgets = views.flatMap((view) => {
      const resource = view.isOnHome && resourceNamed(resources, view.resource)
      return resource && Boolean(view.groupBy?.length) === isGrouped
        ? [<ViewWidget key={view.id} view={view} resource={resource} />]
        : []
    })
    return widgets.length > 0 && <WidgetGrid>{widgets}</WidgetGrid>
  }
  // A few figures beside a chart would be a tall and empty card.
  return (
    <Stack gap={12} className={classes.widgets}>
      {gridOf(false)}
      {gridOf(true)}
    </Stack>
  )
}

function ViewWidget({ view, resource }: { view: SavedView; resource: Resource }): ReactNode {
  const resources = useResources()
  const title = useTenancy().labelled(view.name, view.resource)
  const [asList, setAsList] = useState(false)
  const [sort, setSort] = useState<GroupSort>()
  const { selection, shape, path, pathWith } = useMemo(
    () => listOfView(resource, view),
    [resource, view],
  )
  const plan = useMemo(
    () => planOf(resources, resource, asList ? { ...shape, summaryLook: 'groups' } : shape),
    [resources, resource, shape, asList],
  )
  const summary = useSummary({ ...selection, ...plan.request }, shape.refreshSeconds)
  const takeOffLabel = t('Take {name} off Home', { name: view.name })

  return (
    <WidgetFrame label={title} width={plan.look === 'pivot' ? 12 : 6}>
      <Group gap={0} wrap="nowrap" className={classes.widgetHead}>
        <h2>
          <Link to={path}>{title}</Link>
        </h2>
        {summary.isBusy && summary.rows && <CancelButton onClick={summary.cancel} />}
        {(asList || isChart(plan.look)) && <FiguresToggle asList={asList} onChange={setAsList} />}
        {view.isOwn && (
          <ActionIcon
            variant="subtle"
            color="gray"
            title={takeOffLabel}
            aria-label={takeOffLabel}
            onClick={() => void takeOffHome(view).catch(reportFailure)}
          >
            <IconPinnedOff size={15} />
          </ActionIcon>
        )}
      </Group>
      <SummaryContent
        {...{ plan, summary, pathWith }}
        sort={sort ?? shape.groupSort}
        onSort={setSort}
        isWidget
      />
    </WidgetFrame>
  )
}

async function takeOffHome(view: SavedView): Promise<void> {
  await call('views.save', { view: { ...view, isOnHome: false }, isShared: view.isShared })
  await refetch('views.list')
  reportSuccess(
    t('{name} is no longer on Home. It is still among the views of its list.', { name: view.name }),
  )
}
