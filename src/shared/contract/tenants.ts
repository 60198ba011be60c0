import { z } from 'zod'
import { name, nothing } from './parts'
import { type Procedures, returns } from './procedure'

export interface Tenants {
  /** The schemas of one shape. Empty in most databases. */
  schemas: string[]
  /** The one that this user last worked in, or else the first. */
  chosen?: string
  /** The resources that the workspace's menus name, which stay there whatever the tenant. */
  listed: string[]
}

export const TENANTS_PROCEDURES = {
  'tenants.list': {
    input: nothing,
    output: returns<Tenants>(),
    permission: 'user',
    caching: 'untilRefetch',
  },
  /** It only remembers. A resource's name says which schema it is in, so no other call depends on this. */
  'tenants.choose': {
    input: z.object({ schema: name }),
    output: returns(),
    permission: 'user',
    caching: 'never',
  },
} satisfies Procedures
