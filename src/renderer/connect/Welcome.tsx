import { Center, Loader, SimpleGrid, Stack, Text, Title, UnstyledButton } from '@mantine/core'
import { useDocumentTitle } from '@mantine/hooks'
import { IconBuildingStore, IconPlugConnected } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import type { Profile } from '@shared/profile'
import { call } from '../api/call'
import { startAfresh } from '../api/queries'
import logo from '../app/logo.svg'
import { Problem } from '../page/States'
import classes from './Connect.module.css'
import { ProfileDialog } from './ProfileDialog'
import { ProfileList } from './ProfileList'
import { ResetDemoDialog } from './ResetDemoDialog'
import { t } from '@shared/language'

export function Welcome({ launchFailure }: { launchFailure: string | null }): ReactNode {
  const [editing, setEditing] = useState<{ profile?: Profile }>()
  const [resetting, setResetting] = useState(false)
  const demo = useMutation({
    mutationFn: () => call('connection.openDemo', {}),
    onSuccess: startAfresh,
  })
  useDocumentTitle('Backdesk')

  return (
    <Center component="main" mih="100%" p="xl" bg="var(--panel)">
      <Stack w={540} gap="lg" pb={60}>
        <Stack gap={4} align="center" mb="xs">
          <img src={logo} width={44} height={44} alt="" />
          <Title order={1} size={22} mt="xs">
            Backdesk
          </Title>
          <Text c="dimmed">{t('A back office for any PostgreSQL database.')}</Text>
        </Stack>

        <Problem error={demo.error ?? (demo.isIdle && launchFailure)} />
        {demo.error && (
          <UnstyledButton
            c="var(--mantine-color-anchor)"
            fz="sm"
            onClick={() => setResetting(true)}
          >
            {t('Reset the demo…')}
          </UnstyledButton>
        )}

        <SimpleGrid cols={2} spacing="sm">
          <UnstyledButton
            className={classes.choice}
            disabled={demo.isPending}
            onClick={() => demo.mutate()}
          >
            {demo.isPending ? <Loader size={22} /> : <IconBuildingStore size={22} aria-hidden />}
            <strong>{t('Try the demo')}</strong>
            <span>
              {demo.isPending
                ? t('Starting the shop. The first time takes a few seconds.')
                : t('A small shop in a real database, on this computer.')}
            </span>
          </UnstyledButton>
          <UnstyledButton className={classes.choice} onClick={() => setEditing({})}>
            <IconPlugConnected size={22} aria-hidden />
            <strong>{t('Connect')}</strong>
            <span>{t('Open your own database, from its details or its URL.')}</span>
          </UnstyledButton>
        </SimpleGrid>

        <ProfileList onEdit={(profile) => setEditing({ profile })} />
      </Stack>
      {editing && <ProfileDialog profile={editing.profile} onClose={() => setEditing(undefined)} />}
      {resetting && <ResetDemoDialog onClose={() => setResetting(false)} />}
    </Center>
  )
}
