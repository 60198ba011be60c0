import { z } from 'zod'
import type { PackedOutlines } from '../outline'
import type { Resource } from '../resource'
import type { WorkspaceStatus } from '../status'
import type { Translation } from '../translation'
import { name, nothing } from './parts'
import { type Procedures, returns } from './procedure'

export interface Descriptions {
  /** The workspace's revision that they were made from. */
  revision: number
  /** With each, all that its to-one relations and nested records lead to. */
  described: Resource[]
}

export const WORKSPACE_PROCEDURES = {
  'resources.list': {
    input: z.object({ reload: z.boolean().optional() }),
    output: returns<Resource[]>(),
    permission: 'user',
    caching: 'untilRefetch',
  },
  /** For a window: every resource, or in a large database their outlines and those to `include`. */
  'resources.open': {
    input: z.object({ include: z.array(name).optional() }),
    output: returns<Descriptions & { outlines?: PackedOutlines }>(),
    permission: 'user',
    caching: 'untilRefetch',
  },
  /** A name that the user has no resource for is passed over. */
  'resources.describe': {
    input: z.object({ names: z.array(name) }),
    output: returns<Descriptions>(),
    permission: 'user',
    caching: 'never',
  },
  /** Reads the workspace and the catalog anew. */
  'resources.reload': {
    input: nothing,
    output: returns(),
    permission: 'user',
    caching: 'never',
  },
  /** With `after`, waits until there is a later revision. */
  'workspace.status': {
    input: z.object({ after: z.int().optional() }),
    output: returns<WorkspaceStatus>(),
    permission: 'opened',
    caching: 'untilRefetch',
    waits: true,
  },
  'workspace.origin': {
    input: nothing,
    output: returns<'file' | 'published' | 'none'>(),
    permission: 'user',
    caching: 'never',
    isLocal: true,
  },
  'workspace.translate': {
    input: z.object({ folder: z.string() }),
    output: returns<Translation>(),
    permission: 'user',
    caching: 'never',
    isLocal: true,
  },
} satisfies Procedures
