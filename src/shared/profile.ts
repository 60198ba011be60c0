import { z } from 'zod'
import { t } from './language'
import { colorSchema } from './presentation'

export const tlsModeSchema = z.enum([
  'disable',
  'allow',
  'prefer',
  'require',
  'verify-ca',
  'verify-full',
])
export type TlsMode = z.infer<typeof tlsModeSchema>

// Messages are functions, so that they follow the language of the moment.
const nameSchema = (missing: () => string): z.ZodString =>
  z
    .string()
    .min(1, { error: missing })
    .max(255, { error: () => t('Use at most 255 characters.') })
    .refine((text) => !text.includes('\0'), { error: () => t('A NUL character is not allowed.') })

export const CA_FILE_SIZE = 1_000_000

const PORT = { error: () => t('A port is a whole number from 1 to 65535.') }

const tlsVersionSchema = z.enum(['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'])
const METHOD = '(password|md5|scram-sha-256|gss|sspi|oauth|none)'

/** What a server must be or do to be logged in to, under libpq's names and with its meanings. */
export const demandsSchema = z
  .strictObject({
    channel_binding: z.enum(['disable', 'prefer', 'require']),
    require_auth: z
      .string()
      .regex(new RegExp(`^(${METHOD}(,${METHOD})*|!${METHOD}(,!${METHOD})*)?$`), {
        error: () =>
          t(
            'require_auth lists methods such as scram-sha-256, either all with a ! or all without.',
          ),
      }),
    target_session_attrs: z.enum([
      'any',
      'read-write',
      'read-only',
      'primary',
      'standby',
      'prefer-standby',
    ]),
    sslnegotiation: z.enum(['postgres', 'direct']),
    ssl_min_protocol_version: tlsVersionSchema,
    ssl_max_protocol_version: tlsVersionSchema,
  })
  .partial()
export type Demands = z.infer<typeof demandsSchema>

/** Where a database is and who logs in. The password is kept apart. */
export const addressSchema = z.object({
  host: nameSchema(() => t('Enter the host.')),
  port: z.int(PORT).min(1, PORT).max(65535, PORT),
  database: nameSchema(() => t('Enter the name of the database.')),
  user: nameSchema(() => t('Enter the user.')),
  tls: z.object({
    mode: tlsModeSchema,
    /** The CA file's name and its PEM text, so that a profile needs no other file. */
    ca: z.object({ name: z.string().max(255), pem: z.string().max(CA_FILE_SIZE) }).optional(),
  }),
  /** libpq's `options`, which some hosted services use to pick an endpoint. */
  options: z.string().max(1000).optional(),
  demands: demandsSchema.optional(),
})
export type Address = z.infer<typeof addressSchema>

export const environmentSchema = z.enum(['production', 'staging', 'test', 'development'])
export type Environment = z.infer<typeof environmentSchema>

export const profileSchema = addressSchema.extend({
  name: nameSchema(() => t('Enter a name for this profile.')),
  readOnly: z.boolean(),
  environment: environmentSchema
    .optional()
    .describe('Always on screen. Production opens read-only.'),
  color: colorSchema.optional().describe("Replaces the environment's usual colour."),
})
export type Profile = z.infer<typeof profileSchema>

export interface ListedProfile extends Profile {
  /** Why the window cannot edit it: it is IT's, or it has settings that only its file can change. */
  locked?: 'managed' | 'file'
  /** Set where it has a sign-in. */
  providers?: { name: string; label?: string }[]
  /** Its services' names. Their addresses and secrets stay in main. */
  services?: string[]
  imageHosts?: string[]
  /** A typed password is not kept. */
  forgetsPassword?: boolean
}

export function describeAddress({ user, host, port, database }: Address): string {
  return `${user}@${host}:${port}/${database}`
}
