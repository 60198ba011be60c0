import { Button, Group, Select, TextInput } from '@mantine/core'
import { useDebouncedCallback } from '@mantine/hooks'
import { IconSearch } from '@tabler/icons-react'
import { useState, type ReactNode } from 'react'
import { useSearchParams } from 'react-router'
import { rangeSchema } from '@shared/dashboard'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { useOutlines } from '../../parts/resources/resources'
import { useTenancy } from '../../parts/resources/tenancy'
import { VIEWER_ZONE } from '../../parts/fields/formats'
import { PageBody, PageHeader } from '../../parts/page/Page'
import { Empty, Failure, Loading } from '../../parts/page/States'
import { EntryView } from '../../features/history/EntryView'
import classes from '../../features/history/History.module.css'
import { useEntries } from '../../features/history/use-entries'
import { DayFilter } from './DayFilter'

/** The log of everything that the user may see. */
export function HistoryPage(): ReactNode {
  const [address, setAddress] = useSearchParams()
  const resources = useOutlines().all
  const { isHere, labelled } = useTenancy()
  const [resource, search, from, to] = ['of', 'search', 'from', 'to'].map(
    (name) => address.get(name) ?? undefined,
  )
  const [text, setText] = useState(search ?? '')
  function go(name: string, value: string | null): void {
    const next = new URLSearchParams(address)
    if (value) next.set(name, value)
    else next.delete(name)
    setAddress(next, { replace: true })
  }
  const searchFor = useDebouncedCallback((typed: string) => go('search', typed), 300)
  const range =
    (from ?? to) === undefined
      ? undefined
      : rangeSchema.safeParse({ from: from ?? '1000-01-01', to: to ?? '8999-01-01' }).data
  const { entries, error, retry, loadMore, isLoading } = useEntries({
    resource,
    search,
    range,
    timeZone: VIEWER_ZONE,
  })
  return (
    <>
      <PageHeader title={t('History')} hint={t('Every change made through Backdesk')} />
      <Group gap={8} px={20} py={10} align="start">
        <TextInput
          role="searchbox"
          aria-label={t('Search the history')}
          placeholder={t('Who, why, a name or a value')}
          size="xs"
          w={238}
          maxLength={LIMITS.searchLength}
          leftSection={<IconSearch size={14} />}
          value={text}
          onChange={({ target }) => {
            setText(target.value)
            searchFor(target.value)
          }}
        />
        <Select
          aria-label={t('Resource')}
          placeholder={t('All resources')}
          size="xs"
          w={160}
          searchable
          clearable
          limit={100}
          data={resources
            .filter(({ name, kind }) => kind === 'table' && (isHere(name) || name === resource))
            .map(({ name, label }) => ({ value: name, label: labelled(label, name) }))}
          value={resource ?? null}
          onChange={(name) => go('of', name)}
        />
        <DayFilter label={t('From this day')} day={from} onDay={(day) => go('from', day)} />
        <DayFilter label={t('Up to this day')} day={to} onDay={(day) => go('to', day)} />
      </Group>
      {error ? (
        <Failure error={error} retry={retry} />
      ) : !entries ? (
        <Loading />
      ) : entries.length === 0 ? (
        <Empty
          title={
            (resource ?? search ?? range)
              ? t('No entries match')
              : t('Nothing has been changed yet')
          }
        />
      ) : (
        <PageBody>
          <div className={classes.timeline}>
            <ol className={classes.items}>
              {entries.map((entry) => (
                <EntryView key={entry.id} entry={entry} />
              ))}
            </ol>
            {loadMore && (
              <Group>
                <Button variant="default" loading={isLoading} onClick={loadMore}>
                  {t('Show earlier')}
                </Button>
              </Group>
            )}
          </div>
        </PageBody>
      )}
    </>
  )
}
