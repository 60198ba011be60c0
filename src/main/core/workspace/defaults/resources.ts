import { traitsOfAction } from '@shared/action-kinds'
import { typeOf } from '@shared/field-types'
import { t } from '@shared/language'
import { named, type Resource } from '@shared/resource'
import { type Table, uniqueColumnSets } from '../../../platform/database/catalog/catalog'
import { listColumnsOf } from './arrangement'
import { applyConventions } from './conventions'
import type { Conventions } from './framework'
import { fieldOf, isRequired, isSecretName } from './fields'
import { labelOf, pluralOf, singularOf } from '../labels'
import type { User } from '../format/parts'
import {
  type FieldModel,
  type Identity,
  ownPath,
  type ResourceModel,
  type SearchTarget,
  storedFields,
} from '../model'
import { addRelations } from './relations'
import { defaultSortOf, titleFieldsOf } from './titles'

export { listColumnsOf }

/** The back office that a catalog describes, with no configuration. */
export function resourcesOf(
  tables: Table[],
  user: User,
  conventionsOf: (table: Table) => Conventions = () => ({}),
): ResourceModel[] {
  const resources = namedTables(tables)
    .filter(({ table }) => table.readable && table.columns.some((column) => column.readable))
    .map(({ table, name }) => resourceOf(table, name, user, conventionsOf(table)))

  addRelations(resources)
  for (const resource of resources) {
    resource.listColumns = listColumnsOf(resource)
    resource.behaviour.search = defaultSearchOf(resource)
    // A list that has grown keeps room for 16 more, which adds up over thousands of tables.
    resource.fields = resource.fields.slice()
    resource.relations = resource.relations.slice()
    resource.titleFields = resource.titleFields.slice()
    resource.key = resource.key.slice()
    resource.listColumns = resource.listColumns.slice()
  }
  return resources
}

/** A public table whose own name reads like `schema.table` keeps its schema, to stay distinct. */
export function namedTables(tables: Table[]): { name: string; table: Table }[] {
  const qualified = new Set(tables.map(({ schema, name }) => `${schema}.${name}`))
  return tables.map((table) => {
    const { schema, name } = table
    return { table, name: schema === 'public' && !qualified.has(name) ? name : `${schema}.${name}` }
  })
}

/** Another resource on the same table, which can be configured without touching the first. */
export function copyResource(base: ResourceModel, name: string): ResourceModel {
  return {
    ...resourceOf(base.table, name, base.behaviour.user, base.behaviour.conventions),
    label: labelOf(name),
    singular: labelOf(singularOf(name)),
    estimatedCount: null,
    relations: base.relations.map((relation) => ({
      ...relation,
      behaviour: { ...relation.behaviour },
    })),
  }
}

export function labelsOf(table: Pick<Table, 'name'>): Pick<Resource, 'label' | 'singular'> {
  return { label: labelOf(pluralOf(table.name)), singular: labelOf(singularOf(table.name)) }
}

function resourceOf(
  table: Table,
  name: string,
  user: User,
  conventions?: Conventions,
): ResourceModel {
  const key = keyOf(table)
  const joined = [
    ...key,
    ...table.foreignKeys.flatMap(({ columns }) => columns),
    ...table.referrers.flatMap(({ targetColumns, declared }) => (declared ? [] : targetColumns)),
  ]
  const fields = table.columns
    .filter((column) => column.readable)
    .map((column) => fieldOf(table, column, joined.includes(column.name)))
  const identity = identityOf(table, fields, key)
  const kind = table.kind === 'v' || table.kind === 'm' ? 'view' : 'table'

  const resource: ResourceModel = {
    name,
    schema: table.schema,
    ...labelsOf(table),
    hint: table.comment,
    kind,
    isLinkTable: false,
    key,
    fields,
    relations: [],
    isRowSecured: table.isSecured || undefined,
    listColumns: [],
    defaultSort: defaultSortOf(table, fields, identity),
    searched: [],
    ...abilitiesOf(table, kind, fields, key),
    estimatedCount: table.estimatedCount,
    table,
    identity,
    ...titleFieldsOf(table, fields),
    actions: [],
    behaviour: { user, conventions, search: [], actions: [] },
  }
  applyConventions(resource)
  return resource
}

/** The primary key, or else a unique NOT NULL key that gives no secret away. */
function keyOf(table: Table): string[] {
  const given = table.keyed?.key
  if (given) return given.every((name) => named(table.columns, name)?.readable) ? given : []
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

export function identityOf(table: Table, fields: FieldModel[], key: string[]): Identity {
  if (key.length > 0)
    return { kind: 'key', fields: key.flatMap((name) => named(fields, name) ?? []) }
  if (table.wholeReadable && table.kind !== 'v' && table.kind !== 'f') return { kind: 'position' }

  const short = fields.filter((field) => field.sortable && (!field.large || typeOf(field).isAnchor))
  return { kind: 'content', anchor: named(short, 'id') ?? short[0] }
}

function abilitiesOf(
  table: Table,
  kind: Resource['kind'],
  fields: FieldModel[],
  key: string[],
): Pick<Resource, 'can' | 'readOnlyReason'> {
  const none = { create: false, update: false, delete: false }
  const { can: possible = { create: true, update: true, delete: true } } = table.keyed ?? {}
  if (kind === 'view' && !table.keyed)
    return { can: none, readOnlyReason: t('This is a view, so it is read-only.') }
  if (!Object.values(possible).includes(true))
    return { can: none, readOnlyReason: t('PostgreSQL cannot write through this view.') }
  if (key.length === 0) {
    const readOnlyReason = t(
      'This table is read-only, because it has no primary key or unique NOT NULL key that your login can read, so one record cannot be told from another.',
    )
    return { can: none, readOnlyReason }
  }

  const can = {
    create:
      possible.create &&
      table.columns.some((column) => column.insertable) &&
      table.columns.every(
        (column) =>
          !column.defaultDenied && (!isRequired(column) || (column.insertable && column.readable)),
      ),
    update: possible.update && fields.some((field) => field.updatable),
    delete: possible.delete && table.deletable,
  }
  const canChange = can.create || can.update || can.delete
  return {
    can,
    readOnlyReason: canChange ? null : t('Your database login can only read this table.'),
  }
}

export function offerNoChanges(resource: ResourceModel, reason: string): void {
  resource.can = { create: false, update: false, delete: false }
  resource.actions = resource.actions.filter((action) => traitsOfAction(action).isLink)
  resource.position = undefined
  resource.readOnlyReason ??= reason
  for (const relation of resource.relations)
    Object.assign(relation, { can: { link: false, unlink: false }, nested: undefined })
}

export function defaultSearchOf(resource: ResourceModel): SearchTarget[] {
  return storedFields(resource)
    .filter((field) => !field.hidden && isSearched(field, resource.table))
    .map((field) => ({ path: ownPath(resource, field) }))
}

/** Text, and numbers and uuids that name the record itself rather than another one. */
function isSearched(field: FieldModel, table: Table): boolean {
  const { byDefault } = typeOf(field).search
  if (byDefault !== 'unlessForeignKey') return byDefault === 'always'
  const refers = table.foreignKeys.some(({ columns }) => columns.includes(field.name))
  const inKey = uniqueColumnSets(table).some((names) => names.includes(field.name))
  return inKey || !refers
}
