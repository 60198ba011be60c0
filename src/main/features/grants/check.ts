import type { Outputs } from '@shared/contract'
import type { Excess } from '@shared/status'
import type { Run } from '../../platform/database/transaction'
import { rowPolicyName } from '../../core/policy/bind'
import { allowances, isUnconditional } from '../../core/workspace/guard'
import { find } from '../../core/workspace/lookup'
import { ACTIONS, setByBackdesk, variesByRecord, type PlacedGrant, type Plan } from './plan'
import { readLogins, readPrivileges, type Held } from './privileges'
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
      (column) => !denied.includes(column) && variesByRecord(grants, action, column),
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

/** What every login may do to Backdesk's own tables. Row security narrows those marked so. */
const OURS: Record<
  string,
  { read?: RegExp; create?: RegExp; update?: boolean; delete?: boolean; isSecured?: boolean }
> = {
  migrations: { read: /./ },
  workspaces: { read: /./ },
  readable_changes: { read: /./ },
  entry_tables: { read: /./, isSecured: true },
  seeds: { read: /./, create: /./ },
  history: { read: /^(?!details$)/, create: /^(?!(id|at|login|transaction)$)/, isSecured: true },
  changes: { create: /^(?!login$)/, isSecured: true },
  comments: { read: /./, create: /^(?!(id|at|login)$)/, delete: true, isSecured: true },
  calls: { read: /./, create: /^(?!login$)/, update: true, isSecured: true },
  outbox: { read: /./, create: /^(?!(id|at|login)$)/, update: true, delete: true, isSecured: true },
  // Whoever may change settings is granted that by name.
  settings: { read: /./, create: /./, update: true, delete: true },
  ...Object.fromEntries(
    ['files', 'file_chunks', 'views'].map((name) => [
      name,
      { read: /./, create: /./, update: true, delete: true, isSecured: true },
    ]),
  ),
}

function onOurTable(held: Held): string[] {
  const usual = OURS[held.name.slice('backdesk.'.length)] ?? {}
  // Before its fourth version the history had no row security, and could only be added to.
  const allowed: typeof usual =
    usual.isSecured && !held.isSecured
      ? { create: held.name === 'backdesk.history' ? usual.create : undefined }
      : usual
  const exceeds = (columns: string[], pattern?: RegExp): boolean =>
    columns.some((column) => !pattern?.test(column))
  const changes =
    exceeds(held.create, allowed.create) ||
    (held.update.length > 0 && !allowed.update) ||
    (held.delete && !allowed.delete) ||
    held.truncate
  return [
    ...(exceeds(held.read, allowed.read) ? ['can read this table of Backdesk’s own'] : []),
    ...(changes ? ['can change this table of Backdesk’s own'] : []),
  ]
}
