import { named } from '@shared/resource'
import { type Table, uniqueColumnSets } from '../../../platform/database/catalog/catalog'
import { declareKey } from '../defaults/loose-keys'
import type { FieldOptions } from '../format/field'
import { find } from '../lookup'
import { mistake } from './report'

/** Adds the foreign keys that a field's `belongsTo` or `polymorphic` declares. */
export function declareRelation(
  table: Table,
  role: string,
  options: FieldOptions,
  tableOf: (resource: string) => Table,
): void {
  const { belongsTo, polymorphic, column = `${role}_id`, references } = options
  const existing = (owner: Table, names: string | string[]): string[] =>
    [names].flat().map((name) => find(owner.columns, name, `${owner.name} has no column`).name)

  function declare(resource: string, variant?: { column: string; value: string }): void {
    const target = tableOf(resource)
    const columns = existing(table, column)
    const targetColumns = existing(target, references ?? uniqueColumnSets(target)[0] ?? 'id')
    if (columns.length !== targetColumns.length)
      mistake(`${role} has ${columns.length} column(s), but refers to ${targetColumns.length}.`)
    declareKey(table, columns, target, targetColumns, { role, variant })
  }

  if (belongsTo !== undefined) declare(belongsTo)
  for (const [value, resource] of Object.entries(polymorphic ?? {})) {
    const type =
      named(table.columns, `${role}_type`) ?? mistake(`${table.name} has no column "${role}_type".`)
    declare(resource, { column: type.name, value })
  }
}
