import { ActionIcon, Loader, Stack, Text, Title, UnstyledButton } from '@mantine/core'
import { IconPencil, IconTrash } from '@tabler/icons-react'
import { useMutation, useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { describeAddress, type Profile } from '@shared/profile'
import { messageOf, Refusal } from '@shared/refusal'
import { call } from '../api/call'
import { query, refetch, startAfresh } from '../api/queries'
import { ConfirmDialog } from '../page/Dialog'
import { Problem } from '../page/States'
import classes from './Connect.module.css'
import { PasswordDialog } from './PasswordDialog'
import { t } from '@shared/language'

export function ProfileList({ onEdit }: { onEdit: (profile: Profile) => void }): ReactNode {
  const profiles = useQuery(query('profiles.list', {}))
  const [removing, setRemoving] = useState<Profile>()
  const open = useMutation({
    mutationFn: ({ name }: Profile) => call('connection.openProfile', { name }),
    onSuccess: startAfresh,
  })
  const remove = useMutation({
    mutationFn: ({ name }: Profile) => call('profiles.remove', { name }),
    onSuccess: () => refetch('profiles.list').then(() => setRemoving(undefined)),
  })
  const needsPassword = open.error instanceof Refusal && open.error.kind === 'password'

  if (!profiles.data?.length) return <Problem error={profiles.error} />
  return (
    <Stack gap={6}>
      <Title order={2} size="sm" fw={500} c="dimmed">
        {t('Saved profiles')}
      </Title>
      {!needsPassword && <Problem error={open.error} />}
      <div className={classes.profiles}>
        {profiles.data.map((profile) => (
          <div key={profile.name} className={classes.profile}>
            <UnstyledButton
              flex={1}
              miw={0}
              px={18}
              py={10}
              disabled={open.isPending}
              onClick={() => open.mutate(profile)}
            >
              <Text size="sm" fw={550} truncate>
                {profile.name}
              </Text>
              <Text size="xs" c="dimmed" truncate>
                {describeAddress(profile)}
                {profile.readOnly && ` · ${t('Read-only')}`}
              </Text>
            </UnstyledButton>
            {open.isPending && open.variables === profile && <Loader size="xs" mr="xs" />}
            <ActionIcon
              variant="subtle"
              color="gray"
              aria-label={t('Edit {name}', { name: profile.name })}
              onClick={() => onEdit(profile)}
            >
              <IconPencil size={16} />
            </ActionIcon>
            <ActionIcon
              variant="subtle"
              color="gray"
              aria-label={t('Remove {name}', { name: profile.name })}
              onClick={() => setRemoving(profile)}
            >
              <IconTrash size={16} />
            </ActionIcon>
          </div>
        ))}
      </div>

      {needsPassword && open.variables && (
        <PasswordDialog
          profile={open.variables}
          reason={messageOf(open.error)}
          onClose={open.reset}
        />
      )}
      {removing && (
        <ConfirmDialog
          title={t('Remove {name}?', { name: removing.name })}
          confirm={t('Remove')}
          busy={remove.isPending}
          onConfirm={() => remove.mutate(removing)}
          onClose={() => setRemoving(undefined)}
        >
          {t('The profile is removed from this computer. The database is not touched.')}
          <Problem error={remove.error} />
        </ConfirmDialog>
      )}
    </Stack>
  )
}
