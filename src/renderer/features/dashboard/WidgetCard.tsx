import { Button, Text } from '@mantine/core'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { lazy, type ReactNode, Suspense, useState } from 'react'
import { Link } from 'react-router'
import { attributeNamed } from '@shared/attribute'
import type { Dashboard, DateRange, Widget, WidgetData } from '@shared/dashboard'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { query } from '../../parts/api/queries'
import { listPath, recordPath } from '../../parts/navigation/paths'
import { useResource } from '../../parts/resources/resources'
import { VIEWER_ZONE } from '../../parts/fields/formats'
import { Empty, Failure, Loading } from '../../parts/page/States'
import { TextTable } from '../../parts/page/TextTable'
import { AttributeDisplay } from '../attributes/AttributeDisplay'
import classes from './Dashboard.module.css'
import { Figures } from './Figures'
import { Metric } from './Metric'
import { pointsOf, wordingFor } from './figures'
import { WidgetFrame } from './WidgetFrame'

const Chart = lazy(() => import('./Chart'))
const Markdown = lazy(() =>
  import('../../parts/fields/Markup').then(({ MarkdownText }) => ({ default: MarkdownText })),
)

interface Props {
  page: Dashboard
  widget: Widget
  range: DateRange
}

/** Each widget asks for its own data, so a slow or broken one holds up no other. */
export function WidgetCard({ page, widget, range }: Props): ReactNode {
  const [isAsked, setAsked] = useState(false)
  const {
    data,
    error,
    refetch: retry,
    isPlaceholderData,
  } = useQuery({
    ...query('pages.widget', {
      page: page.name,
      id: widget.id,
      range,
      timeZone: VIEWER_ZONE,
      isAsked,
    }),
    enabled: widget.type !== 'markdown',
    placeholderData: keepPreviousData,
    ...(page.refreshSeconds && { refetchInterval: page.refreshSeconds * 1000 }),
  })

  function content(): ReactNode {
    if (widget.text !== undefined) return <Markdown text={widget.text} />
    if (error) return <Failure error={error} retry={retry} />
    if (!data) return <Loading />
    if (data.kind !== 'large') return <Content widget={widget} data={data} />
    return (
      <Empty
        title={t('That is a lot of records')}
        action={
          <Button variant="default" onClick={() => setAsked(true)}>
            {t('Count them anyway')}
          </Button>
        }
      >
        {t('Home reads at most {limit, plural, one {# record} other {# records}} by itself.', {
          limit: LIMITS.countedRecords,
        })}
      </Empty>
    )
  }
  return (
    <WidgetFrame label={widget.label} width={widget.width} isBusy={isPlaceholderData}>
      {widget.label && <h2>{widget.label}</h2>}
      <Suspense fallback={<Loading />}>{content()}</Suspense>
    </WidgetFrame>
  )
}

function Content({
  widget,
  data,
}: {
  widget: Widget
  data: Exclude<WidgetData, { kind: 'large' }>
}): ReactNode {
  const resource = useResource(widget.resource)
  const wording = wordingFor(widget, resource, data.kind === 'series' ? data.bucket : undefined)
  if (data.kind === 'metric') return <Metric {...data} wording={wording} />
  if ((data.kind === 'series' ? data.figures : data.rows).length === 0)
    return (
      <Text size="sm" c="dimmed">
        {t('Nothing to show')}
      </Text>
    )
  if (data.kind === 'series')
    return widget.type === 'ranking' ? (
      <Figures points={pointsOf(data.figures, wording)} />
    ) : (
      <Chart
        widget={widget}
        points={pointsOf(data.figures, wording)}
        isTimeAxis={data.bucket !== undefined}
      />
    )
  if (data.kind === 'table')
    return (
      <div className={classes.scroller} tabIndex={0}>
        <TextTable {...data} />
        {data.hasMore && (
          <Text size="xs" c="dimmed" p="xs">
            {t('Only {limit, plural, one {the first row is} other {the first # rows are}} shown.', {
              limit: LIMITS.queryRows,
            })}
          </Text>
        )}
      </div>
    )
  if (!resource) return null
  const columns = (widget.columns ?? []).flatMap((name) => attributeNamed(resource, name) ?? [])
  return (
    <>
      <ol className={classes.figures}>
        {data.rows.map((row, index) => (
          <li key={index}>
            <div className={classes.record}>
              <Link to={recordPath(resource.name, row.key)}>{row.title}</Link>
              <Text span inherit c="dimmed">
                {columns.map((column) => (
                  <span key={column.name}>
                    <AttributeDisplay
                      resource={resource}
                      attribute={column}
                      row={row}
                      view="Cell"
                    />
                  </span>
                ))}
              </Text>
            </div>
          </li>
        ))}
      </ol>
      <Text
        component={Link}
        size="xs"
        mt="auto"
        c="var(--mantine-color-anchor)"
        to={listPath(resource.name, {
          filters: data.filters,
          sort: data.sort ?? undefined,
          scope: resource.scopes && 'all',
        })}
      >
        {t('See all')}
      </Text>
    </>
  )
}
