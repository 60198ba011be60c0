import { attributesOf, isTextual, named, type Resource } from '@shared/resource'
import { type Table, uniqueColumnSets } from '../database/catalog/catalog'
import { fieldOf, isRequired, isSecretName } from './fields'
import { labelOf, pluralOf, singularOf } from './labels'
import type { FieldModel, Identity, ResourceModel } from './model'
import { addRelations } from './relations'
import { defaultSortOf, titleFieldsOf } from './titles'

const DEFAULT_COLUMNS = 8

/** The back office that a catalog describes, with no configuration. */
export function resourcesOf(tables: Table[], readOnly: boolean): ResourceModel[] {
  const qualified = new Set(tables.map(({ schema, name }) => `${schema}.${name}`))
  const resources = tables
    .filter((table) => table.readable && table.columns.some((column) => column.readable))
    .map((table) => resourceOf(table, nameOf(table, qualified)))

  addRelations(resources)
  for (const resource of resources) {
    resource.listColumns = listColumnsOf(resource)
    if (readOnly) offerNoChanges(resource)
  }
  return resources
}

/** A public table whose own name reads like `schema.table` keeps its schema, to stay distinct. */
function nameOf({ schema, name }: Table, qualified: Set<string>): string {
  return schema === 'public' && !qualified.has(name) ? name : `${schema}.${name}`
}

export function labelsOf(table: Pick<Table, 'name'>): Pick<Resource, 'label' | 'singular'> {
  return { label: labelOf(pluralOf(table.name)), singular: labelOf(singularOf(table.name)) }
}

function resourceOf(table: Table, name: string): ResourceModel {
  const key = keyOf(table)
  const joined = [
    ...key,
    ...table.foreignKeys.flatMap(({ columns }) => columns),
    ...table.referrers.flatMap(({ targetColumns }) => targetColumns),
  ]
  const fields = table.columns
    .filter((column) => column.readable)
    .map((column) => fieldOf(table, column, joined.includes(column.name)))
  const identity = identityOf(table, fields, key)
  const kind = table.kind === 'v' || table.kind === 'm' ? 'view' : 'table'

  return {
    name,
    schema: table.schema,
    ...labelsOf(table),
    hint: table.comment,
    kind,
    isLinkTable: false,
    key,
    fields,
    relations: [],
    listColumns: [],
    defaultSort: defaultSortOf(table, fields, identity),
    searchFields: fields.filter((field) => isSearched(field, table)).map((field) => field.name),
    ...abilitiesOf(table, kind, fields, key),
    estimatedCount: table.estimatedCount,
    table,
    identity,
    titleFields: titleFieldsOf(table, fields),
  }
}

/** The primary key, or else a unique NOT NULL key that gives no secret away. */
function keyOf(table: Table): string[] {
  const hasPrimary = table.indexes.some((index) => index.primary)
  const usable = uniqueColumnSets(table).find((names, index) =>
    names.every((name) => {
      const column = named(table.columns, name)
      return (
        column?.readable && column.notNull && ((hasPrimary && index === 0) || !isSecretName(name))
      )
    }),
  )
  return usable ?? []
}

function identityOf(table: Table, fields: FieldModel[], key: string[]): Identity {
  if (key.length > 0)
    return { kind: 'key', fields: key.flatMap((name) => named(fields, name) ?? []) }
  if (table.wholeReadable && table.kind !== 'v' && table.kind !== 'f') return { kind: 'position' }

  const short = fields.filter(
    (field) => field.sortable && (!field.large || field.type === 'string'),
  )
  return { kind: 'content', anchor: named(short, 'id') ?? short[0] }
}

function abilitiesOf(
  table: Table,
  kind: Resource['kind'],
  fields: FieldModel[],
  key: string[],
): Pick<Resource, 'can' | 'readOnlyReason'> {
  const none = { create: false, update: false, delete: false }
  if (kind === 'view') return { can: none, readOnlyReason: 'This is a view, so it is read-only.' }
  if (key.length === 0) {
    const readOnlyReason =
      'This table is read-only, because it has no primary key or unique NOT NULL key that your login can read, so one record cannot be told from another.'
    return { can: none, readOnlyReason }
  }

  const can = {
    create:
      table.columns.some((column) => column.insertable) &&
      table.columns.every(
        (column) =>
          !column.defaultDenied && (!isRequired(column) || (column.insertable && column.readable)),
      ),
    update: fields.some((field) => field.updatable),
    delete: table.deletable,
  }
  const canChange = can.create || can.update || can.delete
  return { can, readOnlyReason: canChange ? null : 'Your database login can only read this table.' }
}

function offerNoChanges(resource: ResourceModel): void {
  resource.can = { create: false, update: false, delete: false }
  resource.readOnlyReason ??= 'This connection is read-only.'
  for (const relation of resource.relations) relation.can = { link: false, unlink: false }
}

/** Text, and numbers and uuids that name the record itself rather than another one. */
function isSearched(field: FieldModel, table: Table): boolean {
  if (isTextual(field) || field.type === 'enum' || field.type === 'uuid') return true
  const refers = table.foreignKeys.some(({ columns }) => columns.includes(field.name))
  const inKey = uniqueColumnSets(table).some((names) => names.includes(field.name))
  return (field.type === 'integer' || field.type === 'decimal') && (inKey || !refers)
}

/** The key and the title, then the table's own order, with bulky and secret fields last in line. */
function listColumnsOf(resource: ResourceModel): string[] {
  const leading = [...resource.key, ...resource.titleFields.map((field) => field.name)]
  const attributes = attributesOf(resource)
  const rank = (attribute: (typeof attributes)[number]): number => {
    if (attribute.kind === 'relation') return 1
    if (leading.includes(attribute.name)) return 0
    const { type, nullable } = attribute.field
    if (['text', 'json', 'binary', 'password'].includes(type)) return 3
    return nullable && type !== 'email' ? 2 : 1
  }

  const chosen = [...attributes].sort((a, b) => rank(a) - rank(b)).slice(0, DEFAULT_COLUMNS)
  return attributes.filter((attribute) => chosen.includes(attribute)).map(({ name }) => name)
}
