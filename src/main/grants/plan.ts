import { USERS_RESOURCE } from '@shared/resource'
import type { Table } from '../database/catalog/catalog'
import { type Policy, tableNamesOf } from '../policy/back-office'
import { presetsOf } from '../policy/bind'
import { grantsOf, type Role } from '../policy/roles'
import { timestampsOf } from '../records/write/statements'
import { allowances, type Grant, grantsAction, isConditional } from '../workspace/guard'
import { type FieldModel, type ResourceModel, storedFields } from '../workspace/model'
import { obstacleTo, quoted, type RowCondition, rowCondition } from './row-condition'

/** What PostgreSQL should grant to each role, table by table. */

export const PRIVILEGES = {
  read: 'select',
  create: 'insert',
  update: 'update',
  delete: 'delete',
} as const
export type Action = keyof typeof PRIVILEGES
export const ACTIONS: Action[] = ['read', 'create', 'update', 'delete']

/** A grant, and the resource that its conditions are about. */
export interface PlacedGrant extends Grant {
  resource: ResourceModel
}

export interface Privilege {
  role: string
  action: Action
  columns: string[]
  /** Any one of these lets a row through. Undefined for every row. */
  conditions: RowCondition[] | undefined
}

export interface TablePlan {
  name: string
  table: Table
  /** The policy itself, the parts that cannot be expressed included. */
  grants: PlacedGrant[]
  privileges: Privilege[]
}

export interface Plan {
  roles: string[]
  functionRoles: string[]
  tables: TablePlan[]
  /** Each has been left ungranted, unless it says otherwise. */
  inexpressible: string[]
}

export function planOf({ roles, resources }: Policy): Plan {
  const functionRoles = roles.filter(({ isFunction }) => isFunction).map(({ name }) => name)
  const isReserved = ({ name }: Role): boolean =>
    /^(public|none|pg_.*)$/.test(name) || Buffer.byteLength(name) > 63
  const declared = roles.filter((role) => !role.isFunction && !isReserved(role))
  const notes = functionRoles.map(
    (name) => `${name} is a function, so its privileges are left as they are.`,
  )
  notes.push(
    ...roles
      .filter(isReserved)
      .map(({ name }) => `${name} cannot be the name of a role in PostgreSQL.`),
  )
  const tables = [...tableNamesOf(resources)]
    .filter(([table]) => table.schema !== 'backdesk')
    .sort(([, a], [, b]) => (a < b ? -1 : 1))
    .map(([table, name]) => {
      const own = resources.filter(
        (resource) => resource.table === table && resource.name !== USERS_RESOURCE,
      )
      const grants = declared.flatMap((role) =>
        own.flatMap((resource) => placedGrants(role, resource, name, notes)),
      )
      const privileges = declared.flatMap((role) =>
        privilegesOf(
          role.name,
          name,
          table,
          grants.filter((grant) => grant.role === role.name),
          notes,
        ),
      )
      return { name, table, grants, privileges }
    })
  return {
    roles: declared.map(({ name }) => name),
    functionRoles,
    tables,
    inexpressible: [...new Set(notes)],
  }
}

function placedGrants(
  role: Role,
  resource: ResourceModel,
  tableName: string,
  notes: string[],
): PlacedGrant[] {
  const isAlias = resource.name !== tableName
  if (isAlias && !role.grants.has(resource.name)) return []
  const { actions = ACTIONS } = resource.behaviour
  const possible = ACTIONS.filter(
    (action) => action === 'read' || (resource.kind === 'table' && actions.includes(action)),
  )
  const grants = grantsOf(role, resource, tableName)
  notes.push(
    ...leftToBackdesk(resource, grants).map((note) => `${role.name} on ${resource.name}: ${note}`),
  )
  return grants.map((grant) => ({
    ...grant,
    resource,
    can: possible.filter((action) => grantsAction(grant, action)),
  }))
}

/** What the workspace holds back and the role does not. Backdesk needs these privileges itself. */
function leftToBackdesk(resource: ResourceModel, grants: Grant[]): string[] {
  const granted = (action: Action, test: (field: FieldModel) => boolean): string =>
    storedFields(resource)
      .filter((field) => test(field) && allowances(grants, action, field.name).length > 0)
      .map(({ name }) => name)
      .join(', ')
  const masked = granted('read', ({ type }) => type === 'password')
  const locked = granted(
    'update',
    ({ updatable, column }) =>
      !updatable && column.updatable && !column.generated && !column.identity,
  )
  return [
    grants.length > 0 &&
      resource.behaviour.where &&
      'its base condition holds only in Backdesk. To have it enforced, repeat it in the grant.',
    masked &&
      `only Backdesk masks ${masked}, which the login can read. To prevent that, make it hidden in the grant.`,
    locked &&
      `only Backdesk keeps ${locked} from being changed. To have that enforced, make it readonly in the grant.`,
  ].filter((note): note is string => Boolean(note))
}

function privilegesOf(
  role: string,
  name: string,
  table: Table,
  all: PlacedGrant[],
  notes: string[],
): Privilege[] {
  const grants = all.filter(({ resource, where, can }) => {
    const obstacle = where && can.length > 0 && obstacleTo(resource, where)
    if (obstacle)
      notes.push(
        `${role} on ${name}: a grant to ${can.join(', ')} is left out, because ${obstacle}.`,
      )
    return !obstacle
  })
  return ACTIONS.flatMap((action) => {
    const own = grants.filter(({ can }) => can.includes(action))
    if (own.length === 0) return []
    const allowed = table.columns
      .map((column) => column.name)
      .filter((column) => allowances(own, action, column).length > 0)
    const varying =
      action === 'delete' ? [] : allowed.filter((column) => isConditional(own, action, column))
    if (varying.length > 0)
      notes.push(
        `${role} on ${name}: may ${action} ${varying.join(', ')} only on some records, so not at all. To leave that rule to Backdesk alone: grant ${PRIVILEGES[action]} (${varying.map((column) => quoted(column)).join(', ')}) on ${quoted(table.schema, table.name)} to ${quoted(role)};`,
      )
    const columns = [
      ...allowed.filter((column) => !varying.includes(column)),
      ...setByBackdesk(own, action),
    ]
    const conditions = own.flatMap(({ resource, where }) =>
      where ? rowCondition(resource, where) : [],
    )
    return {
      role,
      action,
      columns: table.columns
        .map((column) => column.name)
        .filter((column) => columns.includes(column)),
      conditions: conditions.length === own.length ? conditions : undefined,
    }
  })
}

/** Columns that Backdesk writes for a role that may not: timestamps, and what its condition pins down. */
export function setByBackdesk(grants: PlacedGrant[], action: Action): string[] {
  const [first] = grants.filter(({ can }) => can.includes(action))
  if (!first || (action !== 'create' && action !== 'update')) return []
  const stamps = timestampsOf(first.resource, action).map(([name]) => name)
  const presets = action === 'create' ? presetsOf(grants, first.resource) : []
  return [...stamps, ...presets.map(({ name }) => name)]
}
