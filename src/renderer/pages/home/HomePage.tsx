import { Group, SimpleGrid, Stack, Text, Title } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { Link } from 'react-router'
import { attributesOf } from '@shared/attribute'
import { HOME_PAGE } from '@shared/dashboard'
import { locale, t } from '@shared/language'
import type { MenuItem } from '@shared/presentation'
import { named, type Resource } from '@shared/resource'
import { DashboardView } from '../../features/dashboard/DashboardView'
import { resourcesIn, useNamespaces } from '../../features/menu/namespaces'
import { ViewWidgets } from '../../features/totals/ViewWidgets'
import { useViews } from '../../features/views/use-views'
import { query } from '../../parts/api/queries'
import { useRememberedPath } from '../../parts/resources/remembered'
import { Gradual } from '../../parts/page/Gradual'
import { Empty } from '../../parts/page/States'
import { MenuIcon } from '../../features/menu/MenuTree'
import { useOutlines, usePages, useResources } from '../../parts/resources/resources'
import classes from './Home.module.css'

const compact = new Intl.NumberFormat(locale(), { notation: 'compact' })

/** The views that are on Home, the home page's widgets, then the menus' resources as cards. Their sizes are the catalog's own estimates. */
export function HomePage(): ReactNode {
  const roles = useQuery(query('app.status', {})).data?.connection?.roles
  const groups = useNamespaces()
    .flatMap(({ label, menu }) => [
      { label, children: menu.filter((item) => !item.children) },
      ...menu,
    ])
    .map(({ label, children = [] }) => ({ label, items: resourcesIn(children) }))
    .filter(({ items }) => items.length > 0)

  const views = useViews()
  const page = named(usePages(), HOME_PAGE)
  if (!page) return null

  return (
    <DashboardView page={page} above={<ViewWidgets views={views} />}>
      {groups.length === 0 && page.widgets.length === 0 && (
        <Empty title={t('Nothing to show')}>
          {roles?.length === 0
            ? t('You have no role that lets you see anything here. Ask your administrator.')
            : roles
              ? t(
                  'Your role grants nothing that the database login can read. Ask your administrator.',
                )
              : t('This database has no tables or views that your login can read.')}
        </Empty>
      )}
      <Gradual
        items={groups}
        step={8}
        draw={({ label, items }, index) => (
          <Stack key={index} gap="xs">
            <Title order={2} size="sm" c="dimmed" fw={500}>
              {label}
            </Title>
            <SimpleGrid cols={{ base: 2, md: 3, lg: 4 }} spacing="xs">
              <Gradual
                items={items}
                draw={(item) => <ResourceCard key={item.resource} item={item} />}
              />
            </SimpleGrid>
          </Stack>
        )}
      />
    </DashboardView>
  )
}

function ResourceCard({ item }: { item: MenuItem }): ReactNode {
  const resource = useOutlines().byName.get(item.resource ?? '')
  // A card is not worth a description, so in a large database it may have only the table's name.
  const described = named(useResources(), item.resource ?? '')
  const pathOf = useRememberedPath()
  if (!resource) return null
  return (
    <Link to={pathOf(resource.name)} className={classes.card}>
      <Group gap={8} wrap="nowrap">
        <MenuIcon item={item} />
        <Text size="sm" fw={550} truncate flex={1}>
          {item.label}
        </Text>
        {resource.estimatedCount ? (
          <Text size="xs" c="dimmed" title={t('An estimate')}>
            ≈ {compact.format(resource.estimatedCount)}
          </Text>
        ) : null}
      </Group>
      <Text size="xs" c="dimmed" mt={4} truncate>
        {described ? (described.hint ?? summaryOf(described)) : resource.name}
      </Text>
    </Link>
  )
}

function summaryOf(resource: Resource): string {
  const attributes = attributesOf(resource)
  const described = attributes.filter(({ name }) => name !== resource.key.join())
  return (described.length > 0 ? described : attributes)
    .slice(0, 5)
    .map(({ label }) => label)
    .join(', ')
}
