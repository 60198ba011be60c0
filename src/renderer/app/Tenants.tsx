import { Select } from '@mantine/core'
import { IconBuilding } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import { useNavigate, useSearchParams } from 'react-router'
import { t } from '@shared/language'
import { useRememberedPath } from '../parts/resources/remembered'
import { useOutlines } from '../parts/resources/resources'
import { rememberTenant, useTenancy } from '../parts/resources/tenancy'
import classes from './Shell.module.css'

const MOST_OFFERED = 100

/** Whose records the page shows. It stays above dialogs, as the status bar does. */
export function TenantBar(): ReactNode {
  const { current, tenantOf } = useTenancy()
  const shown = useOutlines().byName.get(useSearchParams()[0].get('resource') ?? '')
  if (current === undefined) return null
  return (
    <section className={classes.bar} aria-label={t('Current tenant')}>
      <b>
        {shown && tenantOf(shown.name) === undefined
          ? t('Outside the tenants: {schema}', { schema: shown.schema })
          : t('Tenant: {schema}', { schema: current })}
      </b>
    </section>
  )
}

export function TenantSelect(): ReactNode {
  const { tenants, current, tenantOf } = useTenancy()
  const resources = useOutlines().all
  const shown = useSearchParams()[0].get('resource') ?? ''
  const pathOf = useRememberedPath()
  const navigate = useNavigate()
  if (current === undefined) return null

  /** To the same table's list, since the same key is another record there. A form with changes can object. */
  function switchTo(schema: string | null): void {
    if (schema === null || schema === current) return
    if (tenantOf(shown) === undefined) return rememberTenant(tenants, schema)
    const tableOf = (name: string, own: string | undefined): string =>
      name.startsWith(`${own}.`) ? name.slice(`${own}.`.length) : name
    const theirs = resources.filter((resource) => resource.schema === schema)
    const next =
      theirs.find(({ name }) => tableOf(name, schema) === tableOf(shown, current)) ??
      theirs.find(({ hidden }) => !hidden) ??
      theirs[0]
    if (next) void navigate(pathOf(next.name))
  }

  return (
    <Select
      aria-label={t('Tenant')}
      size="xs"
      mx={12}
      mb={8}
      leftSection={<IconBuilding size={14} />}
      searchable
      selectFirstOptionOnChange
      limit={MOST_OFFERED}
      nothingFoundMessage={t('Nothing by that name.')}
      allowDeselect={false}
      data={tenants.schemas}
      value={current}
      onFocus={({ target }) => target.select()}
      onChange={switchTo}
    />
  )
}
