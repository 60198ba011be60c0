import { ActionIcon, Button, Group, PasswordInput, Stack, Text, TextInput } from '@mantine/core'
import { IconChevronDown, IconChevronRight, IconPlus, IconX } from '@tabler/icons-react'
import { useState, type ReactNode } from 'react'
import type { EditedService } from '@shared/contract/profiles'
import { t } from '@shared/language'
import type { ProfileForm } from './use-profile-form'

/** The profile's services and picture hosts, folded away. Main never sends a saved address or secret back. */
export function ServiceFields({ form }: { form: ProfileForm }): ReactNode {
  const { services, imageHosts } = form.values
  const [isUnfolded, setUnfolded] = useState(false)
  const hasProblem = form.failure?.problems.some(({ field }) =>
    /^(services|imageHosts)/.test(field),
  )
  if (hasProblem && !isUnfolded) setUnfolded(true)
  const Chevron = isUnfolded ? IconChevronDown : IconChevronRight
  const change = (index: number, part: Partial<EditedService>): void =>
    form.change({ services: services.map((one, at) => (at === index ? { ...one, ...part } : one)) })

  return (
    <Stack gap="xs" align="stretch">
      <Group>
        <Button
          variant="subtle"
          color="gray"
          size="compact-sm"
          aria-expanded={isUnfolded}
          leftSection={<Chevron size={14} aria-hidden />}
          onClick={() => setUnfolded(!isUnfolded)}
        >
          {t('Services and pictures')}
        </Button>
      </Group>
      {isUnfolded && (
        <>
          <Text size="xs" c="dimmed">
            {t(
              'A workspace calls your application by a service’s name. Its secret is kept in the keychain.',
            )}
          </Text>
          {services.map(({ name, was, url = '', secret = '' }, index) => (
            <Group
              key={index}
              role="group"
              aria-label={t('Service {number}', { number: index + 1 })}
              gap="xs"
              align="flex-start"
              wrap="nowrap"
            >
              <TextInput
                label={t('Service')}
                w={100}
                flex="none"
                autoFocus={was === undefined}
                value={name}
                error={form.problemOn(`services.${index}.name`)}
                onChange={({ target }) => change(index, { name: target.value.trim() })}
              />
              <TextInput
                label={t('Address')}
                flex={1}
                autoComplete="off"
                placeholder={was ? t('Unchanged') : 'https://shop.example.com'}
                value={url}
                error={form.problemOn(`services.${index}.url`)}
                onChange={({ target }) => change(index, { url: target.value.trim() })}
              />
              <PasswordInput
                label={t('Secret')}
                w={140}
                flex="none"
                autoComplete="new-password"
                placeholder={was ? t('Unchanged') : t('None')}
                value={secret}
                error={form.problemOn(`services.${index}.secret`)}
                onChange={({ target }) => change(index, { secret: target.value })}
              />
              <ActionIcon
                variant="subtle"
                color="gray"
                mt={26}
                aria-label={t('Remove the service {name}', { name })}
                onClick={() => form.change({ services: services.toSpliced(index, 1) })}
              >
                <IconX size={14} />
              </ActionIcon>
            </Group>
          ))}
          <Group>
            <Button
              variant="default"
              size="compact-sm"
              leftSection={<IconPlus size={14} aria-hidden />}
              onClick={() =>
                form.change({
                  services: [...services, { name: services.length === 0 ? 'app' : '' }],
                })
              }
            >
              {t('Add a service')}
            </Button>
          </Group>
          <TextInput
            label={t('Hosts of pictures')}
            placeholder={t('Such as cdn.example.com, *.example.com')}
            value={imageHosts}
            error={form.problemOn('imageHosts')}
            onChange={({ target }) => form.change({ imageHosts: target.value })}
          />
        </>
      )}
    </Stack>
  )
}
