import { z } from 'zod'
import { sizeSchema } from '@shared/files'
import { options } from './parts'

const size = z.union([z.string(), sizeSchema]).optional()
const isOn = z.boolean().optional()

export const attachmentSchema = options({
  many: z.boolean().optional(),
  store: z
    .enum(['backdesk', 'activeStorage'])
    .optional()
    .describe(
      'The default is the bytea column of this name, else Active Storage if it is there, else Backdesk’s tables.',
    ),
  recordType: z
    .string()
    .optional()
    .describe('The Rails model, if it is not named after the table.'),
  nameColumn: z
    .string()
    .optional()
    .describe("Beside a bytea column, the one that holds the file's name."),
  typeColumn: z
    .string()
    .optional()
    .describe("Beside a bytea column, the one that holds the file's type."),
  maxBytes: z.int().min(1).optional(),
  accept: z
    .array(
      z.string().regex(/^[a-z]+\/(\*|[\w.+-]+)$/, 'Use a type such as application/pdf or image/*.'),
    )
    .optional(),
  list: z.enum(['first', 'count', 'preview']).optional().describe('What a list shows.'),
  preview: z
    .union([z.boolean(), options({ list: isOn, show: isOn, form: isOn })])
    .optional()
    .describe('false shows only the name, on every page or on those that are named.'),
  variants: z.record(z.string(), sizeSchema).optional().describe('Named sizes.'),
  sizes: options({ list: size, show: size, form: size })
    .optional()
    .describe("Each page's size, or the name of a variant."),
}).meta({ id: 'AttachmentOptions' })
export type AttachmentOptions = z.infer<typeof attachmentSchema>
