import { type Attribute, attributesOf, columnsOf } from './attribute'
import { t } from './language'
import type { Block } from './presentation'
import type { Value } from './record'
import { isFilledIn, named, type Resource } from './resource'

/** One alone takes no more room than its fold would. */
const FEWEST_FOLDED = 2
const BLANKS = [null, '', '{}', '[]']

/**
 * A page with no layout from the workspace: its attributes, then `relations`. What is nearly always
 * empty is folded away unless it is among `values`, and so is bookkeeping, unless a form needs it.
 */
export function usualBlocks(
  resource: Resource,
  page: 'show' | 'new' | 'edit',
  values: { name: string; value: Value }[],
  relations: { name: string }[],
): Block[] {
  const { leading = [], rare = [], bookkeeping = [] } = resource.arrangement ?? {}
  const all = attributesOf(resource)
  const fieldsOf = (attribute: Attribute): Resource['fields'] =>
    columnsOf(attribute).flatMap((name) => named(resource.fields, name) ?? [])
  const isSet = (name: string): boolean => !BLANKS.includes(named(values, name)?.value ?? null)
  const isNeeded = (attribute: Attribute): boolean =>
    page === 'new' && fieldsOf(attribute).some(({ required }) => required)
  const isDrawn = (attribute: Attribute): boolean =>
    page !== 'new' ||
    fieldsOf(attribute).some((field) => field.creatable && !isFilledIn(resource, field))

  const among = (names: string[]): Attribute[] => names.flatMap((name) => named(all, name) ?? [])
  const first = among(leading)
  const last = [
    ...among(rare).filter((attribute) => !columnsOf(attribute).some(isSet)),
    ...among(bookkeeping),
  ].filter((attribute) => !isNeeded(attribute))
  const middle = all.filter((attribute) => !first.includes(attribute) && !last.includes(attribute))
  const folded = last.filter(isDrawn).map(({ name }) => name)
  const fold: Block[] =
    folded.length < FEWEST_FOLDED
      ? folded
      : [
          {
            kind: 'fold',
            label: t('{count, plural, one {# more field} other {# more fields}}', {
              count: folded.length,
            }),
            blocks: folded,
          },
        ]
  const [own = [], related = []] = [[...first, ...middle], relations].map((some) =>
    some.map(({ name }) => name),
  )
  // On a record's page the relations are tables, which would push the fold far from the fields.
  return page === 'show' ? [...own, ...fold, ...related] : [...own, ...related, ...fold]
}
