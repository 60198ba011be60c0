import type { Field, Relation, Resource } from '@shared/resource'
import type { Column, Table } from '../database/catalog/catalog'

/** The descriptions that windows get, plus what main needs to write SQL for them. */

export interface FieldModel extends Field {
  column: Column
  /** Its values may be too large to fetch for a list. */
  large: boolean
}

export interface RelationModel extends Relation {
  resource: ResourceModel
  /** A many-to-many's link table, with its columns that point at each side. */
  link?: { resource: ResourceModel; columns: string[]; targetColumns: string[] }
}

/** What tells one record from another. Only a `key` is good enough to write by. */
export type Identity =
  | { kind: 'key'; fields: FieldModel[] }
  /** A table without a key: where the row is stored. */
  | { kind: 'position' }
  /** A view: a digest of the row, after one short column that narrows the search for it. */
  | { kind: 'content'; anchor: FieldModel | undefined }

export interface ResourceModel extends Resource {
  table: Table
  fields: FieldModel[]
  relations: RelationModel[]
  identity: Identity
  titleFields: FieldModel[]
}

export function describeResource(model: ResourceModel): Resource {
  const { table, identity, titleFields, fields, relations, ...resource } = model
  return {
    ...resource,
    fields: fields.map(({ column, large, ...field }) => field),
    relations: relations.map(({ resource, link, ...relation }) => relation),
  }
}
