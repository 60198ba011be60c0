import { named } from '@shared/resource'
import type { Column, Table } from '../../../platform/database/catalog/catalog'
import { identifier, sql } from '../../../platform/database/sql'
import { singularOf } from '../labels'
import { type Framework, hasColumns } from './framework'
import { declareIfFitting, looseColumns, tableFinder, typesIn } from './loose-keys'
import { stampOf } from './stamps'

const CONTENT_TYPES = 'django_content_type'
const INTERNAL =
  /^django_(migrations|content_type|session|admin_log|celery_results_\w+|q_(ormq|task))$/

export const django: Framework = {
  isMarker: (table) => table.name === 'django_migrations' && hasColumns(table, 'app', 'applied'),
  isInternal: ({ name }) => INTERNAL.test(name),
  resembles: ({ name }) => name.includes('_') && singularOf(name) === name,
  // auto_now goes by no fixed name. A nullable `modified` is more likely to be set by hand.
  keepsUp: ({ name, notNull }) =>
    stampOf(name) !== undefined && (notNull || /^(created|updated)_at$/.test(name)),
  generates: ({ name, type }, isKey) =>
    type.name === 'uuid' && (isKey || !name.endsWith('_id')) ? 'uuid4' : undefined,
  storesBlankText: true,
  // These two columns are AbstractBaseUser's.
  hashes: (table, { name }) =>
    name === 'password' && hasColumns(table, 'last_login') ? 'django' : undefined,

  async addKeys(own, all, run) {
    const find = tableFinder(all)
    const pairs = own.flatMap(genericKeysOf)
    const sources = [...new Set(pairs.map(({ types }) => types))]
    const [used, known] = await Promise.all([
      Promise.all(pairs.map(({ table, column }) => typesIn(run, table, column))),
      Promise.all(
        sources.map(async ({ schema, name }) => {
          const { rows } = await run(
            sql`select id, app_label, model from ${identifier(schema, name)}`,
          )
          return new Map(rows.map(([id, app, model]) => [id, { app, model }]))
        }),
      ),
    ])
    const models = new Map(sources.map((types, index) => [types, known[index]]))
    for (const [index, { table, types, column, id, role }] of pairs.entries()) {
      for (const value of used[index] ?? []) {
        const { app, model } = models.get(types)?.get(value) ?? {}
        if (!model) continue
        const target = find(table.schema, `${app}_${model}`)
        declareIfFitting(table, id, target, { role, variant: { column, value }, model })
      }
    }
  },
}

interface GenericKey {
  table: Table
  types: Table
  column: string
  id: Column
  role: string
}

/** `content_type_id` with `object_id`, or the same after a name, as in `target_content_type_id`. */
function genericKeysOf(table: Table): GenericKey[] {
  return table.foreignKeys.flatMap(({ columns: [column = ''], target: types }) => {
    const isReadable = types.wholeReadable && named(table.columns, column)?.readable
    if (types.name !== CONTENT_TYPES || !isReadable) return []
    const prefix = column.replace(/(content_type|type|ct)_id$/, '')
    const [id] = ['object_id', 'object_pk', 'obj_id', ...(prefix ? ['id'] : [])].flatMap(
      (name) => named(looseColumns(table), prefix + name) ?? [],
    )
    return id ? { table, types, column, id, role: prefix.slice(0, -1) || 'content_object' } : []
  })
}
