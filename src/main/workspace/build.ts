import { language, t } from '@shared/language'
import type { Namespace, WorkspaceProblem } from '@shared/presentation'
import { named } from '@shared/resource'
import { readCatalog, type Table } from '../database/catalog/catalog'
import { readUser } from '../database/catalog/user'
import type { Database } from '../database/database'
import { StatementError } from '../database/statement-error'
import { type Probe, probe } from './apply/computed'
import { declareRelation } from './apply/declared-keys'
import { withType } from './apply/looks'
import { menuOf, namespacesOf } from './apply/menu'
import { searchLabel } from './apply/pages'
import { createReport, type Finding, mistake, type Report } from './apply/report'
import { type Configured, define, present } from './apply/resource'
import { checkRoles } from './apply/roles'
import { translate } from './apply/translate'
import { addRailsKeys, isFrameworkTable, isRails } from './defaults/rails'
import { copyResource, namedTables, offerNoChanges, resourcesOf } from './defaults/resources'
import type { ResourceOptions } from './format/resource'
import type { WorkspaceOptions } from './format/workspace'
import { BrokenWorkspace, type LoadedWorkspace } from './load'
import { find } from './lookup'
import type { ResourceModel } from './model'

export interface BackOffice {
  resources: ResourceModel[]
  title?: string
  namespaces: Namespace[]
  /** Each has disabled one option. */
  problems: WorkspaceProblem[]
}

/** Reads the catalog, and lays the workspace's differences over it. */
export async function buildBackOffice(
  database: Database,
  { options: workspace, problemAt }: LoadedWorkspace,
): Promise<BackOffice> {
  const findings: Finding[] = []
  const report = createReport(findings)
  const [tables, user] = await database.read((run) =>
    Promise.all([readCatalog(run), readUser(run)]),
  )
  const rails = isRails(tables)

  const entries = declareAll(workspace, tables, report.at('resources'))
  // A locked table must not keep the others from opening; its relations can wait for a refresh.
  if (rails) await database.read((run) => addRailsKeys(tables, run)).catch(unlessStatementError)

  const resources = resourcesOf(
    tables,
    user,
    (table) => entries.find((entry) => entry.table === table)?.options.timestamps ?? rails,
  )
  for (const resource of resources) resource.hidden = rails && isFrameworkTable(resource.table)
  const configured = await Promise.all(
    entries.flatMap(({ name, table, options, here }) => {
      const base = resources.find((resource) => resource.table === table)
      // The login may be one that cannot read the table. That is no mistake of the workspace's.
      if (!base) return []
      const resource = base.name === name ? base : copyResource(base, name)
      if (resource !== base) resources.push(resource)
      return configure(database, workspace, resource, options, here)
    }),
  )

  configured.forEach(define)
  for (const relation of resources.flatMap(({ relations }) => relations)) {
    relation.hidden = relation.kind !== 'belongsTo' && relation.resource.hidden
    const { actions = ['create', 'delete'] } = relation.link?.resource.behaviour ?? {}
    relation.can = {
      link: relation.can.link && actions.includes('create'),
      unlink: relation.can.unlink && actions.includes('delete'),
    }
  }
  configured.forEach(present)
  const withheld = [...namedTables(tables), ...entries]
    .filter(({ table }) => !table.readable)
    .map(({ name }) => name)
  const audience = { user, resources, withheld }
  for (const { resource, options, report: here } of configured) {
    resource.menu = options.menu && menuOf(options.menu, audience, here.at('menu'))
  }
  const namespaces = namespacesOf(workspace, audience, report)

  // A policy cannot be applied in part, so a mistake in one disables the whole workspace.
  const before = findings.length
  checkRoles(workspace, resources, report.at('roles'))
  if (workspace.roles && !user.admin) {
    report
      .at('roles')
      .attempt(() =>
        mistake(
          'Roles are not enforced by this version, so only a superuser or the database’s owner can open a workspace that has them.',
        ),
      )
  }
  const problems = findings
    .filter(({ isWithheld }) => !isWithheld)
    .map(({ place, message }) => problemAt(place, message))
  if (findings.length > before) throw new BrokenWorkspace(problems)

  const words = new Map(Object.entries(workspace.translations?.[language()] ?? {}))
  if (words.size > 0) translate(resources, namespaces, words)
  for (const resource of resources) {
    const { search } = resource.behaviour
    resource.searched =
      typeof search === 'function' ? [t('an outside index')] : search.map(searchLabel)
    if (findings.some((finding) => isLostGuard(finding, resource))) {
      offerNoChanges(
        resource,
        t('The workspace’s rules for this depend on a column that your login cannot read.'),
      )
    }
    if (database.readOnly) offerNoChanges(resource, t('This connection is read-only.'))
  }
  return {
    resources,
    title: words.get(workspace.title ?? '') ?? workspace.title,
    namespaces,
    problems,
  }
}

/** A rule that this login cannot evaluate must not thereby stop applying to it. */
function isLostGuard(
  { isWithheld, place: [, owner, ...option] }: Finding,
  { name }: ResourceModel,
): boolean {
  return (
    isWithheld &&
    owner === name &&
    option.some((key) => /^(rules|visible|required|disabled|select|levels)$/.test(String(key)))
  )
}

interface Entry {
  name: string
  table: Table
  options: ResourceOptions
  here: Report
}

/** Finds each configured resource's table, and gives it the relations that are declared on it. */
function declareAll(workspace: WorkspaceOptions, tables: Table[], report: Report): Entry[] {
  const known = namedTables(tables)
  const tableOf = (name: string): Table =>
    find(known, workspace.resources?.[name]?.table ?? name, 'There is no table').table

  return report.entries(workspace.resources, (name, own, here) => {
    const options =
      own.table === undefined || own.table === name
        ? own
        : inherit(workspace.resources?.[own.table] ?? {}, own)
    const table = tableOf(name)
    if (options.table !== undefined && options.table !== name && named(known, name))
      mistake(`${name} is a table of its own. Give this resource another name.`)
    const fields = here.at('fields').entries(options.fields, (role, field) => {
      declareRelation(table, role, field, tableOf)
      return [role, field] as const
    })
    return { name, table, options: { ...options, fields: Object.fromEntries(fields) }, here }
  })
}

/** One more resource on a table starts from the table's own, so that it cannot be a way round a hash or a hook. */
function inherit(base: ResourceOptions, own: ResourceOptions): ResourceOptions {
  const { label, singular, hint, hidden, where, scopes, list, menu, parent, ...shared } = base
  const fields = Object.keys({ ...base.fields, ...own.fields }).map((name) => [
    name,
    { ...base.fields?.[name], ...own.fields?.[name] },
  ])
  const hooks = (base.hooks ?? own.hooks) && { ...base.hooks, ...own.hooks }
  return {
    ...shared,
    ...own,
    hooks,
    fields: Object.fromEntries(fields),
    rules: [...(own.rules ?? []), ...(base.rules ?? [])],
  }
}

async function configure(
  database: Database,
  workspace: WorkspaceOptions,
  resource: ResourceModel,
  options: ResourceOptions,
  report: Report,
): Promise<Configured> {
  const fields = new Map(
    Object.entries(options.fields ?? {}).map(([name, field]) => [name, withType(workspace, field)]),
  )
  const texts = [...fields.values()]
    .flatMap(({ sql, sortBy }) => [sql, sortBy])
    .filter((text) => text !== undefined)
  const probed = texts.map(async (text): Promise<[string, Probe]> => [
    text,
    await probe(database, resource.table, text),
  ])
  return {
    workspace,
    resource,
    options,
    fields,
    probes: new Map(await Promise.all(probed)),
    report,
  }
}

function unlessStatementError(error: unknown): void {
  if (!(error instanceof StatementError)) throw error
}
