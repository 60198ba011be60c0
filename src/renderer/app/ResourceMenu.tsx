import { Text, TextInput } from '@mantine/core'
import { IconHome, IconSearch } from '@tabler/icons-react'
import { type KeyboardEvent, type ReactNode, useRef, useState } from 'react'
import { Link, NavLink, useNavigate, useSearchParams } from 'react-router'
import { useRememberedPath } from '../list/remembered'
import { useCommand } from './commands'
import { ResourceIcon } from './ResourceIcon'
import { groupResources, useResources } from './resources'
import classes from './Shell.module.css'

export function ResourceMenu(): ReactNode {
  const resources = useResources()
  const pathOf = useRememberedPath()
  const navigate = useNavigate()
  const current = useSearchParams()[0].get('resource')
  const input = useRef<HTMLInputElement>(null)
  const [text, setText] = useState('')
  useCommand('goTo', () => input.current?.select())

  const wanted = text.trim().toLowerCase()
  const groups = groupResources(
    resources.filter(({ label, name }) => `${label} ${name}`.toLowerCase().includes(wanted)),
  )

  function onKeyDown({ key }: KeyboardEvent): void {
    const matches = groups.flatMap((group) => group.resources)
    const best = matches.find(({ label }) => label.toLowerCase().startsWith(wanted)) ?? matches[0]
    if (key === 'Enter' && best) void navigate(pathOf(best.name))
    if (key === 'Enter' || key === 'Escape') setText('')
  }

  return (
    <>
      <TextInput
        ref={input}
        aria-label="Go to a resource"
        placeholder="Go to…"
        size="xs"
        mx={12}
        mb={8}
        leftSection={<IconSearch size={14} />}
        value={text}
        onChange={(event) => setText(event.target.value)}
        onKeyDown={onKeyDown}
      />
      <div className={classes.items}>
        <NavLink to="/" className={classes.item}>
          <IconHome size={15} aria-hidden />
          <span>Home</span>
        </NavLink>
        {groups.map((group) => (
          <div key={group.label}>
            <div className={classes.group}>{group.label}</div>
            {group.resources.map((resource) => (
              <Link
                key={resource.name}
                to={pathOf(resource.name)}
                title={resource.name}
                className={classes.item}
                aria-current={resource.name === current ? 'page' : undefined}
              >
                <ResourceIcon resource={resource} />
                <span>{resource.label}</span>
              </Link>
            ))}
          </div>
        ))}
        {wanted && groups.length === 0 && (
          <Text size="sm" c="dimmed" p="xs">
            Nothing by that name.
          </Text>
        )}
      </div>
    </>
  )
}
