import { arrayText } from '@shared/array-text'
import type { Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { uniqueColumnSets, type Table } from '../../platform/database/catalog/catalog'
import { allOf, identifier, join, parameter, type Sql, sql } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import type { UsersTable } from '../../core/policy/users-page'
import { cast } from '../../core/records/source'
import { writeUnrecorded } from '../../core/records/write'
import { isRequired, isSecretName } from '../../core/workspace/defaults/fields'
import { resourcesOf } from '../../core/workspace/defaults/resources'
import type { Values } from '../../core/workspace/format/parts'
import { valueFrom } from '../../core/workspace/functions'
import type { ResourceModel } from '../../core/workspace/model'
import { meansDisabled } from './standing'

export interface Person {
  issuer: string
  subject: string
  /** The provider's own `sub`, which is the subject unless the profile chooses another claim. */
  sub: string
  identity: string
  /** Whether `identity` is good enough to adopt an existing record by. */
  isTrusted: boolean
}

export interface Details {
  name?: string
  email?: string
  roles: string[]
  claims: Record<string, unknown>
  /** More columns, from `onLogin`. */
  values: Record<string, unknown>
  isLogin: boolean
}

/**
 * Finds, adopts or creates a person's record, and brings it up to date if there are `details`.
 * Returns nothing for someone who is disabled, or whose record cannot safely be told.
 */
export async function provision(
  run: Run,
  { table, columns }: UsersTable,
  person: Person,
  details: Details | undefined,
): Promise<Values | undefined> {
  const name = identifier(table.schema, table.name)
  const [key = ''] = uniqueColumnSets(table)[0] ?? []
  const kept = table.columns.filter((column) => column.readable && !isSecretName(column.name))
  const returned = join(kept.map((column) => identifier(column.name)))
  const recordsOf = async (statement: Sql): Promise<Values[]> => {
    const { rows } = await run(statement)
    return rows.map((row) =>
      Object.fromEntries(kept.map((column, index) => [column.name, row[index] ?? null])),
    )
  }
  const where = (condition: Sql): Promise<Values[]> =>
    recordsOf(sql`select ${returned} from ${name} where ${condition} limit 2`)
  const is = (column: string, value: Value): Sql => sql`${identifier(column)} = ${parameter(value)}`
  const isLinked = allOf([is(columns.issuer, person.issuer), is(columns.subject, person.subject)])

  let found = await where(isLinked)
  if (found.length === 0 && details) {
    // First logins take turns, since a team's table may have no unique index to stop a second row.
    await run(
      sql`select pg_advisory_xact_lock(hashtext('backdesk users'), hashtext(${parameter(table.id)}))`,
    )
    found = await where(isLinked)
  }
  const [onRecord, claimed] = [
    sql`${identifier(columns.identity)}::text`,
    sql`${parameter(person.identity)}::text`,
  ]
  // Only ASCII is folded: some other letters have an ASCII one as their small form.
  const isSame = person.identity.includes('@')
    ? sql`lower(${onRecord} collate "C") = lower(${claimed} collate "C")`
    : sql`${onRecord} = ${claimed}`
  // A record from before the claim was chosen is still theirs, or choosing it would let the disabled back in.
  if (found.length === 0 && person.sub !== person.subject)
    found = await where(
      allOf([is(columns.issuer, person.issuer), is(columns.subject, person.sub), isSame]),
    )
  const isLinkedAlready = found.length > 0
  if (!isLinkedAlready) {
    if (!details) return undefined
    found = await where(sql`${identifier(columns.subject)} is null and ${isSame}`)
    if (found.length > 0 && !person.isTrusted) return undefined
  }
  const [record, rival] = found
  if (rival || (record && columns.disabled && meansDisabled(record[columns.disabled])))
    return undefined
  if (!details) return record

  const values = valuesFor(
    { table, columns },
    person,
    details,
    record && (isLinkedAlready ? 'linked' : 'adopted'),
  )
  const wanted = join([...values.values()])
  const names = join([...values.keys()].map((column) => identifier(column)))
  // A refresh that finds nothing new writes nothing.
  const isNew = record
    ? sql`from ${name} where ${is(key, record[key] ?? null)} and row(${names})::text is distinct from row(${wanted})::text`
    : sql``
  const [row] = (await run(sql`select ${wanted} ${isNew}`)).rows
  if (!row) return record
  const given = [...values.keys()].map((column, index) => ({
    name: column,
    value: row[index] ?? null,
  }))
  const [stored = null] = await writeUnrecorded(
    run,
    resourceOn(table, key),
    { kind: 'sign-in' },
    {
      ...(record ? { operation: 'update', key: [record[key] ?? ''] } : { operation: 'create' }),
      changes: [],
      given,
    },
  )
  return (await where(is(key, stored)))[0]
}

/** With no workspace over it, and with the columns that the login may only write. */
function resourceOn(table: Table, key: string): ResourceModel {
  const can = { create: true, update: true, delete: false }
  const columns = table.columns.map((column) => ({ ...column, readable: true }))
  const whole = { ...table, columns, keyed: { key: [key], can, isDirect: true } }
  const user = { id: '', login: '', roles: [], admin: false }
  const [resource] = resourcesOf([whole], user)
  if (!resource) throw new Refusal('failed', `${table.name} cannot be read.`)
  // Nothing is recorded, so no value needs measuring.
  for (const field of resource.fields) field.large = false
  return resource
}

function valuesFor(
  { table, columns }: UsersTable,
  { issuer, subject, identity, isTrusted }: Person,
  { name, email, roles, claims, values: own, isLogin }: Details,
  existing: 'linked' | 'adopted' | undefined,
): Map<string, Sql> {
  const values = new Map<string, Sql>()
  function set(target: string | undefined, value: unknown): void {
    if (target === undefined || value === undefined) return
    const column = named(table.columns, target)
    if (!column)
      throw new Refusal('failed', `onLogin sets "${target}", which ${table.name} does not have.`)
    const isList = Array.isArray(value) && !column.type.name.startsWith('json')
    const text = !isList
      ? valueFrom(value)
      : column.type.kind === 'array'
        ? arrayText(value.map(valueFrom))
        : value.join(', ')
    values.set(target, cast(parameter(text), column))
  }
  set(columns.issuer, issuer)
  set(columns.subject, subject)
  // An adopted record keeps the team's own spelling.
  set(
    columns.identity,
    !existing || (existing === 'linked' && isTrusted && table.schema === 'backdesk')
      ? identity
      : undefined,
  )
  set(columns.name, name)
  if (columns.email !== columns.identity) set(columns.email, email)
  set(columns.roles, roles)
  set(columns.claims, claims)
  for (const [column, value] of Object.entries(own)) set(column, value)

  const stamps = table.columns.filter(
    (column) =>
      (column.name === columns.lastLogin && isLogin) ||
      (!existing && /^(created|updated)_at$/.test(column.name) && isRequired(column)),
  )
  // Rails keeps UTC in its zoneless columns.
  for (const { name: column, type } of stamps)
    values.set(column, type.name === 'timestamp' ? sql`now() at time zone 'UTC'` : sql`now()`)
  return values
}
