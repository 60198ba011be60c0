import { Button } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { Link } from 'react-router'
import { conditionOf, type Rule } from '@shared/condition'
import type { Field } from '@shared/field'
import { t } from '@shared/language'
import { describeCount } from '@shared/wording'
import { askingQuery } from '../../../parts/api/asking'
import type { ListControls } from '../../../parts/resources/list-context'
import { formatMonth, isMonth } from './days'
import { appointmentOf, narrowed } from './use-month'

/** The way to the list's records that the month on screen does not show. */

interface Props {
  list: ListControls
  field: Field
}

/** Those that no month shows. */
export function Undated({ list, field }: Props): ReactNode {
  const path = field.name
  return (
    <>
      {field.nullable && (
        <CountedLink
          list={list}
          rule={{ path, predicate: 'null', operand: true }}
          describe={(records) => t('No date: {records}', { records })}
        />
      )}
      <CountedLink
        list={list}
        rule={{ path, predicate: 'in', operand: ['infinity', '-infinity'] }}
        describe={(records) => t('At infinity: {records}', { records })}
      />
    </>
  )
}

function CountedLink({
  list,
  rule,
  describe,
}: {
  list: ListControls
  rule: Rule
  describe: (records: string) => string
}): ReactNode {
  const { data, error } = useQuery(
    askingQuery('records.count', narrowed(list.selection, conditionOf(rule))),
  )
  if (!error && !data?.count) return null
  return (
    <Button component={Link} to={list.pathWith([rule])} variant="subtle">
      {describe(data && !error ? describeCount(data, list.resource) : t('could not be counted'))}
    </Button>
  )
}

interface NearestProps extends Props {
  /** The first or last day on screen. */
  beyond: string
  isEarlier: boolean
  onMonth: (month: string) => void
}

/** For an empty month: the nearest one on a side that has records, if that is quickly found. */
export function NearestMonth({ list, field, beyond, isEarlier, onMonth }: NearestProps): ReactNode {
  const range = isEarlier ? { lt: beyond, gt: '-infinity' } : { gt: beyond, lt: 'infinity' }
  const { data } = useQuery(
    askingQuery('records.list', {
      ...narrowed(list.selection, { [field.name]: range }),
      sort: { path: field.name, descending: isEarlier },
      columns: [field.name],
      limit: 1,
      isBrief: true,
    }),
  )
  const [row] = data?.rows ?? []
  const month = row && appointmentOf(row, field)?.clock.day.slice(0, 7)
  if (!month || !isMonth(month)) return null
  return (
    <Button variant="subtle" size="compact-sm" onClick={() => onMonth(month)}>
      {t('Go to {month}', { month: formatMonth(month) })}
    </Button>
  )
}
