import { UnstyledButton } from '@mantine/core'
import { IconArrowUpRight, IconChevronDown, IconChevronRight, IconEye } from '@tabler/icons-react'
import { useState, type ReactNode } from 'react'
import { Link, useSearchParams } from 'react-router'
import type { MenuItem } from '@shared/presentation'
import { Gradual } from '../../parts/page/Gradual'
import { ICONS } from './icons'
import { pagePath } from '../../parts/navigation/paths'
import { useOutlines } from '../../parts/resources/resources'
import classes from './Menu.module.css'
import { resourcesIn } from './namespaces'

/** With more, as in a database of many schemas, they start closed. */
const OPEN_HEADINGS = 30

interface Props {
  items: MenuItem[]
  pathOf: (resource: string) => string
  depth?: number
}

export function MenuIcon({ item }: { item: MenuItem }): ReactNode {
  const resource = useOutlines().byName.get(item.resource ?? '')
  const usual = item.children
    ? 'folder'
    : item.page
      ? 'chart'
      : item.url || resource?.isLinkTable
        ? 'link'
        : resource?.isSettings
          ? 'settings'
          : 'table'
  const Icon = !item.icon && resource?.kind === 'view' ? IconEye : ICONS[item.icon ?? usual]
  return <Icon size={15} aria-hidden />
}

export function MenuTree({ items, pathOf, depth = 0 }: Props): ReactNode {
  const [address] = useSearchParams()
  const current = address.get('resource')
  function draw(item: MenuItem, index: number): ReactNode {
    const { label, resource, page, url } = item
    const content = (
      <>
        <MenuIcon item={item} />
        <span>{label}</span>
      </>
    )
    if (resource !== undefined) {
      return (
        <Link
          key={index}
          to={pathOf(resource)}
          title={resource}
          className={classes.item}
          aria-current={resource === current ? 'page' : undefined}
        >
          {content}
        </Link>
      )
    }
    if (page !== undefined)
      return (
        <Link
          key={index}
          to={pagePath(page)}
          className={classes.item}
          aria-current={page === address.get('name') ? 'page' : undefined}
        >
          {content}
        </Link>
      )
    if (url)
      return (
        <a key={index} href={url} target="_blank" rel="noreferrer" className={classes.item}>
          {content}
          <IconArrowUpRight size={13} aria-hidden />
        </a>
      )
    return (
      <Folder
        key={label}
        item={item}
        pathOf={pathOf}
        depth={depth}
        startsOpen={depth === 0 && items.length <= OPEN_HEADINGS}
        holdsCurrent={resourcesIn([item]).some((inner) => inner.resource === current)}
      />
    )
  }
  return <Gradual items={items} draw={draw} />
}

/** At the top it is a heading and starts open. Further in, it opens when the page is inside it. */
function Folder({
  item,
  pathOf,
  depth = 0,
  startsOpen,
  holdsCurrent,
}: Omit<Props, 'items'> & {
  item: MenuItem
  startsOpen: boolean
  holdsCurrent: boolean
}): ReactNode {
  const [chosen, setChosen] = useState<boolean>()
  const isOpen = chosen ?? (startsOpen || holdsCurrent)
  const Chevron = isOpen ? IconChevronDown : IconChevronRight
  return (
    <div role="group" aria-label={item.label}>
      <UnstyledButton
        className={depth === 0 ? classes.group : classes.item}
        aria-expanded={isOpen}
        onClick={() => setChosen(!isOpen)}
      >
        {(depth > 0 || item.icon) && <MenuIcon item={item} />}
        <span>{item.label}</span>
        <Chevron size={12} aria-hidden />
      </UnstyledButton>
      {isOpen && (
        <div className={depth > 0 ? classes.inner : undefined}>
          <MenuTree items={item.children ?? []} pathOf={pathOf} depth={depth + 1} />
        </div>
      )}
    </div>
  )
}
