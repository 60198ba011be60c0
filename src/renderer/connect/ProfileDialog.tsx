import {
  Alert,
  Button,
  Checkbox,
  Divider,
  Group,
  PasswordInput,
  Stack,
  TextInput,
  type TextInputProps,
} from '@mantine/core'
import { IconCircleCheck } from '@tabler/icons-react'
import { type ReactNode, useState } from 'react'
import type { Profile } from '@shared/profile'
import { Dialog } from '../page/Dialog'
import { Problem } from '../page/States'
import { TlsFields } from './TlsFields'
import { useProfileForm } from './use-profile-form'

export function ProfileDialog({
  profile,
  onClose,
}: {
  profile?: Profile
  onClose: () => void
}): ReactNode {
  const form = useProfileForm(profile, onClose)
  const { values, change, run, running, failure } = form
  const [url, setUrl] = useState<{ text: string; problem?: string }>({ text: '' })
  const text = (name: 'name' | 'host' | 'port' | 'database' | 'user'): TextInputProps => ({
    value: values[name],
    error: form.problemOn(name),
    onChange: (event) => change({ [name]: event.target.value }),
  })

  return (
    <Dialog
      title={profile ? `Edit ${profile.name}` : 'Connect to a database'}
      size={560}
      yOffset="4vh"
      closeOnClickOutside={false}
      onClose={onClose}
    >
      <Stack
        component="form"
        gap="sm"
        onSubmit={(event) => {
          event.preventDefault()
          run('connect')
        }}
      >
        <TextInput
          label="Paste a URL"
          placeholder="postgres://user:password@host:5432/database"
          data-autofocus
          autoComplete="off"
          value={url.text}
          error={url.problem}
          onChange={({ target }) =>
            setUrl({
              text: target.value,
              problem: target.value ? form.readUrl(target.value) : undefined,
            })
          }
          // The URL may hold a password, which should not stay on screen.
          onBlur={() => setUrl({ ...url, text: url.problem ? url.text : '' })}
        />
        <Divider label="or fill in the details" />
        <Group align="flex-start" gap="sm">
          <TextInput label="Host" flex={1} {...text('host')} />
          <TextInput label="Port" w={110} inputMode="numeric" {...text('port')} />
        </Group>
        <TextInput label="Database" {...text('database')} />
        <Group align="flex-start" gap="sm" grow>
          <TextInput label="User" autoComplete="off" {...text('user')} />
          <PasswordInput
            label="Password"
            autoComplete="new-password"
            placeholder={profile && 'Unchanged'}
            value={values.password}
            onChange={(event) => change({ password: event.target.value })}
          />
        </Group>
        <TlsFields tls={values.tls} onChange={(tls) => change({ tls })} />
        <TextInput
          label="Profile name"
          placeholder={values.database && `${values.database} on ${values.host}`}
          {...text('name')}
        />
        <Checkbox
          label="Read-only: have PostgreSQL refuse every change"
          checked={values.readOnly}
          onChange={(event) => change({ readOnly: event.target.checked })}
        />

        {failure?.problems.length === 0 && <Problem error={failure} />}
        {form.success && (
          <Alert color="teal" role="status" p="sm" icon={<IconCircleCheck size={16} />}>
            {form.success}
          </Alert>
        )}
        <Group gap="xs" mt={4}>
          <Button
            variant="default"
            mr="auto"
            loading={running === 'test'}
            onClick={() => run('test')}
          >
            Test
          </Button>
          <Button variant="default" loading={running === 'save'} onClick={() => run('save')}>
            Save
          </Button>
          <Button type="submit" loading={running === 'connect'}>
            Save and connect
          </Button>
        </Group>
      </Stack>
    </Dialog>
  )
}
