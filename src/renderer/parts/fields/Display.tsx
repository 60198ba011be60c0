import type { ReactNode } from 'react'
import { amountOf } from '@shared/divided'
import type { Field } from '@shared/field'
import { t } from '@shared/language'
import type { Look } from '@shared/presentation'
import type { Cell } from '@shared/record'
import { shortened } from '@shared/wording'
import classes from './Fields.module.css'
import { viewsFor } from './registry'

export type View = 'Cell' | 'Value'

export function NoValue(): ReactNode {
  return (
    <span
      className={classes.absent}
      role="img"
      aria-label={t('Not set')}
      title={t('Not set (NULL)')}
    >
      —
    </span>
  )
}

interface Props {
  field: Field
  cell?: Omit<Cell, 'name'>
  view: View
  /** The default is the look for the view's page. */
  look?: Look
}

export function FieldDisplay({
  field,
  cell,
  view,
  look = field.looks?.[view === 'Cell' ? 'list' : 'show'] ?? {},
}: Props): ReactNode {
  if (!cell) return null
  const value = cell.text ?? (cell.value && amountOf(field, cell.value))
  if (value === null) return <NoValue />
  if (value === '')
    return (
      <i className={classes.absent} title={t('Empty text')}>
        {t('empty')}
      </i>
    )

  // Decorated text is no longer a number or a date.
  const type = cell.text !== undefined ? 'string' : field.divideBy ? 'decimal' : field.type
  const shownAs: Field = type === field.type ? field : { ...field, type }
  const Component = viewsFor(shownAs, look)[view]
  const { prefix, suffix, truncate } = look
  const content = (
    <Component
      field={shownAs}
      look={look}
      value={truncate ? shortened(value, truncate) : value}
      clipped={cell.clipped && !truncate}
      bytes={cell.bytes}
    />
  )
  return prefix || suffix ? (
    <span className={classes.affixed}>
      {prefix}
      {content}
      {suffix}
    </span>
  ) : (
    content
  )
}
