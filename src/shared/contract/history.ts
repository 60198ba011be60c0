import { z } from 'zod'
import type { Caveats } from '../action'
import { rangeSchema } from '../dashboard'
import {
  intervalOf,
  type Entry,
  type EntryPage,
  type Erasable,
  type Erased,
  type Prunable,
  type Pruned,
  type RecordComment,
  type Undone,
} from '../history'
import { t } from '../language'
import { LIMITS } from '../limits'
import { key, name, record, search, terms, timeZone } from './parts'
import { type Procedures, returns } from './procedure'

const entryId = z.string().regex(/^\d{1,18}$/, 'An entry is named by its number.')
const olderThan = z
  .string()
  .refine(intervalOf, 'An age is 1 to 9999 days, weeks, months or years, such as 90days.')
const { reason } = terms.shape

export const HISTORY_PROCEDURES = {
  'history.list': {
    input: z.object({
      /** With `key`, one record's timeline. */
      resource: name.optional(),
      key: key.optional(),
      search: search.optional(),
      range: rangeSchema.optional(),
      timeZone: timeZone.optional(),
      after: entryId.optional(),
      unclipped: z.boolean().optional(),
    }),
    output: returns<EntryPage>(),
    permission: 'user',
    caching: 'untilWrite',
  },
  /** One entry with more of its changes, and what undoing it would not bring back. */
  'history.show': {
    input: z.object({ entry: entryId }),
    output: returns<{ entry: Entry; caveats: Caveats }>(),
    permission: 'user',
    caching: 'untilRefetch',
  },
  'history.undo': {
    input: terms.extend({ entry: entryId, id: z.uuid().optional() }),
    output: returns<Undone>(),
    permission: 'user',
    caching: 'never',
  },
  'history.previewPruning': {
    input: z.object({ olderThan }),
    output: returns<Prunable>(),
    permission: 'administrator',
    caching: 'untilWrite',
  },
  'history.prune': {
    input: z.object({ olderThan, reason }),
    output: returns<Pruned>(),
    permission: 'administrator',
    caching: 'never',
  },
  'history.previewErasing': {
    input: record,
    output: returns<Erasable>(),
    permission: 'administrator',
    caching: 'untilRefetch',
  },
  'history.erase': {
    input: record.extend({ reason }),
    output: returns<Erased>(),
    permission: 'administrator',
    caching: 'never',
  },
  'comments.list': {
    input: record,
    output: returns<{ comments: RecordComment[]; mayAdd: boolean }>(),
    permission: 'user',
    caching: 'untilWrite',
  },
  'comments.add': {
    input: record.extend({
      body: z
        .string()
        .trim()
        .min(1, { error: () => t('Write something first.') })
        .max(LIMITS.commentLength, {
          error: () => t('Use at most {limit} characters.', { limit: LIMITS.commentLength }),
        }),
    }),
    output: returns(),
    permission: 'user',
    caching: 'never',
  },
  'comments.remove': {
    input: record.extend({ id: entryId }),
    output: returns(),
    permission: 'user',
    caching: 'never',
  },
} satisfies Procedures
