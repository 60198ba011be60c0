import type { Table } from '../../../platform/database/catalog/catalog'
import { django } from './django'
import type { Framework } from './framework'
import { laravel } from './laravel'
import { prisma } from './prisma'
import { rails } from './rails'
import { supabase } from './supabase'

/** In the order in which they may claim a table. The last one in use has those that none claims. */
const FRAMEWORKS = [supabase, prisma, laravel, django, rails]

export interface Recognised {
  /** By the table's id. */
  frameworks: Map<string, Framework>
  /** The ids of the tables that are only there for a framework. */
  internal: Set<string>
}

export function recognise(tables: Table[]): Recognised {
  const inUse: Framework[] = []
  const bySchema = new Map<string, Framework[]>()
  const internal = new Set<string>()
  for (const framework of FRAMEWORKS) {
    // Supabase's own auth.schema_migrations is no sign of Rails.
    const markers = tables.filter((table) => !internal.has(table.id) && framework.isMarker(table))
    if (markers.length === 0) continue
    inUse.push(framework)
    for (const schema of new Set(markers.map((table) => table.schema)))
      bySchema.set(schema, [...(bySchema.get(schema) ?? []), framework])
    for (const table of tables) if (framework.isInternal(table)) internal.add(table.id)
  }

  const frameworks = new Map<string, Framework>()
  for (const table of tables) {
    const near = bySchema.get(table.schema) ?? inUse
    const framework = near.find((one) => one.resembles(table)) ?? near.at(-1)
    if (framework) frameworks.set(table.id, framework)
  }
  return { frameworks, internal }
}

/** Each framework's share of the application's tables that the login can read. */
export function tablesByFramework(
  tables: Table[],
  { frameworks, internal }: Recognised,
): [Framework, Table[]][] {
  const own = tables.filter(
    ({ id, readable, kind }) => readable && ['r', 'p'].includes(kind) && !internal.has(id),
  )
  return FRAMEWORKS.flatMap((framework): [Framework, Table[]][] => {
    const share = own.filter(({ id }) => frameworks.get(id) === framework)
    return share.length > 0 ? [[framework, share]] : []
  })
}
