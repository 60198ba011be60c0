import { Button, Checkbox, Group, PasswordInput, Stack } from '@mantine/core'
import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import type { Profile } from '@shared/profile'
import { call } from '../api/call'
import { startAfresh } from '../api/queries'
import { Dialog } from '../page/Dialog'
import { saveProfile } from './save-profile'
import { t } from '@shared/language'

interface Props {
  profile: Profile
  reason: string
  onClose: () => void
}

export function PasswordDialog({ profile, reason, onClose }: Props): ReactNode {
  const [password, setPassword] = useState('')
  const [remember, setRemember] = useState(true)
  const open = useMutation({
    mutationFn: async () => {
      await call('connection.openProfile', { name: profile.name, password })
      if (remember) await saveProfile({ profile, replaces: profile.name, password })
    },
    onSuccess: startAfresh,
    gcTime: 0,
  })

  return (
    <Dialog title={profile.name} onClose={onClose}>
      <Stack
        component="form"
        onSubmit={(event) => {
          event.preventDefault()
          open.mutate()
        }}
      >
        {reason}
        <PasswordInput
          label={t('Password')}
          data-autofocus
          value={password}
          error={open.error?.message}
          onChange={(event) => setPassword(event.target.value)}
        />
        <Group justify="space-between">
          <Checkbox
            label={t('Keep it in the keychain')}
            checked={remember}
            onChange={(event) => setRemember(event.target.checked)}
          />
          <Button type="submit" loading={open.isPending}>
            {t('Connect')}
          </Button>
        </Group>
      </Stack>
    </Dialog>
  )
}
