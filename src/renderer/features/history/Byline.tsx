import { Group } from '@mantine/core'
import type { ReactNode } from 'react'
import { ERASE_ACTION, PRUNE_ACTION, type Authored, type Entry } from '@shared/history'
import { t } from '@shared/language'
import { describeCount } from '@shared/wording'
import { formatTimestamp } from '../../parts/fields/formats'
import classes from './History.module.css'

export function headingOf(entry: Entry): string {
  const { records } = entry
  const names = { singular: t('Record'), label: t('Records') }
  return records.count > 1
    ? `${actionOf(entry)} · ${describeCount(records, names)}`
    : actionOf(entry)
}

function actionOf({ action, label, undoes }: Entry): string {
  const usual = new Map([
    ['create', t('Created')],
    ['update', t('Edited')],
    ['edit', t('Edited in a batch')],
    ['delete', t('Deleted')],
    ['restore', t('Restored')],
    ['undo', t('Undid #{id}', { id: undoes ?? '' })],
    ['import', t('Imported')],
    ['unlock', t('Unlocked writing')],
    [ERASE_ACTION, t('Erased old values')],
    [PRUNE_ACTION, t('Pruned the history')],
    ['comment', t('Removed a comment')],
  ])
  return label ?? usual.get(action) ?? action
}

/** The first line of an entry or a comment. */
export function Byline({
  by,
  heading,
  children,
}: {
  by: Authored
  heading: string
  children?: ReactNode
}): ReactNode {
  const { at, identity, login } = by
  return (
    <div className={classes.byline}>
      <b>{heading}</b>
      <span className={classes.quiet}>
        {identity === null ? login : t('{identity}, as {login}', { identity, login })} ·{' '}
        <time dateTime={at} title={at}>
          {formatTimestamp(at.replace('T', ' '), 'minute')}
        </time>
      </span>
      <Group gap={4} ml="auto" wrap="nowrap">
        {children}
      </Group>
    </div>
  )
}
