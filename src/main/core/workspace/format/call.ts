import { z } from 'zod'
import { exportFormatSchema } from '@shared/export'
import { condition, literal, options } from './parts'

/** Calls to a service, and where an action leads. A workspace names a service, and the profile says where it is. */

const service = z.string().min(1).describe("One of the profile's services.")

export const httpSchema = options({
  service,
  method: z
    .enum(['GET', 'POST', 'PUT', 'PATCH', 'DELETE'])
    .optional()
    .describe('The default is POST.'),
  path: z.string().describe('Added to the address, such as "/orders/{id}/receipt".'),
  body: z
    .union([z.record(z.string(), z.unknown()), z.array(z.unknown())])
    .optional()
    .describe(
      'Sent as JSON. A value can be $record.NAME, $input.NAME, $user.NAME, $settings.NAME or $keys.',
    ),
}).meta({ id: 'HttpOptions' })
export type HttpOptions = z.infer<typeof httpSchema>

const event = z.enum(['create', 'update', 'delete'])

const commitCallSchema = options({
  http: httpSchema,
  on: z
    .union([event, z.array(event).min(1)])
    .optional()
    .describe('The default is all three, less delete if the call needs more than the key.'),
  when: condition.optional().describe('The records that it applies to. The default is all.'),
  name: z
    .string()
    .min(1)
    .optional()
    .describe("Tells it from the resource's other calls. The default is the service's name."),
}).meta({ id: 'AfterCommitOptions' })
export type AfterCommitOptions = z.infer<typeof commitCallSchema>

export const afterCommitSchema = z
  .union([commitCallSchema, z.array(commitCallSchema)])
  .optional()
  .describe('Calls a service once a change has been committed, at least once.')

export const optionsFromSchema = options({
  service,
  path: z.string().describe('It answers a GET with a list. {$search} is what the user has typed.'),
  items: z.string().optional().describe('The key that holds the list, if the reply is an object.'),
  value: z.string().optional().describe("Each item's key for its value. The default is value."),
  label: z.string().optional().describe("Each item's key for its label. The default is label."),
})
  .optional()
  .describe('Makes it a select whose options come from a service.')
export type OptionsFromOptions = NonNullable<z.infer<typeof optionsFromSchema>>

export const openSchema = z
  .union([
    z.enum(['record', 'list']),
    options({
      record: z.string().optional().describe('Opens the newest matching record of this resource.'),
      list: z.string().optional().describe("Opens this resource's list."),
      download: z.string().optional().describe("Exports this resource's list."),
      where: z
        .record(z.string(), literal)
        .optional()
        .describe('Fields and their values, which can be $record.NAME, $input.NAME or $keys.'),
      scope: z.string().optional(),
      format: exportFormatSchema.optional().describe('Of a download. The default is csv.'),
    }),
  ])
  .describe('Where it leads once it is done.')
export type OpenOptions = z.infer<typeof openSchema>
