import { z } from 'zod'
import type { Deliveries, OutboxList, ServiceOption } from '../service'
import { name, nothing, search } from './parts'
import { type Procedures, returns } from './procedure'

const ids = z.array(z.string().regex(/^\d{1,18}$/, 'A call’s id is a number.')).max(1000)

export const SERVICES_PROCEDURES = {
  /** For a field of the resource, or with `action` for one of that action's inputs. */
  'services.options': {
    input: z.object({
      resource: name,
      action: name.optional(),
      field: name,
      search: search.optional(),
    }),
    output: returns<{ options: ServiceOption[]; hasMore: boolean }>(),
    permission: 'user',
    caching: 'untilRefetch',
    waits: true,
  },
  /** The calls that are in trouble, or with `isAll` those that only wait their turn too. */
  'outbox.list': {
    input: z.object({ isAll: z.boolean().optional() }),
    output: returns<OutboxList>(),
    permission: 'user',
    caching: 'untilRefetch',
  },
  /** With no `ids`, all that have failed. */
  'outbox.retry': {
    input: z.object({ ids: ids.optional() }),
    output: returns<Deliveries>(),
    permission: 'user',
    caching: 'never',
    waits: true,
  },
  'outbox.discard': {
    input: z.object({ ids }),
    output: returns<number>(),
    permission: 'user',
    caching: 'never',
  },
  'outbox.deliver': {
    input: nothing,
    output: returns<Deliveries>(),
    permission: 'user',
    caching: 'never',
    waits: true,
    isLocal: true,
  },
  /** For the end of a command: if it has added to the outbox, delivers for a short while. */
  'outbox.settle': {
    input: nothing,
    output: returns<Deliveries>(),
    permission: 'opened',
    caching: 'never',
    waits: true,
    isLocal: true,
  },
} satisfies Procedures
