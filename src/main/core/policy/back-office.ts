import { t } from '@shared/language'
import { USERS_RESOURCE } from '@shared/resource'
import { OWN_SETTINGS } from '@shared/setting'
import type { WorkspaceProblem } from '@shared/status'
import type { Table } from '../../platform/database/catalog/catalog'
import type { Database } from '../../platform/database/database'
import type { PageAccess } from '../workspace/apply/dashboards'
import { createReport, type Finding } from '../workspace/apply/report'
import { missingConstraint, settingNames } from '../workspace/apply/settings'
import { withUser } from '../workspace/apply/terms'
import { build, type Built } from '../workspace/build'
import { namedTables, offerNoChanges } from '../workspace/defaults/resources'
import type { User, Values } from '../workspace/format/parts'
import type { WorkspaceOptions } from '../workspace/format/workspace'
import { awaitWorkspace, queryIn } from '../workspace/functions'
import {
  allowances,
  asPermitted,
  INSPECTOR_PAGE_NAME,
  isConditional,
  wholeResourceOf,
} from '../workspace/guard'
import { BrokenWorkspace, type LoadedWorkspace } from '../workspace/load'
import type { Guard, PermittedResource, ResourceModel, WholeResource } from '../workspace/model'
import { NEVER } from '../workspace/references'
import {
  asAllReadable,
  holdBackWrites,
  isAllReadable,
  survey,
  type Survey,
} from '../workspace/survey'
import { inheritFromWholeResource } from './abilities'
import { bindGrants, presetsOf } from './bind'
import { checkRole, checkMisspellings } from './check-roles'
import { narrowTo } from './narrow'
import { previewableBy, previewRefusal } from './preview'
import { grantsOf, pageAccessOf, readRoles, type Role } from './roles'
import { usersPageOptions, type UsersTable } from './users-page'

/** Who is looking, and under which terms. */
export interface Viewer {
  user: User
  /** The database roles of the login. */
  loginRoles?: string[]
  /** A role to preview. */
  as?: string
  /** Set where people sign in. */
  users?: UsersTable
  whyNoChanges?: string
  readSettings: (resources: ResourceModel[]) => Promise<Values>
}

/** Every role, over every resource, whatever this login can read. */
export interface Policy {
  roles: Role[]
  resources: ResourceModel[]
}

export interface BackOffice extends Omit<Built, 'findings'> {
  resources: PermittedResource[]
  wholeResources: WholeResource[]
  /** Each has disabled one option. */
  problems: WorkspaceProblem[]
  /** The workspace's roles that bind the user. Undefined where nothing does. */
  roles?: string[]
  previewable: string[]
  mayInspect: boolean
  /** The settings that it was built with, and the resources that they were read through. */
  storedSettings: Values
  settingSources: ResourceModel[]
  advice: WorkspaceProblem[]
  policy: Policy
}

/** The catalog, with the workspace laid over it, cut down to what the viewer's roles allow. */
export async function buildBackOffice(
  database: Database,
  catalog: Table[],
  { options, problemAt }: LoadedWorkspace,
  viewer: Viewer,
): Promise<BackOffice> {
  const { as } = viewer
  // Only an administrator becomes someone else; for others that could widen a condition on $user.
  const person =
    as !== undefined && viewer.user.admin
      ? { ...viewer.user, admin: false, roles: [as] }
      : viewer.user
  const found = await survey(
    database,
    ...withUsersPage(catalog, options, { ...viewer, user: person }),
  )
  // Conditions can use settings, and settings are read through resources, so those are built once beforehand.
  const hasSettings = found.entries.some(
    (entry) => entry.options.singleton ?? entry.options.settings,
  )
  const settingSources = hasSettings ? build(found, person).resources : []
  const storedSettings = await viewer.readSettings(settingSources)
  const settings = { ...settingNames(options, found.entries), ...storedSettings }
  const user = { ...person, settings }
  const wholeBuild = build(found, user)
  holdBackWrites(found, wholeBuild.findings)
  const needsAll = !isAllReadable(found) && (options.roles || wholeBuild.findings.length > 0)
  const all = needsAll ? build(asAllReadable(found), user) : wholeBuild

  const places = new Set(all.findings.map(({ place }) => place.join('\0')))
  const isWithheld = (finding: Finding): boolean =>
    finding.isWithheld || !places.has(finding.place.join('\0'))
  const problemsOf = (findings: Finding[]): WorkspaceProblem[] =>
    findings.map(({ place, message }) => problemAt(place, message))
  const problems = problemsOf(wholeBuild.findings.filter((finding) => !isWithheld(finding)))

  const mistakes: Finding[] = []
  const roles = await readRoles(
    options,
    as === undefined ? (user.admin ? [] : user.roles) : [as],
    (role) =>
      database.read((run) =>
        awaitWorkspace('role', () => role({ user, settings, query: queryIn(run) })),
      ),
    createReport(mistakes).at('roles'),
  )
  for (const role of roles) checkRole(role, all.resources, options)
  const slips: Finding[] = []
  for (const role of roles) checkMisspellings(role, all.resources, createReport(slips).at('roles'))
  problems.push(...problemsOf(slips))
  // A policy cannot be applied in part, so a mistake in one disables the whole workspace.
  if (mistakes.length > 0) throw new BrokenWorkspace([...problems, ...problemsOf(mistakes)])

  const previewable = previewableBy(viewer.user, roles)
  if (as !== undefined && !previewable.includes(as)) throw previewRefusal(as, roles)
  const held = roles.filter(({ name }) =>
    as === undefined ? user.roles.includes(name) : name === as,
  )
  const isBound = options.roles !== undefined && !user.admin
  const mayOpen = pageAccessOf(held)
  const permittedBuild = isBound
    ? narrowed(found, user, guardsFor(held, { ...viewer, user }, wholeBuild, all), mayOpen)
    : wholeBuild

  const lost = wholeBuild.findings.filter(isWithheld)
  for (const resource of new Set([...wholeBuild.resources, ...permittedBuild.resources])) {
    if (lost.some((finding) => isUnreadableRule(finding, resource)))
      offerNoChanges(
        resource,
        t('The workspace’s rules for this depend on a column that your login cannot read.'),
      )
    if (database.readOnly) offerNoChanges(resource, t('This connection is read-only.'))
    if (viewer.whyNoChanges) offerNoChanges(resource, viewer.whyNoChanges)
  }
  return {
    resources: permittedBuild.resources.map(asPermitted),
    wholeResources: wholeBuild.resources.map(wholeResourceOf),
    dashboards: permittedBuild.dashboards,
    mayInspect: !isBound || mayOpen(INSPECTOR_PAGE_NAME, 'read'),
    title: permittedBuild.title,
    banner: wholeBuild.banner,
    storedSettings,
    settingSources,
    advice: permittedBuild.resources.flatMap((resource) => {
      const message = missingConstraint(resource)
      return message ? problemAt(['resources', resource.name], message) : []
    }),
    namespaces: permittedBuild.namespaces,
    listed: permittedBuild.listed,
    problems,
    roles: isBound ? held.map(({ name }) => name) : undefined,
    previewable,
    policy: { roles, resources: all.resources },
  }
}

/** Backdesk's own tables appear only where they are asked for. That of users is a page, for those who may have it. */
function withUsersPage(
  catalog: Table[],
  workspace: WorkspaceOptions,
  { user, users }: Viewer,
): [Table[], WorkspaceOptions] {
  const hasPage = users !== undefined && (user.admin || workspace.roles !== undefined)
  const hasOwnSettings = Object.entries(workspace.resources ?? {}).some(
    ([name, { table = name }]) => table === OWN_SETTINGS,
  )
  const tables = catalog.filter(
    (table) =>
      table.schema !== 'backdesk' ||
      (hasPage && table === users.table) ||
      (table.name === 'settings' && hasOwnSettings),
  )
  const name = hasPage && namedTables(tables).find(({ table }) => table === users.table)?.name
  if (!name) return [tables, workspace]
  const resources = {
    ...workspace.resources,
    [USERS_RESOURCE]: usersPageOptions(users, name, user),
  }
  return [tables, { ...workspace, resources }]
}

function guardsFor(
  held: Role[],
  { user, loginRoles = user.roles }: Viewer,
  wholeBuild: Built,
  all: Built,
): Map<string, Guard> {
  const complete = new Map(all.resources.map((resource) => [resource.name, resource]))
  const tableNames = tableNamesOf(all.resources)
  const guards = wholeBuild.resources.flatMap((resource) => {
    const original = complete.get(resource.name) ?? resource
    const given = held.flatMap((role) =>
      grantsOf(role, original, tableNames.get(original.table) ?? ''),
    )
    const grants = bindGrants(given, resource, user, loginRoles)
    if (allowances(grants, 'read').length === 0) return []
    const names = [...resource.fields, ...resource.relations].map(({ name }) => name)
    const masked = names.filter(
      (name) => allowances(grants, 'read', name).length > 0 && isConditional(grants, 'read', name),
    )
    const presets = presetsOf(
      given.map((grant) => ({
        ...grant,
        where: grant.where && withUser(original, grant.where, user, NEVER),
      })),
      original,
    )
    return [
      {
        wholeResource: wholeResourceOf(resource),
        grants,
        masked: new Set(masked),
        presets,
        narrowed: [],
      },
    ]
  })
  return new Map(guards.map((guard) => [guard.wholeResource.name, guard]))
}

/** The name of each table's own resource, which comes before any other on that table. */
export function tableNamesOf(resources: ResourceModel[]): Map<Table, string> {
  return new Map([...resources].reverse().map(({ table, name }) => [table, name]))
}

/** Builds the resources again with only what the roles allow. Options that name hidden things drop out, and are no mistakes. */
function narrowed(
  found: Survey,
  user: User,
  guards: Map<string, Guard>,
  mayOpen: PageAccess,
): Built {
  const built = build(found, user, (resources) => narrowTo(guards, resources), mayOpen)
  built.resources.forEach(inheritFromWholeResource)
  return built
}

/** A rule on a column that the login cannot read makes the resource read-only, since skipping the rule would allow too much. */
function isUnreadableRule(
  { place: [, owner, ...option] }: Finding,
  { name }: ResourceModel,
): boolean {
  return (
    owner === name &&
    // A call can be left to another desk. Its condition cannot.
    option.at(-1) !== 'http' &&
    option.some((key) =>
      /^(rules|visible|required|disabled|select|levels|afterCommit)$/.test(String(key)),
    )
  )
}
