import { isAuthored } from '@shared/action-kinds'
import { isSecret } from '@shared/field-types'
import { USERS_RESOURCE } from '@shared/resource'
import { fieldsSetBy } from '../../core/workspace/apply/offered-actions'
import type { Grant } from '../../core/workspace/grant'
import type { Table } from '../../platform/database/catalog/catalog'
import { unrecordedWorkOf } from '../../core/records/caveats'
import { tableNamesOf, type Policy } from '../../core/policy/back-office'
import { presetsOf } from '../../core/policy/bind'
import { grantsOf, type Role } from '../../core/policy/roles'
import { timestampsOf } from '../../core/records/timestamps'
import { allowances, grantsAction, isConditional } from '../../core/workspace/guard'
import { storedFields, type FieldModel, type ResourceModel } from '../../core/workspace/model'
import { needsOf, onlySoftDeletes } from './declared'
import { obstacleTo, quoted, rowCondition, type RowCondition } from './row-condition'

/** What PostgreSQL should grant to each role, table by table. */

export const PRIVILEGES = {
  read: 'select',
  create: 'insert',
  update: 'update',
  delete: 'delete',
} as const
export type TableAction = keyof typeof PRIVILEGES
export const ACTIONS: TableAction[] = ['read', 'create', 'update', 'delete']

/** A grant, and the resource that its conditions are about. */
export interface PlacedGrant extends Grant {
  resource: ResourceModel
  isForActions?: boolean
}

export interface Privilege {
  role: string
  action: TableAction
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
  for (const role of declared) {
    const pages = resources.filter(({ table, settings }) => table.schema === 'backdesk' && settings)
    if (
      pages.some((page) => grantsOf(role, page, '').some((grant) => grantsAction(grant, 'update')))
    )
      notes.push(
        `${role.name} changes settings in Backdesk’s table. To allow that, for all of them: grant insert, update, delete on backdesk.settings to ${quoted(role.name)};`,
      )
  }
  const names = [...tableNamesOf(resources)]
    .filter(([table]) => table.schema !== 'backdesk')
    .sort(([, a], [, b]) => (a < b ? -1 : 1))
  const own = names.flatMap(([table, name]) =>
    declared.flatMap((role) =>
      resources
        .filter((resource) => resource.table === table && resource.name !== USERS_RESOURCE)
        .flatMap((resource) => placedGrants(role, resource, name, notes)),
    ),
  )
  const all = declared.flatMap(({ name }) =>
    withDeclared(
      name,
      own.filter(({ role }) => role === name),
      notes,
    ),
  )
  const tables = names.map(([table, name]) => {
    const grants = all.filter(({ resource }) => resource.table === table)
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
  const { operations = ACTIONS } = resource.behaviour
  const possible = ACTIONS.filter(
    (action) => action === 'read' || (resource.kind === 'table' && operations.includes(action)),
  )
  const grants = grantsOf(role, resource, tableName)
  notes.push(
    ...leftToBackdesk(resource, grants).map((note) => `${role.name} on ${resource.name}: ${note}`),
  )
  const placed = grants.map((grant) => ({
    ...grant,
    resource,
    can: possible.filter((action) => grantsAction(grant, action)),
  }))
  return [
    ...placed,
    ...grants.flatMap((grant) =>
      actionGrants(grant, resource, (note) =>
        notes.push(`${role.name} on ${resource.name}: ${note}`),
      ),
    ),
  ]
}

/** Adds what counters, touches, hooks and soft deletes write for a role. A soft delete takes no DELETE privilege. */
function withDeclared(role: string, held: PlacedGrant[], notes: string[]): PlacedGrant[] {
  const added = needsOf(held, (text) => notes.push(`${role}: ${text}`)).flatMap(
    ({ resource, action, columns, within, why }): PlacedGrant[] => {
      const onTable = held.filter((grant) => grant.resource.table === resource.table)
      const lacking = [...new Set(columns)].filter(
        (name) =>
          allowances(onTable, action, name).length === 0 || isConditional(onTable, action, name),
      )
      const isLimited = action === 'update' && !within && onTable.some((grant) => grant.where)
      if (isLimited)
        notes.push(
          `${role} on ${resource.name}: for ${why}, a write is refused if it has to change one of these that the role’s conditions leave out.`,
        )
      if (lacking.length === 0) return []
      notes.push(
        `${role} on ${resource.name}: for ${why}, the login can ${action} ${lacking.join(', ')} too. Only Backdesk holds it to that.`,
      )
      const names = resource.table.columns
        .map(({ name }) => name)
        .filter((name) => !lacking.includes(name))
      const readable = onTable.filter((grant) => grantsAction(grant, 'read'))
      const bounds = within
        ? [{ ...within, resource }]
        : readable.length > 0
          ? readable
          : [{ role, resource }]
      return bounds.map((bound) => ({
        ...bound,
        can: [action],
        limits: [{ kind: 'hidden', names }],
        isForActions: true,
      }))
    },
  )
  const kept = held.map((grant) =>
    onlySoftDeletes(held, grant.resource)
      ? { ...grant, can: grant.can.filter((action) => action !== 'delete') }
      : grant,
  )
  return [...kept, ...added]
}

/** An action needs to update the columns that it sets, whether or not the role may edit them. */
function actionGrants(
  grant: Grant,
  resource: ResourceModel,
  note: (text: string) => void,
): PlacedGrant[] {
  const actions = resource.behaviour.actions.filter(
    (action) => isAuthored(action) && grantsAction(grant, action.behaviour.permission),
  )
  const columns = actions.flatMap((action) => fieldsSetBy(action, resource))
  for (const { name } of actions.filter(unrecordedWorkOf))
    note(`${name} runs SQL or a function, which needs whatever privileges that takes.`)
  for (const { name } of actions.filter(({ behaviour }) => behaviour.http))
    note(`${name} calls a service, which has to check for itself who may do that.`)
  const others = resource.fields.map(({ name }) => name).filter((name) => !columns.includes(name))
  const isEditable = (name: string | undefined): boolean =>
    allowances([grant], 'update', name).length > 0 && !isConditional([grant], 'update', name ?? '')
  const added = [...new Set(columns)].filter((name) => !isEditable(name))
  if (added.length === 0) return []
  note(
    `its actions set ${added.join(', ')}, so the login can update that too. Only Backdesk holds it to the actions.`,
  )
  return [
    {
      ...grant,
      resource,
      can: ['update'],
      limits: [{ kind: 'readonly', names: others }],
      isForActions: true,
    },
  ]
}

/** Rules of the workspace that privileges cannot express, so that only Backdesk enforces them. */
function leftToBackdesk(resource: ResourceModel, grants: Grant[]): string[] {
  const granted = (action: TableAction, test: (field: FieldModel) => boolean): string =>
    storedFields(resource)
      .filter((field) => test(field) && allowances(grants, action, field.name).length > 0)
      .map(({ name }) => name)
      .join(', ')
  const masked = granted('read', isSecret)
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
      action === 'delete' ? [] : allowed.filter((column) => variesByRecord(own, action, column))
    if (varying.length > 0)
      notes.push(
        `${role} on ${name}: may ${action} ${varying.join(', ')} only on some records, so not at all. To leave that rule to Backdesk alone: grant ${PRIVILEGES[action]} (${varying.map((column) => quoted(column)).join(', ')}) on ${quoted(table.schema, table.name)} to ${quoted(role)};`,
      )
    const columns = [
      ...allowed.filter((column) => !varying.includes(column)),
      ...setByBackdesk(own, action),
    ]
    // An action's rows must not widen those that the role may edit.
    const edited = own.filter(({ isForActions }) => !isForActions)
    const deciding = edited.length > 0 ? edited : own
    if (action === 'update' && deciding.length < own.length && deciding.every(({ where }) => where))
      notes.push(`${role} on ${name}: its actions can change only the records that it may update.`)
    const conditions = deciding.flatMap(({ resource, where }) =>
      where ? rowCondition(resource, where) : [],
    )
    return {
      role,
      action,
      columns: table.columns
        .map((column) => column.name)
        .filter((column) => columns.includes(column)),
      conditions: conditions.length === deciding.length ? conditions : undefined,
    }
  })
}

/** What an action sets is granted on every row that the login can update, since PostgreSQL cannot tell who sets it. */
export function variesByRecord(
  grants: PlacedGrant[],
  action: TableAction,
  column: string,
): boolean {
  const forActions = grants.filter(({ isForActions }) => isForActions)
  return (
    allowances(forActions, action, column).length === 0 &&
    isConditional(
      grants.filter(({ isForActions }) => !isForActions),
      action,
      column,
    )
  )
}

/** Columns that Backdesk writes for a role that may not: timestamps, and what its condition pins down. */
export function setByBackdesk(grants: PlacedGrant[], action: TableAction): string[] {
  const [first] = grants.filter(({ can }) => can.includes(action))
  if (!first || (action !== 'create' && action !== 'update')) return []
  const stamps = timestampsOf(first.resource, action).map(([name]) => name)
  const presets = action === 'create' ? presetsOf(grants, first.resource) : []
  const generated = first.resource.fields.filter(
    ({ behaviour }) => action === 'create' && behaviour.generated,
  )
  return [...stamps, ...[...presets, ...generated].map(({ name }) => name)]
}
