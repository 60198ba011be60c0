import { Avatar, Box, Menu, Text, UnstyledButton } from '@mantine/core'
import {
  IconCheck,
  IconChevronUp,
  IconEye,
  IconLock,
  IconLogout,
  IconUsers,
} from '@tabler/icons-react'
import type { ReactNode } from 'react'
import { Link, useNavigate } from 'react-router'
import { t } from '@shared/language'
import { USERS_RESOURCE } from '@shared/resource'
import type { ConnectionStatus } from '@shared/status'
import { call } from '../parts/api/call'
import classes from './Shell.module.css'
import { listPath, signOutPath, viewAsPath } from '../parts/navigation/paths'
import { useOutlines } from '../parts/resources/resources'
import { reportFailure } from '../parts/notices/notify'

/** The user and their roles. It is left out where there is no sign-in and no policy. */
export function AccountMenu({ connection }: { connection: ConnectionStatus }): ReactNode {
  const { user, roles, previewable, viewingAs, profile = '' } = connection
  const navigate = useNavigate()
  const hasUsers = useOutlines().byName.has(USERS_RESOURCE)
  if (!user && !roles && previewable.length === 0) return null
  const name = user?.name ?? user?.identity ?? connection.login
  const others = previewable.filter((role) => viewingAs !== undefined || roles?.join() !== role)

  return (
    <Menu position="top-start" width={260}>
      <Menu.Target>
        <UnstyledButton className={classes.connection} title={user?.identity}>
          <Avatar size={24} name={name} variant="default" aria-hidden />
          <Box flex={1} miw={0}>
            <Text size="sm" fw={550} lh="inherit" truncate>
              {name}
            </Text>
            <Text size="xs" c="dimmed" lh="inherit" truncate>
              {roles ? roles.join(', ') || t('No role') : t('Full access')}
            </Text>
          </Box>
          <IconChevronUp size={14} aria-hidden />
        </UnstyledButton>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label>{user?.identity ?? connection.login}</Menu.Label>
        {user && !user.isKept && (
          <Menu.Label>
            {t('This sign-in is not kept in a keychain, so it ends when Backdesk closes.')}
          </Menu.Label>
        )}
        {hasUsers && (
          <Menu.Item
            component={Link}
            to={listPath(USERS_RESOURCE)}
            leftSection={<IconUsers size={15} />}
          >
            {t('Users')}
          </Menu.Item>
        )}
        {others.map((role) => (
          <Menu.Item
            key={role}
            leftSection={<IconEye size={15} />}
            rightSection={viewingAs === role && <IconCheck size={14} aria-label={t('Chosen')} />}
            onClick={() => void navigate(viewAsPath(role))}
          >
            {t('View as {role}', { role })}
          </Menu.Item>
        ))}
        {user && (
          <>
            <Menu.Divider />
            <Menu.Item
              leftSection={<IconLock size={15} />}
              onClick={() => void call('signIn.lock', {}).catch(reportFailure)}
            >
              {t('Lock')}
            </Menu.Item>
            <Menu.Item
              leftSection={<IconLogout size={15} />}
              onClick={() => void navigate(signOutPath(profile))}
            >
              {t('Sign out')}
            </Menu.Item>
          </>
        )}
      </Menu.Dropdown>
    </Menu>
  )
}
