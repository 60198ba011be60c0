import { z } from 'zod'
import type { Sql } from '../sql'
import type { Run } from '../transaction'
import { type ColumnType, type TypeResolver, typeResolver } from './column-type'
import * as queries from './queries'
import { readRows } from './rows'
import {
  noTriggers,
  sourceRowSchema,
  TRIGGER_SOURCES,
  triggerRowSchema,
  TRIGGERS,
  triggersFrom,
  withTriggersOf,
  type Triggers,
} from './triggers'

export interface Column extends Omit<queries.ColumnRow, 'typeId' | 'modifier'> {
  type: ColumnType
  /** A trigger gives it a value in a new row. */
  isFilled?: boolean
  /** What the planner's statistics say of nearly all its values, where they have been read. */
  nearlyAlways?: 'empty' | 'same'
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
  /** False under NOT VALID: older rows may break it. */
  isValid: boolean
}

export interface ForeignKey {
  name: string
  table: Table
  columns: string[]
  target: Table
  targetColumns: string[]
  /** `resets` gives the columns their defaults. `orphans`: nothing enforces the key. */
  onDelete: 'deletes' | 'unlinks' | 'resets' | 'blocks' | 'orphans'
  /** The columns that unlinking or resetting sets. The default is all. */
  setColumns?: string[]
  followsUpdates?: boolean
  /** Older rows may break it. */
  isUnchecked?: boolean
  /** A temporal key also has these two ranges overlap. */
  period?: { column: string; target: string }
  /** The ids of the partitions that it is declared on and refers to, where those are not the whole tables. */
  partition?: string
  targetPartition?: string
  /** A key that the database does not have, from a workspace or a convention. */
  declared?: {
    role: string
    variant?: { column: string; value: string }
    /** What the variant is called, where its value does not say. */
    model?: string
  }
}

export interface Table extends Omit<queries.TableRow, 'columns'> {
  columns: Column[]
  indexes: Index[]
  checks: Check[]
  foreignKeys: ForeignKey[]
  /** The foreign keys that point here, with those that only a partition has. */
  referrers: ForeignKey[]
  /** The tables that inherit from it, at any depth. Its partitions are not tables of their own. */
  inheritingTables: Table[]
  /** The tables that a view's rows come from. */
  bases: Table[]
  triggers: Triggers
  /** Set where a workspace names the key of a view, or of a table that has none. */
  keyed?: Keyed
  /** What a lock kept from being read: its own checks and options, or which other records refer to its. No write may go by that. */
  unread?: 'definition' | 'referrers'
  /** Its lock kept Backdesk from sampling which tables its records refer to. */
  isUnsampled?: boolean
}

export interface Keyed {
  key: string[]
  can: { create: boolean; update: boolean; delete: boolean }
  /** PostgreSQL writes to the one table behind the view by itself, so its rows can be locked. */
  isDirect: boolean
}

/** Every table and view, readable or not: an unreadable one can still block a delete. */
export async function readCatalog(run: Run): Promise<Table[]> {
  async function fetch<T>(statement: Sql, schema: z.ZodType<T>): Promise<T[]> {
    const { rows } = await run(statement)
    return z.array(schema).parse(JSON.parse(rows[0]?.[0] ?? '[]'))
  }

  const context = Promise.all([
    fetch(queries.TYPES, queries.typeRowSchema),
    fetch(TRIGGERS, triggerRowSchema),
    fetch(TRIGGER_SOURCES, sourceRowSchema),
  ]).then(([typeRows, triggerRows, sources]) => ({
    typeOf: typeResolver(typeRows),
    triggers: triggersFrom(triggerRows, sources),
  }))
  const [found, constraintRows, indexRows] = await Promise.all([
    readRows(run, 'tables', queries.TABLES, queries.tableRowSchema, async (rows) => {
      const { typeOf, triggers } = await context
      return rows.map((row) => tableOf(row, typeOf, triggers.get(row.id) ?? noTriggers()))
    }),
    readRows(run, 'constraints', queries.CONSTRAINTS, queries.constraintRowSchema, (rows) => rows),
    readRows(run, 'indexes', queries.INDEXES, queries.indexRowSchema, (rows) => rows),
    context,
  ])

  const tables = new Map(found.map((table) => [table.id, table]))
  attachRelatives(tables)
  for (const row of indexRows) {
    const table = tables.get(row.tableId)
    const isUnread = (row.partial && !row.predicate) || (row.columns.includes(0) && !row.expression)
    if (table && isUnread) table.isLocked = true
    table?.indexes.push({ ...row, columns: row.columns.map((n) => columnName(table, n)) })
  }
  for (const row of constraintRows) attachConstraint(row, tables)
  for (const table of tables.values()) {
    // Each statement has its own look at the locks, so what is missing counts too.
    table.isLocked ||= table.columns.some((column) => column.generated && column.default === null)
    if (table.isLocked) table.unread = 'definition'
    // A list that has grown keeps room for 16 more, which adds up over thousands of tables.
    table.indexes = table.indexes.slice()
    table.checks = table.checks.slice()
    table.foreignKeys = table.foreignKeys.slice()
    table.referrers = table.referrers.slice()
  }
  return [...tables.values()]
}

/** Spelt out, because an object that is made by spreading takes several times the memory. */
function tableOf(row: queries.TableRow, typeOf: TypeResolver, triggers: Triggers): Table {
  return {
    id: row.id,
    schema: row.schema,
    name: row.name,
    kind: row.kind,
    comment: row.comment,
    readable: row.readable,
    wholeReadable: row.wholeReadable,
    deletable: row.deletable,
    isSecured: row.isSecured,
    encoding: row.encoding,
    isAsciiLocale: row.isAsciiLocale,
    isOfExtension: row.isOfExtension,
    shape: row.shape,
    isLocked: row.isLocked,
    parentIds: row.parentIds,
    baseIds: row.baseIds,
    rowPolicies: row.rowPolicies,
    estimatedCount: row.estimatedCount,
    columns: row.columns.map((column) =>
      columnOf(column, typeOf(column.typeId, column.modifier), triggers),
    ),
    indexes: [],
    checks: [],
    foreignKeys: [],
    referrers: [],
    inheritingTables: [],
    bases: [],
    triggers,
  }
}

function columnOf(row: queries.ColumnRow, type: ColumnType, triggers: Triggers): Column {
  return {
    number: row.number,
    name: row.name,
    type,
    typeName: row.typeName,
    notNull: row.notNull || type.notNull,
    refusesNull: row.refusesNull || type.notNull,
    identity: row.identity,
    generated: row.generated,
    default: row.default ?? type.default,
    comment: row.comment,
    deterministic: row.deterministic,
    readable: row.readable,
    insertable: row.insertable,
    updatable: row.updatable,
    defaultDenied: row.defaultDenied,
    defaultRunsCode: row.defaultRunsCode,
    isFilled: triggers.filled.includes(row.name),
  }
}

function attachRelatives(tables: Map<string, Table>): void {
  function reached(table: Table, way: 'parentIds' | 'baseIds'): Table[] {
    const found = new Set([table])
    for (const one of found)
      for (const next of one[way].flatMap((id) => tables.get(id) ?? [])) found.add(next)
    return [...found].slice(1)
  }
  for (const table of tables.values()) {
    for (const ancestor of reached(table, 'parentIds')) ancestor.inheritingTables.push(table)
    table.bases = reached(table, 'baseIds').filter(({ kind }) => kind !== 'v')
  }
  for (const table of tables.values()) {
    const holders = [...table.inheritingTables, ...table.bases].map(({ triggers }) => triggers)
    if (holders.length > 0) table.triggers = withTriggersOf(table.triggers, holders)
  }
}

function attachConstraint(row: queries.ConstraintRow, tables: Map<string, Table>): void {
  const { name, comment, isValid } = row
  const expression = row.expression ?? ''
  const checkOn = (columns: string[]): Check => ({ name, columns, expression, comment, isValid })
  if (row.typeId !== '0') {
    for (const table of tables.values()) {
      for (const column of table.columns) {
        if (column.type.domainIds.includes(row.typeId)) {
          table.checks.push(checkOn([column.name]))
        }
      }
    }
    return
  }

  const table = tables.get(row.tableId)
  const target = tables.get(row.targetId)
  if (!table) return
  if (row.kind === 'c' && row.expression === null) table.isLocked = true
  else if (row.kind === 'c' && row.isEnforced) table.checks.push(checkOn(row.columns))
  if (!target) return
  const foreignKey = foreignKeyOf(row, table, target)
  target.referrers.push(foreignKey)
  // What holds for only some of a table's rows is no relation of the whole.
  if (!foreignKey.partition && !foreignKey.targetPartition) table.foreignKeys.push(foreignKey)
}

const ON_DELETE: Record<string, ForeignKey['onDelete']> = {
  c: 'deletes',
  n: 'unlinks',
  d: 'resets',
}

function foreignKeyOf(row: queries.ConstraintRow, table: Table, target: Table): ForeignKey {
  const end = row.isTemporal ? -1 : undefined
  return {
    name: row.name,
    table,
    target,
    columns: row.columns.slice(0, end),
    targetColumns: row.targetColumns.slice(0, end),
    period: row.isTemporal
      ? { column: row.columns.at(-1) ?? '', target: row.targetColumns.at(-1) ?? '' }
      : undefined,
    onDelete: row.isEnforced ? (ON_DELETE[row.onDelete] ?? 'blocks') : 'orphans',
    setColumns: row.setColumns.length > 0 ? row.setColumns : undefined,
    followsUpdates: row.isEnforced && row.onUpdate === 'c',
    isUnchecked: row.isEnforced && !row.isValid,
    partition: row.ownerId === table.id ? undefined : row.ownerId,
    targetPartition: row.referredId === target.id ? undefined : row.referredId,
  }
}

function columnName(table: Table, number: number): string | null {
  return table.columns.find((column) => column.number === number)?.name ?? null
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
