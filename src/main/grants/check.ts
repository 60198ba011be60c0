import type { Outputs } from '@shared/contract'
import type { Excess } from '@shared/status'
import type { Run } from '../database/transaction'
import { rowPolicyName } from '../policy/bind'
import { allowances, isConditional, isUnconditional } from '../workspace/guard'
import { find } from '../workspace/lookup'
import { ACTIONS, type PlacedGrant, type Plan, setByBackdesk } from './plan'
import { type Held, readLogins, readPrivileges } from './privileges'
import { digest } from './row-condition'
import { rowPolicies } from './script'

/** Finds where a database login can do more than its roles allow. Administrators hold every role, so they are passed over. */
export async function checkLogins(
  run: Run,
  plan: Plan,
  names: string[] | undefined,
): Promise<Outputs['policy.check']> {
  const found = await readLogins(run, [...plan.roles, ...plan.functionRoles], names)
  for (const name of names ?? []) find(found, name, 'There is no login')
  const logins = found.filter(({ isAdministrator }) => !isAdministrator)
  const tables = new Map(plan.tables.map((table) => [table.table.id, table]))
  const excesses = new Map<string, Excess>()

  for (const { name: login, roles, powerful } of logins) {
    const report = (resource: string, message: string): void =>
      void excesses.set(JSON.stringify([login, resource, message]), { login, resource, message })
    if (powerful.length > 0) report('', `can get round any policy, as ${powerful.join(', ')}`)
    const unknown = plan.functionRoles.filter((role) => roles.includes(role))
    if (unknown.length > 0)
      report(
        '',
        `holds ${unknown.join(', ')}, whose grants come from a function and cannot be compared`,
      )
    for (const held of unknown.length > 0 ? [] : await readPrivileges(run, roles)) {
      const table = tables.get(held.id)
      const grants = table?.grants.filter(({ role }) => roles.includes(role)) ?? []
      const seal = table && digest(rowPolicies(table, plan.roles).join())
      const messages = held.isOurs ? onOurTable(held) : onTable(held, grants, seal)
      for (const message of messages)
        report((!held.isPartition && table?.name) || held.name, message)
    }
  }
  return { logins: logins.map(({ name }) => name), excesses: [...excesses.values()] }
}

function onTable(held: Held, grants: PlacedGrant[], seal: string | undefined): string[] {
  const mayEmpty = ['read', 'delete'].every((action) => isUnconditional(allowances(grants, action)))
  const messages = ACTIONS.flatMap((action) => {
    const columns = action === 'delete' ? [] : held[action]
    if (columns.length === 0 && !(action === 'delete' && held.delete)) return []
    const ways = allowances(grants, action)
    if (ways.length === 0) return [`can ${action}, which no role of theirs allows`]

    const own = setByBackdesk(grants, action)
    const theirs = columns.filter((column) => !own.includes(column))
    const denied = theirs.filter((column) => allowances(grants, action, column).length === 0)
    const varying = theirs.filter(
      (column) => !denied.includes(column) && isConditional(grants, action, column),
    )
    const isLimited = !isUnconditional(ways) || !isUnconditional(allowances(grants, 'read'))
    const gap = isLimited && rowGap(held, rowPolicyName(action), seal)
    return [
      denied.length > 0 && `can ${action} ${denied.join(', ')}, which no role of theirs allows`,
      varying.length > 0 &&
        `can ${action} ${varying.join(', ')} on records where no role of theirs allows it`,
      gap && `can ${action} records outside their roles' conditions: ${gap}`,
    ].filter((message) => typeof message === 'string')
  })
  return held.truncate && !mayEmpty ? [...messages, 'can empty it with TRUNCATE'] : messages
}

function rowGap(
  { isSecured, policies, role }: Held,
  policy: string,
  seal: string | undefined,
): string | false {
  if (!isSecured) return 'row security is off, or does not apply to them'
  if (!Object.hasOwn(policies, policy)) return `no row policy binds them as ${role}`
  return policies[policy] !== seal && 'its row policy is not the one that "policy sql" prints now'
}

/** Everyone may read the migrations and workspaces, and add to the history. */
function onOurTable({
  name,
  read,
  create,
  update,
  delete: mayDelete,
  truncate,
  isSecured,
}: Held): string[] {
  // Row security lets a login at its own views, and at the files of records that it can read.
  if (/\.(files|file_chunks|views)$/.test(name) && isSecured)
    return truncate ? ['can change this table of Backdesk’s own'] : []
  const forged =
    name === 'backdesk.history' ? create.filter((column) => /^(id|at|login)$/.test(column)) : create
  const isPublic = /\.(migrations|workspaces)$/.test(name)
  return [
    read.length > 0 && !isPublic && 'can read this table of Backdesk’s own',
    (forged.length + update.length > 0 || mayDelete || truncate) &&
      'can change this table of Backdesk’s own',
  ].filter((message) => typeof message === 'string')
}
