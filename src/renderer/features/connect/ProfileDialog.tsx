import {
  Alert,
  Button,
  Checkbox,
  Divider,
  Group,
  PasswordInput,
  Select,
  Stack,
  TextInput,
  type TextInputProps,
} from '@mantine/core'
import { IconCircleCheck } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import { t } from '@shared/language'
import { environmentSchema, type ListedProfile } from '@shared/profile'
import { ENVIRONMENTS } from './environment'
import { Dialog, DialogButtons } from '../../parts/page/Dialog'
import { revealInDialog } from '../../parts/page/reveal'
import { Problem } from '../../parts/page/States'
import { ServiceFields } from './ServiceFields'
import { TlsFields } from './TlsFields'
import { UrlSettings } from './UrlSettings'
import { useProfileForm } from './use-profile-form'

export function ProfileDialog({
  profile,
  onClose,
}: {
  profile?: ListedProfile
  onClose: () => void
}): ReactNode {
  const form = useProfileForm(profile, onClose)
  const { values, change, run, running, failure, url } = form
  const text = (name: 'name' | 'host' | 'port' | 'database' | 'user'): TextInputProps => ({
    value: values[name],
    error: form.problemOn(name),
    onChange: (event) => change({ [name]: event.target.value }),
  })

  return (
    <Dialog
      title={profile ? t('Edit {name}', { name: profile.name }) : t('Connect to a database')}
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
          label={t('Paste a URL')}
          placeholder="postgres://user:password@host:5432/database"
          data-autofocus
          autoComplete="off"
          value={url.text}
          error={url.problem}
          onChange={({ target }) => form.readUrl(target.value)}
          onBlur={form.hideUrl}
        />
        <Divider label={t('or fill in the details')} />
        <Group align="flex-start" gap="sm">
          <TextInput label={t('Host')} flex={1} {...text('host')} />
          <TextInput label={t('Port')} w={110} inputMode="numeric" {...text('port')} />
        </Group>
        <TextInput label={t('Database')} {...text('database')} />
        <Group align="flex-start" gap="sm" grow>
          <TextInput label={t('User')} autoComplete="off" {...text('user')} />
          <PasswordInput
            label={t('Password')}
            autoComplete="new-password"
            placeholder={profile && t('Unchanged')}
            value={values.password}
            onChange={(event) => change({ password: event.target.value })}
          />
        </Group>
        <TlsFields tls={values.tls} onChange={(tls) => change({ tls })} />
        <UrlSettings values={values} onChange={change} />
        <Group align="flex-start" gap="sm" grow>
          <TextInput
            label={t('Profile name')}
            placeholder={
              values.database &&
              t('{database} on {host}', { database: values.database, host: values.host })
            }
            {...text('name')}
          />
          <Select
            label={t('Environment')}
            description={values.environment === 'production' && t('Production opens read-only.')}
            placeholder={t('None')}
            data={environmentSchema.options.map((value) => ({
              value,
              label: ENVIRONMENTS[value].label,
            }))}
            value={values.environment ?? null}
            onChange={(chosen) => change({ environment: environmentSchema.safeParse(chosen).data })}
          />
        </Group>
        <Checkbox
          label={t('Read-only: have PostgreSQL refuse every change')}
          checked={values.readOnly}
          onChange={(event) => change({ readOnly: event.target.checked })}
        />
        <ServiceFields form={form} />

        {failure?.problems.length === 0 && <Problem error={failure} />}
        {form.success && (
          <Alert
            ref={revealInDialog}
            color="teal"
            role="status"
            p="sm"
            icon={<IconCircleCheck size={16} />}
          >
            {form.success}
          </Alert>
        )}
        <DialogButtons>
          <Button
            variant="default"
            mr="auto"
            loading={running === 'test'}
            onClick={() => run('test')}
          >
            {t('Test')}
          </Button>
          <Button variant="default" loading={running === 'save'} onClick={() => run('save')}>
            {t('Save')}
          </Button>
          <Button type="submit" loading={running === 'connect'}>
            {t('Save and connect')}
          </Button>
        </DialogButtons>
      </Stack>
    </Dialog>
  )
}
