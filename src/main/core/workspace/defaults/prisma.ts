import type { Column, Table } from '../../../platform/database/catalog/catalog'
import { singularOf, snakeCase } from '../labels'
import type { Framework } from './framework'
import { declareIfFitting, looseColumns, tableFinder } from './loose-keys'

/** `prisma db push` leaves no table of migrations, but `@updatedAt` has a column like no other tool's. */
const isUpdatedAt = ({ name, typeName, notNull, default: fallback }: Column): boolean =>
  name === 'updatedAt' &&
  typeName === 'timestamp(3) without time zone' &&
  notNull &&
  fallback === null

const isImplicitLink = ({ name, columns }: Table): boolean =>
  name.startsWith('_') && columns.map((column) => column.name).join() === 'A,B'

export const prisma: Framework = {
  isMarker: ({ name, columns }) => name === '_prisma_migrations' || columns.some(isUpdatedAt),
  isInternal: (table) => table.name === '_prisma_migrations' || isImplicitLink(table),
  resembles: (table) => [table, ...table.columns].some(({ name }) => /[A-Z]/.test(name)),
  keepsUp: ({ name }) => /^(created|updated)_at$/.test(snakeCase(name)),
  generates({ name, type }, isKey) {
    if (type.name === 'uuid') return isKey || name === 'uuid' ? 'uuid4' : undefined
    if (!isKey || name !== 'id' || type.kind !== 'text') return undefined
    return type.maxLength === 36 ? 'uuid4' : (type.maxLength ?? 25) >= 25 ? 'cuid' : undefined
  },
  async addKeys(own) {
    // Prisma gives every relation a foreign key, or with `relationMode = "prisma"` gives none one.
    if (own.some(({ foreignKeys }) => foreignKeys.some(({ declared }) => !declared))) return
    const find = tableFinder(own, ({ name }) => singularOf(name))
    for (const table of own) {
      for (const id of looseColumns(table)) {
        const [, role] = /^(.+?)(?:Id|_id)$/.exec(id.name) ?? []
        const target = role === undefined ? undefined : find(table.schema, singularOf(role))
        if (role && target !== table) declareIfFitting(table, id, target, { role })
      }
    }
  },
}
