import { z } from 'zod'
import type { Recorded } from '../history'
import { t } from '../language'
import { LIMITS } from '../limits'
import type { Key, Value } from '../record'
import { changes, key, name, selection, terms } from './parts'
import { type Procedures, returns } from './procedure'

/** Where a refused move says that it needs `renumber`. No field can have this name. */
export const RENUMBER_FIELD = '\0renumber'

/** One with no key is new. */
const records = z
  .array(z.object({ key: key.optional(), changes }))
  .min(1)
  .refine(
    (all) =>
      all.reduce((cells, one) => cells + Math.max(1, one.changes.length), 0) <= LIMITS.gridCells,
    {
      error: () =>
        t('One save can hold at most {limit} cells. Use Import for more.', {
          limit: LIMITS.gridCells,
        }),
    },
  )

export const GRID_PROCEDURES = {
  /** All or nothing. A refusal's problems name their `row`. */
  'grid.save': {
    input: terms.extend({ resource: name, records, id: z.uuid().optional() }),
    output: returns<Recorded & { keys: Key[] }>(),
    permission: 'user',
    caching: 'never',
  },
  /** The related record that each pasted text names, by its title or its key. */
  'grid.match': {
    input: z.object({
      resource: name,
      relation: name,
      texts: z.array(z.string().max(1000)).max(LIMITS.gridCells),
    }),
    /** `values` are for the relation's `columns`. */
    output: returns<({ title: string; values: Value[] } | 'none' | 'several')[]>(),
    permission: 'user',
    caching: 'untilWrite',
  },
  /** For each related record, by the relation's `targetColumns`, the values of the fields that it `carries`. */
  'grid.carried': {
    input: z.object({
      resource: name,
      relation: name,
      records: z.array(key).max(LIMITS.gridCells),
    }),
    /** Null for a record that is gone. */
    output: returns<(Value[] | null)[]>(),
    permission: 'user',
    caching: 'untilWrite',
  },
  /** Puts a record before or after another, in the ascending order of the resource's `position`. */
  'grid.move': {
    input: selection.extend({
      key,
      target: key,
      side: z.enum(['before', 'after']),
      /** Number all the list's records from 1. */
      renumber: z.boolean().optional(),
      ...terms.shape,
    }),
    output: returns<Recorded>(),
    permission: 'user',
    caching: 'never',
  },
} satisfies Procedures
