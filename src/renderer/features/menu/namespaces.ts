import { createContext, use, useMemo } from 'react'
import { grouped } from '@shared/chunks'
import { HOME_PAGE } from '@shared/dashboard'
import { t } from '@shared/language'
import { LONG_MENU, mainAmong, menuItemsOf } from '@shared/menu-folders'
import type { ResourceOutline } from '@shared/outline'
import type { MenuItem, Namespace } from '@shared/presentation'
import { useOutlines, usePages } from '../../parts/resources/resources'
import { useTenancy } from '../../parts/resources/tenancy'

const COLLATOR = new Intl.Collator()

export const NamespacesContext = createContext<Namespace[]>([])

/** The workspace's menus, or else one made from the catalog. Other tenants' resources are left out, unless a menu names them. */
export function useNamespaces(): Namespace[] {
  const [namespaces, resources] = [use(NamespacesContext), useOutlines().all]
  const pages = usePages()
    .filter(({ name }) => name !== HOME_PAGE)
    .map(({ name, label }) => ({ label, page: name }))
  const { tenants, isHere } = useTenancy()
  const menu = useMemo(
    () => defaultMenu(resources.filter(({ name }) => isHere(name))),
    [resources, isHere],
  )
  const own = useMemo(() => {
    const isKept = (name: string): boolean => isHere(name) || tenants.listed.includes(name)
    return namespaces.map((one) => ({ ...one, menu: keeping(one.menu, isKept) }))
  }, [namespaces, tenants, isHere])
  return own.length > 0 ? own : [{ label: '', menu: [...pages, ...menu] }]
}

function keeping(items: MenuItem[], isKept: (resource: string) => boolean): MenuItem[] {
  return items.flatMap((item) => {
    if (!item.children) return item.resource === undefined || isKept(item.resource) ? item : []
    const children = keeping(item.children, isKept)
    return children.length > 0 ? { ...item, children } : []
  })
}

export function resourcesIn(items: MenuItem[]): (MenuItem & { resource: string })[] {
  return items.flatMap(({ resource, ...item }) =>
    resource === undefined ? resourcesIn(item.children ?? []) : { ...item, resource },
  )
}

/** Each schema's tables, then views, then the tables that only join others. A long menu starts with the main ones. */
function defaultMenu(resources: ResourceOutline[]): MenuItem[] {
  const rank = ({ kind, isLinkTable }: ResourceOutline): number =>
    isLinkTable ? 2 : kind === 'view' ? 1 : 0
  function headingOf(resource: ResourceOutline): string {
    const kind = [t('Tables'), t('Views'), t('Link tables')][rank(resource)] ?? ''
    return resource.schema === 'public' ? kind : `${resource.schema} · ${kind}`
  }
  const byLabel = (a: ResourceOutline, b: ResourceOutline): number =>
    COLLATOR.compare(a.label, b.label)
  const listed = resources.filter(({ hidden, isNested }) => !hidden && !isNested)
  const groups = grouped(
    listed.sort((a, b) => rank(a) - rank(b)),
    headingOf,
  )

  return groups.flatMap((members, index) => {
    const isLong = members.length > LONG_MENU
    const main = isLong && index === 0 ? mainAmong(members) : []
    const rest = members.filter((member) => !main.includes(member))
    return [
      { label: t('Main'), children: menuItemsOf(main.sort(byLabel)) },
      {
        label: members[0] ? headingOf(members[0]) : '',
        children: menuItemsOf(rest.sort(byLabel), isLong),
      },
    ].filter(({ children }) => children.length > 0)
  })
}
