import { amountOf } from '@shared/divided'
import type { Field } from '@shared/field'
import type { Value } from '@shared/record'
import { numberReading, type Reading, valueReading } from '../../parts/fields/value-reading'
import type { ShownFigure } from './figures'

/** Figures as plain text in their field's look, for links and for charts. */

/** The field whose values a figure is made of. */
export function fieldOfFigure({ of }: ShownFigure): Field | undefined {
  return of?.attribute.kind === 'field' && of.total.aggregate !== 'count'
    ? of.attribute.field
    : undefined
}

export function figureReading(figure: ShownFigure, value: Value): Reading {
  if (value === null) return { text: '—' }
  const { total } = figure.of ?? {}
  const field = fieldOfFigure(figure)
  if (total?.aggregate === 'avg')
    return numberReading(field, value, placesOfAverage(amountOf(field, value)))
  return field && total?.aggregate !== 'sum'
    ? valueReading(field, value)
    : numberReading(field, value)
}

/** Two, or as many as it takes for a small average not to read as zero. */
function placesOfAverage(value: string): number {
  return 2 + (/^-?0\.(0*)[1-9]/.exec(value)?.[1]?.length ?? 0)
}
