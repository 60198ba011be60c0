import { Group, SimpleGrid, Stack, Text, Title } from '@mantine/core'
import type { ReactNode } from 'react'
import { Link } from 'react-router'
import type { Resource } from '@shared/resource'
import { useRememberedPath } from '../list/remembered'
import { PageBody, PageHeader } from '../page/Page'
import { Empty } from '../page/States'
import { ResourceIcon } from './ResourceIcon'
import { groupResources, useResources } from './resources'
import classes from './Shell.module.css'

const compact = new Intl.NumberFormat('en', { notation: 'compact' })

/** The sizes are the catalog's own estimates, so this page reads no table. */
export function HomePage(): ReactNode {
  const groups = groupResources(useResources())
  const pathOf = useRememberedPath()

  return (
    <>
      <PageHeader title="Home" />
      {groups.length === 0 ? (
        <Empty title="Nothing to show">
          This database has no tables or views that your login can read.
        </Empty>
      ) : (
        <PageBody>
          {groups.map((group) => (
            <Stack key={group.label} gap="xs">
              <Title order={2} size="sm" c="dimmed" fw={500}>
                {group.label}
              </Title>
              <SimpleGrid cols={{ base: 2, md: 3, lg: 4 }} spacing="xs">
                {group.resources.map((resource) => (
                  <Link key={resource.name} to={pathOf(resource.name)} className={classes.card}>
                    <Group gap={8} wrap="nowrap">
                      <ResourceIcon resource={resource} />
                      <Text size="sm" fw={550} truncate flex={1}>
                        {resource.label}
                      </Text>
                      {resource.estimatedCount ? (
                        <Text size="xs" c="dimmed" title="An estimate">
                          ~{compact.format(resource.estimatedCount)}
                        </Text>
                      ) : null}
                    </Group>
                    <Text size="xs" c="dimmed" mt={4} truncate>
                      {summaryOf(resource)}
                    </Text>
                  </Link>
                ))}
              </SimpleGrid>
            </Stack>
          ))}
        </PageBody>
      )}
    </>
  )
}

function summaryOf({ hint, fields, key }: Resource): string {
  const telling = fields.filter(({ name }) => key.length > 1 || !key.includes(name))
  return (
    hint ??
    (telling.length > 0 ? telling : fields)
      .slice(0, 5)
      .map(({ label }) => label.replace(/(?<=.) ID$/, ''))
      .join(', ')
  )
}
