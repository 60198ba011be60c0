import { createContext, use, useEffect, useMemo } from 'react'
import { useSearchParams } from 'react-router'
import type { Tenants } from '@shared/contract/tenants'
import type { ResourceOutline } from '@shared/outline'
import type { Resource } from '@shared/resource'
import { call } from '../api/call'
import { setOutput } from '../api/queries'
import { reportFailure } from '../notices/notify'

/** Where each tenant has a schema, the window shows one at a time. */
export interface Tenancy {
  tenants: Tenants
  current?: string
  /** Undefined for a resource that belongs to no tenant. */
  tenantOf: (resource: string | undefined) => string | undefined
  /** It is the current tenant's, or no tenant's. */
  isHere: (resource: string) => boolean
  /** Adds the tenant to the label of something that is another tenant's. */
  labelled: (label: string, resource: string | undefined) => string
}

const NO_TENANTS: Tenants = { schemas: [], listed: [] }

export const TenancyContext = createContext(tenancyOf(NO_TENANTS, () => undefined))
export function useTenancy(): Tenancy {
  return use(TenancyContext)
}

export function rememberTenant(tenants: Tenants, schema: string): void {
  setOutput('tenants.list', {}, { ...tenants, chosen: schema })
  call('tenants.choose', { schema }).catch(reportFailure)
}

/** The page decides, so that no link, view or step back can show one tenant's records under another's name. */
export function useTenancyOfPage(
  tenants: Tenants = NO_TENANTS,
  resources: ResourceOutline[],
): Tenancy {
  const tenantOf = useMemo((): Tenancy['tenantOf'] => {
    const schemas = new Set(tenants.schemas)
    const owned = resources.filter(({ schema }) => schemas.has(schema))
    const byName = new Map(owned.map(({ name, schema }) => [name, schema]))
    return (name) => byName.get(name ?? '')
  }, [tenants.schemas, resources])
  const [address] = useSearchParams()
  const current = tenantOf(address.get('resource') ?? undefined) ?? tenants.chosen

  useEffect(() => {
    if (current !== undefined && current !== tenants.chosen) rememberTenant(tenants, current)
  }, [current, tenants])
  return useMemo(() => tenancyOf(tenants, tenantOf, current), [tenants, tenantOf, current])
}

function tenancyOf(tenants: Tenants, tenantOf: Tenancy['tenantOf'], current?: string): Tenancy {
  const isHere = (name: string | undefined): boolean => (tenantOf(name) ?? current) === current
  return {
    ...{ tenants, current, tenantOf, isHere },
    labelled: (label, name) => (isHere(name) ? label : `${label} (${tenantOf(name)})`),
  }
}

/** A shared record's related tables may be of any tenant, so each says whose it is. */
export function withTenantsNamed(resources: Resource[], tenantOf: Tenancy['tenantOf']): Resource[] {
  return resources.map((resource) => {
    const relations = resource.relations.map((relation) => {
      const tenant = tenantOf(relation.target)
      return tenant === undefined || tenant === resource.schema
        ? relation
        : { ...relation, label: `${relation.label} (${tenant})` }
    })
    const isSame = relations.every((relation, index) => relation === resource.relations[index])
    return isSame ? resource : { ...resource, relations }
  })
}
