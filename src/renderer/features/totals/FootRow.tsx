import { Button, Loader } from '@mantine/core'
import type { ReactNode } from 'react'
import type { Attribute } from '@shared/attribute'
import type { Inputs } from '@shared/contract'
import { t } from '@shared/language'
import type { Resource } from '@shared/resource'
import { allowing } from '../../parts/api/asking'
import { alignmentOf } from '../../parts/resources/columns'
import { CancelButton } from './CancelButton'
import { FigureLink, type PathWith } from './FigureLink'
import { figureOf, type Totalled } from './figures'
import classes from './Foot.module.css'
import { useSummary } from './use-summary'

interface Props {
  resource: Resource
  columns: Attribute[]
  hasTicks: boolean
  totalled: Totalled[]
  request: Inputs['records.summary']
  /** Which records it is about. */
  label: string
  pathWith: PathWith
  nameOf: (totalled: Totalled) => ReactNode
  /** The way out of totals that fail, or take too long. */
  onRemove?: () => void
}

/** It reads its own figures, so the records never wait for them. */
export function FootRow(props: Props): ReactNode {
  const { resource, columns, hasTicks, totalled, label, pathWith, nameOf, onRemove } = props
  const { rows: [row] = [], isBusy, isCancelled, error, cancel, retry } = useSummary(props.request)

  const allow = allowing(error)

  if (error || isCancelled)
    return (
      <tr className={classes.row}>
        <td colSpan={columns.length + (hasTicks ? 2 : 1)}>
          <div className={classes.notice}>
            <span role={error ? 'alert' : undefined}>
              {error && allow
                ? error.message
                : error
                  ? t('The totals could not be worked out. {reason}', { reason: error.message })
                  : t('Adding up was stopped.')}
            </span>
            <Button variant="subtle" size="compact-xs" onClick={allow ?? retry}>
              {allow ? t('Read them anyway') : t('Try again')}
            </Button>
            {onRemove && (
              <Button variant="subtle" size="compact-xs" onClick={onRemove}>
                {t('Remove the totals')}
              </Button>
            )}
          </div>
        </td>
      </tr>
    )

  return (
    <tr className={classes.row} aria-busy={isBusy}>
      {hasTicks && <td />}
      {columns.map((column, index) => (
        <td key={column.name} data-column={column.name} data-kind={alignmentOf(resource, column)}>
          {index === 0 && <div className={classes.label}>{label}</div>}
          {totalled
            .filter(({ total }) => total.path === column.name)
            .map((one) => (
              <div key={one.place} className={classes.total}>
                {nameOf(one)}{' '}
                {row ? (
                  <FigureLink row={row} figure={figureOf(one)} pathWith={pathWith} />
                ) : (
                  <Loader size={12} color="gray" role="img" aria-label={t('Adding up…')} />
                )}
              </div>
            ))}
        </td>
      ))}
      <td className={classes.end}>{isBusy && <CancelButton onClick={cancel} />}</td>
    </tr>
  )
}
