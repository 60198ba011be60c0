import { language, t } from '@shared/language'
import type { Namespace } from '@shared/presentation'
import { named } from '@shared/resource'
import { OWN_SETTINGS } from '@shared/setting'
import { addUsualRichTexts } from './apply/action-text'
import { applyActions } from './apply/actions'
import { addUsualAttachments } from './apply/attachments'
import { dashboardsOf, type PageAccess } from './apply/dashboards'
import { applyHooks } from './apply/hooks'
import { mentionedInMenus, menuOf, namespacesOf } from './apply/menu'
import { defineModels } from './apply/models'
import { offerActions } from './apply/offered-actions'
import { searchLabel } from './apply/pages'
import { applyPosition } from './apply/position'
import { createReport, type Finding } from './apply/report'
import { define, present, type Configured } from './apply/resource'
import { linkRules } from './apply/rule-links'
import { presentDeletion } from './apply/soft-delete'
import { lockSharedStates } from './apply/states'
import { addThroughRelations } from './apply/through'
import { applyTransfer } from './apply/transfer'
import { translate } from './apply/translate'
import type { DashboardModel } from './apply/widgets'
import { arrange } from './defaults/arrangement'
import { copyResource, namedTables, resourcesOf } from './defaults/resources'
import type { User } from './format/parts'
import type { ResourceModel } from './model'
import type { Survey } from './survey'
import { userValues } from './user'

export interface Built {
  resources: ResourceModel[]
  title?: string
  banner?: string
  namespaces: Namespace[]
  /** The resources that the workspace's menus name. */
  listed: string[]
  dashboards: DashboardModel[]
  /** Each has disabled one option. */
  findings: Finding[]
}

/** Takes resources, fields and relations away before any title, search or layout can refer to them. */
export type Narrowing = (resources: ResourceModel[]) => ResourceModel[]

/** Lays the workspace's differences over the catalog. */
export function build(
  found: Survey,
  user: User,
  narrow: Narrowing = (all) => all,
  mayOpen: PageAccess = () => true,
): Built {
  const { workspace, tables, entries, stores } = found
  const findings = [...found.findings]
  const report = createReport(findings)

  const { frameworks, internal } = found.recognised
  const firstEntries = new Map([...entries].reverse().map((entry) => [entry.table, entry]))
  const all = resourcesOf(tables, user, (table) => ({
    framework: frameworks.get(table.id),
    timestamps: firstEntries.get(table)?.options.timestamps,
  }))
  for (const resource of all)
    resource.hidden = resource.table.isOfExtension || internal.has(resource.table.id)
  const configured = entries.flatMap(({ name, table, options, probes }): Configured[] => {
    const base = all.find((resource) => resource.table === table)
    // The login may be one that cannot read the table. That is no mistake of the workspace's.
    if (!base) return []
    const resource = base.name === name ? base : copyResource(base, name)
    if (resource !== base) all.push(resource)
    const fields = new Map(Object.entries(options.fields ?? {}))
    return [
      {
        workspace,
        resource,
        options,
        fields,
        probes,
        stores,
        report: report.at('resources', name),
      },
    ]
  })

  for (const resource of all) addUsualAttachments(resource, stores)
  for (const resource of all) addUsualRichTexts(resource, stores.actionText)
  configured.forEach(define)
  lockSharedStates(all)
  defineModels(all, configured)
  // Backdesk's own table of settings is only there for the pages that are made from it.
  const bare = all.findIndex(({ name }) => name === OWN_SETTINGS && !named(entries, name))
  if (bare >= 0) all.splice(bare, 1)
  for (const relation of all.flatMap(({ relations }) => relations)) {
    relation.hidden = relation.kind !== 'belongsTo' && relation.resource.hidden
    const { operations = ['create', 'delete'] } = relation.link?.resource.behaviour ?? {}
    relation.can = {
      link: relation.can.link && operations.includes('create'),
      unlink: relation.can.unlink && operations.includes('delete'),
    }
  }
  const resources = narrow(all)
  const kept = configured.filter(({ resource }) => resources.includes(resource))
  kept.forEach(addThroughRelations)
  kept.forEach(present)
  linkRules(resources)
  kept.forEach(applyHooks)
  const optionsOf = new Map(kept.map(({ resource, options }) => [resource, options]))
  for (const resource of resources) {
    applyActions(
      { workspace, resource, resources },
      optionsOf.get(resource) ?? {},
      report.at('resources', resource.name),
    )
    presentDeletion(resource, optionsOf.get(resource) ?? {}, report.at('resources', resource.name))
    offerActions(resource)
    arrange(resource)
    applyPosition(
      resource,
      optionsOf.get(resource)?.list?.position,
      report.at('resources', resource.name, 'list', 'position'),
    )
    applyTransfer(
      resource,
      optionsOf.get(resource) ?? {},
      all,
      report.at('resources', resource.name),
    )
  }

  const names = new Set(resources.map(({ name }) => name))
  const withheld = [...namedTables(tables), ...entries]
    .map(({ name }) => name)
    .filter((name) => !names.has(name))
  const dashboards = dashboardsOf(workspace, resources, mayOpen, report.at('pages'))
  const pages = Object.keys(workspace.pages ?? {}).map((name) => ({
    name,
    open: mayOpen(name, 'read') ? named(dashboards, name) : undefined,
  }))
  const audience = { user, resources, withheld, pages }
  for (const { resource, options, report: here } of kept)
    resource.menu = options.menu && menuOf(options.menu, audience, here.at('menu'))
  const namespaces = namespacesOf(workspace, audience, report)

  const words = new Map(Object.entries(workspace.translations?.[language()] ?? {}))
  if (words.size > 0) translate(resources, namespaces, dashboards, words)
  for (const resource of resources) {
    const { search } = resource.behaviour
    resource.searched =
      typeof search === 'function' ? [t('an outside index')] : search.map(searchLabel)
  }
  const title = words.get(workspace.title ?? '') ?? workspace.title
  const banner = report
    .at('banner')
    .attempt(
      () =>
        workspace.banner &&
        userValues(user, `$settings.${workspace.banner.replace(/^\$settings\./, '')}`)[0],
    )
  const listed = [...mentionedInMenus(workspace)].filter((name) => names.has(name))
  return { banner, resources, title, namespaces, listed, dashboards, findings }
}
