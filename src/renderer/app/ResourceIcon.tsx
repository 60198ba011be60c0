import { IconEye, IconLink, IconTable } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import type { Resource } from '@shared/resource'

export function ResourceIcon({ resource }: { resource: Resource }): ReactNode {
  const Icon = resource.isLinkTable ? IconLink : resource.kind === 'view' ? IconEye : IconTable
  return <Icon size={15} aria-hidden />
}
