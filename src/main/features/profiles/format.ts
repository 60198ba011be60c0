import { z } from 'zod'
import { addressSchema, profileSchema } from '@shared/profile'
import { named } from '@shared/resource'
import { userColumnSchema } from '../../core/policy/users-page'
import { options } from '../../core/workspace/format/parts'
import { file, isLoopback, text, url } from './format-parts'
import { servicesShape } from './service-format'
import { storageSchema } from './storage-format'

export { isLoopback, isSafeUrl } from './format-parts'
export type { S3Options, StorageOptions } from './storage-format'

/** A profile as files hold it. The window can make and edit only the part in `profileSchema`. */

const minutes = z.number().positive().max(10_080)
const seconds = z.int().min(1).max(86_400)

const RESERVED =
  /^(response_type|response_mode|redirect_uri|client_id|client_secret|scope|state|nonce|code_challenge(_method)?|request(_uri)?)$/

const roleRuleSchema = options({
  claim: text.describe('A claim, or a dotted path into one, such as realm_access.roles.'),
  from: z
    .enum(['claims', 'accessToken'])
    .optional()
    .describe('accessToken reads it from an access token that is a JWT.'),
  map: z
    .record(z.string(), z.union([text, z.array(text)]))
    .optional()
    .describe('The roles for each value. Without it, each value is a role.'),
})

const providerSchema = options({
  name: text,
  label: text.optional().describe('The text on its button.'),
  issuer: url,
  clientId: text,
  clientSecret: text.optional(),
  clientAuthentication: z
    .enum(['basic', 'post', 'private_key_jwt'])
    .optional()
    .describe('The default is basic, or with clientKeyFile private_key_jwt.'),
  clientKeyFile: file.optional().describe('The private key for private_key_jwt, as PEM.'),
  clientKeyId: text.optional().describe("That key's kid."),
  endpoints: options({
    authorization: url,
    token: url,
    jwks: url,
    userInfo: url.optional(),
    revocation: url.optional(),
    endSession: url.optional(),
  })
    .optional()
    .describe('Used instead of discovery.'),
  scopes: z.array(text).optional().describe('The default is openid profile email offline_access.'),
  prompt: text.optional(),
  consent: z
    .boolean()
    .optional()
    .describe('false leaves out the prompt=consent that goes with offline_access.'),
  parameters: z
    .record(z.string(), z.string())
    .refine((given) => !Object.keys(given).some((name) => RESERVED.test(name)), {
      error: 'Backdesk sets the response type, redirect, scope, state, nonce and PKCE itself.',
    })
    .optional()
    .describe('More parameters for the authorization request.'),
  redirectPort: z.int().min(1).max(65_535).optional().describe('The default is any free port.'),
  redirectPath: z
    .string()
    .regex(/^\/[\w./-]+$/, 'Use a path such as /callback.')
    .optional(),
  redirectHost: z.enum(['127.0.0.1', 'localhost']).optional(),
  userInfo: z.boolean().optional().describe('false takes claims from the ID token alone.'),
  identityClaim: text.optional().describe('What a user is known by. The default is email.'),
  subjectClaim: text.optional().describe("What a user's record is found by. The default is sub."),
  trustEmail: z
    .boolean()
    .optional()
    .describe('Take the email as verified when the provider does not say.'),
  require: z
    .record(z.string(), z.union([text, z.array(text)]))
    .optional()
    .describe('Claims that must have one of these values.'),
  roles: z.array(roleRuleSchema).optional(),
  defaultRoles: z.array(text).optional().describe('Roles for everyone who signs in.'),
  denialMessage: text.optional(),
  endSession: z.boolean().optional().describe("Signing out ends the provider's session too."),
  postLogoutRedirectUri: url
    .optional()
    .describe('Where the provider sends the browser after that.'),
  reauthenticate: z
    .boolean()
    .optional()
    .describe("false lets the provider's own session undo an idle lock."),
})
  .superRefine((provider, context) => {
    const refuse = (option: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [option], message })
    const { clientAuthentication: method, clientKeyFile, clientSecret } = provider
    if (method === 'private_key_jwt' && !clientKeyFile)
      refuse('clientAuthentication', 'private_key_jwt needs a clientKeyFile.')
    if (clientKeyFile && (clientSecret || (method && method !== 'private_key_jwt')))
      refuse('clientKeyFile', 'A key is for private_key_jwt, which takes no secret.')
    if (provider.postLogoutRedirectUri && !provider.endSession)
      refuse('postLogoutRedirectUri', 'It needs endSession.')
  })
  .meta({ id: 'Provider' })
export type ProviderOptions = z.infer<typeof providerSchema>

const oidcSchema = options({
  providers: z
    .array(providerSchema)
    .min(1)
    .refine(hasUniqueNames, 'Two providers have the same name.'),
  adminRoles: z.array(text).optional().describe('Whoever holds one is bound by no policy.'),
  users: options({
    table: text,
    columns: z.partialRecord(userColumnSchema, text).optional(),
  })
    .optional()
    .describe('A table of your own to keep users in, instead of backdesk.users.'),
  idleMinutes: minutes.optional().describe('Lock the window after this long without input.'),
  refreshMinutes: minutes.optional().describe('How often roles are read anew. The default is 5.'),
  signInMinutes: minutes.optional().describe('How long to wait for the browser. The default is 5.'),
})
export type OidcOptions = z.infer<typeof oidcSchema>

const sshSchema = options({
  host: text,
  port: z.int().min(1).max(65_535).optional(),
  user: text,
  keyFile: file
    .optional()
    .describe('A private key with no passphrase. The default is the SSH agent.'),
  hostKeys: z
    .array(
      z
        .string()
        .regex(/^SHA256:[A-Za-z\d+/]{43}$/, 'Use a fingerprint as ssh-keygen -l prints it.'),
    )
    .min(1)
    .optional()
    .describe("The server's fingerprints. Without them, known_hosts must have its key."),
  knownHostsFile: file.optional(),
})
export type SshOptions = z.infer<typeof sshSchema>

const passwordSchema = z.discriminatedUnion(
  'from',
  [
    options({ from: z.enum(['keychain', 'prompt', 'pgpass', 'accessToken']) }),
    options({
      from: z.literal('command'),
      command: z
        .array(z.string())
        .min(1)
        .describe('A program and its arguments. It prints the password.'),
    }),
  ],
  {
    error:
      'Say where it comes from: keychain, prompt, pgpass, command or accessToken. A file never holds one.',
  },
)

export const fullProfileSchema = options({
  ...profileSchema.shape,
  port: profileSchema.shape.port.default(5432),
  user: profileSchema.shape.user.describe('It may hold {osUser} or {claims.NAME}.'),
  readOnly: z.boolean().default(false),
  tls: options({
    ...addressSchema.shape.tls.shape,
    caFile: file.optional(),
    certFile: file.optional(),
    keyFile: file.optional(),
  })
    .refine(({ certFile, keyFile }) => !certFile === !keyFile, 'certFile and keyFile go together.')
    .default({ mode: 'prefer' }),
  unlock: options({
    minutes,
    roles: z.array(text).optional().describe('Who may. The default is everyone.'),
  })
    .optional()
    .describe('Lets writing to production be unlocked for this long.'),
  requireHistory: z
    .boolean()
    .optional()
    .describe('Refuse to write unless the database keeps the history.'),
  replica: options({ host: profileSchema.shape.host, port: profileSchema.shape.port.optional() })
    .optional()
    .describe('A streaming standby for lists, charts and exports. It takes the same login.'),
  ssh: sshSchema.optional(),
  password: passwordSchema.optional(),
  workspace: file.optional(),
  timeouts: options({
    connectSeconds: seconds.optional(),
    statementSeconds: seconds.optional(),
    lockSeconds: seconds.optional(),
  }).optional(),
  oidc: oidcSchema.optional(),
  storage: storageSchema.optional().describe("A Rails application's Active Storage services."),
  ...servicesShape,
})
  .superRefine((profile, context) => {
    const { password, oidc, tls, host, replica, user, unlock, environment, services } = profile
    const refuse = (option: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [option], message })
    const usesToken = password?.from === 'accessToken'
    if (usesToken && !oidc) refuse('password', 'An access token needs oidc.')
    if (
      usesToken &&
      !tls.mode.startsWith('verify') &&
      ![host, replica?.host ?? host].every(isLoopback)
    )
      refuse('tls', 'An access token is sent only with TLS mode verify-ca or verify-full.')
    if (!oidc && Object.values(services ?? {}).some(({ secret }) => secret?.from === 'accessToken'))
      refuse('services', 'An access token needs oidc.')
    if (user.includes('{claims.') && !oidc) refuse('user', 'Claims need oidc.')
    if (unlock && environment !== 'production')
      refuse('unlock', 'Only a production profile is locked. Set its environment.')
  })
  .meta({ id: 'Profile' })
export type FullProfile = z.infer<typeof fullProfileSchema>

function hasUniqueNames(items: { name: string }[]): boolean {
  return new Set(items.map(({ name }) => name)).size === items.length
}

export const forbiddenSchema = z.enum(['profiles', 'url', 'workspace', 'demo'])
export type Forbidden = z.infer<typeof forbiddenSchema>

export const managedSchema = options({
  $schema: z.string().optional(),
  version: z.literal(1, 'This Backdesk reads version 1 of the format.'),
  forbid: z
    .array(forbiddenSchema)
    .default([])
    .describe("The user's own profiles (and with them --url), --url, --workspace, the demo."),
  default: text.optional().describe('The profile that opens when none is named.'),
  profiles: z.array(fullProfileSchema).refine(hasUniqueNames, 'Two profiles have the same name.'),
}).refine((managed) => managed.default === undefined || named(managed.profiles, managed.default), {
  path: ['default'],
  error: 'No profile has this name.',
})
export type Managed = z.infer<typeof managedSchema>

export function managedJsonSchema(): object {
  return z.toJSONSchema(managedSchema, { target: 'draft-7', io: 'input' })
}
