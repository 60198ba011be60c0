import { type Attribute, attributeNamed } from '@shared/attribute'
import type { Outputs } from '@shared/contract'
import { t } from '@shared/language'
import { named, type Relation, type Resource } from '@shared/resource'
import {
  type Edits,
  type Entry,
  type GridRow,
  type StagedCell,
  type StagedRecord,
  withEntries,
} from './edits'
import { fieldCell } from './entering'

/** A related record that is pasted or filled in brings along what its select carries, as it does when it is chosen. */

/** The staged records that wait for one relation, each with the values that refer to its related record. */
export interface Carrying {
  column: string
  relation: Relation
  records: { id: string; values: string[] }[]
}

/** A column that is filled at the same time keeps what it is given. */
export function awaitingCarried(
  cell: StagedCell | undefined,
  column: Attribute,
  filled: Attribute[],
): StagedCell | undefined {
  if (!cell || column.kind !== 'relation') return cell
  const isEmptied = cell.unread === undefined && cell.changes.some(({ value }) => value === null)
  const awaits = column.variants
    .flatMap(({ carries = [] }) => carries)
    .filter((name) => !named(filled, name))
  return isEmptied || awaits.length === 0 ? cell : { ...cell, awaits }
}

function isCarrying({ awaits, unread, problem }: StagedCell): boolean {
  return awaits !== undefined && unread === undefined && problem === undefined
}

function relationOf(resource: Resource, { name, changes }: StagedCell): Relation | undefined {
  const attribute = attributeNamed(resource, name)
  if (attribute?.kind !== 'relation') return undefined
  return attribute.variants.find(
    ({ variant }) => !variant || named(changes, variant.column)?.value === variant.value,
  )
}

export function nextCarrying(resource: Resource, edits: Edits): Carrying | undefined {
  const waiting = [...edits.values()].flatMap(({ id, cells }) =>
    cells.filter(isCarrying).map((cell) => ({ id, cell, relation: relationOf(resource, cell) })),
  )
  const { cell: first, relation } = waiting.find((one) => one.relation) ?? {}
  if (!first || !relation) return undefined
  const records = waiting
    .filter((one) => one.relation === relation)
    .map(({ id, cell }) => ({
      id,
      values: relation.columns.map((name) => named(cell.changes, name)?.value ?? ''),
    }))
  return { column: first.name, relation, records }
}

/** A record on another page has no stored values to compare with. */
function unseenRow({ id, key, title }: StagedRecord): GridRow {
  return { id, isNew: !key, row: { key: key ?? [], title, cells: [], links: [] } }
}

/** `carried` is a message if the values could not be read. */
export function withCarried(
  { resource, rows, edits }: { resource: Resource; rows: GridRow[]; edits: Edits },
  { column, relation, records }: Carrying,
  carried: Outputs['grid.carried'] | string,
): Edits {
  const shown = new Map(rows.map((row) => [row.id, row]))
  const entries = records.flatMap(({ id }, place): Entry[] => {
    const record = edits.get(id)
    const waiting = record && named(record.cells, column)
    if (!record || !waiting || !isCarrying(waiting)) return []
    const { awaits, ...cell } = waiting
    const values = typeof carried === 'string' ? null : carried[place]
    if (!values) {
      const text = cell.title ?? ''
      const problem =
        typeof carried === 'string' ? carried : t('Nothing matches “{text}”.', { text })
      return [{ record, name: column, cell: { ...cell, unread: text, problem } }]
    }
    const row = shown.get(id) ?? unseenRow(record)
    const filled = (relation.carries ?? []).flatMap((name, index) => {
      const field = awaits?.includes(name) ? named(resource.fields, name) : undefined
      return field ? fieldCell(row, field, values[index] ?? null) : []
    })
    return [cell, ...filled].map((one) => ({ record, name: one.name, cell: one }))
  })
  return withEntries(edits, entries)
}
