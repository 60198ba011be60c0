import { z } from 'zod'
import { SETTING_NAME } from '@shared/setting'
import { fieldSchema } from './field'
import { literal, name, options } from './parts'

export const singletonSchema = z
  .union([
    z.boolean(),
    options({
      defaults: z.record(name, literal.nullable()).describe('What the record is created with.'),
    }),
  ])
  .describe('The table has one record, which is created on first use.')

const settingSchema = options({
  ...fieldSchema.pick({ label: true, hint: true, type: true, options: true, validate: true }).shape,
  group: z.string().optional(),
  default: z.unknown().optional(),
  env: z
    .string()
    .optional()
    .describe('The environment variable that seeds it, if it has never existed.'),
})

export const settingsSchema = options({
  key: z.string().optional().describe('The column of names. The default is key, var or name.'),
  value: z.string().optional().describe('The column of values. The default is value.'),
  type: z.string().optional().describe("The column that names each setting's type."),
  types: z
    .record(z.string(), z.string())
    .optional()
    .describe("The type column's own names, each with the field type that it means."),
  default: z.string().optional().describe("The column of each setting's default."),
  description: z.string().optional().describe("The column of each setting's description."),
  format: z
    .enum(['text', 'json', 'yaml'])
    .optional()
    .describe(
      'The default is json in a JSON column, yaml beside a column named var, and else text.',
    ),
  booleans: z
    .tuple([z.string(), z.string()])
    .optional()
    .meta({ typescript: '[string, string]' })
    .describe('How the text format writes yes and no. The default is true and false.'),
  custom: z
    .boolean()
    .optional()
    .describe(
      "Show and add settings that are not declared. The default, except in Backdesk's table.",
    ),
  fields: z
    .record(z.string().regex(SETTING_NAME), settingSchema)
    .optional()
    .describe('The settings, by name.'),
}).describe('The table holds one setting a row, and is shown as one page.')

export type SettingsOptions = z.infer<typeof settingsSchema>
