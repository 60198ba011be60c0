import type { Key } from '@shared/record'
import { allOf, identifier, join, parameter, sql, type Sql } from '../../database/sql'
import type { FieldModel, ResourceModel } from '../../workspace/model'
import { hasKey, keyParts } from '../identity'
import { isInStates } from '../read/offers'
import { into, sourceOf } from '../source'
import { expectOneRow, expectRows, type Writing } from './pipeline'
import { noteFor, recordingChanges, recordRows, type Watch } from './recording'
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
    ? sql`(${join(names)}) overriding system value values (${join([...values.values()])})`
    : sql`default values`
  const source = sourceOf(resource)
  const key = await keyAfter(writing, sql`insert into ${into(source)} ${contents}`)
  recordRows(writing, noteFor(writing, 'create'), 'create', hasKey(source, key))
  return key
}

/** Returns the record's key, which the update may have changed. */
export async function updateRow(
  writing: Writing,
  key: Key,
  assignments: Assignment[],
  touched: string[],
  hasFiles: boolean,
): Promise<Key> {
  const where = hasKey(sourceOf(writing.resource), key)
  // Rails moves updated_at when only a record's files change.
  const update =
    (assignments.length > 0 || hasFiles) && (await updateOf(writing, where, assignments, touched))
  return update
    ? recordingChanges(writing, { ...update, keyAfter: (saved) => saved }, () =>
        keyAfter(writing, update.statement),
      )
    : key
}

/** Gives `count` locked records the same values, in one statement. */
export async function updateRows(
  writing: Writing,
  where: Sql,
  count: number,
  assignments: Assignment[],
  touched: string[],
): Promise<void> {
  const update = await updateOf(writing, where, assignments, touched)
  if (update)
    expectRows(await recordingChanges(writing, update, () => writing.run(update.statement)), count)
}

async function updateOf(
  writing: Writing,
  where: Sql,
  assignments: Assignment[],
  touched: string[],
): Promise<(Watch<unknown> & { statement: Sql }) | undefined> {
  const { resource, cause } = writing
  const source = sourceOf(resource)
  const values = new Map([...timestampsOf(resource, 'update'), ...(await valuesSql(assignments))])
  if (values.size === 0) return undefined
  const sets = [...values].map(([name, value]) => sql`${identifier(name)} = ${value}`)
  const isDue =
    cause.kind === 'action' && cause.transition
      ? isInStates(source, cause.transition.from)
      : sql`true`
  return {
    statement: sql`update ${into(source)} set ${join(sets)} where ${allOf([where, isDue])}`,
    noted: noteFor(writing, 'update', touched),
    where,
    written: [...values.keys()],
  }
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
  const { genSalt, hash } = await import('bcryptjs')
  return hash(
    password,
    (await genSalt(BCRYPT_COST)).replace('$2b$', () => '$2a$'),
  )
}
