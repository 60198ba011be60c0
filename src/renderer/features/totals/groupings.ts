import type { Attribute } from '@shared/attribute'
import { t } from '@shared/language'
import { attributeAt } from '@shared/path-attribute'
import type { Resource } from '@shared/resource'
import type { Grouping, GroupValue } from '@shared/summary'
import { periodText } from './periods'
import { valueReading } from '../../parts/fields/value-reading'

export interface ShownGrouping extends Grouping {
  label: string
  /** Undefined where the path leads nowhere any more. Main then says why, since to drop it would change every figure. */
  attribute?: Attribute
}

export function groupingsOf(
  resources: Resource[],
  resource: Resource,
  groupBy: Grouping[] = [],
): ShownGrouping[] {
  return groupBy.map((grouping) => {
    const attribute = attributeAt(resources, resource, grouping.path)
    return { ...grouping, attribute, label: attribute?.label ?? grouping.path }
  })
}

export function groupText(
  { period, attribute }: ShownGrouping,
  { value, title }: GroupValue,
): string {
  if (value === null) return t('Not set')
  if (value === '' && title === undefined) return t('Empty text')
  if (period) return periodText(period, value)
  return title ?? (attribute?.kind === 'field' ? valueReading(attribute.field, value).text : value)
}
