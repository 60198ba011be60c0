import { isOffPage } from '@shared/attribute'
import type { Key, Row } from '@shared/record'
import { isNumeric, named, type Resource } from '@shared/resource'
import { describeCount, shortened } from '@shared/wording'
import { findResource } from '../../workspace/lookup'
import { parseFilter, parseSort } from './arguments'
import type { Context } from './context'
import { cellText, printJson, printRecord, printTable, rowJson, tell } from './output'

const CELL_WIDTH = 40

export function resources({ resources: known, json }: Context): void {
  const all = known.filter(({ hidden }) => !hidden)
  if (json) return printJson(all.map(resourceJson))
  const access = ({ can }: Resource): string =>
    Object.entries({ read: true, ...can })
      .flatMap(([verb, allowed]) => (allowed ? verb : []))
      .join(', ')
  printTable([
    ['name', 'label', 'kind', 'key', 'can'],
    ...all.map((resource) => [
      resource.name,
      resource.label,
      resource.kind,
      resource.key.join(', '),
      access(resource),
    ]),
  ])
}

/** Scripts depend on this shape, so it is spelt out rather than borrowed from the window's. */
function resourceJson({
  name,
  label,
  kind,
  key,
  can,
  readOnlyReason,
  fields,
  relations,
}: Resource): object {
  return {
    ...{ name, label, kind, key, can, readOnlyReason },
    fields: fields.map(({ name, label, type, databaseType, nullable, required }) => ({
      name,
      label,
      type,
      databaseType,
      nullable,
      required,
    })),
    relations: relations.map(({ name, label, kind, target }) => ({ name, label, kind, target })),
  }
}

export interface ListOptions {
  filter?: string[]
  search?: string
  sort?: string
  scope?: string
  limit?: number
  after?: string
}

export async function list(
  { call, resources: all, json }: Context,
  name: string,
  options: ListOptions,
): Promise<void> {
  const resource = findResource(all, name)
  const filters = (options.filter ?? []).map((text) => parseFilter(all, resource, text))
  const selection = {
    resource: name,
    filter: { and: filters },
    search: options.search,
    scope: options.scope,
  }
  const columns = json
    ? undefined
    : [...new Set([...resource.key, ...resource.listColumns])].filter(
        (column) => !isOffPage(resource, column, 'list'),
      )

  const [page, total] = await Promise.all([
    call('records.list', {
      ...selection,
      columns,
      limit: options.limit,
      sort: options.sort === undefined ? undefined : parseSort(resource, options.sort),
      page: options.after === undefined ? undefined : { after: options.after },
    }),
    call('records.count', selection),
  ])

  if (!columns) {
    const exact = total.accuracy === 'exact'
    return printJson({
      rows: page.rows.map(rowJson),
      total: { count: total.count, exact },
      next: page.next,
    })
  }
  const numeric = columns.map((column) =>
    resource.fields.some(
      (field) => field.name === column && isNumeric(field) && !named(resource.relations, column),
    ),
  )
  printTable(
    [columns, ...page.rows.map((row) => columns.map((column) => textOf(resource, row, column)))],
    numeric,
  )
  tell(
    `Showing ${page.rows.length} of ${describeCount(total, resource)}.${page.next ? ` Next page: --after ${page.next}` : ''}`,
  )
}

function textOf({ key, relations }: Resource, row: Row, column: string): string {
  // A key is what the next command needs, so it is neither shortened nor replaced by a title.
  if (key.includes(column)) return cellText(named(row.cells, column))
  if (row.denied?.hidden.includes(column)) return '(hidden)'
  const link = row.links.find(
    ({ name }) => name === column || named(relations, name)?.variant?.of === column,
  )
  const cell = named(row.cells, column)
  return shortened(
    link?.title ?? named(row.many ?? [], column)?.count.toString() ?? cell?.text ?? cellText(cell),
    CELL_WIDTH,
  )
}

export async function show(
  { call, resources: all, json }: Context,
  name: string,
  key: Key,
): Promise<void> {
  const resource = findResource(all, name)
  const row = await call('records.show', { resource: name, key, unclipped: true })
  printRecord(resource, row, json)
}
