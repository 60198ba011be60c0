import type { WorkspaceOptions } from '../format/workspace'
import { findAttribute, findResource } from '../lookup'
import type { ResourceModel } from '../model'
import type { Report } from './report'
import { conditionOn } from './terms'

/** Checks that what the roles name exists. */
export function checkRoles(
  { roles }: WorkspaceOptions,
  resources: ResourceModel[],
  report: Report,
): void {
  report.entries(roles, (_, grants, role) =>
    role.entries(grants, (name, { where, hidden, readonly }, here) => {
      if (name === '*') return
      const resource = findResource(resources, name)
      here.at('where').attempt(() => conditionOn(resource, where ?? {}))
      here.at('hidden').each(hidden, (field) => findAttribute(resource, field))
      here.at('readonly').each(readonly, (field) => findAttribute(resource, field))
    }),
  )
}
