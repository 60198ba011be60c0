import { z } from 'zod'
import type { Sql } from '../sql'
import type { Run } from '../transaction'
import { type ColumnType, resolveType } from './column-type'
import * as queries from './queries'

export interface Column extends Omit<queries.ColumnRow, 'typeId' | 'modifier'> {
  type: ColumnType
}

export interface Index extends Omit<queries.IndexRow, 'tableId' | 'columns'> {
  /** Null stands for an expression. */
  columns: (string | null)[]
}

export interface Check {
  name: string
  columns: string[]
  /** In a domain's check, the column is called VALUE. */
  expression: string
  comment: string | null
}

export interface ForeignKey {
  name: string
  table: Table
  columns: string[]
  target: Table
  targetColumns: string[]
  onDelete: 'deletes' | 'unlinks' | 'blocks'
  /** A key that the database does not have, from a workspace or a convention. */
  declared?: { role: string; variant?: { column: string; value: string } }
}

export interface Table extends Omit<queries.TableRow, 'columns'> {
  columns: Column[]
  indexes: Index[]
  checks: Check[]
  foreignKeys: ForeignKey[]
  /** The foreign keys that point here. */
  referrers: ForeignKey[]
}

/** Every table and view, readable or not: an unreadable one can still block a delete. */
export async function readCatalog(run: Run): Promise<Table[]> {
  async function fetch<T>(statement: Sql, schema: z.ZodType<T>): Promise<T[]> {
    const { rows } = await run(statement)
    return z.array(schema).parse(JSON.parse(rows[0]?.[0] ?? '[]'))
  }

  const [tableRows, typeRows, constraintRows, indexRows] = await Promise.all([
    fetch(queries.TABLES, queries.tableRowSchema),
    fetch(queries.TYPES, queries.typeRowSchema),
    fetch(queries.CONSTRAINTS, queries.constraintRowSchema),
    fetch(queries.INDEXES, queries.indexRowSchema),
  ])

  const types = new Map(typeRows.map((row) => [row.id, row]))
  const tables = new Map(tableRows.map((row) => [row.id, tableOf(row, types)]))
  for (const row of indexRows) {
    const table = tables.get(row.tableId)
    table?.indexes.push({ ...row, columns: row.columns.map((n) => columnName(table, n)) })
  }
  for (const row of constraintRows) attachConstraint(row, tables)
  return [...tables.values()]
}

function tableOf(row: queries.TableRow, types: Map<string, queries.TypeRow>): Table {
  const columns = row.columns.map((column) => {
    const type = resolveType(types, column.typeId, column.modifier)
    const notNull = column.notNull || type.notNull
    return { ...column, type, notNull, default: column.default ?? type.default }
  })
  return { ...row, columns, indexes: [], checks: [], foreignKeys: [], referrers: [] }
}

function attachConstraint(row: queries.ConstraintRow, tables: Map<string, Table>): void {
  const check = { name: row.name, expression: row.expression ?? '', comment: row.comment }
  if (row.typeId !== '0') {
    for (const table of tables.values()) {
      for (const column of table.columns) {
        if (column.type.domainIds.includes(row.typeId)) {
          table.checks.push({ ...check, columns: [column.name] })
        }
      }
    }
    return
  }

  const table = tables.get(row.tableId)
  const target = tables.get(row.targetId)
  if (!table) return
  const columns = columnNames(table, row.columns)
  if (row.kind === 'c') table.checks.push({ ...check, columns })
  if (target) {
    const targetColumns = columnNames(target, row.targetColumns)
    const onDelete = ON_DELETE[row.onDelete] ?? 'blocks'
    const foreignKey = { name: row.name, table, columns, target, targetColumns, onDelete }
    table.foreignKeys.push(foreignKey)
    target.referrers.push(foreignKey)
  }
}

const ON_DELETE: Record<string, ForeignKey['onDelete']> = {
  c: 'deletes',
  n: 'unlinks',
  d: 'unlinks',
}

function columnName(table: Table, number: number): string | null {
  return table.columns.find((column) => column.number === number)?.name ?? null
}

function columnNames(table: Table, numbers: number[]): string[] {
  return numbers.flatMap((number) => columnName(table, number) ?? [])
}

/** The column lists that no two rows share, the primary key first. */
export function uniqueColumnSets(table: Table): string[][] {
  return table.indexes
    .filter((index) => index.unique && !index.partial && !index.columns.includes(null))
    .sort((a, b) => Number(b.primary) - Number(a.primary) || a.columns.length - b.columns.length)
    .map((index) => index.columns.filter((name) => name !== null))
}

export function isUniqueOn(table: Table, columns: string[]): boolean {
  return uniqueColumnSets(table).some((set) => set.every((name) => columns.includes(name)))
}

export function hasIndex(table: Table, column: string, method: Index['method']): boolean {
  return table.indexes.some(
    (index) => index.method === method && !index.partial && index.columns[0] === column,
  )
}
