import { builtInType, type FieldType } from '@shared/field-types'
import { Refusal } from '@shared/refusal'
import type { Column, Table } from '../../../platform/database/catalog/catalog'
import { isLockTimeout } from '../../../platform/database/catalog/locks'
import type { Database } from '../../../platform/database/database'
import { identifier, sql } from '../../../platform/database/sql'
import { StatementError } from '../../../platform/database/statement-error'
import { fieldOf } from '../defaults/fields'
import { expressionSql, wordsOfSql } from '../expression'
import type { FieldModel } from '../model'

/** Fields that are no columns. */

/** What the database made of an expression: its type's name, or why it will not run. */
export type Probe = string | Refusal

export async function probe(
  database: Pick<Database, 'read'>,
  table: Table,
  text: string,
): Promise<Probe> {
  try {
    const { rows } = await database.read((run) =>
      run(sql`select typname from pg_type where oid = pg_typeof((
        select ${expressionSql(table, 't', text)} from ${identifier(table.schema, table.name)} as t limit 0))`),
    )
    return rows[0]?.[0] ?? 'text'
  } catch (error) {
    if (!(error instanceof StatementError)) throw error
    const words = wordsOfSql(text)
    const isWithheld =
      error.reason.code === '42501' ||
      isLockTimeout(error) ||
      table.columns.some(({ name, readable }) => !readable && words.includes(name))
    return new Refusal(
      isWithheld ? 'forbidden' : 'invalid',
      `PostgreSQL refuses this SQL: ${error.reason.message}.${error.reason.hint ? ` ${error.reason.hint}` : ''}`,
    )
  }
}

export function virtualField(table: Table, name: string, typeName: string): FieldModel {
  const isText = typeName === 'text'
  const column: Column = {
    ...{
      number: 0,
      name,
      typeName,
      notNull: false,
      refusesNull: false,
      identity: '',
      generated: true,
      default: null,
      comment: null,
    },
    ...{
      deterministic: true,
      readable: true,
      insertable: false,
      updatable: false,
      defaultDenied: false,
      defaultRunsCode: false,
    },
    type: {
      ...{
        schema: 'pg_catalog',
        name: typeName,
        kind: isText ? 'text' : 'plain',
        domainIds: [],
        nameable: true,
      },
      ...{
        ordered: typeName !== 'json',
        variable: isText || /json|bytea/.test(typeName),
        labels: null,
      },
      ...{ maxLength: null, digits: null, secondDigits: null, notNull: false, default: null },
    },
  }
  return fieldOf(table, column, true)
}

/** An expression of any type that has no field type of its own is read as text. */
export function sqlField(
  table: Table,
  name: string,
  text: string,
  found: Probe | undefined,
): FieldModel {
  if (found instanceof Refusal) throw found
  const isKnown = found !== undefined && (builtInType(found) !== undefined || found === 'interval')
  const behaviour = { sql: isKnown ? text : `(${text.replace(/;\s*$/, '')}\n)::text` }
  return { ...virtualField(table, name, isKnown ? found : 'text'), computed: 'sql', behaviour }
}

export function functionField(table: Table, name: string, type: FieldType = 'string'): FieldModel {
  return { ...virtualField(table, name, 'text'), type, computed: 'function' }
}

export function filesField(table: Table, name: string): FieldModel {
  return { ...virtualField(table, name, 'int8'), computed: 'files', sortable: false }
}
