import { HOME_PAGE, type Dashboard } from '@shared/dashboard'
import { t } from '@shared/language'
import { menuItemsOf } from '@shared/menu-folders'
import type { MenuItem, Namespace } from '@shared/presentation'
import { holds } from '../evaluate'
import type { User } from '../format/parts'
import type { MenuOptions } from '../format/resource'
import type { WorkspaceOptions } from '../format/workspace'
import { callWorkspace } from '../functions'
import { labelOf } from '../labels'
import { find, findResource } from '../lookup'
import type { ResourceModel } from '../model'
import { referenceReading } from '../user'
import { mistake, type Report } from './report'
import { formConditionOn } from './terms'

export interface Audience {
  user: User
  resources: ResourceModel[]
  /** Resources that exist, but that this login cannot read. */
  withheld: string[]
  /** The workspace's pages, each with its dashboard if the user may open it. */
  pages: { name: string; open: Dashboard | undefined }[]
}

/** The items whose conditions hold for this user. */
export function menuOf(entries: MenuOptions[], audience: Audience, report: Report): MenuItem[] {
  const { resources, withheld, user } = audience
  const items = report.each(entries, (entry, here): MenuItem[] => {
    const {
      label,
      icon,
      resource: name,
      page,
      url,
      when,
      children,
    } = typeof entry === 'string' ? { resource: entry } : entry
    if (name !== undefined && withheld.includes(name)) return []
    const dashboard =
      page === undefined ? undefined : find(audience.pages, page, 'There is no page').open
    if (page !== undefined && !dashboard) return []
    const resource = name === undefined ? undefined : findResource(resources, name)
    if ([name, page, url, children].filter((part) => part !== undefined).length !== 1)
      mistake('A menu item has one of resource, page, url and children.')

    const item = {
      label:
        label ?? resource?.label ?? dashboard?.label ?? mistake('This menu item needs a label.'),
      icon,
      resource: name,
      page,
      url,
    }
    const inner = children && menuOf(children, audience, here.at('children'))
    const isShown =
      typeof when === 'function'
        ? callWorkspace('when', () =>
            when({}, { user, settings: user.settings ?? {}, changed: [] }),
          )
        : holds(formConditionOn(undefined, user, when ?? {}), (path) =>
            referenceReading(user, path),
          )
    return isShown && inner?.length !== 0 ? [{ ...item, children: inner }] : []
  })
  return items.flat()
}

/** The main menu, then the namespaces. What no menu mentions goes under "Other", so a new table still appears. */
export function namespacesOf(
  workspace: WorkspaceOptions,
  audience: Audience,
  report: Report,
): Namespace[] {
  const { menu = [], namespaces = {} } = workspace
  if (!workspace.menu && !workspace.namespaces) return []

  const mentioned = mentionedInMenus(workspace)
  const rest = menuItemsOf(
    audience.resources.filter(
      ({ name, hidden, parent, isLinkTable }) =>
        !mentioned.has(name) && !hidden && !parent && !isLinkTable,
    ),
  )

  const loose = audience.pages.flatMap(({ name, open }) =>
    open && name !== HOME_PAGE && !mentioned.has(`page:${name}`)
      ? { label: open.label, page: name }
      : [],
  )
  const own = menuOf(menu, audience, report.at('menu'))
  const others = report.at('namespaces').entries(namespaces, (name, namespace, here) => ({
    label: namespace.label ?? labelOf(name),
    menu: menuOf(namespace.menu, audience, here.at('menu')),
  }))
  const main =
    own.length && rest.length ? [...own, { label: t('Other'), children: rest }] : [...own, ...rest]
  return [{ label: t('Main'), menu: [...loose, ...main] }, ...others].filter(
    (namespace) => namespace.menu.length > 0,
  )
}

export function mentionedInMenus({ menu = [], namespaces = {} }: WorkspaceOptions): Set<string> {
  return new Set(
    mentionedIn([...menu, ...Object.values(namespaces).flatMap((namespace) => namespace.menu)]),
  )
}

export function mentionedIn(entries: MenuOptions[]): string[] {
  return entries.flatMap((entry) =>
    typeof entry === 'string'
      ? entry
      : (entry.resource ??
        (entry.page && `page:${entry.page}`) ??
        mentionedIn(entry.children ?? [])),
  )
}
