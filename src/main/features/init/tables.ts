import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { FieldModel, RelationModel, ResourceModel } from '../../core/workspace/model'
import { leave } from './draft'

/** Finds in the database what an application's source names. */

export function resourceOn(
  resources: ResourceModel[],
  table: string,
  schema?: string,
): ResourceModel | undefined {
  const found = resources.filter((one) => one.table.name === table)
  // With no schema named, the application's search path decides, which only it knows.
  const only = schema === undefined && found.length === 1 ? found[0] : undefined
  return found.find((one) => one.schema === (schema ?? 'public')) ?? only
}

export function columnOf(resource: ResourceModel, name: string): FieldModel {
  const field = named(resource.fields, name)
  return field && !field.computed ? field : leave(`${resource.table.name} has no column ${name}.`)
}

export function parentBy(
  child: ResourceModel,
  columns: string[],
  parent: ResourceModel,
): RelationModel | undefined {
  return child.relations.find(
    (one) =>
      one.kind === 'belongsTo' &&
      !one.variant &&
      one.resource.table === parent.table &&
      one.columns.join() === columns.join(),
  )
}

export function childrenBy(
  parent: ResourceModel,
  columns: string[],
  child: ResourceModel,
): RelationModel | undefined {
  return parent.relations.find(
    (one) =>
      (one.kind === 'hasMany' || one.kind === 'hasOne') &&
      one.resource.table === child.table &&
      one.targetColumns.join() === columns.join(),
  )
}

export function wrongDatabase(models: number): Refusal {
  return new Refusal(
    'invalid',
    models === 0
      ? 'No model was found in the application.'
      : `None of the application's models has a table that this login can read. Is this its database?`,
  )
}
