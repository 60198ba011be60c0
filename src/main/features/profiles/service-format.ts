import { z } from 'zod'
import { t } from '@shared/language'
import { imageHostSchema, serviceNameSchema, urlOf } from '@shared/service'
import { options } from '../../core/workspace/format/parts'
import { isSafeUrl, text } from './format-parts'

/** A profile's `services`, which a workspace can only name, and its `imageHosts`. */

export const serviceUrlSchema = text
  .refine(isSafeUrl, {
    error: () => t('Use an https:// URL. Plain http is only for this computer.'),
    abort: true,
  })
  .refine((given) => !/[?#]/.test(given) && !urlOf(given)?.username && !urlOf(given)?.password, {
    error: () => t('A service’s address has no user, password, ? or #.'),
  })

const secretSchema = z.discriminatedUnion(
  'from',
  [
    options({ from: z.enum(['accessToken', 'keychain']) }),
    options({
      from: z.literal('command'),
      command: z
        .array(z.string())
        .min(1)
        .describe('A program and its arguments. It prints the secret.'),
    }),
  ],
  { error: 'Say where it comes from: accessToken, keychain or command. A file never holds one.' },
)

/** Those that Backdesk or the network sets. */
const TAKEN_HEADER =
  /^(host|accept.*|content-.*|idempotency-key|connection|transfer-encoding|cookie|te|upgrade)$/i

const serviceSchema = options({
  url: serviceUrlSchema.describe("A workspace's paths are added to it."),
  secret: secretSchema.optional().describe('The default is to send none.'),
  header: z
    .string()
    .regex(/^[A-Za-z][A-Za-z\d-]*$/, "Use a header's name, such as X-Api-Key.")
    .refine((name) => !TAKEN_HEADER.test(name), 'Backdesk sets this header itself.')
    .optional()
    .describe('Sends the secret as it is in this header, instead of "Authorization: Bearer".'),
  timeoutSeconds: z.number().positive().max(600).optional().describe('The default is 30.'),
})
export type ServiceOptions = z.infer<typeof serviceSchema>

export const servicesShape = {
  services: z
    .record(serviceNameSchema, serviceSchema)
    .optional()
    .describe("The applications that a workspace's actions and hooks may call, by name."),
  imageHosts: z
    .array(imageHostSchema)
    .optional()
    .describe('Where the image look may fetch pictures from.'),
}
