import { grouped } from '@shared/chunks'
import type { Table } from '../../platform/database/catalog/catalog'
import type { ResourceModel } from './model'

/** Two schemas with one table each are alike by chance. */
const FEWEST_TABLES = 2
/** While a migration goes from tenant to tenant, some have a table or a column more than others. */
const ALIKE = 0.9

const known = new WeakMap<ResourceModel[], string[]>()

/** The largest family of schemas that have the same tables with the same columns, in the catalog's order. */
export function tenantsAmong(resources: ResourceModel[]): string[] {
  const tenants = known.get(resources) ?? findTenants(resources)
  known.set(resources, tenants)
  return tenants
}

function findTenants(resources: ResourceModel[]): string[] {
  const tables = [...new Set(resources.map(({ table }) => table))].filter(
    ({ isOfExtension }) => !isOfExtension,
  )
  const schemas = grouped(tables, ({ schema }) => schema).filter(
    ({ length }) => length >= FEWEST_TABLES,
  )
  if (schemas.length < 2) return []
  const [family = []] = grouped(schemas, (own) => shapeOf(own).join('\0')).sort(
    (a, b) => b.length - a.length,
  )
  if (family.length < 2) return []

  const usual = new Set(shapeOf(family[0] ?? []))
  return schemas.flatMap((own) => {
    const name = own[0]?.schema ?? ''
    const shape = shapeOf(own)
    const common = shape.filter((part) => usual.has(part)).length
    // What public has beyond the tenants' tables is for all of them, and must stay in the menu.
    const needed = name === 'public' ? 1 : ALIKE
    return common >= needed * Math.max(usual.size, shape.length) ? name : []
  })
}

function shapeOf(tables: Table[]): string[] {
  return tables.flatMap((table) => table.columns.map(({ name }) => `${table.name}\0${name}`)).sort()
}
