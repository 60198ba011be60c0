import { z } from 'zod'
import type { Progress } from '../action'
import { type Language, languageSchema } from '../language'
import { LIMITS } from '../limits'
import { type ListPreferences, listPreferencesSchema, themeSchema } from '../preferences'
import type { AppStatus } from '../status'
import { name, nothing } from './parts'
import { type Procedures, returns } from './procedure'

/** A form's draft and a grid's are kept apart. The default is the form's. */
const draftSlot = z.object({ of: z.enum(['form', 'grid']).optional() })

export const APP_PROCEDURES = {
  'app.status': {
    input: nothing,
    output: returns<AppStatus>(),
    permission: 'anyone',
    caching: 'untilRefetch',
    isUnbound: true,
  },
  'app.setTheme': {
    input: z.object({ theme: themeSchema }),
    output: returns(),
    permission: 'anyone',
    caching: 'never',
    isUnbound: true,
  },
  /** The link that Backdesk was started with or has been handed, once. */
  'app.takeLink': {
    input: nothing,
    output: returns<string | null>(),
    permission: 'anyone',
    caching: 'never',
    isUnbound: true,
  },
  'app.language': {
    input: nothing,
    output: returns<Language>(),
    permission: 'anyone',
    caching: 'untilRefetch',
    isUnbound: true,
  },
  'app.setLanguage': {
    input: z.object({ language: languageSchema.or(z.literal('auto')) }),
    output: returns(),
    permission: 'anyone',
    caching: 'never',
    isUnbound: true,
  },
  'preferences.list': {
    input: nothing,
    output: returns<{ resource: string; list: ListPreferences }[]>(),
    permission: 'user',
    caching: 'untilRefetch',
  },
  'preferences.save': {
    input: z.object({ resource: name, list: listPreferencesSchema }),
    output: returns(),
    permission: 'user',
    caching: 'never',
  },
  /** A copy of what is unsaved, for after a crash. Main does not read it. */
  'draft.keep': {
    input: draftSlot.extend({ text: z.string().max(LIMITS.draftLength).nullable() }),
    output: returns(),
    permission: 'user',
    caching: 'never',
  },
  'draft.take': {
    input: draftSlot,
    output: returns<string | null>(),
    permission: 'anyone',
    caching: 'never',
  },
  /** For any long write that was given an id. */
  'jobs.progress': {
    input: z.object({ id: z.uuid() }),
    output: returns<Progress>(),
    permission: 'opened',
    caching: 'untilRefetch',
  },
  'jobs.cancel': {
    input: z.object({ id: z.uuid() }),
    output: returns(),
    permission: 'opened',
    caching: 'never',
  },
} satisfies Procedures
