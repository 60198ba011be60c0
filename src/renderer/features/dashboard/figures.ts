import type { Bucket, Figure, Widget } from '@shared/dashboard'
import { amountOf } from '@shared/divided'
import { typeOf } from '@shared/field-types'
import { locale, t } from '@shared/language'
import type { Value } from '@shared/record'
import { named, type Resource } from '@shared/resource'
import { listPath } from '../../parts/navigation/paths'
import { formatDecimal, formatMoney } from '../../parts/fields/formats'
import { COLOR_OF_THE_REST, paletteColor, type Point } from './points'

/** How a widget's figures read, and where they lead. */
export interface Wording {
  /** What the figure comes to, where its field has `divideBy`. */
  amount(value: Value): Value
  value(value: Value): string
  label(figure: Figure): string
  path(figure: Figure): string | undefined
}

export function wordingFor(
  { field: name }: Widget,
  resource: Resource | undefined,
  bucket?: Bucket,
): Wording {
  const field = named(resource?.fields ?? [], name ?? '')
  const look = field?.looks?.list ?? {}
  return {
    amount: (value) => value && amountOf(field, value),
    value(stored) {
      if (stored === null) return '—'
      const value = amountOf(field, stored)
      const decimals =
        look.decimals ??
        ((field && typeOf(field).isAmount) || /\.\d{3}/.test(value) ? 2 : undefined)
      const text = look.name === 'money' ? formatMoney(value, look) : formatDecimal(value, decimals)
      return `${look.prefix ?? ''}${text}${look.suffix ?? ''}`
    },
    label({ label, isPartial }) {
      if (!bucket) return label
      const period = new Date(label).toLocaleDateString(locale(), {
        ...BUCKETS[bucket],
        timeZone: 'UTC',
      })
      return isPartial ? t('{period} (part)', { period }) : period
    },
    path: ({ filters }) =>
      filters && resource && listPath(resource.name, { filters, scope: resource.scopes && 'all' }),
  }
}

const BUCKETS: Record<Bucket, Intl.DateTimeFormatOptions> = {
  day: { month: 'short', day: 'numeric' },
  week: { month: 'short', day: 'numeric' },
  month: { month: 'short', year: 'numeric' },
  year: { year: 'numeric' },
}

export function pointsOf(figures: Figure[], wording: Wording): Point[] {
  return figures.map((figure, index) => {
    const { value, color, filters } = figure
    const path = wording.path(figure)
    return {
      label: wording.label(figure),
      color: color ? `${color}.6` : filters ? paletteColor(index) : COLOR_OF_THE_REST,
      path,
      marks: [{ value: wording.amount(value), text: wording.value(value), path }],
    }
  })
}
