import { z } from 'zod'
import { t } from './language'
import type { DeleteEffect } from './record'

/** What a write did, as PostgreSQL counted it, and what the user has agreed that it may do. */

export interface TableEffect {
  resource: string
  created: number
  updated: number
  deleted: number
}

export interface WriteReport {
  effect: TableEffect[]
  /** What happened to other records than those that were named. */
  consequences: DeleteEffect[]
  undo: { whole: boolean; notes: string[] }
  /** Names each thing that an undo would not take back, for an agreement. */
  losses: string[]
  /** Those of the notes that are about what the database did by itself. */
  unrecorded: string[]
  /** What a trigger or a rule did in place of what was asked. */
  instead: string[]
}

/** A write that has one commits only if it does no more than this. */
export const agreementSchema = z.object({
  consequences: z
    .array(
      z.object({ resource: z.string(), effect: z.string(), count: z.int(), more: z.boolean() }),
    )
    .max(10_000),
  losses: z.array(z.string()).max(10_000),
})
export type Agreement = z.infer<typeof agreementSchema>

export function isAgreed({ consequences }: Agreement, actual: DeleteEffect): boolean {
  return (
    actual.effect === 'unknown' ||
    consequences.some(
      ({ resource, effect, count, more }) =>
        resource === actual.resource && effect === actual.effect && (more || count >= actual.count),
    )
  )
}

/** `usual` says that what was asked has been done, which is untrue where the database did something else. */
export function describeOutcome(usual: string, report: WriteReport | undefined): string {
  return report?.instead.length ? [t('Done.'), ...report.instead].join(' ') : usual
}
