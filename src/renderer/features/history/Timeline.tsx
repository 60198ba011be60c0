import { Button, Group, Text, Title } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { t } from '@shared/language'
import { query } from '../../parts/api/queries'
import type { RecordAddress } from '../../parts/navigation/paths'
import { Problem } from '../../parts/page/States'
import { useReached } from '../../parts/page/use-reached'
import { CommentForm, CommentView } from './Comments'
import { EntryView } from './EntryView'
import { EraseButton } from './Erasing'
import classes from './History.module.css'
import { useEntries } from './use-entries'

/** A record's entries and comments, newest first. It reads nothing until it is scrolled to. */
export function Timeline({ record }: { record: RecordAddress }): ReactNode {
  const [ref, isReached] = useReached()
  const { entries, error, loadMore, isLoading } = useEntries(record, isReached)
  const comments = useQuery({ ...query('comments.list', record), enabled: isReached })
  const oldest = (loadMore && Date.parse(entries?.at(-1)?.at ?? '')) || 0
  const items = [
    ...(comments.data?.comments ?? [])
      .filter(({ at }) => Date.parse(at) >= oldest)
      .map((comment) => ({
        at: comment.at,
        view: <CommentView key={`comment ${comment.id}`} record={record} comment={comment} />,
      })),
    ...(entries ?? []).map((entry) => ({
      at: entry.at,
      view: <EntryView key={entry.id} entry={entry} own={record} />,
    })),
  ].sort((a, b) => Date.parse(b.at) - Date.parse(a.at))
  return (
    <section ref={ref} aria-label={t('Activity')} className={classes.timeline}>
      <Group justify="space-between">
        <Title order={2} size="md">
          {t('Activity')}
        </Title>
        {items.length > 0 && <EraseButton record={record} />}
      </Group>
      {comments.data?.mayAdd && <CommentForm record={record} />}
      <Problem error={error ?? comments.error} />
      {items.length > 0 ? (
        <ol className={classes.items}>{items.map(({ view }) => view)}</ol>
      ) : (
        !error && (
          <Text size="sm" c="dimmed">
            {entries ? t('The history holds no changes to this record.') : t('Loading…')}
          </Text>
        )
      )}
      {loadMore && (
        <Group>
          <Button variant="default" loading={isLoading} onClick={loadMore}>
            {t('Show earlier')}
          </Button>
        </Group>
      )}
    </section>
  )
}
