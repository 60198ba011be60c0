import type { Block, RecordPage, TextValue } from '@shared/presentation'
import type { Row } from '@shared/record'
import { named, type Resource } from '@shared/resource'
import { shownAt } from '../../parts/resources/columns'
import { valueReading } from '../../parts/fields/value-reading'
import { isHiddenOn } from './hidden'

interface Shown {
  resources: Resource[]
  resource: Resource
  /** A new record has none. */
  row: Row | undefined
  page: RecordPage
}

/** Gives a layout's texts the record's values. A text that needs one that is not to be had is left out. */
export function withTextValues(blocks: Block[], shown: Shown): Block[] {
  return blocks.flatMap((block): Block | [] => {
    if (typeof block === 'string') return block
    if (block.text) {
      const values = block.text.paths.flatMap((path) => valueAt(path, shown) ?? [])
      return values.length < block.text.paths.length
        ? []
        : { ...block, text: { ...block.text, values } }
    }
    const inner = withTextValues(block.blocks, shown)
    return inner.length === 0 && block.blocks.length > 0 ? [] : { ...block, blocks: inner }
  })
}

function valueAt(path: string, { resources, resource, row, page }: Shown): TextValue | undefined {
  const attribute = shownAt(resources, resource, path, page)
  if (!row || !attribute || isHiddenOn(resource, row, attribute)) return undefined
  if (attribute.kind === 'relation') {
    const [link] = attribute.variants.flatMap(({ name }) => named(row.links, name) ?? [])
    return { path, shown: link?.title ?? '—', exact: link?.title ?? null }
  }
  const cell = named(row.cells, path)
  if (!cell) return undefined
  const { value, text, clipped } = cell
  const shown = text ?? (value ? valueReading(attribute.field, value).text : '—')
  return { path, shown: clipped ? `${shown}…` : shown, exact: clipped ? null : value }
}
