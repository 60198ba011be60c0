import { z } from 'zod'
import { conditionSchema } from '../condition'
import { t } from '../language'
import { LIMITS } from '../limits'
import { isTimeZone } from '../local-time'
import { agreementSchema } from '../write-report'

/** The inputs that several features take. */

export const nothing = z.object({})
export const name = z.string().max(1000)
export const key = z.array(z.string()).max(32)
export const value = z.string().nullable()
export const cursor = z.string()
export const search = z
  .string()
  .max(LIMITS.searchLength, `A search can be at most ${LIMITS.searchLength} characters long.`)
export const password = z.string().max(10_000)

export const remark = z
  .string()
  .trim()
  .max(LIMITS.reasonLength, {
    error: () => t('Use at most {limit} characters.', { limit: LIMITS.reasonLength }),
  })
export const record = z.object({ resource: name, key })

export const tickedKeys = z
  .array(key)
  .max(LIMITS.tickedRecords, `At most ${LIMITS.tickedRecords} records can be named. Use a filter.`)

/** How much a read may cost: what needs no asking on production, or what is worth reading before it is wanted. */
export const budget = z.enum(['asked', 'ahead'])
/** Only those of a search's hits that can be had at once: by a key or a unique field, or through any index. */
export const quickly = z.enum(['exact', 'indexed'])

/** Which records of a resource: what a list and its count have in common. */
export const selection = z.object({
  resource: name,
  /** The default scope applies if none is named, except to the records of a relation. */
  scope: name.optional(),
  filter: conditionSchema.optional(),
  search: search.optional(),
  quickly: quickly.optional(),
  budget: budget.optional(),
  /** Only the records behind this relation of another record. */
  within: record.extend({ relation: name }).optional(),
  /** All that match but these. */
  except: tickedKeys.optional(),
  /** The zone in which a filter's dates and times are meant. The default is the server's. */
  timeZone: z.string().max(100).optional(),
})

export const changes = z.array(
  z.object({
    name,
    value,
    /** The value that the user started from. If it has changed since, the write is refused. */
    was: value.optional(),
    /** `value` is a decorated text, for the field's `parse` to read. */
    isText: z.boolean().optional(),
  }),
)

/** What every write takes. */
export const terms = z.object({
  reason: remark.optional(),
  /** Do it all, report it, and roll it back. */
  dryRun: z.boolean().optional(),
  /** What the user was shown. Without it, the write goes ahead whatever it does. */
  agreed: agreementSchema.optional(),
})

export const timeZone = z.string().max(100).refine(isTimeZone, 'That is no time zone.')

/** A database to open. */
export const target = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('demo'), reset: z.boolean().optional() }),
  z.object({ kind: z.literal('profile'), name, password: password.optional() }),
  z.object({ kind: z.literal('url'), url: z.string() }),
])

export type Selection = z.infer<typeof selection>
export type Budget = z.infer<typeof budget>
export type Terms = z.infer<typeof terms>
export type Change = z.infer<typeof changes>[number]
export type Target = z.infer<typeof target>

/** `memory`: there is no keychain, so the password lasts until Backdesk closes. */
export interface PasswordKept {
  passwordKept: 'keychain' | 'memory' | null
}
