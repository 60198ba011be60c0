import { PasswordInput } from '@mantine/core'
import type { ReactNode } from 'react'
import { MASK } from '@shared/record'
import type { FieldViews, InputProps } from './views'
import { t } from '@shared/language'

function Masked(): ReactNode {
  return (
    <span role="img" aria-label={t('Hidden')} title={t('Hidden')}>
      {MASK}
    </span>
  )
}

function SecretInput({ field, value, onChange, control }: InputProps): ReactNode {
  const isKept = value === MASK
  return (
    <PasswordInput
      {...control}
      autoComplete="new-password"
      placeholder={isKept ? t('Hidden. Type to replace it.') : control.placeholder}
      description={
        control.description ??
        field.storageNote ??
        (field.hashed ? undefined : t('Stored exactly as typed; Backdesk does not hash it.'))
      }
      value={isKept ? '' : (value ?? '')}
      onChange={({ target }) => onChange(target.value)}
    />
  )
}

export const password: FieldViews = { Cell: Masked, Value: Masked, Input: SecretInput }
