import {
  type Attribute,
  attributesOf,
  fieldAttribute,
  isToOne,
  named,
  relationAttribute,
  type Resource,
  titlePath,
} from '@shared/resource'

/** All that a list can show: fields and parents, then has-ones and the raw foreign-key columns. */
export function availableColumns(resource: Resource): Attribute[] {
  const usual = attributesOf(resource)
  const rest = [
    ...resource.relations.filter(isToOne).map(relationAttribute),
    ...resource.fields.map(fieldAttribute),
  ]
  return [...usual, ...rest.filter(({ name }) => !named(usual, name))]
}

/** Remembered columns that no longer exist are passed over. */
export function chosenColumns(resource: Resource, names: string[] | undefined): Attribute[] {
  const available = availableColumns(resource)
  const chosen = available.filter(({ name }) => names?.includes(name))
  return chosen.length > 0
    ? chosen
    : available.filter(({ name }) => resource.listColumns.includes(name))
}

export function sortPathOf(column: Attribute): string | undefined {
  if (column.kind === 'relation') return titlePath(column.relation)
  return column.field.sortable ? column.name : undefined
}
