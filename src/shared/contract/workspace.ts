import { z } from 'zod'
import type { Resource } from '../resource'
import type { WorkspaceStatus } from '../status'
import type { Translation } from '../translation'
import { nothing } from './parts'
import { type Procedures, returns } from './procedure'

export const WORKSPACE_PROCEDURES = {
  'resources.list': {
    input: z.object({ reload: z.boolean().optional() }),
    output: returns<Resource[]>(),
    permission: 'user',
    caching: 'untilRefetch',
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
