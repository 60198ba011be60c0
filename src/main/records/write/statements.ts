import { genSalt, hash } from 'bcryptjs'
import type { Key } from '@shared/record'
import { identifier, join, parameter, type Sql, sql } from '../../database/sql'
import type { FieldModel, ResourceModel } from '../../workspace/model'
import { hasKey, keyParts } from '../identity'
import { into, sourceOf } from '../source'
import { expectOneRow, type Writing } from './pipeline'
import type { Assignment } from './validate'

const BCRYPT_COST = 12

export async function insertRow(writing: Writing, assignments: Assignment[]): Promise<Key> {
  const { resource } = writing
  const presets = resource.fields.flatMap((field) =>
    field.default?.kind === 'value' && field.default.isPreset
      ? { field, value: field.default.value }
      : [],
  )
  const values = new Map([
    // The policy may pin down a column that the login can set and not read.
    ...(writing.seen.behaviour.guard?.presets ?? []).map(
      ({ name, value }) => [name, parameter(value)] as const,
    ),
    ...timestampsOf(resource, 'create'),
    ...(await valuesSql([...presets, ...assignments])),
  ])
  const names = [...values.keys()].map((name) => identifier(name))
  const contents = names.length
    ? sql`(${join(names)}) values (${join([...values.values()])})`
    : sql`default values`
  return keyAfter(writing, sql`insert into ${into(sourceOf(resource))} ${contents}`)
}

/** Returns the record's key, which the update may have changed. */
export async function updateRow(
  writing: Writing,
  key: Key,
  assignments: Assignment[],
  isTouched: boolean,
): Promise<Key> {
  const source = sourceOf(writing.resource)
  const values = new Map([
    ...timestampsOf(writing.resource, 'update'),
    ...(await valuesSql(assignments)),
  ])
  // Rails moves updated_at when only a record's files change.
  if (values.size === 0 || (assignments.length === 0 && !isTouched)) return key
  const sets = [...values].map(([name, value]) => sql`${identifier(name)} = ${value}`)
  return keyAfter(
    writing,
    sql`update ${into(source)} set ${join(sets)} where ${hasKey(source, key)}`,
  )
}

async function keyAfter({ run, resource }: Writing, statement: Sql): Promise<Key> {
  const result = await run(sql`${statement} returning ${join(keyParts(sourceOf(resource)))}`)
  expectOneRow(result)
  return result.rows.flat().map((part) => part ?? '')
}

/** Rails keeps UTC in its zoneless columns. */
export function timestampsOf(
  { fields }: ResourceModel,
  operation: 'create' | 'update',
): [string, Sql][] {
  const isDue = ({ automatic, name, column }: FieldModel): boolean =>
    Boolean(automatic) && (operation === 'create' || (name === 'updated_at' && column.updatable))
  return fields
    .filter(isDue)
    .map(({ name, zoned }) => [name, zoned ? sql`now()` : sql`now() at time zone 'UTC'`])
}

function valuesSql(assignments: Assignment[]): Promise<[string, Sql][]> {
  return Promise.all(
    assignments.map(async ({ field, value }): Promise<[string, Sql]> => [
      field.name,
      parameter(field.hashed && value !== null ? await bcrypt(value) : value, field.name),
    ]),
  )
}

/** With the `$2a$` prefix, the one that Ruby's bcrypt writes and pgcrypto reads. */
async function bcrypt(password: string): Promise<string> {
  return hash(
    password,
    (await genSalt(BCRYPT_COST)).replace('$2b$', () => '$2a$'),
  )
}
