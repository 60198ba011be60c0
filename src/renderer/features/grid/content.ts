import { z } from 'zod'
import type { Attribute } from '@shared/attribute'
import { plainDecimal } from '@shared/decimal'
import type { Field } from '@shared/field'
import { isFlag, isNumeric, isSecret, typeOf } from '@shared/field-types'
import type { Cell, Row, Value } from '@shared/record'
import { isToOne, named, type Relation } from '@shared/resource'
import { spellValue } from '@shared/typed'
import type { Typist } from '@shared/typed/reader'
import type { StagedCell } from './edits'
import { isHidden, type Place, type Sheet, stagedAt } from './sheet'

/** What a cell holds, in the form in which it is copied, pasted, filled and totalled. */
export const contentSchema = z.object({
  /** What another program is given. */
  text: z.string().nullable(),
  /** It comes from a cell, so null is NULL and '' is empty text. From elsewhere, both are only a blank. */
  isExact: z.boolean().optional(),
  stored: z
    .object({
      name: z.string(),
      databaseType: z.string(),
      value: z.string(),
      divideBy: z.int().optional(),
    })
    .optional(),
  /** Digits and a point, or NaN or an infinity. */
  number: z.string().optional(),
  isDay: z.boolean().optional(),
  link: z
    .object({
      target: z.string(),
      targetColumns: z.array(z.string()),
      values: z.array(z.string().nullable()),
    })
    .optional(),
  /** The list does not have the value, or only its start. */
  missing: z.enum(['hidden', 'clipped']).optional(),
})
export type Content = z.infer<typeof contentSchema>
export type RelationColumn = Extract<Attribute, { kind: 'relation' }>

const NULL: Content = { text: null, isExact: true }
const HIDDEN: Content = { text: null, missing: 'hidden' }
const WITH_A_POINT: Typist = { locale: 'en', timeZone: 'UTC' }

export function contentOfCell(field: Field, cell: Omit<Cell, 'name'>, typist: Typist): Content {
  const { value, text: decorated } = cell
  if (value === null) return NULL
  if (isSecret(field) || field.files) return HIDDEN
  if (cell.clipped) return { text: null, missing: 'clipped' }
  const exact = {
    isExact: true,
    stored: { name: field.name, databaseType: field.databaseType, value, divideBy: field.divideBy },
  }
  if (decorated && (field.editsText || field.isSpatial)) return { ...exact, text: decorated }
  if (isFlag(field)) return { ...exact, text: String(value === 't') }
  if (!isNumeric(field)) return { ...exact, text: value, isDay: typeOf(field).time === 'day' }
  const number = spellValue(field, value, WITH_A_POINT)
  // A German spreadsheet would take 1.200 for twelve hundred.
  return {
    ...exact,
    text: spellValue(field, value, typist),
    number: plainDecimal(number) ?? number,
  }
}

/** A list does not read a polymorphic relation's column of kinds, but its link shows the kind. */
export function withKind(row: Row, { variants }: RelationColumn): Row {
  const { variant } = variants.find(({ name }) => named(row.links, name)) ?? {}
  return variant && !named(row.cells, variant.column)
    ? { ...row, cells: [...row.cells, { name: variant.column, value: variant.value }] }
    : row
}

function linked(relation: Relation, values: Value[], title: string | undefined): Content {
  const { target, targetColumns, kind } = relation
  if (kind !== 'belongsTo') return title === undefined ? NULL : { text: title, isExact: true }
  if (values.includes(null)) return NULL
  return {
    text: title ?? values.join(', '),
    isExact: true,
    link: { target, targetColumns, values },
  }
}

function storedRelation(row: Row, { relation, variants }: RelationColumn): Content {
  if (!isToOne(relation)) {
    const count = named(row.many ?? [], relation.name)?.count.toString()
    return count === undefined ? NULL : { text: count, number: count, isExact: true }
  }
  const found = variants.find(({ name }) => named(row.links, name))
  const values = relation.columns.map((name) => named(row.cells, name)?.value ?? null)
  const content = linked(found ?? relation, values, found && named(row.links, found.name)?.title)
  // With no link to go by, the kind of record is unknown.
  return relation.variant && !found ? { ...content, link: undefined } : content
}

export function storedContent({ typist }: Sheet, place: Place): Content {
  const { row, column } = place
  if (isHidden(place)) return HIDDEN
  if (column.kind === 'relation') return storedRelation(row.row, column)
  const cell = named(row.row.cells, column.name)
  if (cell) return contentOfCell(column.field, cell, typist)
  return row.isNew ? { text: null } : HIDDEN
}

function stagedContent({ typist }: Sheet, { row, column }: Place, cell: StagedCell): Content {
  const { changes, title, unread } = cell
  if (unread !== undefined) return { text: unread }
  const valueOf = (name: string): Value =>
    (named(changes, name) ?? named(row.row.cells, name))?.value ?? null
  if (column.kind === 'field') {
    const value = valueOf(column.name)
    return changes[0]?.isText
      ? { text: value }
      : contentOfCell(column.field, { value, text: title }, typist)
  }
  const relation =
    column.variants.find(({ variant }) => variant && variant.value === valueOf(variant.column)) ??
    column.relation
  return linked(relation, relation.columns.map(valueOf), title)
}

/** What the user sees there: the staged value, or else the stored one. */
export function contentAt(sheet: Sheet, place: Place): Content {
  const staged = stagedAt(sheet, place)
  return staged ? stagedContent(sheet, place, staged) : storedContent(sheet, place)
}
